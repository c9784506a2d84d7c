//! The command line, one file a subcommand. Results go to standard output and all else to standard error.
//!
//! The exit status is 0 when done, 1 when the input or a check failed, and 2 for wrong usage.

mod bench;
mod drawing;
mod levels;
pub mod open;
mod shot;
mod terminal;

use std::error::Error;
use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// What a subcommand comes to. An error names its own file and cause, and is printed as it is.
pub type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// A software-rendered first-person shooter.
#[derive(Parser)]
#[command(name = "halfspace", version)]
struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// List the names that can be played, one a line
    Levels,
    /// Draw one picture of a level
    Shot(shot::Arguments),
    /// Time the renderer
    Bench(bench::Arguments),
}

/// Does what the process's arguments ask.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().action {
        Action::Levels => levels::run(),
        Action::Shot(arguments) => shot::run(arguments),
        Action::Bench(arguments) => bench::run(arguments),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&*error) => {
            terminal::note(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A reader such as `head` that has seen enough is no failure.
fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
