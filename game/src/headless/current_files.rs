//! `--current`: finds the current level and rule tables, and says how they differ from those that a demo carries.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use halfspace_engine::asset::TextureOrigin;
use halfspace_engine::text::is_printable;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, InputSource, LevelBundle, Recording};
use halfspace_replay::script::Script;
use halfspace_sim::assets::Assets;
use halfspace_sim::{RuleText, Rules};

use super::level_changes::{LevelChange, level_changes};
use crate::disk::Disk;
use crate::level_loading::{LevelLoadError, ResolvedLevel};

const MAX_CHANGES_SHOWN: usize = 6;

/// Looks up the current files: through the demo's script, if it has one, and then by name.
pub struct CurrentFiles {
    script: Option<Script>,
    folder: PathBuf,
    assets: Assets,
}

/// The current counterpart of a demo's level bundle, under that bundle's revision.
pub struct CurrentBundle {
    /// The level of the same name, if there is one.
    pub resolved: Option<ResolvedLevel>,
    /// The tables that it would be played with.
    pub rules: Arc<Rules>,
    /// A sentence for each file that differs.
    pub changes: Vec<String>,
    /// The entities and brushes in which the level differs.
    pub(crate) level_changes: Vec<LevelChange>,
    /// A table that only the demo has, as when its mod has not been given.
    pub missing_table: Option<String>,
}

/// The options for recording `script` to `demo`. The stored path is relative, so the two can be moved together.
pub fn script_recording(script: &Path, demo: &Path, is_full: bool) -> Recording {
    Recording { is_full, script: path_between(folder_of(demo), script).ok(), ..Recording::of(InputSource::Script) }
}

impl CurrentFiles {
    /// For the demo that was read from `path`.
    pub fn new(demo: &Demo, path: &Path, assets: &Assets) -> Self {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        // The demo is untrusted. Its path is not followed to another computer, nor to a device file, which has no
        // length and might never end.
        let is_relative =
            |script: &&PathBuf| !matches!(script.components().next(), Some(Component::Prefix(_) | Component::RootDir));
        let script = demo.recording.script.as_ref().filter(is_relative).map(|script| folder.join(script));
        let script = script.filter(|path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0));
        let script = script.and_then(|path| match Replay::open(&Disk, &path) {
            Ok(Replay::Script(script)) => Some(script),
            _ => None,
        });
        let own = script.as_ref().and_then(|script| script.assets(&Disk, assets).ok());
        Self { script, folder, assets: own.unwrap_or_else(|| assets.clone()) }
    }

    /// The assets to draw the demo with.
    pub fn assets(&self) -> &Assets {
        &self.assets
    }

    /// The current counterpart of `bundle`. It fails if a file exists but cannot be read.
    pub fn bundle(&self, bundle: &LevelBundle) -> Result<CurrentBundle, String> {
        let revision = bundle.revision();
        let resolved = self.level(&bundle.name)?.map(|resolved| resolved.at_revision(revision));
        let resolved = resolved.transpose().map_err(|cause| cause.to_string())?;
        let assets = resolved.as_ref().map_or(&self.assets, |resolved| &resolved.assets);
        let rules = match &self.script {
            Some(script) => script.rules(&Disk, assets, revision).map_err(|cause| cause.to_string())?,
            None => assets.rules_at(revision).map_err(|cause| cause.to_string())?,
        };
        let level_changes = resolved.as_ref().map(|resolved| level_changes(bundle, resolved)).unwrap_or_default();
        let mut changes = resolved.as_ref().map(|it| describe_level(bundle, it, &level_changes)).unwrap_or_default();
        let mut unmatched: Vec<&RuleText> = rules.texts().iter().collect();
        let mut missing_table = None;
        for old in &bundle.tables {
            let name = file_name(old).escape_debug();
            match unmatched.iter().position(|new| file_name(new) == file_name(old)).map(|at| unmatched.remove(at)) {
                Some(new) => changes.extend(
                    first_difference(&old.text, &new.text)
                        .map(|line| format!("today's table {} differs from line {line}", new.file.escape_debug())),
                ),
                None => {
                    changes.push(format!("today's tables have no {name}"));
                    missing_table = Some(name.to_string());
                }
            }
        }
        changes.extend(unmatched.iter().map(|new| format!("today's tables also have {}", new.file.escape_debug())));
        Ok(CurrentBundle { resolved, rules, changes, level_changes, missing_table })
    }

    fn level(&self, name: &str) -> Result<Option<ResolvedLevel>, String> {
        if let Some(script) = &self.script
            && let Some((line, level)) = script.level_named(name)
        {
            return ResolvedLevel::from_ref(level, &self.assets)
                .map(Some)
                .map_err(|cause| script.error_at(line, cause).to_string());
        }
        let beside = [self.folder.as_path(), Path::new("")]
            .into_iter()
            .flat_map(|folder| ["rhai", "map", "level"].map(|extension| folder.join(format!("{name}.{extension}"))));
        let is_plain = !name.contains(['/', '\\']) && is_printable(name);
        let resolved = match beside.filter(|_| is_plain).find(|path| path.is_file()) {
            Some(path) => ResolvedLevel::from_path_or_name(&path, Path::new(""), &self.assets),
            None => ResolvedLevel::from_name(name, &self.assets),
        };
        match resolved {
            Err(LevelLoadError::Missing { .. }) => Ok(None),
            resolved => resolved.map(Some).map_err(|cause| cause.to_string()),
        }
    }
}

fn describe_level(bundle: &LevelBundle, resolved: &ResolvedLevel, changes: &[LevelChange]) -> Vec<String> {
    let level = format!("today's level {}", bundle.name.escape_debug());
    let source = resolved.source();
    let Some(line) = first_difference(&bundle.source.map, &source.map) else {
        let own = source.textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn);
        return Vec::from_iter(own.ne(&bundle.source.textures).then(|| format!("{level} has other textures")));
    };
    let is_mappers_line = resolved.written_line(line as u32).is_some_and(|it| it.ends_with(&format!(".map:{line}")));
    let mut lines = vec![match changes {
        _ if is_mappers_line => format!("{level} differs from line {line} of its map"),
        [] => format!("{level} differs, in the order of its parts or in how their textures lie"),
        _ => format!("{level} differs"),
    }];
    lines.extend(changes.iter().take(MAX_CHANGES_SHOWN).map(|change| format!("  {}", change.sentence(resolved))));
    if let Some(more @ 1..) = changes.len().checked_sub(MAX_CHANGES_SHOWN) {
        lines.push(format!("  and {more} more"));
    }
    lines
}

/// The number of the first line that differs, ignoring line endings.
fn first_difference(old: &str, new: &str) -> Option<usize> {
    let equal_lines = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count();
    old.lines().ne(new.lines()).then_some(equal_lines + 1)
}

/// Tables are matched by file name, since a mod may have moved or been given by another path.
fn file_name(table: &RuleText) -> &str {
    table.file.rsplit(['/', '\\']).next().unwrap_or_default()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The relative path from `folder` to `file`, with forward slashes, which every system accepts.
fn path_between(folder: &Path, file: &Path) -> io::Result<PathBuf> {
    let folder = folder.canonicalize()?;
    let file = file.canonicalize()?;
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // They are on two drives of Windows.
        return Ok(dunce::simplified(&file).to_owned());
    }
    let relative = folder.components().skip(shared).map(|_| Component::ParentDir).chain(file.components().skip(shared));
    Ok(relative.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/").into())
}
