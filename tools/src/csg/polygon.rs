//! The piece of a brush's side that every stage from the union to the finished face works on.

use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::{MappingId, PlaneId};

use crate::tolerance::THICKNESS;

/// What a polygon is for, besides bounding what is behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skin {
    Drawn(MappingId),
    Hidden,
    /// It bounds nothing: the mapper wants a split here.
    Hint,
    /// It parts sky from other solid, which matters even inside walls.
    SkyEdge,
}

#[derive(Clone, Debug)]
pub(crate) struct Polygon {
    pub winding: Winding,
    pub bounds: Bounds,
    /// Facing out of its brush.
    pub plane: PlaneId,
    pub skin: Skin,
}

impl Polygon {
    pub(crate) fn new(winding: Winding, plane: PlaneId, skin: Skin) -> Self {
        Self { bounds: winding.bounds(), winding, plane, skin }
    }

    /// The same plane and skin with another outline.
    pub(crate) fn with(&self, winding: Winding) -> Self {
        Self::new(winding, self.plane, self.skin)
    }

    pub(crate) fn reversed(&self) -> Self {
        Self { winding: self.winding.reversed(), plane: self.plane.flipped(), ..*self }
    }

    /// Where it lies against a thick plane.
    #[inline]
    pub(crate) fn side(&self, plane: &Plane) -> Side {
        self.winding.side(plane, THICKNESS)
    }

    /// The parts in front of and behind a thick plane that it crosses.
    pub(crate) fn cut(&self, plane: &Plane) -> [Self; 2] {
        self.winding.cut(plane, THICKNESS).map(|part| self.with(part))
    }
}
