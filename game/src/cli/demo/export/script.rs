//! Writes a demo as a script, with its levels, tables and saves in a folder beside it. Users edit these, so existing
//! files are never replaced.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::Path;

use halfspace_engine::text::is_word_character;
use halfspace_replay::demo::Demo;
use halfspace_replay::save::Save;
use halfspace_replay::script::{Attachment, Export};
use halfspace_sim::assets::Assets;

use crate::cli::demo::files;
use crate::cli::{Outcome, terminal};
use crate::disk::Disk;

/// A script and its folder, neither of which exists yet.
pub(in crate::cli::demo) struct ScriptOutput<'a> {
    script: &'a Path,
    folder_name: String,
}

pub(super) fn write(demo: &Demo, input: &Path, output: &Path, assets: &Assets) -> Outcome {
    let output = ScriptOutput::at(output)?;
    let loaded = files::load_bundles(demo, assets)?;
    let export = demo.to_script(&loaded, output.folder_name());
    output.write(&export.map_err(|cause| format!("{}: {cause}", input.display()))?)
}

impl<'a> ScriptOutput<'a> {
    pub(in crate::cli::demo) fn at(script: &'a Path) -> Outcome<Self> {
        let stem = script.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|letter: char| !is_word_character(letter) && letter != '_', "-");
        let folder_name = format!("{stem}-files");
        match [script, &script.with_file_name(&folder_name)].into_iter().find(|path| path.exists()) {
            Some(taken) => {
                Err(format!("{}: this is there already; remove it, or choose another name", taken.display()).into())
            }
            None => Ok(Self { script, folder_name }),
        }
    }

    pub(in crate::cli::demo) fn folder_name(&self) -> &str {
        &self.folder_name
    }

    pub(in crate::cli::demo) fn write(&self, export: &Export) -> Outcome {
        let folder = self.script.with_file_name(&self.folder_name);
        let write = || -> Outcome {
            for (path, file) in &export.files {
                let path = folder.with_file_name(path);
                match file {
                    Attachment::Bytes(bytes) => terminal::write_output(&path, bytes, &[])?,
                    Attachment::Save(run) => Save::of(run).write(&Disk, &path)?,
                }
            }
            terminal::write_output(self.script, export.text.as_bytes(), &[])
        };
        // The folder must be new, so that it is safe to remove on failure. A partial one would block the next attempt.
        let made = folder.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::create_dir(&folder));
        made.map_err(|cause| format!("{}: {cause}", folder.display()))?;
        write().inspect_err(|_| _ = fs::remove_dir_all(&folder))?;
        terminal::note(format_args!("Wrote {} and {}", self.script.display(), folder.display()));
        Ok(())
    }
}
