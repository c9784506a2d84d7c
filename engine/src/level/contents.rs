//! Leaf contents: air, liquid, sky or solid.

use serde::{Deserialize, Serialize};

/// What fills a piece of space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Contents {
    /// Air.
    Empty,
    /// Can be swum in.
    Water,
    /// Can be swum in, and hurts.
    Slime,
    /// Can be swum in, and hurts badly.
    Lava,
    /// Stops things as solid does, and lets the sun in.
    Sky,
    /// A wall, or the void outside the level.
    Solid,
}

impl Contents {
    /// Whether rays and bodies stop here.
    #[inline]
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Sky | Self::Solid)
    }

    /// Whether a body swims here.
    #[inline]
    pub fn is_liquid(self) -> bool {
        matches!(self, Self::Water | Self::Slime | Self::Lava)
    }
}
