//! The errors of level loading.

use glam::DVec3;
use halfspace_sim::assets::{FileError, TablesError};
use halfspace_tools::{Diagnostic, Error};

/// Why a level cannot be loaded.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LevelLoadError {
    #[error("{name}: no such file, and no level of that name (there is: {})", .levels.join(", "))]
    Missing { name: String, levels: Vec<String> },
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Rules(#[from] halfspace_sim::RulesError),
    #[error(transparent)]
    Compiler(#[from] Error),
}

impl From<TablesError> for LevelLoadError {
    fn from(cause: TablesError) -> Self {
        match cause {
            TablesError::File(cause) => Self::File(cause),
            TablesError::Rules(cause) => Self::Rules(cause),
        }
    }
}

impl LevelLoadError {
    /// The leak trail (pointfile) from an entity out to the void. Empty for any other error.
    pub fn leak_trail(&self) -> &[DVec3] {
        match self {
            Self::Compiler(Error::Leak { trail, .. }) => trail,
            _ => &[],
        }
    }

    /// The compiler's diagnostic, if this is a compile error.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Self::Compiler(Error::Input(diagnostic) | Error::Leak { diagnostic, .. }) => Some(diagnostic),
            _ => None,
        }
    }
}
