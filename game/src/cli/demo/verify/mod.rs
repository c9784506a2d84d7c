//! `halfspace demo verify`: any number of demos and scripts, on all cores.

mod junit;
mod trial;

use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::json;
use trial::{Trial, Verdict};

use super::files;
use crate::cli::{Outcome, terminal};
use halfspace_sim::assets::Assets;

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
    let files = files::gather(&arguments.paths, true)?;
    let inputs: Vec<_> = files.iter().map(PathBuf::as_path).collect();
    arguments.junit.as_ref().map(|report| terminal::guard_output(report, &inputs)).transpose()?;
    let is_current = arguments.current || arguments.update || assets.mods().next().is_some();
    let trial = Trial { assets, is_current, updates: arguments.update };
    let verdicts: Vec<Verdict> = files.par_iter().map(|path| trial.judge(path)).collect();

    // Neither the report nor the lines are lost because the other cannot be written.
    let reported = match &arguments.junit {
        Some(report) => terminal::write_output(report, &junit::report(&verdicts)?, &inputs),
        None => Ok(()),
    };
    let failed = verdicts.iter().filter(|verdict| !verdict.ok).count();
    let passed = files.len() - failed;
    if arguments.json {
        terminal::result(json!({"passed": passed, "failed": failed, "files": verdicts}))?;
    } else {
        verdicts.iter().try_for_each(print)?;
        terminal::result(format_args!("{passed} passed, {failed} failed"))?;
    }
    reported?;
    if failed == 0 { Ok(()) } else { Err(format!("{failed} of {} did not verify", files.len()).into()) }
}

fn print(verdict: &Verdict) -> Outcome {
    let Verdict { file, ticks, .. } = verdict;
    let word = if verdict.updated { "updated" } else { "ok" };
    let ending = if verdict.interrupted { ", until its recording was interrupted" } else { "" };
    match &verdict.mismatch {
        _ if verdict.ok => terminal::result(format_args!("{word:<8}{file}: {ticks} ticks{ending}")),
        Some(mismatch) => terminal::result(format_args!("FAILED  {file}: at tick {}", mismatch.tick.0)),
        None => terminal::result(format_args!("FAILED  {file}")),
    }?;
    verdict.account().lines().for_each(|line| terminal::note(format_args!("        {line}")));
    Ok(())
}
