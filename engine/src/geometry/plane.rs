//! Planes, as a unit normal and a distance from the origin.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// The points whose dot product with `normal` is `distance`. The normal points to the front.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    /// A unit vector.
    pub normal: DVec3,
    /// How far the plane lies from the origin, along the normal.
    pub distance: f64,
}

impl Plane {
    /// The plane through `point` with the unit `normal`.
    pub fn through(point: DVec3, normal: DVec3) -> Self {
        Self { normal, distance: normal.dot(point) }
    }

    /// The signed distance from the plane to `point`: positive in front, negative behind.
    #[inline]
    #[doc(alias = "signed_distance")]
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.distance
    }

    /// The same plane, facing the other way.
    #[inline]
    pub fn flipped(&self) -> Self {
        Self { normal: -self.normal, distance: -self.distance }
    }

    /// The nearest point of the plane to `point`.
    pub fn project(&self, point: DVec3) -> DVec3 {
        point - self.normal * self.height(point)
    }

    /// The axis of an axial plane; `None` for any other.
    #[inline]
    pub fn axis(&self) -> Option<usize> {
        (0..3).find(|&axis| self.normal[axis].abs() == 1.0)
    }
}
