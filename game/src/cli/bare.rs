//! `halfspace` alone: the game, or where there can be no window, proof that it works.

use std::path::Path;

use super::demo::tour;
use super::{Outcome, open, terminal};
use crate::client::{self, Driver, Options, Screen};
use crate::library::{Assets, FIRST_LEVEL, Found};
use crate::sim::Settings;

pub(super) fn run(assets: &Assets) -> Outcome {
    match Screen::open(FIRST_LEVEL, Options::default()) {
        Ok(screen) => {
            let supply = open::supply(Found::named(Path::new(FIRST_LEVEL), Path::new(""), assets)?);
            Ok(client::run(screen, supply, Driver::player(Settings::default(), None))?)
        }
        Err(why) => {
            terminal::note(format_args!("Playing the built-in demo unseen, because {why}."));
            tour(assets)
        }
    }
}
