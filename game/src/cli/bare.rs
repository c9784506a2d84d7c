//! `halfspace` alone: the menu, or where there can be no window, proof that the game works.

use super::demo::tour;
use super::window::WindowFlags;
use super::{Outcome, terminal};
use crate::desktop;
use halfspace_sim::assets::Assets;

pub(super) fn run(flags: &WindowFlags, assets: &Assets) -> Outcome {
    let (mut app, faults) = flags.app(assets);
    match desktop::open_window(app.options()) {
        Ok(window) => {
            app.show_front();
            if !faults.is_empty() {
                let advice = "The rest is in use. The file will not be written until this is mended.";
                app.report("Bad settings", &format!("{}\n{advice}", faults.join("\n")));
            }
            desktop::run(window, app)
        }
        Err(why) => {
            terminal::note(format_args!("Playing the built-in demo unseen, because {why}."));
            tour(assets)
        }
    }
}
