//! `halfspace demo play`: a demo or a script in a window.

use std::path::PathBuf;

use halfspace_client::DemoPlayback;
use halfspace_sim::assets::Assets;

use crate::cli::Outcome;
use crate::cli::window::WindowFlags;

#[derive(clap::Args)]
#[command(after_help = "\
Space pauses. Left and Right seek, Up and Down change the speed, `,` and `.` step by a tick, and R plays backward.
F frees the camera, P follows the next player, and H hides the timeline, which can be clicked and dragged.
T takes over at this tick, and G races the demo from the start of its level.

Example:
  halfspace demo play walk.demo --stats")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script; with none, the built-in demo
    file: Option<PathBuf>,
    #[command(flatten)]
    window: WindowFlags,
}

pub(super) fn run(Arguments { file, window }: Arguments, assets: &Assets) -> Outcome {
    window.show(assets, |app| DemoPlayback::open(file.as_deref(), app.environment()))
}
