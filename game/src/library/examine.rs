//! A compile for finding faults: it goes on past a leak, and keeps the file and the line of all that it has to say.

use halfspace_engine::level::Level;
use halfspace_tools::{Diagnostic, Error, Input, Loaded, Watcher, compile_leaking};

use super::{Found, LibraryError};

/// What a fast compile makes of a level.
pub struct Examined {
    /// With the void left open if it leaks.
    pub level: Level,
    /// Where it leaks.
    pub leak: Option<Diagnostic>,
    /// What was odd about its files, its brushes and its lights.
    pub warnings: Vec<Diagnostic>,
    loaded: Loaded,
}

impl Found {
    /// Compiles the level, or the source that a `.level` carries, whatever the cache holds.
    pub fn examine(self, watcher: &Watcher) -> Result<Examined, LibraryError> {
        let loaded = match self.input {
            Input::Source(loaded) => loaded,
            Input::Compiled(level) => Loaded::from_source(format!("{}.level", self.name), level.source().clone())?,
        };
        let (compiled, leak) = compile_leaking(&loaded, watcher)?;
        let leak = leak.map(LibraryError::from).and_then(|leak| leak.diagnostic().cloned());
        let warnings = [loaded.warnings(), &compiled.warnings].concat();
        Ok(Examined { level: compiled.level, leak, warnings, loaded })
    }
}

impl Examined {
    /// Causes at lines of the map, as diagnostics about the file that the user wrote: one for each cause.
    pub fn diagnostics(&self, remarks: impl IntoIterator<Item = (u32, String)>) -> Vec<Diagnostic> {
        self.loaded.diagnostics(remarks)
    }
}

impl LibraryError {
    /// The compiler's own account, if it is the compiler's.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Self::Compiler(Error::Input(diagnostic) | Error::Leak { diagnostic, .. }) => Some(diagnostic),
            _ => None,
        }
    }
}
