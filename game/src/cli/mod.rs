//! The command line, one file a subcommand. Results go to standard output and all else to standard error.
//!
//! The exit status is 0 when done, 1 when the input or a check failed, and 2 for wrong usage.

mod bare;
mod bench;
mod bot;
mod check;
mod demo;
mod drawing;
mod editor_setup;
mod join;
mod levels;
mod open;
mod play;
mod serve;
mod settings;
mod shot;
mod terminal;
mod unpack;
mod window;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use terminal::Outcome;

/// A software-rendered first-person shooter.
///
/// With no command it opens the menu; with no display, it verifies a built-in demo and writes a picture of it.
#[derive(Parser)]
#[command(
    name = "halfspace",
    version,
    after_help = "\
Examples:
  halfspace
  halfspace play rooms.map --record walk.demo
  halfspace demo verify walk.demo
  halfspace shot intake -o intake.png"
)]
struct Arguments {
    #[command(subcommand)]
    action: Option<Action>,
    /// A folder, a zip or an installed mod's name; give it again for more, and the last wins
    #[arg(long = "mod", value_name = "MOD", global = true)]
    mods: Vec<PathBuf>,
    #[command(flatten)]
    window: window::WindowFlags,
}

#[derive(Subcommand)]
enum Action {
    /// Play a level in a window
    Play(play::Arguments),
    /// List the names that can be played, one a line
    #[command(after_help = "Examples:\n  halfspace levels\n  halfspace levels --mod my-mod")]
    Levels,
    /// Run, verify and watch demos and scripts
    #[command(subcommand)]
    Demo(demo::Action),
    /// Let the bot play a level, to prove that it can be finished
    Bot(bot::Arguments),
    /// Run a game that others can join
    Serve(serve::Arguments),
    /// Join a game
    Join(join::Arguments),
    /// Draw one picture of a level
    Shot(shot::Arguments),
    /// Time the renderer
    Bench(bench::Arguments),
    /// Say what is wrong with a level and its mods
    Check(check::Arguments),
    /// Set TrenchBroom up for making levels
    EditorSetup(editor_setup::Arguments),
    /// Write the built-in levels, art and tables as files, to start a mod from
    Unpack(unpack::Arguments),
    /// Print every option as the settings file leaves it, and check that file
    #[command(after_help = "Example:\n  halfspace settings")]
    Settings,
    /// Print a script that completes these commands in a shell
    #[command(after_help = "\
Examples:
  halfspace completions bash > ~/.local/share/bash-completion/completions/halfspace
  halfspace completions fish > ~/.config/fish/completions/halfspace.fish")]
    Completions(terminal::Completions),
}

/// Does what the process's arguments ask.
pub fn run() -> ExitCode {
    terminal::exit_code(dispatch(Arguments::parse()))
}

fn dispatch(Arguments { action, mods, window }: Arguments) -> Outcome {
    if action.is_some() && window != Default::default() {
        Arguments::command().error(ErrorKind::ArgumentConflict, "a command's options go after its name").exit();
    }
    let assets = &open::assets(&mods)?;
    match action {
        None => bare::run(&window, assets),
        Some(Action::Settings) => settings::run(),
        Some(Action::Play(arguments)) => play::run(arguments, assets),
        Some(Action::Demo(action)) => demo::run(action, assets),
        Some(Action::Bot(arguments)) => bot::run(&arguments, assets),
        Some(Action::Levels) => levels::run(assets),
        Some(Action::Serve(arguments)) => serve::run(arguments, assets),
        Some(Action::Join(arguments)) => join::run(arguments, assets),
        Some(Action::Shot(arguments)) => shot::run(arguments, assets),
        Some(Action::Bench(arguments)) => bench::run(arguments, assets),
        Some(Action::Check(arguments)) => check::run(arguments, assets),
        Some(Action::EditorSetup(arguments)) => editor_setup::run(arguments, assets),
        Some(Action::Unpack(arguments)) => unpack::run(arguments),
        Some(Action::Completions(completions)) => completions.print(Arguments::command()),
    }
}
