//! How headless playback gets its levels compiled.

use halfspace_engine::level::{Level, Revision};
use halfspace_replay::LevelRef;

use crate::level_loading::{Found, LibraryError, Quality};

/// Compiles a level, or takes it from a cache.
pub type CompileLevel<'a> = &'a (dyn Fn(&Found, Quality) -> Result<Level, LibraryError> + Sync);

/// `level`, to be compiled under `revision`. A `.level` file of another revision is compiled again from its source.
pub(super) fn at_revision(level: Found, revision: Revision) -> Result<Found, LibraryError> {
    if level.origin().revision == revision {
        return Ok(level);
    }
    let mut source = level.origin().clone();
    source.revision = revision;
    Found::of(LevelRef::Embedded { name: &level.name, source: &source }, &level.assets)
}
