//! The few sizes and poses of body that levels are compiled for.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::geometry::Bounds;

/// A size or pose of walking body. Each fits wherever the next one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BodySize {
    /// A machine that fits through vents: radii 10 and 10.
    Crawler,
    /// A crouching player: radii 16 and 16.
    Crouching,
    /// A standing player, and most monsters: radii 16 and 28.
    Standing,
    /// A large machine: radii 32 and 44.
    Heavy,
}

impl BodySize {
    /// Every size, the smallest first.
    pub const ALL: &[Self] = &[Self::Crawler, Self::Crouching, Self::Standing, Self::Heavy];

    /// The level radius.
    pub const fn radius(self) -> f64 {
        match self {
            Self::Crawler => 10.0,
            Self::Crouching | Self::Standing => 16.0,
            Self::Heavy => 32.0,
        }
    }

    /// The upright radius: how far the centre is above the feet.
    pub const fn half_height(self) -> f64 {
        match self {
            Self::Crawler => 10.0,
            Self::Crouching => 16.0,
            Self::Standing => 28.0,
            Self::Heavy => 44.0,
        }
    }

    /// The box around the body when its feet are at the origin.
    pub const fn bounds(self) -> Bounds {
        let radius = self.radius();
        Bounds { min: DVec3::new(-radius, -radius, 0.0), max: DVec3::new(radius, radius, 2.0 * self.half_height()) }
    }
}
