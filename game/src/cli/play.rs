//! `halfspace play`: a level in a window.

use std::path::{Path, PathBuf};

use super::window::{WindowFlags, within};
use super::{Outcome, open};
use crate::client::{self, Driver, Options, Screen};
use crate::library::{Assets, FIRST_LEVEL, Found};
use crate::sim::Settings;

#[derive(clap::Args)]
#[command(after_help = "\
Move with W, A, S, D and the mouse. Esc pauses, frees the mouse and lists the other keys.

Examples:
  halfspace play rooms.map --record walk.demo
  halfspace play --full-screen --render-scale 3 --dither")]
pub(super) struct Arguments {
    /// A built-in name, a .map or a compiled .level
    #[arg(default_value = FIRST_LEVEL)]
    level: PathBuf,
    /// 0 is easy, 1 normal and 2 hard
    #[arg(long, value_name = "N", default_value_t = Settings::default().skill, value_parser = within(0..=2u8))]
    skill: u8,
    /// Write a demo of the run as it goes
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// A factor on the mouse's speed, 0.01 to 20
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = within(0.01..=20.0))]
    sensitivity: f64,
    #[command(flatten)]
    window: WindowFlags,
}

pub(super) fn run(arguments: Arguments, assets: &Assets) -> Outcome {
    let found = Found::named(&arguments.level, Path::new(""), assets)?;
    let options = Options { sensitivity: arguments.sensitivity, ..arguments.window.options() };
    let screen = Screen::open(&found.name, options)?;
    let driver = Driver::player(Settings { skill: arguments.skill, ..Settings::default() }, arguments.record);
    Ok(client::run(screen, open::supply(found), driver)?)
}
