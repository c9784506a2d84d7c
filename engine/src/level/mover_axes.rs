//! The axes of a mover that rotates.

use glam::{DQuat, DVec3};

use super::Entity;
use crate::geometry::{Bounds, Pose};

/// The point and the axes about which a mover's pitch, yaw and roll turn it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MoverAxes {
    /// The centre of its origin brush, its `origin`, or else the centre of its brushes.
    pub pivot: DVec3,
    /// Takes z onto the `axis` key.
    frame: DQuat,
}

impl MoverAxes {
    /// The axes of a mover that does not rotate.
    pub const NONE: Self = Self { pivot: DVec3::ZERO, frame: DQuat::IDENTITY };

    /// The axes of `entity`, whose brushes fill `bounds`.
    pub fn of(entity: &Entity, bounds: &Bounds) -> Self {
        let pivot = if entity.vector("origin").is_some() { entity.origin() } else { bounds.centre() };
        let axis = entity.vector("axis").and_then(DVec3::try_normalize).unwrap_or(DVec3::Z);
        Self { pivot, frame: DQuat::from_rotation_arc(DVec3::Z, axis) }
    }

    /// The pose after turning by the pitch, yaw and roll `angles`, and moving by `offset`.
    pub fn pose(&self, offset: DVec3, angles: DVec3) -> Pose {
        if angles == DVec3::ZERO {
            return Pose { offset, pivot: self.pivot, ..Pose::IDENTITY };
        }
        Pose { offset, pivot: self.pivot, rotation: self.frame * Pose::rotation_of(angles) * self.frame.inverse() }
    }

    /// Whether turning by any multiple of `angles` keeps a floor level.
    pub fn stays_level(&self, angles: DVec3) -> bool {
        self.frame == DQuat::IDENTITY && angles.x == 0.0 && angles.z == 0.0
    }

    /// The point of `bounds` that moves fastest as it begins to turn by `angles`.
    pub fn rim(&self, bounds: &Bounds, angles: DVec3) -> DVec3 {
        let nudge = self.pose(DVec3::ZERO, angles.normalize_or_zero());
        let travel = |corner: &DVec3| nudge.transform_point(*corner).distance(*corner);
        corners(bounds).max_by(|a, b| travel(a).total_cmp(&travel(b))).unwrap_or(self.pivot)
    }

    /// A box around `bounds` at every rotation, or at every yaw if it `stays_level`.
    pub fn sweep(&self, bounds: &Bounds, stays_level: bool) -> Bounds {
        let reach = (bounds.min - self.pivot).abs().max((bounds.max - self.pivot).abs());
        if !stays_level {
            return Bounds::around([self.pivot]).grown(reach.length());
        }
        let disc = Bounds::around([self.pivot]).grown(reach.truncate().length());
        Bounds { min: disc.min.with_z(bounds.min.z), max: disc.max.with_z(bounds.max.z) }
    }
}

fn corners(bounds: &Bounds) -> impl Iterator<Item = DVec3> {
    let corner = |at: u8| DVec3::select([1, 2, 4].map(|bit| at & bit != 0).into(), bounds.max, bounds.min);
    (0..8).map(corner)
}
