//! `halfspace demo record`: a golden demo beside each script. A script that fails leaves its old demo untouched.

use std::path::{Path, PathBuf};

use halfspace_engine::level::Revision;
use halfspace_replay::Replay;
use halfspace_replay::demo::Recorder;
use halfspace_replay::script::{PictureMode, Script};
use halfspace_sim::assets::Assets;
use rayon::prelude::*;

use super::files;
use crate::cli::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::headless::{self, ScriptRunner, script_recording};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo record tests/    # tests/door.txt gives tests/door.demo")]
pub(in crate::cli) struct Arguments {
    /// Scripts, or folders to search for them
    #[arg(required = true, value_name = "SCRIPT")]
    paths: Vec<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let scripts = files::collect(&arguments.paths, false)?;
    let outcomes: Vec<_> = scripts.par_iter().map(|script| record(script, assets)).collect();
    for outcome in &outcomes {
        match outcome {
            Ok(demo) => terminal::result(demo.display())?,
            Err(cause) => terminal::note(cause),
        }
    }
    match outcomes.iter().filter(|outcome| outcome.is_err()).count() {
        0 => Ok(()),
        failed => Err(format!("{failed} of {} were not recorded", scripts.len()).into()),
    }
}

fn record(path: &Path, assets: &Assets) -> Outcome<PathBuf> {
    let mut script = files::script(path)?;
    let demo = path.with_extension("demo");
    keep_revision(&mut script, &demo);
    let mut recorder = Recorder::in_memory(script_recording(path, &demo, true));
    ScriptRunner::execute(&script, assets, PictureMode::Ignore, &open::compile_quietly, &mut |event| {
        headless::record(&mut recorder, event)
    })?;
    terminal::write_output(&demo, &recorder.into_sink()?, &[path])?;
    Ok(demo)
}

/// A demo that is recorded again keeps its revision, unless the script names one.
fn keep_revision(script: &mut Script, demo: &Path) {
    let Ok(Replay::Demo(old)) = Replay::open(&Disk, demo) else { return };
    let revision = old.revision();
    if revision != Revision::LATEST && script.default_to_revision(revision) {
        terminal::note(format_args!(
            "{} keeps revision {revision}; add `revision {}` to its script to change that",
            demo.display(),
            Revision::LATEST
        ));
    }
}
