//! `halfspace demo`: scripts and recordings.

mod info;
mod play;
mod run;
mod verify;

use super::Outcome;
use crate::library::Assets;

#[derive(clap::Subcommand)]
pub(super) enum Action {
    /// Run a script with no window, and check what it expects
    Run(run::Arguments),
    /// Replay demos and scripts with no window, and name the first tick or line that differs
    Verify(verify::Arguments),
    /// Watch a demo or a script in a window
    Play(play::Arguments),
    /// Say what a demo holds and how its run ended
    Info(info::Arguments),
}

pub(super) fn run(action: Action, assets: &Assets) -> Outcome {
    match action {
        Action::Run(arguments) => run::run(&arguments, assets),
        Action::Verify(arguments) => verify::run(&arguments, assets),
        Action::Play(arguments) => play::run(&arguments, assets),
        Action::Info(arguments) => info::run(&arguments, assets),
    }
}
