//! The level cache: compiles each source once, and reads the result back afterwards.

use std::path::{Path, PathBuf};

use halfspace_tools::Watcher;

use super::compile::{CompileQuality, CompiledLevel, background_threads};
use super::disk_cache::DiskCache;
use super::error::LevelLoadError;
use super::resolve::ResolvedLevel;

/// Turns a [`ResolvedLevel`] into a playable one, compiling each source once.
#[derive(Clone, Debug)]
pub struct LevelCache {
    disk: Option<DiskCache>,
}

impl LevelCache {
    /// Stores compiled levels under `cache_folder`. With `None`, every request compiles.
    pub fn new(cache_folder: Option<PathBuf>) -> Self {
        Self { disk: cache_folder.and_then(|folder| DiskCache::new(folder.join("levels"))) }
    }

    /// The folder that was given to [`Self::new`].
    pub fn cache_folder(&self) -> Option<&Path> {
        self.disk.as_ref()?.folder.parent()
    }

    /// The level, at `quality` or better.
    pub fn get_or_compile(
        &self,
        resolved: &ResolvedLevel,
        quality: CompileQuality,
        watcher: &Watcher,
    ) -> Result<CompiledLevel, LevelLoadError> {
        self.get_or_compile_on(None, resolved, quality, watcher)
    }

    /// As [`Self::get_or_compile`], but it leaves some cores to a game that is running.
    pub(crate) fn get_or_compile_on_spare_cores(
        &self,
        resolved: &ResolvedLevel,
        quality: CompileQuality,
        watcher: &Watcher,
    ) -> Result<CompiledLevel, LevelLoadError> {
        self.get_or_compile_on(background_threads(), resolved, quality, watcher)
    }

    fn get_or_compile_on(
        &self,
        threads: Option<usize>,
        resolved: &ResolvedLevel,
        quality: CompileQuality,
        watcher: &Watcher,
    ) -> Result<CompiledLevel, LevelLoadError> {
        if let Some(compiled) = self.cached(resolved, quality) {
            return Ok(compiled);
        }
        let mut compiled = resolved.compile(quality, threads, watcher, None)?;
        compiled.warnings.extend(self.store(resolved, &compiled));
        Ok(compiled)
    }

    /// The cached level, at `quality` or better.
    pub(super) fn cached(&self, resolved: &ResolvedLevel, quality: CompileQuality) -> Option<CompiledLevel> {
        let (level, quality) = self.disk.as_ref()?.entry(resolved.uncompiled_source()?).read(quality)?;
        Some(CompiledLevel { level, quality, warnings: Vec::new() })
    }

    /// Writes the level to the cache. Returns a warning if that fails.
    pub(super) fn store(&self, resolved: &ResolvedLevel, compiled: &CompiledLevel) -> Option<String> {
        self.disk.as_ref()?.entry(resolved.uncompiled_source()?).write(&compiled.level, compiled.quality).err()
    }
}
