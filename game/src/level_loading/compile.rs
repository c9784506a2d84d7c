//! Runs the level compiler at one of two qualities.
#![expect(clippy::disallowed_methods, reason = "it uses threads")]

use std::thread;

use halfspace_engine::level::PlayableLevel;
use halfspace_tools::{LevelInput, Options, PreviewCallback, Watcher};

use super::error::LevelLoadError;
use super::resolve::ResolvedLevel;

/// How thorough a compile is. The simulation behaves the same with either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompileQuality {
    /// A loose PVS, and direct light only.
    Fast,
    /// The full PVS, and bounced light.
    Full,
}

/// A level that can be played.
#[derive(Clone, Debug)]
pub struct CompiledLevel {
    /// The level.
    pub level: PlayableLevel,
    /// It may be higher than was asked for.
    pub quality: CompileQuality,
    /// The compile's warnings.
    pub warnings: Vec<String>,
}

impl ResolvedLevel {
    /// Compiles the source, bypassing the cache. A `.level` is returned as it is.
    pub(super) fn compile(
        &self,
        quality: CompileQuality,
        threads: Option<usize>,
        watcher: &Watcher,
        on_preview: Option<&PreviewCallback>,
    ) -> Result<CompiledLevel, LevelLoadError> {
        let loaded = match &self.input {
            LevelInput::Source(loaded) => loaded,
            LevelInput::Compiled(level) => {
                return Ok(CompiledLevel { level: level.clone(), quality: CompileQuality::Full, warnings: Vec::new() });
            }
        };
        let mut options = Options::default();
        options.fast = quality == CompileQuality::Fast;
        options.threads = threads;
        let compiled = halfspace_tools::compile_with_previews(loaded, &options, watcher, on_preview)?;
        if compiled.interrupted {
            return Err(halfspace_tools::Error::Cancelled.into());
        }
        let warnings = compiled.warnings.iter().map(ToString::to_string).collect();
        Ok(CompiledLevel { level: compiled.playable_level(), quality, warnings })
    }
}

/// How many threads a compile may use while a game is being drawn.
pub(super) fn background_threads() -> Option<usize> {
    Some(thread::available_parallelism().map_or(1, |cores| (cores.get() / 2).max(1)))
}
