//! Finds levels, mods and art, and compiles the levels that come as source. It is the only module that calls the compiler.

mod background;
mod cache;
mod examine;
mod find;
mod saves;
mod watch;

use halfspace_sim::assets::{FileError, TablesError};
use std::path::{Path, PathBuf};

pub use background::{Compilation, News};
use cache::Cache;
pub use cache::store_in_cache;
pub use examine::Examined;
pub use find::{Found, Whereabouts};
use glam::DVec3;
use halfspace_engine::level::{Level, Source};
pub use halfspace_tools::{Diagnostic, Progress, Watcher};
use halfspace_tools::{Drafts, Input, Options};

/// Why a level cannot be had.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LibraryError {
    #[error("{name}: no such file, and no level of that name (there is: {})", .levels.join(", "))]
    Missing { name: String, levels: Vec<String> },
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Rules(#[from] halfspace_sim::RulesError),
    #[error(transparent)]
    Compiler(#[from] halfspace_tools::Error),
}

impl From<TablesError> for LibraryError {
    fn from(cause: TablesError) -> Self {
        match cause {
            TablesError::File(cause) => Self::File(cause),
            TablesError::Rules(cause) => Self::Rules(cause),
        }
    }
}

impl LibraryError {
    /// If it is a leak, the way from an entity out to the void.
    pub fn trail(&self) -> &[DVec3] {
        match self {
            Self::Compiler(halfspace_tools::Error::Leak { trail, .. }) => trail,
            _ => &[],
        }
    }
}

/// How much of a compile is needed. Both play alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// Loose visibility and direct light will do.
    Fast,
    /// Everything.
    Full,
}

/// A level that can be played.
#[derive(Clone, Debug)]
pub struct Opened {
    /// The level.
    pub level: Level,
    /// What it has, which may be more than was asked for.
    pub quality: Quality,
    /// What the user should hear of its compile.
    pub warnings: Vec<String>,
}

/// Turns what was found into levels, compiling each source once.
#[derive(Clone, Debug)]
pub struct Library {
    cache: Option<Cache>,
}

impl Library {
    /// A library that keeps what it compiles under `cache_folder`, if there is one.
    pub fn new(cache_folder: Option<PathBuf>) -> Self {
        Self { cache: cache_folder.and_then(|folder| Cache::new(folder.join("levels"))) }
    }

    /// The folder that it was given for its cache.
    pub fn cache_folder(&self) -> Option<&Path> {
        self.cache.as_ref()?.folder.parent()
    }

    /// The level, at `quality` or better.
    pub fn open(&self, found: &Found, quality: Quality, watcher: &Watcher) -> Result<Opened, LibraryError> {
        if let Some(opened) = self.cached(found, quality) {
            return Ok(opened);
        }
        let mut opened = found.compile(quality, None, watcher, None)?;
        opened.warnings.extend(self.keep(found, &opened));
        Ok(opened)
    }

    /// The level, if it can be had without a compile.
    fn cached(&self, found: &Found, quality: Quality) -> Option<Opened> {
        let (level, quality) = self.cache.as_ref()?.shelf(found.source()?).take(quality)?;
        Some(Opened { level, quality, warnings: Vec::new() })
    }

    /// Puts the level in the cache. If it cannot, it says why.
    fn keep(&self, found: &Found, opened: &Opened) -> Option<String> {
        self.cache.as_ref()?.shelf(found.source()?).put(&opened.level, opened.quality).err()
    }
}

impl Found {
    fn source(&self) -> Option<&Source> {
        match &self.input {
            Input::Source(loaded) => Some(loaded.source()),
            Input::Compiled(_) => None,
        }
    }

    fn compile(
        &self,
        quality: Quality,
        threads: Option<usize>,
        watcher: &Watcher,
        on_draft: Option<&Drafts>,
    ) -> Result<Opened, LibraryError> {
        let loaded = match &self.input {
            Input::Source(loaded) => loaded,
            Input::Compiled(level) => {
                return Ok(Opened { level: Level::clone(level), quality: Quality::Full, warnings: Vec::new() });
            }
        };
        let mut options = Options::default();
        (options.fast, options.threads) = (quality == Quality::Fast, threads);
        let compiled = halfspace_tools::compile_in_drafts(loaded, &options, watcher, on_draft)?;
        if compiled.interrupted {
            return Err(halfspace_tools::Error::Cancelled.into());
        }
        let warnings = compiled.warnings.iter().map(ToString::to_string).collect();
        Ok(Opened { level: compiled.level, quality, warnings })
    }
}
