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

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};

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
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// A folder, a zip or an installed mod's name; may be repeated, and later mods override earlier ones
    #[arg(long = "mod", value_name = "MOD", global = true)]
    mods: Vec<PathBuf>,
}

#[derive(Subcommand)]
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
    terminal::exit_code(dispatch(terminal::parse_arguments()))
}

fn dispatch(Arguments { command, mods }: Arguments) -> Outcome {
    let mods = &ModStack::open(&mods)?;
    if matches!(command, Command::New(_)) && !mods.is_empty() {
        terminal::note("warning: --mod has no effect on `new`; to start a mod's level, name it MOD/levels/NAME");
    }
    match command {
        Command::New(arguments) => new::run(&arguments),
        Command::Compile(arguments) => compile::run(&arguments, mods),
        Command::Export(arguments) => export::run(&arguments, mods),
        Command::Info(arguments) => info::run(&arguments, mods),
        Command::Plan(arguments) => plan::run(&arguments, mods),
        Command::Query(arguments) => query::run(&arguments, mods),
        Command::Completions(completions) => completions.print(Arguments::command()),
    }
}
