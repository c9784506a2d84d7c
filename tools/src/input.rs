//! Opens whatever a user names as a level: a source to load, or a compiled `.level`, which is migrated if it is old.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::{Path, PathBuf};

use halfspace_engine::level::{Level, PlayableLevel};

use crate::diagnostic::Error;
use crate::load::Loaded;
use crate::textures::SearchPaths;
use crate::{files, nav, thread_pool};

/// What a user may name as a level.
#[derive(Clone)]
pub enum LevelInput {
    /// A map or a blueprint.
    Source(Loaded),
    /// A `.level`.
    Compiled(PlayableLevel),
}

impl LevelInput {
    /// Reads the file at `path`, or else the built-in level of that name.
    pub fn open(path: &Path, wad_paths: &[PathBuf]) -> Result<Self, Error> {
        let name = path.display().to_string();
        let built_in = |extension| {
            let file = format!("{name}.{extension}");
            halfspace_assets::file(&format!("levels/{file}")).map(|bytes| (file, bytes))
        };
        if let Some((file, bytes)) = ["rhai", "map"].into_iter().find_map(built_in).filter(|_| !path.is_file()) {
            return Self::from_bytes(file, bytes, SearchPaths::default());
        }
        let bytes = files::read(path).map_err(|cause| Error::about(&name, cause))?;
        Self::from_bytes(name, &bytes, SearchPaths::beside(path, wad_paths))
    }

    /// Reads the bytes of a file, which may have come from a mod. `name` includes the file's extension.
    pub fn from_bytes(name: String, bytes: &[u8], search_paths: SearchPaths) -> Result<Self, Error> {
        Self::parse(name.clone(), bytes, search_paths).map_err(|error| error.or_foreign_format(&name, bytes))
    }

    fn parse(name: String, bytes: &[u8], search_paths: SearchPaths) -> Result<Self, Error> {
        if Level::is_level_file(bytes) || name.to_lowercase().ends_with(".level") {
            let level = Level::from_bytes(bytes).map_err(|cause| Error::about(&name, cause))?;
            return add_missing_navigation(&name, level).map(Self::Compiled);
        }
        Loaded::from_bytes(name, bytes, search_paths).map(Self::Source)
    }
}

/// Migrates a level from release 1's fast compile, which stored no navigation meshes, by building the ones that a
/// compile would. Any other level is returned as it is. `name` is the file that an error names.
///
/// # Errors
///
/// If the level's solids give no valid mesh, which can happen in a file that no compiler wrote.
pub fn add_missing_navigation(name: &str, mut level: Level) -> Result<PlayableLevel, Error> {
    if level.navigation().is_none() {
        let navigation = thread_pool::run(name, None, || nav::build(&level, &|_| Ok(())))?;
        level = level.with_navigation(navigation).map_err(|cause| {
            Error::about(name, format!("the level has no navigation mesh, and none can be built for it: {cause}"))
        })?;
    }
    PlayableLevel::try_from(level).map_err(|cause| Error::about(name, cause))
}
