//! Why a server cannot play a level, as its owner and its players are told.

use std::panic::{AssertUnwindSafe, catch_unwind};

use halfspace_net::TooLarge;
use halfspace_tools::Error;

use crate::level_loading::LevelLoadError;

/// Why a server cannot play a level. It prints as the owner's message, with the file and the line.
#[derive(Debug, thiserror::Error)]
pub enum LevelFault {
    /// It could not be read or compiled.
    #[error(transparent)]
    Load(#[from] LevelLoadError),
    /// Loading it panicked, and the panic has been printed.
    #[error("a bug in Halfspace stopped it from loading")]
    Panic,
}

impl LevelFault {
    /// Runs `load`. Whatever goes wrong with one level must not end the server.
    pub(super) fn catch<T>(load: impl FnOnce() -> Result<T, LevelLoadError>) -> Result<T, Self> {
        Ok(catch_unwind(AssertUnwindSafe(load)).map_err(|_| Self::Panic)??)
    }

    /// The cause for the players, which shows nothing of the owner's files or folders.
    pub(super) fn summary(&self) -> &'static str {
        match self {
            Self::Load(LevelLoadError::Missing { .. }) => "the server has no such level",
            Self::Load(LevelLoadError::File(_)) => "the server cannot read its files",
            Self::Load(LevelLoadError::Rules(_)) => "its rule tables have an error",
            Self::Load(LevelLoadError::Compiler(Error::Leak { .. })) => "it leaks",
            Self::Load(_) | Self::Panic => "it does not compile",
        }
    }
}

/// The owner's warning about the level called `name`.
pub(super) fn download_warning(name: &str, cause: TooLarge) -> String {
    format!("{} is {cause}: only players who have it as a mod can play it", name.escape_debug())
}
