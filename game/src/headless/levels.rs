//! How headless playback gets its levels compiled.

use halfspace_engine::level::PlayableLevel;

use crate::level_loading::{CompileQuality, LevelLoadError, ResolvedLevel};

/// Compiles a level, or takes it from a cache.
pub type CompileLevel<'a> =
    &'a (dyn Fn(&ResolvedLevel, CompileQuality) -> Result<PlayableLevel, LevelLoadError> + Sync);
