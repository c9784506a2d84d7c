//! Finds the level and the rule tables as they are today, and says how they differ from those that a demo carries.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use halfspace_engine::asset::TextureOrigin;

use crate::disk::Disk;
use crate::level_loading::{Found, LibraryError};
use halfspace_replay::Replay;
use halfspace_replay::demo::{Demo, Recording, Venue};
use halfspace_replay::script::Script;
use halfspace_sim::assets::Assets;
use halfspace_sim::{RuleText, Rules};

/// Where today's files are looked for: as the demo's script says, if it has one, and then by name.
pub struct Today {
    script: Option<Script>,
    folder: PathBuf,
    assets: Assets,
}

/// What stands for a venue today.
pub struct Counterpart {
    /// The level of the same name, if there is one.
    pub found: Option<Found>,
    /// The tables that it would be played with.
    pub rules: Arc<Rules>,
    /// A sentence for each file that differs.
    pub changes: Vec<String>,
    /// A table that the demo has and today's do not, as when its mod has not been given.
    pub missing_table: Option<String>,
}

/// The options for recording the script at `script` to a demo at `demo`. The two can then be moved together.
pub fn script_recording(script: &Path, demo: &Path, is_full: bool) -> Recording {
    Recording { is_full, script: path_between(folder_of(demo), script).ok() }
}

impl Today {
    /// For the demo that was read from `path`.
    pub fn new(demo: &Demo, path: &Path, assets: &Assets) -> Self {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        // The demo may be a stranger's. It is not followed to another machine, nor to a file of the system's that has
        // no length and would never end.
        let is_near =
            |script: &&PathBuf| !matches!(script.components().next(), Some(Component::Prefix(_) | Component::RootDir));
        let script = demo.recording.script.as_ref().filter(is_near).map(|script| folder.join(script));
        let script = script.filter(|path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0));
        let script = script.and_then(|path| match Replay::open(&Disk, &path) {
            Ok(Replay::Script(script)) => Some(script),
            _ => None,
        });
        let own = script.as_ref().and_then(|script| script.assets(&Disk, assets).ok());
        Self { script, folder, assets: own.unwrap_or_else(|| assets.clone()) }
    }

    /// The art to show the demo with.
    pub fn assets(&self) -> &Assets {
        &self.assets
    }

    /// What `venue` has become. An error is that of a file which is there and cannot be read.
    pub fn counterpart(&self, venue: &Venue) -> Result<Counterpart, String> {
        let found = self.level(&venue.name)?;
        let assets = found.as_ref().map_or(&self.assets, |found| &found.assets);
        let rules = match &self.script {
            Some(script) => script.rules(&Disk, assets).map_err(|cause| cause.to_string())?,
            None => assets.rules().map_err(|cause| cause.to_string())?,
        };
        let mut changes = Vec::from_iter(found.as_ref().and_then(|found| level_change(venue, found)));
        let (mut unmatched, mut missing_table): (Vec<&RuleText>, _) = (rules.texts().iter().collect(), None);
        for old in &venue.tables {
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
        Ok(Counterpart { found, rules, changes, missing_table })
    }

    fn level(&self, name: &str) -> Result<Option<Found>, String> {
        if let Some(script) = &self.script
            && let Some((line, level)) = script.level_named(name)
        {
            return Found::of(level, &self.assets).map(Some).map_err(|cause| script.blame(line, cause).to_string());
        }
        let beside = [self.folder.as_path(), Path::new("")]
            .into_iter()
            .flat_map(|folder| ["rhai", "map", "level"].map(|ending| folder.join(format!("{name}.{ending}"))));
        let is_plain = !name.contains(['/', '\\']) && !name.contains(char::is_control);
        let found = match beside.filter(|_| is_plain).find(|path| path.is_file()) {
            Some(path) => Found::named(&path, Path::new(""), &self.assets),
            None => Found::next(name, &self.assets),
        };
        match found {
            Err(LibraryError::Missing { .. }) => Ok(None),
            found => found.map(Some).map_err(|cause| cause.to_string()),
        }
    }
}

fn level_change(venue: &Venue, found: &Found) -> Option<String> {
    let (name, source) = (venue.name.escape_debug(), found.origin());
    let own = source.textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn);
    match first_difference(&venue.source.map, &source.map) {
        Some(line) => Some(format!("today's level {name} differs from line {line} of its map")),
        None => own.ne(&venue.source.textures).then(|| format!("today's level {name} has other textures")),
    }
}

/// The number of the first line that differs, whatever the lines end in.
fn first_difference(old: &str, new: &str) -> Option<usize> {
    let alike = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count();
    old.lines().ne(new.lines()).then_some(alike + 1)
}

/// A mod may have been moved, or given by another path.
fn file_name(table: &RuleText) -> &str {
    table.file.rsplit(['/', '\\']).next().unwrap_or_default()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// With forward slashes, which every system reads.
fn path_between(folder: &Path, file: &Path) -> io::Result<PathBuf> {
    let (folder, file) = (folder.canonicalize()?, file.canonicalize()?);
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let way = folder.components().skip(shared).map(|_| Component::ParentDir).chain(file.components().skip(shared));
    Ok(way.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/").into())
}
