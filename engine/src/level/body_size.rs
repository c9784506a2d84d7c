//! Body sizes: the collision hulls that a level's onion tree and navigation meshes are compiled for.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::geometry::Bounds;

/// The hull size of a walking body. Each fits wherever the next one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(alias = "hull")]
pub enum BodySize {
    /// A machine that fits through vents: radii 10 and 10.
    Crawler,
    /// A crouching player: radii 16 and 16.
    Crouching,
    /// A standing player, and most machines: radii 16 and 28.
    Standing,
    /// A large machine: radii 32 and 44.
    Heavy,
}

impl BodySize {
    /// Every size, the smallest first.
    pub const ALL: &[Self] = &[Self::Crawler, Self::Crouching, Self::Standing, Self::Heavy];

    /// The horizontal radius.
    pub const fn radius(self) -> f64 {
        match self {
            Self::Crawler => 10.0,
            Self::Crouching | Self::Standing => 16.0,
            Self::Heavy => 32.0,
        }
    }

    /// The vertical radius: how far the centre is above the feet.
    pub const fn half_height(self) -> f64 {
        match self {
            Self::Crawler => 10.0,
            Self::Crouching => 16.0,
            Self::Standing => 28.0,
            Self::Heavy => 44.0,
        }
    }

    /// The body's bounding box when its feet are at the origin.
    pub const fn bounds(self) -> Bounds {
        let radius = self.radius();
        Bounds { min: DVec3::new(-radius, -radius, 0.0), max: DVec3::new(radius, radius, 2.0 * self.half_height()) }
    }
}
