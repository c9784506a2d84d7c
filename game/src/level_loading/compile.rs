//! Runs the level compiler at one of two qualities.

use halfspace_engine::level::Level;
use halfspace_tools::{Drafts, Input, Options, Watcher};

use super::error::LibraryError;
use super::resolve::Found;

/// How thorough a compile is. The simulation behaves the same with either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// A loose PVS, and direct light only.
    Fast,
    /// The full PVS, and bounced light.
    Full,
}

/// A level that can be played.
#[derive(Clone, Debug)]
pub struct Opened {
    /// The level.
    pub level: Level,
    /// It may be higher than was asked for.
    pub quality: Quality,
    /// The compile's warnings.
    pub warnings: Vec<String>,
}

impl Found {
    /// Compiles the source, bypassing the cache. A `.level` is returned as it is.
    pub(super) fn compile(
        &self,
        quality: Quality,
        threads: Option<usize>,
        watcher: &Watcher,
        on_preview: Option<&Drafts>,
    ) -> Result<Opened, LibraryError> {
        let loaded = match &self.input {
            Input::Source(loaded) => loaded,
            Input::Compiled(level) => {
                return Ok(Opened { level: Level::clone(level), quality: Quality::Full, warnings: Vec::new() });
            }
        };
        let mut options = Options::default();
        options.fast = quality == Quality::Fast;
        options.threads = threads;
        let compiled = halfspace_tools::compile_in_drafts(loaded, &options, watcher, on_preview)?;
        if compiled.interrupted {
            return Err(halfspace_tools::Error::Cancelled.into());
        }
        let warnings = compiled.warnings.iter().map(ToString::to_string).collect();
        Ok(Opened { level: compiled.level, quality, warnings })
    }
}
