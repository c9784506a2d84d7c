//! `halfspace-tools export`: a blueprint as the `.map` that it makes, to go on with in an editor.

use std::path::PathBuf;

use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};

use super::level_argument::LevelArgument;
use super::monitor::Monitor;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  halfspace-tools export cistern.rhai -o cistern.map
  halfspace-tools export intake -o intake.map")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: LevelArgument,
    /// The map to write
    #[arg(short, long, value_name = "MAP")]
    output: PathBuf,
}

pub(super) fn run(Arguments { source, output }: &Arguments, mods: &ModStack) -> Outcome {
    let monitor = Monitor::start();
    let loaded = source.source(mods, &monitor)?;
    terminal::write_output(output, loaded.source().map.as_bytes(), &[&source.level])?;
    monitor.finish();
    terminal::note(format_args!("Wrote {}.", output.display()));
    Ok(())
}
