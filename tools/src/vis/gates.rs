//! The portals as the flow wants them: one gate for each way through, in `f32`, and stored by the cell that they leave.

use std::ops::Range;

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::{CellId, Geometry, PlaneId};
use index_vec::IndexVec;

use crate::tolerance::THICKNESS;

index_vec::define_index_type! {
    /// One way through a portal.
    pub(super) struct GateId = u32;
}

pub(super) struct Gate {
    /// The cell that it leads into.
    pub to: CellId,
    /// Facing into that cell.
    pub plane: PlaneId,
    pub normal: Vec3,
    pub distance: f32,
    pub centre: Vec3,
    corners: Range<u32>,
}

pub(super) struct Gates {
    gates: IndexVec<GateId, Gate>,
    corners: Vec<Vec3>,
    /// Each cell's first gate out, and then the number of gates.
    starts: Vec<GateId>,
    origin: DVec3,
    /// A beam must overlap a gate by this much. On a grid, many cells are joined only by lines that graze two corners.
    pub overlap: f32,
}

impl Gates {
    pub(super) fn new(geometry: &Geometry) -> Self {
        // Measured from the middle of the portals, `f32` is at its finest.
        let bounds = Bounds::around(geometry.portals.iter().flat_map(|portal| portal.winding.iter().copied()));
        let origin = bounds.centre().round();
        let local = |point: DVec3| (point - origin).as_vec3();
        let (mut gates, mut corners, mut starts) = (IndexVec::new(), Vec::new(), Vec::new());
        for (id, cell) in geometry.cells.iter_enumerated() {
            starts.push(gates.next_idx());
            for portal in cell.portals.iter().map(|&portal| &geometry.portals[portal]) {
                let forwards = portal.cells[1] == id;
                let plane = if forwards { portal.plane } else { portal.plane.flipped() };
                let first = corners.len() as u32;
                corners.extend(portal.winding.iter().map(|&corner| local(corner)));
                gates.push(Gate {
                    to: portal.cells[usize::from(!forwards)],
                    plane,
                    normal: geometry.planes[plane].normal.as_vec3(),
                    distance: -geometry.planes[plane].height(origin) as f32,
                    centre: local(portal.winding.centre()),
                    corners: first..corners.len() as u32,
                });
            }
        }
        starts.push(gates.next_idx());
        // In a vast level this is negative, so that rounding can only add to what is seen.
        let overlap = THICKNESS as f32 - bounds.size().max_element() as f32 * 4.0 * f32::EPSILON;
        Self { gates, corners, starts, origin, overlap }
    }

    /// A plane's normal and distance, measured as the gates are.
    pub(super) fn local(&self, plane: &Plane) -> (Vec3, f32) {
        (plane.normal.as_vec3(), -plane.height(self.origin) as f32)
    }

    pub(super) fn cells(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn len(&self) -> usize {
        self.gates.len()
    }

    #[inline(always)]
    pub(super) fn out_of(&self, cell: CellId) -> impl Iterator<Item = GateId> + use<> {
        (self.starts[cell.index()].raw()..self.starts[cell.index() + 1].raw()).map(GateId::from_raw_unchecked)
    }

    #[inline(always)]
    pub(super) fn corners(&self, gate: &Gate) -> &[Vec3] {
        &self.corners[gate.corners.start as usize..gate.corners.end as usize]
    }
}

impl std::ops::Index<GateId> for Gates {
    type Output = Gate;

    #[inline(always)]
    fn index(&self, id: GateId) -> &Gate {
        &self.gates[id]
    }
}

impl Gate {
    #[inline(always)]
    pub(super) fn height(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.distance
    }
}
