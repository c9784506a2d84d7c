//! A fragment of a brush's side, which every stage from the CSG union to the finished face works on.

use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::{MappingId, PlaneId};

use crate::tolerance::THICKNESS;

/// What a polygon is for, besides bounding the volume behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SurfaceKind {
    Drawn(MappingId),
    Hidden,
    /// Bounds nothing: the mapper wants a split here.
    Hint,
    /// Separates sky from other solid, which matters even inside walls.
    SkyEdge,
}

#[derive(Clone, Debug)]
pub(crate) struct Polygon {
    pub winding: Winding,
    pub bounds: Bounds,
    /// Facing out of its brush.
    pub plane: PlaneId,
    pub surface_kind: SurfaceKind,
}

impl Polygon {
    pub(crate) fn new(winding: Winding, plane: PlaneId, surface_kind: SurfaceKind) -> Self {
        Self { bounds: winding.bounds(), winding, plane, surface_kind }
    }

    /// The same plane and surface kind with another winding.
    pub(crate) fn with_winding(&self, winding: Winding) -> Self {
        Self::new(winding, self.plane, self.surface_kind)
    }

    pub(crate) fn reversed(&self) -> Self {
        Self { winding: self.winding.reversed(), plane: self.plane.flipped(), ..*self }
    }

    /// The polygon's side of a thick plane.
    #[inline]
    pub(crate) fn side(&self, plane: &Plane) -> Side {
        self.winding.side(plane, THICKNESS)
    }

    /// The parts in front of and behind a thick plane that it crosses.
    pub(crate) fn cut(&self, plane: &Plane) -> [Self; 2] {
        self.winding.split(plane, THICKNESS).map(|part| self.with_winding(part))
    }
}
