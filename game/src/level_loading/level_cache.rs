//! The level cache: compiles each source once, and reads the result back afterwards.

use std::path::{Path, PathBuf};

use halfspace_tools::Watcher;

use super::compile::{Opened, Quality};
use super::disk_cache::DiskCache;
use super::error::LibraryError;
use super::resolve::Found;

/// Turns a [`ResolvedLevel`] into a playable one, compiling each source once.
#[derive(Clone, Debug)]
pub struct Library {
    disk: Option<DiskCache>,
}

impl Library {
    /// Stores compiled levels under `cache_folder`. With `None`, every request compiles.
    pub fn new(cache_folder: Option<PathBuf>) -> Self {
        Self { disk: cache_folder.and_then(|folder| DiskCache::new(folder.join("levels"))) }
    }

    /// The folder that was given to [`Self::new`].
    pub fn cache_folder(&self) -> Option<&Path> {
        self.disk.as_ref()?.folder.parent()
    }

    /// The level, at `quality` or better.
    pub fn open(&self, resolved: &Found, quality: Quality, watcher: &Watcher) -> Result<Opened, LibraryError> {
        if let Some(compiled) = self.cached(resolved, quality) {
            return Ok(compiled);
        }
        let mut compiled = resolved.compile(quality, None, watcher, None)?;
        compiled.warnings.extend(self.store(resolved, &compiled));
        Ok(compiled)
    }

    /// The cached level, at `quality` or better.
    pub(super) fn cached(&self, resolved: &Found, quality: Quality) -> Option<Opened> {
        let (level, quality) = self.disk.as_ref()?.entry(resolved.uncompiled_source()?).read(quality)?;
        Some(Opened { level, quality, warnings: Vec::new() })
    }

    /// Writes the level to the cache. Returns a warning if that fails.
    pub(super) fn store(&self, resolved: &Found, compiled: &Opened) -> Option<String> {
        self.disk.as_ref()?.entry(resolved.uncompiled_source()?).write(&compiled.level, compiled.quality).err()
    }
}
