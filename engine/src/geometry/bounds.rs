//! Boxes that follow the axes.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::Plane;

/// A box that follows the axes. It is empty where `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    /// The lowest corner.
    pub min: DVec3,
    /// The highest corner.
    pub max: DVec3,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self { min: DVec3::MAX, max: DVec3::MIN };

    /// The smallest box that holds `points`.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The smallest box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box with every side moved out by `margin`.
    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The box moved by `offset`.
    #[inline]
    pub fn moved(self, offset: DVec3) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// Whether the boxes share a point.
    #[inline]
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

    /// The least and the greatest height of the box above `plane`.
    #[inline]
    #[doc(hidden)]
    pub fn heights(&self, plane: &Plane) -> (f64, f64) {
        let centre = plane.height(self.centre());
        let reach = self.size().dot(plane.normal.abs()) * 0.5;
        (centre - reach, centre + reach)
    }

    /// The six sides, facing out.
    #[doc(hidden)]
    pub fn planes(&self) -> [Plane; 6] {
        std::array::from_fn(|side| match DVec3::AXES[side / 2] {
            axis if side % 2 == 0 => Plane::through(self.min, -axis),
            axis => Plane::through(self.max, axis),
        })
    }
}
