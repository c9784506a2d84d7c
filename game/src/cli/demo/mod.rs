//! `halfspace demo`: scripts and recordings.

mod export;
mod files;
mod info;
mod play;
mod record;
mod run;
mod tour;
mod verify;

pub(super) use files::{is_replay, open_playable};
use halfspace_sim::assets::Assets;
pub(super) use tour::tour;

use super::Outcome;

#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  halfspace demo run stairs.txt --record stairs.demo
  halfspace demo play stairs.demo
  halfspace demo verify tests/")]
pub(super) enum Action {
    /// Run a script with no window, and check what it expects
    Run(run::Arguments),
    /// Record a full demo beside each script
    Record(record::Arguments),
    /// Replay demos and scripts with no window, and name the first tick or line that differs
    Verify(verify::Arguments),
    /// Watch a demo or a script in a window
    Play(play::Arguments),
    /// Give a demo's time, kills and secrets for each level
    Info(info::Arguments),
    /// Write a demo as a script, a GIF, or PNG frames with a WAV
    Export(export::Arguments),
}

pub(super) fn run(action: Action, assets: &Assets) -> Outcome {
    match action {
        Action::Run(arguments) => run::run(&arguments, assets),
        Action::Record(arguments) => record::run(&arguments, assets),
        Action::Verify(arguments) => verify::run(&arguments, assets),
        Action::Play(arguments) => play::run(arguments, assets),
        Action::Info(arguments) => info::run(&arguments),
        Action::Export(arguments) => export::run(&arguments, assets),
    }
}
