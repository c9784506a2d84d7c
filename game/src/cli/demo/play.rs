//! `halfspace demo play`: a demo or a script in a window.

use std::path::PathBuf;

use crate::cli::window::WindowFlags;
use crate::cli::{Outcome, open, terminal};
use crate::client::{self, Driver, Screen};
use crate::demo::Replay;
use crate::library::Assets;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo play walk.demo --stats")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script; with none, the built-in demo
    file: Option<PathBuf>,
    #[command(flatten)]
    window: WindowFlags,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let replay = arguments.file.as_deref().map_or_else(Replay::built_in, Replay::open)?;
    let (level, found) = replay.with_level(assets, |found| Ok((open::quietly(&found)?, found)))?;
    let settings = replay.settings();
    let (steps, fault) = replay.into_steps(&level);
    // Watching is how one finds out what went wrong.
    if let Some(fault) = fault {
        terminal::warn(&format!("{fault}; playing up to there"));
    }
    let screen = Screen::open(&found.name, arguments.window.options())?;
    Ok(client::run(screen, open::supply(found), Driver::recording(settings, steps))?)
}
