//! The command line, one file a subcommand. Results go to standard output and all else to standard error.
//!
//! The exit status is 0 when done, 1 when the input failed, and 2 for wrong usage.

mod compile;
mod export;
mod info;
mod level_argument;
mod monitor;
mod new;
mod plan;
mod query;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use halfspace_tools::terminal;

/// The level compiler of Halfspace.
#[derive(Parser)]
#[command(
    name = "halfspace-tools",
    version,
    after_help = "\
Examples:
  halfspace-tools new cistern
  halfspace-tools compile cistern.rhai -o cistern.level
  halfspace-tools plan cistern.level -o cistern.png"
)]
enum Command {
    /// Write a small blueprint to start from, and its playback test
    New(new::Arguments),
    /// Compile a map or a blueprint into a .level
    Compile(compile::Arguments),
    /// Write the Valve 220 .map that a blueprint makes
    Export(export::Arguments),
    /// Print a level's revision, counts and sizes
    Info(info::Arguments),
    /// Draw a level's floor plan: rooms, cells, portals, entities, and the path of a leak
    Plan(plan::Arguments),
    /// Answer questions about a level, one a line from standard input, in JSON
    Query(query::Arguments),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "\
Examples:
  halfspace-tools completions bash > ~/.local/share/bash-completion/completions/halfspace-tools
  halfspace-tools completions fish > ~/.config/fish/completions/halfspace-tools.fish")]
    Completions(terminal::Completions),
}

pub(crate) fn run() -> ExitCode {
    terminal::exit_code(match terminal::parse_arguments() {
        Command::New(arguments) => new::run(&arguments),
        Command::Compile(arguments) => compile::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Plan(arguments) => plan::run(&arguments),
        Command::Query(arguments) => query::run(&arguments),
        Command::Completions(completions) => completions.print(Command::command()),
    })
}
