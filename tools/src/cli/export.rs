//! `halfspace-tools export`: a blueprint as the `.map` that it makes, to go on with in an editor.

use std::path::PathBuf;

use halfspace_tools::terminal::{self, Outcome};

use super::meter::Meter;
use super::open::Named;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  halfspace-tools export cistern.rhai -o cistern.map
  halfspace-tools export intake -o intake.map")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Named,
    /// The map to write
    #[arg(short, long, value_name = "MAP")]
    output: PathBuf,
}

pub(super) fn run(Arguments { source, output }: &Arguments) -> Outcome {
    let meter = Meter::start();
    let loaded = source.source(&meter)?;
    terminal::write_output(output, loaded.source().map.as_bytes(), &[&source.level])?;
    meter.finish();
    terminal::note(format_args!("Wrote {}.", output.display()));
    Ok(())
}
