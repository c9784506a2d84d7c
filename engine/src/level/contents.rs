//! Leaf contents: air, liquid, sky or solid.

use serde::{Deserialize, Serialize};

/// The contents of a BSP leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Contents {
    /// Air.
    Empty,
    /// A harmless liquid.
    Water,
    /// A liquid that does damage.
    Slime,
    /// A liquid that does heavy damage.
    Lava,
    /// Solid to traces, but lets sunlight in.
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
