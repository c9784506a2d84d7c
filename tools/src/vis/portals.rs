//! One-way portals for the flow: two for each of the level's portals, in `f32`, and grouped by the cell that they
//! leave.

use std::ops::Range;

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::{CellId, Geometry, PlaneId};
use index_vec::IndexVec;

use crate::tolerance::THICKNESS;

index_vec::define_index_type! {
    /// The index of a one-way portal.
    pub(super) struct VisPortalId = u32;
}

pub(super) struct VisPortal {
    /// The cell that it leads into.
    pub to: CellId,
    /// Facing into that cell.
    pub plane: PlaneId,
    pub normal: Vec3,
    pub distance: f32,
    pub centre: Vec3,
    corners: Range<u32>,
}

pub(super) struct VisPortals {
    portals: IndexVec<VisPortalId, VisPortal>,
    corners: Vec<Vec3>,
    /// The first portal that leaves each cell, and then the number of portals.
    starts: Vec<VisPortalId>,
    origin: DVec3,
    /// A frustum must overlap a portal by this much. On a grid, many cells are joined only by lines that graze two
    /// corners.
    pub overlap: f32,
}

impl VisPortals {
    pub(super) fn new(geometry: &Geometry) -> Self {
        // Coordinates are relative to the middle of the portals, where `f32` is most precise.
        let bounds = Bounds::around(geometry.portals.iter().flat_map(|portal| portal.winding.iter().copied()));
        let origin = bounds.centre().round();
        let local = |point: DVec3| (point - origin).as_vec3();
        let mut portals = IndexVec::new();
        let mut corners = Vec::new();
        let mut starts = Vec::new();
        for (id, cell) in geometry.cells.iter_enumerated() {
            starts.push(portals.next_idx());
            for portal in cell.portals.iter().map(|&portal| &geometry.portals[portal]) {
                let forwards = portal.cells[1] == id;
                let plane = if forwards { portal.plane } else { portal.plane.flipped() };
                let first = corners.len() as u32;
                corners.extend(portal.winding.iter().map(|&corner| local(corner)));
                portals.push(VisPortal {
                    to: portal.cells[usize::from(!forwards)],
                    plane,
                    normal: geometry.planes[plane].normal.as_vec3(),
                    distance: -geometry.planes[plane].height(origin) as f32,
                    centre: local(portal.winding.centre()),
                    corners: first..corners.len() as u32,
                });
            }
        }
        starts.push(portals.next_idx());
        // In a vast level this is negative, so that rounding can only add to what is seen.
        let overlap = THICKNESS as f32 - bounds.size().max_element() as f32 * 4.0 * f32::EPSILON;
        Self { portals, corners, starts, origin, overlap }
    }

    /// A plane's normal and distance, relative to the same origin as the portals.
    pub(super) fn local(&self, plane: &Plane) -> (Vec3, f32) {
        (plane.normal.as_vec3(), -plane.height(self.origin) as f32)
    }

    /// The box around a portal.
    pub(super) fn bounds(&self, portal: VisPortalId) -> Bounds {
        Bounds::around(self.corners(&self[portal]).iter().map(|corner| corner.as_dvec3()))
    }

    pub(super) fn cells(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn len(&self) -> usize {
        self.portals.len()
    }

    #[inline(always)]
    pub(super) fn leaving(&self, cell: CellId) -> impl Iterator<Item = VisPortalId> + use<> {
        (self.starts[cell.index()].raw()..self.starts[cell.index() + 1].raw()).map(VisPortalId::from_raw_unchecked)
    }

    #[inline(always)]
    pub(super) fn corners(&self, portal: &VisPortal) -> &[Vec3] {
        &self.corners[portal.corners.start as usize..portal.corners.end as usize]
    }
}

impl std::ops::Index<VisPortalId> for VisPortals {
    type Output = VisPortal;

    #[inline(always)]
    fn index(&self, id: VisPortalId) -> &VisPortal {
        &self.portals[id]
    }
}

impl VisPortal {
    #[inline(always)]
    pub(super) fn signed_distance(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.distance
    }
}
