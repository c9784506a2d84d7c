//! The mods of one `halfspace-tools` command, searched as the game searches them.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::{Path, PathBuf};

use halfspace_assets::{LEVEL_EXTENSIONS, PICTURE_EXTENSIONS, normalised};

use super::argument::resolve_argument;
use super::disk_mod::DiskMod;
use crate::diagnostic::Error;
use crate::files;
use crate::input::LevelInput;
use crate::textures::SearchPaths;

/// Open mods, the lowest first.
#[derive(Debug)]
pub struct ModStack(Vec<DiskMod>);

impl ModStack {
    /// Opens the values of `--mod`.
    pub fn open(arguments: &[PathBuf]) -> Result<Self, Error> {
        let open = |path: PathBuf| DiskMod::open_checked(&path).map_err(|cause| Error::about(path.display(), cause));
        arguments.iter().map(|argument| open(resolve_argument(argument))).collect::<Result<_, _>>().map(Self)
    }

    /// Whether no mod was given.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads the file at `level`, or else the level of that name in the mods or among the built-in ones.
    pub fn open_level(&self, level: &Path, wad_paths: &[PathBuf]) -> Result<LevelInput, Error> {
        if self.is_empty() {
            return LevelInput::open(level, wad_paths);
        }
        let named = if level.is_file() { None } else { self.named_level(&level.to_string_lossy().to_lowercase()) };
        let folder = named.is_none().then(|| files::folder_of(level));
        let from_disk = || (level.display().to_string(), files::read(level).map_err(|cause| cause.to_string()));
        let (name, bytes) = named.unwrap_or_else(from_disk);
        let bytes = bytes.map_err(|cause| Error::about(&name, cause))?;

        let own_mod = folder.and_then(DiskMod::enclosing);
        let read = |paths: &[String]| read_topmost(own_mod.iter().chain(&self.0), paths);
        let search_paths = SearchPaths {
            folder,
            wad_paths,
            mod_texture: Some(&|name| read(&texture_paths(name))),
            mod_file: Some(&|path| read(&[path.to_owned()])),
        };
        LevelInput::from_bytes(name, &bytes, search_paths)
    }

    fn named_level(&self, name: &str) -> Option<(String, Result<Vec<u8>, String>)> {
        let paths = LEVEL_EXTENSIONS.map(|extension| format!("levels/{name}.{extension}"));
        let built_in = |path: &String| Some((path.clone(), Ok(halfspace_assets::file(path)?.to_vec())));
        read_topmost(self.0.iter(), &paths).or_else(|| paths.iter().find_map(built_in))
    }
}

/// The first of `paths` in the last of `mods` that has any of them.
fn read_topmost<'a>(
    mods: impl DoubleEndedIterator<Item = &'a DiskMod>,
    paths: &[String],
) -> Option<(String, Result<Vec<u8>, String>)> {
    let (name, bytes) = mods.rev().find_map(|files| paths.iter().find_map(|path| files.read(&normalised(path)?)))?;
    Some((name, bytes.map_err(|cause| cause.to_string())))
}

/// The paths at which a mod may hold the texture `name`: with its folders, and then without them.
pub fn texture_paths(name: &str) -> Vec<String> {
    let name = name.replace('*', "#");
    let spellings = std::iter::once(name.as_str()).chain(name.rsplit_once('/').map(|(_, stem)| stem));
    spellings.flat_map(|name| PICTURE_EXTENSIONS.map(|extension| format!("textures/{name}.{extension}"))).collect()
}
