//! The compile behind `halfspace check`. It continues past a leak, and keeps the file and line of every diagnostic.

use halfspace_engine::level::Level;
use halfspace_tools::{Diagnostic, Input, Loaded, Watcher, compile_leaking};

use super::error::LibraryError;
use super::resolve::Found;

/// A fast compile of a level, with its diagnostics.
pub(crate) struct Diagnosis {
    /// If the level leaks, its outside is not filled.
    pub level: Level,
    /// Where it leaks.
    pub leak: Option<Diagnostic>,
    /// Warnings about its files, brushes and lights.
    pub warnings: Vec<Diagnostic>,
    loaded: Loaded,
}

impl Found {
    /// Compiles the level, or the source that a `.level` carries, bypassing the cache.
    pub(crate) fn diagnose(self, watcher: &Watcher) -> Result<Diagnosis, LibraryError> {
        let loaded = match self.input {
            Input::Source(loaded) => loaded,
            Input::Compiled(level) => Loaded::from_source(format!("{}.level", self.name), level.source().clone())?,
        };
        let (compiled, leak) = compile_leaking(&loaded, watcher)?;
        let leak = leak.map(LibraryError::from).and_then(|leak| leak.diagnostic().cloned());
        let warnings = [loaded.warnings(), &compiled.warnings].concat();
        Ok(Diagnosis { level: compiled.level, leak, warnings, loaded })
    }
}

impl Diagnosis {
    /// Maps messages at lines of the map to diagnostics in the file that the user wrote. Equal messages are merged.
    pub(crate) fn diagnostics(&self, messages: impl IntoIterator<Item = (u32, String)>) -> Vec<Diagnostic> {
        self.loaded.diagnostics(messages)
    }
}
