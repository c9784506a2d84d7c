//! The revision: which release's behaviour a level is compiled and played with.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A numbered set of behaviours of the compiler and the sim. Levels, demos and saves carry theirs and are played under
/// it, so a released demo verifies in every later release. New games take [`Revision::LATEST`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
pub struct Revision(u32);

impl Revision {
    /// Release 1's.
    pub const R1: Self = Self(1);
    /// Release 2's.
    pub const R2: Self = Self(2);
    /// The revision of new games.
    pub const LATEST: Self = Self::R2;

    /// Its number, as files and scripts write it.
    pub const fn number(self) -> u32 {
        self.0
    }
}

impl Default for Revision {
    fn default() -> Self {
        Self::LATEST
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A revision number that this release does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no revision {0}: this release of Halfspace has revisions 1 to {latest}", latest = Revision::LATEST)]
pub struct UnknownRevision(u32);

impl TryFrom<u32> for Revision {
    type Error = UnknownRevision;

    fn try_from(number: u32) -> Result<Self, UnknownRevision> {
        let is_known = (Self::R1.0..=Self::LATEST.0).contains(&number);
        if is_known { Ok(Self(number)) } else { Err(UnknownRevision(number)) }
    }
}

impl From<Revision> for u32 {
    fn from(revision: Revision) -> Self {
        revision.0
    }
}
