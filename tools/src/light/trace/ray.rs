//! A ray, and what it hits.

use glam::Vec3;
use halfspace_engine::level::parts::FaceId;

/// The points from `from` to `from + along`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub from: Vec3,
    pub along: Vec3,
}

impl Ray {
    pub(crate) fn between(from: Vec3, to: Vec3) -> Self {
        Self { from, along: to - from }
    }

    pub(crate) fn at(&self, fraction: f32) -> Vec3 {
        self.from + self.along * fraction
    }
}

/// What ends a ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    None,
    Sky,
    /// The ray starts in solid.
    StartSolid,
    Wall,
    Occluder(FaceId),
}

/// Where a ray ends, as a fraction of its length, and on what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hit {
    pub fraction: f32,
    pub obstacle: Obstacle,
}

impl Hit {
    pub(crate) fn is_clear(&self) -> bool {
        self.obstacle == Obstacle::None
    }
}
