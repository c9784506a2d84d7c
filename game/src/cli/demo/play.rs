//! `halfspace demo play`: a demo or a script in a window.

use std::path::PathBuf;

use crate::cli::window::WindowFlags;
use crate::cli::{Outcome, open, terminal};
use crate::client::{self, Driver, Screen};
use crate::demo::Replay;
use crate::library::Assets;
use crate::studio::Film;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo play walk.demo --stats")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script; with none, the built-in demo
    file: Option<PathBuf>,
    #[command(flatten)]
    window: WindowFlags,
}

pub(super) fn run(arguments: Arguments, assets: &Assets) -> Outcome {
    let replay = arguments.file.as_deref().map_or_else(|| Replay::tour(assets), Replay::open)?;
    let Film { demo, fault, .. } = Film::of(replay, &arguments.file.unwrap_or_default(), assets, &open::quietly)?;
    fault.inspect(|fault| terminal::warn(fault));
    let (found, part) = (demo.venues[0].found(assets)?, &demo.parts[0]);
    let screen = Screen::open(&found.name, arguments.window.options())?;
    Ok(client::run(screen, open::supply(found), Driver::recording(part.settings()?, part.steps().flatten().collect()))?)
}
