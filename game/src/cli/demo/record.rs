//! `halfspace demo record`: a golden demo beside each script. One that fails leaves its old demo as it is.

use crate::studio::script_recording;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::files;
use crate::cli::{Outcome, open, terminal};
use crate::studio::{self, Studio};
use halfspace_replay::demo::Recorder;
use halfspace_replay::script::Pictures;
use halfspace_sim::assets::Assets;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo record tests/    # tests/door.txt gives tests/door.demo")]
pub(in crate::cli) struct Arguments {
    /// Scripts, or folders to search for them
    #[arg(required = true, value_name = "SCRIPT")]
    paths: Vec<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let scripts = files::gather(&arguments.paths, false)?;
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
    let (script, demo) = (files::script(path)?, path.with_extension("demo"));
    let mut recorder = Recorder::in_memory(script_recording(path, &demo, true));
    Studio::perform(&script, assets, Pictures::Ignore, &open::quietly, &mut |cue| studio::record(&mut recorder, cue))?;
    terminal::write_output(&demo, &recorder.into_sink()?, &[path])?;
    Ok(demo)
}
