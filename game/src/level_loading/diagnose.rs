//! The compile behind `halfspace check`. It continues past a leak, and keeps the file and line of every diagnostic.

use halfspace_engine::level::{Entity, PlayableLevel};
use halfspace_tools::{Diagnostic, LevelInput, Loaded, Watcher, compile_allowing_leak};

use super::error::LevelLoadError;
use super::resolve::ResolvedLevel;

/// A fast compile of a level, with its diagnostics.
pub(crate) struct Diagnosis {
    /// If the level leaks, its outside is not filled.
    pub level: PlayableLevel,
    /// Where it leaks.
    pub leak: Option<Diagnostic>,
    /// Warnings about its files, brushes and lights.
    pub warnings: Vec<Diagnostic>,
    loaded: Loaded,
}

impl ResolvedLevel {
    /// Compiles the level, or the source that a `.level` carries, bypassing the cache.
    pub(crate) fn diagnose(self, watcher: &Watcher) -> Result<Diagnosis, LevelLoadError> {
        let loaded = match self.input {
            LevelInput::Source(loaded) => loaded,
            LevelInput::Compiled(level) => Loaded::from_source(format!("{}.level", self.name), level.source().clone())?,
        };
        let (compiled, leak) = compile_allowing_leak(&loaded, watcher)?;
        let leak = leak.map(LevelLoadError::from).and_then(|leak| leak.diagnostic().cloned());
        let warnings = [loaded.warnings(), &compiled.warnings].concat();
        Ok(Diagnosis { level: compiled.playable_level(), leak, warnings, loaded })
    }
}

impl Diagnosis {
    /// The line of the map on which `entity` sets `key`, or else its first line.
    pub(crate) fn key_line(&self, entity: &Entity, key: &str) -> u32 {
        self.loaded.key_line(entity.line, key)
    }

    /// Maps messages at lines of the map to diagnostics in the file that the user wrote. Equal messages are merged.
    pub(crate) fn diagnostics(&self, messages: impl IntoIterator<Item = (u32, String)>) -> Vec<Diagnostic> {
        self.loaded.diagnostics(messages)
    }
}
