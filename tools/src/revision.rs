//! Demo compatibility: each change in the compiler that the sim can feel, as a named question with its reason. A demo
//! compiles its map again, under its own revision. No other file compares revisions.

use halfspace_engine::level::Revision;

pub(crate) trait CompilerRevision {
    /// Release 1's links left out the longest jumps that a player can make. Machines follow links, so an old game must
    /// not have the new ones.
    fn builds_later_links(self) -> bool;
}

impl CompilerRevision for Revision {
    fn builds_later_links(self) -> bool {
        self >= Self::R2
    }
}
