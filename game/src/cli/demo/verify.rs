//! `halfspace demo verify`: any number of demos and scripts, on all cores.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::cli::{Outcome, open, terminal};
use crate::demo::{Content, Demo, Ending, Replay, ReplayError};
use crate::library::Assets;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo verify walk.demo tests/")]
pub(in crate::cli) struct Arguments {
    /// Demos, scripts, or folders to search for .demo and .txt files
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let mut files = Vec::new();
    for path in &arguments.paths {
        let found_before = files.len();
        if path.is_dir() {
            search(path, &mut files)?
        } else {
            files.push(path.clone())
        }
        if files.len() == found_before {
            return Err(format!("{}: there is no .demo or .txt file in this folder", path.display()).into());
        }
    }
    let verdicts: Vec<_> = files.par_iter().map(|path| verify(path, assets)).collect();
    for (path, verdict) in files.iter().zip(&verdicts) {
        terminal::unless_closed(match verdict {
            Ok(summary) => terminal::result(format_args!("ok      {}: {summary}", path.display())),
            Err(_) => terminal::result(format_args!("FAILED  {}", path.display())),
        })?;
        if let Err(cause) = verdict {
            terminal::note(format_args!("        {cause}"));
        }
    }
    let failed = verdicts.iter().filter(|verdict| verdict.is_err()).count();
    terminal::unless_closed(terminal::result(format_args!("{} passed, {failed} failed", files.len() - failed)))?;
    if failed == 0 { Ok(()) } else { Err(format!("{failed} of {} did not verify", files.len()).into()) }
}

fn verify(path: &Path, assets: &Assets) -> Result<String, ReplayError> {
    let replay = Replay::open(path)?;
    let was_interrupted = matches!(replay.content, Content::Demo(Demo { ending: Ending::Interrupted, .. }));
    let level = replay.with_level(assets, |found| open::quietly(&found))?;
    let ticks = replay.verify(&level)?.tick().0;
    Ok(format!("{ticks} ticks{}", if was_interrupted { ", until its recording was interrupted" } else { "" }))
}

/// Adds the replays in and below `folder`, sorted. Links to folders are not followed, since they may loop.
fn search(folder: &Path, files: &mut Vec<PathBuf>) -> Outcome {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|cause| format!("{}: {cause}", folder.display()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("demo") || end.eq_ignore_ascii_case("txt"))
        {
            files.push(path);
        }
    }
    Ok(())
}
