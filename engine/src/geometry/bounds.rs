//! Axis-aligned bounding boxes.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::Plane;

/// An axis-aligned bounding box. It is empty where `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "AABB")]
pub struct Bounds {
    /// The minimum corner.
    pub min: DVec3,
    /// The maximum corner.
    pub max: DVec3,
}

impl Bounds {
    /// The box around this one after `transform`.
    pub(crate) fn transformed(self, transform: DAffine3) -> Self {
        let centre = transform.transform_point3(self.centre());
        let half = transform.matrix3.abs() * self.size() * 0.5;
        Self { min: centre - half, max: centre + half }
    }

    /// The empty box.
    pub const EMPTY: Self = Self { min: DVec3::MAX, max: DVec3::MIN };

    /// The smallest box that holds `points`.
    #[doc(alias = "from_points")]
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The smallest box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box expanded by `margin` on every side.
    #[inline]
    #[doc(alias = "expanded")]
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The box translated by `offset`.
    #[inline]
    #[doc(alias = "translated")]
    pub fn moved(self, offset: DVec3) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// Whether the boxes intersect. Sharing one point counts.
    #[inline]
    #[doc(alias = "intersects")]
    pub fn touches(&self, other: &Self) -> bool {
        self.min.cmple(other.max).all() && self.max.cmpge(other.min).all()
    }

    /// Whether `point` is in or on the box.
    #[inline]
    pub fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && self.max.cmpge(point).all()
    }

    /// The middle of the box.
    #[inline]
    pub fn centre(&self) -> DVec3 {
        (self.min + self.max) * 0.5
    }

    /// The length of each side.
    #[inline]
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// The least and the greatest signed distance of the box from `plane`.
    #[inline]
    #[doc(hidden)]
    pub fn distance_range(&self, plane: &Plane) -> (f64, f64) {
        let centre = plane.height(self.centre());
        let support = self.size().dot(plane.normal.abs()) * 0.5;
        (centre - support, centre + support)
    }

    /// The planes of the six sides, facing out.
    #[doc(hidden)]
    pub fn planes(&self) -> [Plane; 6] {
        std::array::from_fn(|side| match DVec3::AXES[side / 2] {
            axis if side % 2 == 0 => Plane::through(self.min, -axis),
            axis => Plane::through(self.max, axis),
        })
    }
}
