//! `halfspace demo shrink`: cuts a demo that shows a fault down to a short script that still shows it.

use std::path::PathBuf;

use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Tick;

use super::export::{ScriptOutput, parse_seconds};
use super::files;
use crate::cli::{Outcome, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
The condition is one that `expect` takes. The script ends by expecting it, so it passes for as long as the fault is there.

Examples:
  halfspace demo shrink last.demo \"z < -512\" -o fall.txt
  halfspace demo shrink last.demo \"event Died Crush\" -o crushed.txt --lead 3")]
pub(in crate::cli) struct Arguments {
    /// A demo or a script
    file: PathBuf,
    /// What holds when the fault shows
    condition: String,
    /// The script to write. Its level and tables go into a folder beside it.
    #[arg(short, long, value_name = "OUT.txt")]
    output: PathBuf,
    /// The script starts the player at least this long before the fault
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = parse_seconds)]
    lead: f64,
}

pub(super) fn run(Arguments { file, condition, output, lead }: &Arguments, assets: &Assets) -> Outcome {
    if !files::has_extension(output, "txt") {
        return Err(format!("{}: a script's name ends in .txt", output.display()).into());
    }
    let script_output = ScriptOutput::at(output)?;
    let (demo, assets) = files::open_playable(file, assets)?;
    let loaded = files::load_bundles(&demo, &assets)?;
    let with_path = |cause: &dyn ToString| format!("{}: {}", file.display(), cause.to_string());
    demo.verify(&loaded).map_err(|cause| with_path(&cause))?;
    let shrunk = demo.shrink(&loaded, condition, Tick(0).after(*lead).0, script_output.folder_name());
    let shrunk = shrunk.map_err(|cause| with_path(&cause))?;
    script_output.write(&shrunk.export)?;
    if shrunk.is_from_save {
        terminal::note("No short way there from the level's start was found, so the script loads a save.");
    }
    terminal::result(format_args!(
        "The condition first holds at tick {}. The script shows it in {} lines and {} ticks.",
        shrunk.found_at.0,
        shrunk.lines(),
        shrunk.ticks
    ))
}
