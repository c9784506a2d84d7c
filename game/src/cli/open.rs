//! Opens mods and levels for the subcommands, with warnings and progress on the terminal.

use std::ops::ControlFlow;
use std::path::PathBuf;

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::assets::Assets;
use halfspace_tools::mods::resolve_argument;

use super::{Outcome, terminal};
use crate::disk::AssetsOnDisk;
use crate::level_loading::{CompileQuality, LevelCache, LevelLoadError, Progress, ResolvedLevel};
use crate::platform::folders;

/// The built-in assets, overridden by `mods`. Each is a path, or else the name of an installed mod.
pub(super) fn assets(mods: &[PathBuf]) -> Outcome<Assets> {
    let paths: Vec<PathBuf> = mods.iter().map(|argument| resolve_argument(argument)).collect();
    Ok(Assets::built_in().with_mods(&paths)?)
}

/// Compiles a level or takes it from the cache. The progress bar is drawn only on a terminal.
pub(super) fn compile(resolved: &ResolvedLevel, quality: CompileQuality) -> Result<PlayableLevel, LevelLoadError> {
    for warning in &resolved.warnings() {
        terminal::warn(warning);
    }
    let bar = terminal::ProgressBar::start();
    let compiled = level_cache().get_or_compile(resolved, quality, &move |progress: Progress| {
        bar.show_compile(progress);
        ControlFlow::Continue(())
    })?;
    for warning in &compiled.warnings {
        terminal::warn(warning);
    }
    Ok(compiled.level)
}

/// As [`compile`] with no warnings or progress bar, for commands that load many levels at once.
pub(super) fn compile_quietly(
    resolved: &ResolvedLevel,
    quality: CompileQuality,
) -> Result<PlayableLevel, LevelLoadError> {
    Ok(level_cache().get_or_compile(resolved, quality, &|_| ControlFlow::Continue(()))?.level)
}

pub(super) fn level_cache() -> LevelCache {
    LevelCache::new(folders::cache())
}
