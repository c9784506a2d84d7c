//! Resolves a level's name or path to its source or its `.level` file. Nothing is compiled yet, so a mistake is
//! reported at once.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfspace_engine::foreign_format;
use halfspace_engine::level::{Entity, Revision, Source};
use halfspace_engine::text::printable;
use halfspace_replay::LevelRef;
use halfspace_sim::Rules;
use halfspace_sim::assets::{Assets, FileError, LEVEL_EXTENSIONS, TablesError};
use halfspace_tools::mods::texture_paths;
use halfspace_tools::{LevelInput, Loaded, SearchPaths, folder_entries, read_file};

use super::error::LevelLoadError;
use crate::disk::AssetsOnDisk;

/// A level that has been located and read: a source, or a `.level` that is played as it is.
#[derive(Clone)]
pub struct ResolvedLevel {
    /// Without folder or extension.
    pub name: String,
    /// The art and rules to play it with: the mods, layered over the folder that it lies in.
    pub assets: Assets,
    pub(super) input: LevelInput,
    /// Whether a demo, a save or a server carried it, so that its lines may be those of a generated map.
    is_embedded: bool,
}

/// Where a level is. It need not be readable.
#[derive(Clone, Debug)]
pub struct LevelLocation {
    /// The level's name, without folder or extension.
    pub name: String,
    pub(super) assets: Assets,
    /// `None` for a level among the assets.
    pub(super) path: Option<PathBuf>,
}

impl LevelLocation {
    /// Resolves `level` as a path relative to `folder`, or else as a name among `assets`.
    pub fn from_path_or_name(level: &Path, folder: &Path, assets: &Assets) -> Result<Self, LevelLoadError> {
        let path = folder.join(level);
        if path.is_file() || level.extension().is_some() {
            return Ok(Self::from_file(path, assets.with_enclosing_mod(&folder.join(level))));
        }
        Self::from_name(&level.to_string_lossy(), assets).or_else(|missing| {
            let with_extension =
                LEVEL_EXTENSIONS.iter().map(|extension| path.with_extension(extension)).find(|path| path.is_file());
            let found = with_extension.or(Some(path.clone()).filter(|path| path.exists() && !path.is_dir()));
            let path = found.ok_or_else(|| quake_map_error(level, &path, assets).map_or(missing, Into::into))?;
            Ok(Self::from_file(path.clone(), assets.with_enclosing_mod(&path)))
        })
    }

    /// Resolves a name, which is never treated as a path.
    pub fn from_name(name: &str, assets: &Assets) -> Result<Self, LevelLoadError> {
        let wanted = name.to_lowercase();
        let levels = assets.levels();
        let neighbours = assets.level_folder().map(folder_entries).unwrap_or_default();
        let neighbour = |extension| neighbours.iter().find(|(file, _)| *file == format!("{wanted}.{extension}"));
        match LEVEL_EXTENSIONS.iter().find_map(neighbour) {
            Some((_, path)) => Ok(Self::from_file(path.clone(), assets.clone())),
            None if levels.contains(&wanted) => Ok(Self { name: wanted, assets: assets.clone(), path: None }),
            None => Err(LevelLoadError::Missing { name: printable(name), levels }),
        }
    }

    /// Resolves the level that an exit of this one leads to.
    pub fn next_level(&self, name: &str) -> Result<Self, LevelLoadError> {
        Self::from_name(name, &self.assets)
    }

    fn from_file(path: PathBuf, assets: Assets) -> Self {
        Self { name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), assets, path: Some(path) }
    }

    /// Reads the level's current contents.
    pub fn read(&self) -> Result<ResolvedLevel, LevelLoadError> {
        let (file, bytes) = match &self.path {
            Some(path) => {
                let bytes = read_file(path).map_err(|cause| FileError::new(path.display(), cause))?;
                (path.display().to_string(), bytes.into())
            }
            None => {
                let file = self
                    .assets
                    .read_any(&LEVEL_EXTENSIONS.map(|extension| format!("levels/{}.{extension}", self.name)))?;
                file.map(|file| (file.name, file.bytes)).ok_or_else(|| FileError::new(&self.name, "it has gone"))?
            }
        };
        let from_mods = |paths: &[String]| match self.assets.read_from_mods(paths) {
            Ok(file) => file.map(|file| (file.name, Ok(file.bytes.into_owned()))),
            Err(FileError { file, cause }) => Some((file, Err(cause))),
        };
        let search_paths = SearchPaths {
            folder: self.path.as_deref().and_then(Path::parent),
            wad_paths: &[],
            mod_texture: Some(&|name| from_mods(&texture_paths(name))),
            mod_file: Some(&|path| from_mods(&[path.to_owned()])),
        };
        let input = LevelInput::from_bytes(file, &bytes, search_paths)?;
        Ok(ResolvedLevel { name: self.name.clone(), assets: self.assets.clone(), input, is_embedded: false })
    }
}

/// The error for a level of which there is only Quake's `.bsp`, beside `path` or in a mod.
fn quake_map_error(name: &Path, path: &Path, assets: &Assets) -> Option<FileError> {
    let in_mods = || {
        let paths = ["levels", "maps"].map(|folder| format!("{folder}/{}.bsp", name.display()));
        Some(PathBuf::from(assets.read_from_mods(&paths).ok()??.name))
    };
    let file = Some(path.with_extension("bsp")).filter(|file| file.is_file()).or_else(in_mods)?;
    Some(FileError::new(file.display(), foreign_format::explain(&file, &[])?))
}

impl ResolvedLevel {
    /// Reads a `.rhai`, `.map` or `.level` file relative to `folder`, or else a named level among `assets`.
    pub fn from_path_or_name(level: &Path, folder: &Path, assets: &Assets) -> Result<Self, LevelLoadError> {
        LevelLocation::from_path_or_name(level, folder, assets)?.read()
    }

    /// Reads a level by name, such as an exit's `map` among the current level's `assets`. A name is never a path.
    pub fn from_name(name: &str, assets: &Assets) -> Result<Self, LevelLoadError> {
        LevelLocation::from_name(name, assets)?.read()
    }

    /// Reads the level that `level` refers to.
    pub fn from_ref(level: LevelRef, assets: &Assets) -> Result<Self, LevelLoadError> {
        match level {
            LevelRef::Typed { level, folder } => Self::from_path_or_name(level, folder, assets),
            LevelRef::Name(name) => Self::from_name(name, assets),
            LevelRef::Embedded { name, source } => {
                let input = LevelInput::Source(Loaded::from_source(name, source.clone())?);
                Ok(Self { name: name.to_owned(), assets: assets.clone(), input, is_embedded: true })
            }
        }
    }

    /// The same level, to be compiled under `revision`. A `.level` file of another one is compiled again from its source.
    pub(crate) fn at_revision(self, revision: Revision) -> Result<Self, LevelLoadError> {
        if self.source().revision == revision {
            return Ok(self);
        }
        let is_embedded = !self.has_written_lines();
        let loaded = self.parsed()?.into_owned().with_revision(revision);
        Ok(Self { input: LevelInput::Source(loaded), is_embedded, ..self })
    }

    /// Its map, parsed.
    pub(crate) fn parsed(&self) -> Result<Cow<'_, Loaded>, LevelLoadError> {
        Ok(match &self.input {
            LevelInput::Source(loaded) => Cow::Borrowed(loaded),
            LevelInput::Compiled(level) => Cow::Owned(Loaded::from_source(&self.name, level.source().clone())?),
        })
    }

    /// Its map and its textures, whether or not it has been compiled.
    pub fn source(&self) -> &Source {
        match &self.input {
            LevelInput::Compiled(level) => level.source(),
            LevelInput::Source(loaded) => loaded.source(),
        }
    }

    /// Its entities, the world first.
    pub(crate) fn entities(&self) -> Vec<&Entity> {
        match &self.input {
            LevelInput::Compiled(level) => level.entities().iter().collect(),
            LevelInput::Source(loaded) => loaded.entities().map(|(entity, _)| entity).collect(),
        }
    }

    /// The rule tables of a new game in this level: the mods', and the built-in ones of its revision.
    pub fn rules(&self) -> Result<Arc<Rules>, TablesError> {
        self.assets.rules_at(self.source().revision)
    }

    /// `None` for a `.level`, which needs no compile.
    pub(super) fn uncompiled_source(&self) -> Option<&Source> {
        match &self.input {
            LevelInput::Source(loaded) => Some(loaded.source()),
            LevelInput::Compiled(_) => None,
        }
    }

    /// Where a line of its map was written, as `file:line`: in a blueprint, that is the script's line.
    pub fn locate_line(&self, line: u32) -> String {
        self.file_and_line(line).unwrap_or_else(|| format!("line {line}"))
    }

    /// As [`Self::locate_line`], but only if that is a line that the mapper wrote.
    pub(crate) fn written_line(&self, line: u32) -> Option<String> {
        self.has_written_lines().then(|| self.file_and_line(line)).flatten()
    }

    /// Whether it was read from the mapper's own map or blueprint.
    pub(crate) fn has_written_lines(&self) -> bool {
        !self.is_embedded && matches!(self.input, LevelInput::Source(_))
    }

    fn file_and_line(&self, line: u32) -> Option<String> {
        let diagnostic = match &self.input {
            LevelInput::Compiled(_) => None,
            LevelInput::Source(loaded) => loaded.diagnostics([(line, String::new())]).pop(),
        };
        let file = diagnostic.as_ref().and_then(|it| Some((Path::new(&it.file).file_name()?, it.lines.first()?)));
        file.map(|(file, line)| format!("{}:{line}", printable(&file.to_string_lossy())))
    }

    /// The warnings from reading its source.
    pub fn warnings(&self) -> Vec<String> {
        match &self.input {
            LevelInput::Compiled(_) => Vec::new(),
            LevelInput::Source(loaded) => loaded.warnings().iter().map(ToString::to_string).collect(),
        }
    }
}
