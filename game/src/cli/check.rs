//! `halfspace check`: prints the errors and warnings in a level and its mods.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use halfspace_sim::assets::Assets;
use halfspace_tools::terminal::ProgressBar;
use serde_json::json;

use super::{Outcome, terminal};
use crate::check::{Severity, check};
use crate::level_loading::LevelLocation;

#[derive(clap::Args)]
#[command(after_help = "\
An error means that the level cannot be loaded, started or finished, and makes the exit status 1.

Examples:
  halfspace check cellar.rhai
  halfspace check cellar --mod my-mod --json")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level
    level: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(Arguments { level, json, strict }: Arguments, assets: &Assets) -> Outcome {
    let location = LevelLocation::from_path_or_name(&level, Path::new(""), assets)?;
    let bar = ProgressBar::start();
    let problems = check(&location, &move |progress| {
        bar.show_compile(progress);
        ControlFlow::Continue(())
    });
    let errors = problems.iter().filter(|problem| problem.severity == Severity::Error).count();
    let warnings = problems.len() - errors;
    if json {
        terminal::result(json!({ "errors": errors, "warnings": warnings, "findings": problems }))?;
    } else {
        problems.iter().try_for_each(terminal::result)?;
    }

    let count = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
    let summary = match problems.len() {
        0 => format!("{}: no findings", level.display()),
        _ => format!("{}: {} and {}", level.display(), count(errors, "error"), count(warnings, "warning")),
    };
    if errors > 0 || strict && warnings > 0 {
        return Err(summary.into());
    }
    terminal::note(summary);
    Ok(())
}
