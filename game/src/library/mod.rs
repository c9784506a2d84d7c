//! Finds levels, mods and art, and compiles the levels that come as source. It is the only module that calls the compiler.

mod art;
mod assets;
mod background;
mod cache;
mod find;
mod pack;

use std::path::PathBuf;
use std::thread;

pub use art::{Art, Interface};
pub use assets::{AssetFile, Assets, installed_mods};
pub use background::{Compilation, News};
use cache::Cache;
pub use find::{FIRST_LEVEL, Found, Whereabouts};
use halfspace_engine::level::Level;
use halfspace_tools::{Drafts, Input, Options, Watcher, with_navigation};
pub use halfspace_tools::{Progress, decode_text, read_file};
pub use pack::{FileError, MOD_FOLDERS};

/// Why a level cannot be had.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LibraryError {
    #[error("{name}: no such file, and no level of that name (there is: {})", .levels.join(", "))]
    Missing { name: String, levels: Vec<String> },
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Compiler(#[from] halfspace_tools::Error),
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
        Self { cache: cache_folder.map(|folder| Cache::new(folder.join("levels"))) }
    }

    /// The level, at `quality` or better.
    pub fn open(&self, found: &Found, quality: Quality, watcher: &Watcher) -> Result<Opened, LibraryError> {
        self.open_on(None, found, quality, watcher, None)
    }

    fn open_on(
        &self,
        threads: Option<usize>,
        found: &Found,
        quality: Quality,
        watcher: &Watcher,
        on_draft: Option<&Drafts>,
    ) -> Result<Opened, LibraryError> {
        let loaded = match &found.input {
            Input::Compiled(level) => {
                return Ok(Opened { level: with_navigation(level), quality: Quality::Full, warnings: Vec::new() });
            }
            Input::Source(loaded) => loaded,
        };
        let shelf = self.cache.as_ref().map(|cache| cache.shelf(&loaded.source));
        if let Some((level, quality)) = shelf.as_ref().and_then(|shelf| shelf.take(quality)) {
            return Ok(Opened { level, quality, warnings: Vec::new() });
        }

        let mut options = Options::default();
        (options.fast, options.threads) = (quality == Quality::Fast, threads);
        let mut compiled = halfspace_tools::compile_in_drafts(loaded, &options, watcher, on_draft)?;
        // Machines and bots find their way by it, and a fast compile must play like a full one.
        compiled.level = with_navigation(&compiled.level);
        let mut warnings: Vec<String> = compiled.warnings.iter().map(ToString::to_string).collect();
        if let Some(shelf) = shelf.filter(|_| !compiled.interrupted) {
            warnings.extend(shelf.put(&compiled.level, quality).err());
        }
        Ok(Opened { level: compiled.level, quality, warnings })
    }
}

/// The cores that a compile may use while a game is being drawn.
fn spare_cores() -> usize {
    thread::available_parallelism().map_or(1, |cores| (cores.get() / 2).max(1))
}
