//! `halfspace demo verify`: any number of demos and scripts, on all cores.

mod coverage;
mod evidence;
mod file_result;
mod junit;
mod replayed_level;
mod report;
mod touched;
mod verifier;

use std::path::{Path, PathBuf};

use coverage::Coverage;
use file_result::FileResult;
use halfspace_replay::demo::Compare;
use halfspace_sim::assets::Assets;
use rayon::prelude::*;
use serde_json::json;
use verifier::Verifier;

use super::files;
use crate::cli::{Outcome, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
A demo is replayed on the level and the tables that it carries, and is said to differ from today's if it does.

Examples:
  halfspace demo verify walk.demo
  halfspace demo verify tests/ --current --junit report.xml
  halfspace demo verify tests/ --current --compare=play --report failures --coverage
  halfspace demo verify tests/ --update")]
pub(in crate::cli) struct Arguments {
    /// Demos, scripts, or folders to search for .demo and .txt files
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Replay demos on today's level and tables; --mod implies it
    #[arg(long)]
    current: bool,
    /// What a demo is held against
    #[arg(long, value_name = "WHAT", default_value = "world")]
    compare: CompareArgument,
    /// Record demos again on today's level and tables, unless an `expect` fails or the outcome changes; store
    /// scripts' frames
    #[arg(long)]
    update: bool,
    /// Let --update change a demo's outcome: finishing, deaths, kills and secrets
    #[arg(long, requires = "update")]
    accept_outcome: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write DIR/index.html, with each failure's recorded and present frame
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// List what no test reaches, and draw a plan of each level in the report's folder, or else in coverage/
    #[arg(long)]
    coverage: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CompareArgument {
    /// Every bit of the world
    World,
    /// Only what the player met: path, health, inventory, kills, secrets, messages and the outcome
    Play,
}

/// Where the plans of `--coverage` go when there is no report.
const COVERAGE_FOLDER: &str = "coverage";

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let files = files::collect(&arguments.paths, true)?;
    let inputs: Vec<_> = files.iter().map(PathBuf::as_path).collect();
    if let Some(report) = &arguments.junit {
        terminal::guard_output(report, &inputs)?;
    }
    let coverage = arguments.coverage.then(Coverage::default);
    let verifier = Verifier {
        assets,
        is_current: arguments.current || arguments.update || assets.mods().next().is_some(),
        compare: match arguments.compare {
            CompareArgument::World => Compare::World,
            CompareArgument::Play => Compare::Play,
        },
        updates: arguments.update,
        accepts_outcome: arguments.accept_outcome,
        takes_pictures: arguments.report.is_some(),
        coverage: coverage.as_ref(),
    };
    let results: Vec<FileResult> = files.par_iter().map(|path| verifier.verify(path)).collect();
    let folder = arguments.report.as_deref().unwrap_or(Path::new(COVERAGE_FOLDER));
    let coverage = coverage.map(|coverage| coverage.summarise(folder));

    // A failure to write one report, or the terminal output, must not lose the others.
    let reported = [
        arguments.junit.as_ref().map(|report| terminal::write_output(report, &junit::report(&results)?, &inputs)),
        coverage.as_ref().map(|coverage| coverage.write_plans()),
        arguments.report.as_ref().map(|folder| report::write(folder, &results, coverage.as_ref())),
    ];
    let failed = results.iter().filter(|result| !result.ok).count();
    let passed = files.len() - failed;
    if arguments.json {
        let mut object = json!({"passed": passed, "failed": failed, "files": results});
        if let Some(coverage) = &coverage {
            object["coverage"] = json!(coverage);
        }
        terminal::result(object)?;
    } else {
        results.iter().try_for_each(print)?;
        if let Some(coverage) = &coverage {
            coverage.to_string().lines().chain([""]).try_for_each(terminal::result)?;
        }
        terminal::result(format_args!("{passed} passed, {failed} failed"))?;
    }
    reported.into_iter().flatten().collect::<Outcome>()?;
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
