//! The command line, one file for each subcommand. Results go to standard output, and the rest to standard error.
//!
//! The exit status is 0 when done, 1 when the input or a check failed, and 2 for wrong usage.

mod bench;
mod bot;
mod check;
mod demo;
mod editor_setup;
mod join;
mod levels;
mod main_menu;
mod open;
mod play;
mod publish;
mod quality_flags;
mod render_flags;
mod serve;
mod settings;
mod shot;
mod terminal;
mod timing;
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
    /// A folder, a zip or an installed mod's name; may be repeated, and later mods override earlier ones
    #[arg(long = "mod", value_name = "MOD", global = true)]
    mods: Vec<PathBuf>,
    #[command(flatten)]
    window: window::WindowFlags,
}

#[derive(Subcommand)]
enum Action {
    /// Play a level in a window
    Play(play::Arguments),
    /// List the playable levels, one name a line
    #[command(after_help = "Examples:\n  halfspace levels\n  halfspace levels --mod my-mod")]
    Levels,
    /// Run, verify and watch demos and scripts
    #[command(subcommand)]
    Demo(demo::Action),
    /// Let the bot play a level, to prove that it can be finished
    Bot(bot::Arguments),
    /// Run a dedicated server
    Serve(serve::Arguments),
    /// Join a network game
    Join(join::Arguments),
    /// Take a screenshot of a level, or draw a model's clips, with no window
    Shot(shot::Arguments),
    /// Time the renderer
    Bench(bench::Arguments),
    /// Report errors and warnings in a level and its mods
    Check(check::Arguments),
    /// Write a static web site that plays levels or demos in a browser
    Publish(publish::Arguments),
    /// Set TrenchBroom up for making levels
    EditorSetup(editor_setup::Arguments),
    /// Write the built-in levels, art and tables as files, to start a mod from
    Unpack(unpack::Arguments),
    /// Print every option's current value, and check the settings file
    #[command(after_help = "Example:\n  halfspace settings")]
    Settings,
    /// Print a shell completion script
    #[command(after_help = "\
Examples:
  halfspace completions bash > ~/.local/share/bash-completion/completions/halfspace
  halfspace completions fish > ~/.config/fish/completions/halfspace.fish")]
    Completions(terminal::Completions),
}

/// Parses the process's arguments and runs the command.
pub fn run() -> ExitCode {
    #[cfg(windows)]
    crate::platform::console::attach();
    let outcome = dispatch(terminal::parse_arguments());
    #[cfg(windows)]
    if let Err(error) = &outcome {
        crate::platform::console::show_unprinted(&error.to_string());
    }
    terminal::exit_code(outcome)
}

fn dispatch(Arguments { action, mods, window }: Arguments) -> Outcome {
    if action.is_some() && window != Default::default() {
        Arguments::command().error(ErrorKind::ArgumentConflict, "a command's options go after its name").exit();
    }
    let assets = &open::assets(&mods)?;
    match action {
        None => main_menu::run(&window, assets),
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
        Some(Action::Publish(arguments)) => publish::run(arguments, assets),
        Some(Action::EditorSetup(arguments)) => editor_setup::run(arguments, assets),
        Some(Action::Unpack(arguments)) => unpack::run(arguments),
        Some(Action::Completions(completions)) => completions.print(Arguments::command()),
    }
}
