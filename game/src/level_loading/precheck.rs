//! What can be known about a level without compiling all of it.

use std::ops::ControlFlow;

use halfspace_tools::{Error, Progress, Stage};

use super::compile::CompileQuality;
use super::error::LevelLoadError;
use super::resolve::{LevelLocation, ResolvedLevel};

impl LevelLocation {
    /// Whether both are the same file, or the same level among the assets.
    pub(crate) fn is_same_level(&self, other: &Self) -> bool {
        self.name == other.name && self.path == other.path
    }

    /// Whether the campaign ends with this level, so that its exit need not lead anywhere.
    pub(crate) fn ends_campaign(&self) -> bool {
        self.assets.campaign().last() == Some(&self.name)
    }
}

impl ResolvedLevel {
    /// Runs the compiler on one thread as far as the leak test, which is a small part of a fast compile.
    pub(crate) fn check_sealed(&self) -> Result<(), LevelLoadError> {
        let stop_after_structure = |progress: Progress| {
            if progress.stage > Stage::Structure { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        match self.compile(CompileQuality::Fast, Some(1), &stop_after_structure, None) {
            Ok(_) | Err(LevelLoadError::Compiler(Error::Cancelled)) => Ok(()),
            Err(cause) => Err(cause),
        }
    }
}
