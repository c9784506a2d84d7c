//! How headless playback gets its levels compiled.

use halfspace_engine::level::{PlayableLevel, Revision};
use halfspace_replay::LevelRef;

use crate::level_loading::{CompileQuality, LevelLoadError, ResolvedLevel};

/// Compiles a level, or takes it from a cache.
pub type CompileLevel<'a> =
    &'a (dyn Fn(&ResolvedLevel, CompileQuality) -> Result<PlayableLevel, LevelLoadError> + Sync);

/// `level`, to be compiled under `revision`. A `.level` file of another revision is compiled again from its source.
pub(super) fn at_revision(level: ResolvedLevel, revision: Revision) -> Result<ResolvedLevel, LevelLoadError> {
    if level.source().revision == revision {
        return Ok(level);
    }
    let mut source = level.source().clone();
    source.revision = revision;
    ResolvedLevel::from_ref(LevelRef::Embedded { name: &level.name, source: &source }, &level.assets)
}
