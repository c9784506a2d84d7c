//! `halfspace` with no subcommand: the main menu or, with no display, a headless self-test on the built-in demo.

use halfspace_sim::assets::Assets;

use super::demo::tour;
use super::window::WindowFlags;
use super::{Outcome, terminal};
use crate::desktop;

pub(super) fn run(flags: &WindowFlags, assets: &Assets) -> Outcome {
    let (mut app, errors) = flags.app(assets);
    match desktop::open_window(app.options()) {
        Ok(window) => {
            app.show_main_menu();
            if !errors.is_empty() {
                let advice = "The rest is in use. The file will not be written until this is mended.";
                app.show_error("Bad settings", &format!("{}\n{advice}", errors.join("\n")));
            }
            desktop::run(window, app)
        }
        Err(cause) => {
            terminal::note(format_args!("Playing the built-in demo unseen, because {cause}."));
            tour(assets)
        }
    }
}
