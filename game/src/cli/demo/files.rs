//! Finds and opens the files of the `demo` subcommands.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::{Path, PathBuf};

use halfspace_engine::foreign_format;
use halfspace_engine::text::decode_text;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, LevelBundle, LoadedBundle};
use halfspace_replay::script::Script;
use halfspace_sim::assets::Assets;
use halfspace_tools::read_file;

use crate::cli::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::headless::PlayableDemo;
use crate::level_loading::{CompileQuality, ResolvedLevel};

/// `paths`, with each folder replaced by the scripts in and below it, and by the demos too if they are wanted.
pub(super) fn collect(paths: &[PathBuf], wants_demos: bool) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let found_before = files.len();
        if path.is_dir() {
            search(path, wants_demos, &mut files)?;
        } else {
            files.push(path.clone());
        }
        if files.len() == found_before {
            let wanted = if wants_demos { ".demo file or .txt script" } else { ".txt script" };
            return Err(format!("{}: there is no {wanted} in this folder", path.display()).into());
        }
    }
    Ok(files)
}

/// Links to folders are not followed, since they may loop.
fn search(folder: &Path, wants_demos: bool, files: &mut Vec<PathBuf>) -> Outcome {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|cause| format!("{}: {cause}", folder.display()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, wants_demos, files)?;
        } else if has_extension(&path, "txt")
            && read_file(&path).is_ok_and(|text| !Script::is_recognised(&decode_text(&text)))
        {
            terminal::note(format_args!("{} is passed over: it is not a script", path.display()));
        } else if has_extension(&path, "txt") || (wants_demos && has_extension(&path, "demo")) {
            files.push(path);
        } else if let Some(what) = foreign_format::explain(&path, &[]).filter(|_| has_extension(&path, "dem")) {
            terminal::note(format_args!("{} is passed over: {what}", path.display()));
        }
    }
    Ok(())
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub(in crate::cli) fn is_replay(path: &Path) -> bool {
    has_extension(path, "demo") || has_extension(path, "txt")
}

pub(super) fn script(path: &Path) -> Outcome<Script> {
    match Replay::open(&Disk, path)? {
        Replay::Script(script) => Ok(script),
        Replay::Demo(_) => {
            Err(format!("{}: this is a demo, not a script; `demo verify` and `demo play` take it", path.display())
                .into())
        }
    }
}

/// Compiles the levels and parses the tables that `demo` carries.
pub(super) fn load_bundles(demo: &Demo, assets: &Assets) -> Outcome<Vec<LoadedBundle>> {
    let load_bundle = |bundle: &LevelBundle| {
        Ok(LoadedBundle {
            level: open::compile_quietly(&ResolvedLevel::from_ref(bundle.level(), assets)?, CompileQuality::Fast)?,
            rules: bundle.rules()?,
        })
    };
    demo.bundles.iter().map(load_bundle).collect()
}

/// A demo or a script as a demo, with the assets to draw it with.
pub(in crate::cli) fn open_playable(path: &Path, assets: &Assets) -> Outcome<(Demo, Assets)> {
    let playable = PlayableDemo::of(Replay::open(&Disk, path)?, path, assets, &open::compile)?;
    if let Some(error) = playable.fault {
        terminal::warn(&format!("{error}; it is shown up to there"));
    }
    Ok((playable.demo, playable.assets))
}

/// As [`open_playable`], but a damaged demo or a failing script is an error.
pub(in crate::cli) fn open_whole(path: &Path, assets: &Assets) -> Outcome<(Demo, Assets)> {
    let playable = PlayableDemo::of(Replay::open(&Disk, path)?, path, assets, &open::compile)?;
    playable.fault.map_or(Ok((playable.demo, playable.assets)), |fault| Err(fault.into()))
}
