//! `halfspace demo play`: a demo or a script in a window.

use std::path::PathBuf;

use crate::cli::Outcome;
use crate::cli::window::WindowFlags;
use crate::library::Assets;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo play walk.demo --stats")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script; with none, the built-in demo
    file: Option<PathBuf>,
    #[command(flatten)]
    window: WindowFlags,
}

pub(super) fn run(_: Arguments, _: &Assets) -> Outcome {
    Err("this build cannot show demos".into())
}
