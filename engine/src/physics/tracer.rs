//! A body's shape paired with the obstacles near it: the context of every sweep in a move.

use glam::DVec3;

use crate::collision::{Ellipsoid, Obstacles};

/// A shape among obstacles.
pub(super) struct Tracer<'a, T> {
    pub(super) obstacles: &'a Obstacles<'a, T>,
    pub(super) shape: Ellipsoid,
    /// The least `z` of a walkable normal.
    pub(super) min_ground_normal: f64,
}

impl<T: Copy> Tracer<'_, T> {
    /// The end point of a straight move by `delta`, which stops at the first contact.
    pub(super) fn move_straight(&self, from: DVec3, delta: DVec3) -> DVec3 {
        from + delta * self.obstacles.sweep(self.shape, from, delta).map_or(1.0, |(hit, _)| hit.fraction)
    }
}
