//! `halfspace demo verify`: any number of demos and scripts, on all cores.

mod junit;
mod verifier;

use std::path::PathBuf;

use halfspace_sim::assets::Assets;
use rayon::prelude::*;
use serde_json::json;
use verifier::{FileResult, Verifier};

use super::files;
use crate::cli::{Outcome, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
A demo is replayed on the level and the tables that it carries, and is said to differ from today's if it does.

Examples:
  halfspace demo verify walk.demo
  halfspace demo verify tests/ --current --junit report.xml
  halfspace demo verify tests/ --update")]
pub(in crate::cli) struct Arguments {
    /// Demos, scripts, or folders to search for .demo and .txt files
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Replay demos on today's level and tables; --mod implies it
    #[arg(long)]
    current: bool,
    /// Record demos again on today's level and tables, unless an `expect` fails; store scripts' frames
    #[arg(long)]
    update: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let files = files::collect(&arguments.paths, true)?;
    let inputs: Vec<_> = files.iter().map(PathBuf::as_path).collect();
    if let Some(report) = &arguments.junit {
        terminal::guard_output(report, &inputs)?;
    }
    let is_current = arguments.current || arguments.update || assets.mods().next().is_some();
    let verifier = Verifier { assets, is_current, updates: arguments.update };
    let results: Vec<FileResult> = files.par_iter().map(|path| verifier.verify(path)).collect();

    // A failure to write the report or the terminal output must not lose the other.
    let reported = match &arguments.junit {
        Some(report) => terminal::write_output(report, &junit::report(&results)?, &inputs),
        None => Ok(()),
    };
    let failed = results.iter().filter(|result| !result.ok).count();
    let passed = files.len() - failed;
    if arguments.json {
        terminal::result(json!({"passed": passed, "failed": failed, "files": results}))?;
    } else {
        results.iter().try_for_each(print)?;
        terminal::result(format_args!("{passed} passed, {failed} failed"))?;
    }
    reported?;
    if failed == 0 { Ok(()) } else { Err(format!("{failed} of {} did not verify", files.len()).into()) }
}

fn print(result: &FileResult) -> Outcome {
    let FileResult { file, ticks, .. } = result;
    let word = if result.updated { "updated" } else { "ok" };
    let ending = if result.interrupted { ", until its recording was interrupted" } else { "" };
    match &result.mismatch {
        _ if result.ok => terminal::result(format_args!("{word:<8}{file}: {ticks} ticks{ending}")),
        Some(mismatch) => terminal::result(format_args!("FAILED  {file}: at tick {}", mismatch.tick.0)),
        None => terminal::result(format_args!("FAILED  {file}")),
    }?;
    for line in result.details().lines() {
        terminal::note(format_args!("        {line}"));
    }
    Ok(())
}
