//! `halfspace demo`: scripts and recordings.

mod diff;
mod export;
mod files;
mod info;
mod path_plan;
mod play;
mod record;
mod run;
mod shrink;
mod tour;
mod verify;

pub(super) use files::{is_replay, open_playable, open_whole};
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
    /// Give a demo's time, splits, kills and secrets for each level
    Info(info::Arguments),
    /// Compare two demos: the first difference, the gap at each split, and both paths
    Diff(diff::Arguments),
    /// Cut a demo in which a condition comes to hold down to a short script
    Shrink(shrink::Arguments),
    /// Write a demo as a script, a video, a GIF, or PNG frames with a WAV
    Export(export::Arguments),
}

pub(super) fn run(action: Action, assets: &Assets) -> Outcome {
    match action {
        Action::Run(arguments) => run::run(&arguments, assets),
        Action::Record(arguments) => record::run(&arguments, assets),
        Action::Verify(arguments) => verify::run(&arguments, assets),
        Action::Play(arguments) => play::run(arguments, assets),
        Action::Info(arguments) => info::run(&arguments),
        Action::Diff(arguments) => diff::run(&arguments, assets),
        Action::Shrink(arguments) => shrink::run(&arguments, assets),
        Action::Export(arguments) => export::run(&arguments, assets),
    }
}
