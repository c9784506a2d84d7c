//! The cells that the player has seen. The set grows through portals, a few rays per update, so a room behind a closed
//! door stays off the map.

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::level::parts::{CellId, Geometry, PortalId};
use halfspace_engine::math::Random;

/// Enough to reveal a large hall in a second.
const RAYS_PER_UPDATE: usize = 24;
/// How far past a portal a ray must reach: more than the thickness of a door in it.
const DEPTH: f64 = 24.0;

pub(in crate::present) struct Explored {
    cells: BitSet,
    /// Portals out of seen cells, each with the unseen cell that it leads to.
    frontier: Vec<(PortalId, CellId)>,
    random: Random,
}

impl Explored {
    pub(in crate::present) fn new(geometry: &Geometry) -> Self {
        Self { cells: BitSet::new(geometry.cells.len()), frontier: Vec::new(), random: Random::new(0) }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = CellId> {
        self.cells.iter().map(CellId::new)
    }

    pub(super) fn has_point(&self, geometry: &Geometry, point: DVec3) -> bool {
        geometry.cell_at(point).is_some_and(|cell| self.cells.contains(cell.index()))
    }

    /// Adds some of the cells that are visible from `eye`.
    pub(in crate::present) fn explore(&mut self, geometry: &Geometry, eye: DVec3, is_in_sight: impl Fn(DVec3) -> bool) {
        if let Some(cell) = geometry.cell_at(eye) {
            self.add(geometry, cell);
        }
        for _ in 0..RAYS_PER_UPDATE.min(self.frontier.len()) {
            let choice = self.random.below(self.frontier.len());
            let Some(&(portal, cell)) = self.frontier.get(choice) else { return };
            if self.cells.contains(cell.index()) || is_in_sight(self.point_beyond(geometry, portal, cell)) {
                self.frontier.swap_remove(choice);
                self.add(geometry, cell);
            }
        }
    }

    /// A point in `cell`, behind a random point on `portal`.
    fn point_beyond(&mut self, geometry: &Geometry, portal: PortalId, cell: CellId) -> DVec3 {
        let portal = &geometry.portals[portal];
        let weighted = portal.winding.iter().map(|&corner| corner.extend(1.0) * self.random.between(0.01..1.0));
        let sum = weighted.sum::<glam::DVec4>();
        let inward = geometry.planes[portal.plane].normal * if portal.cells[0] == cell { 1.0 } else { -1.0 };
        let [deep, shallow] = [DEPTH, 0.5].map(|depth| sum.truncate() / sum.w + inward * depth);
        if geometry.cell_at(deep) == Some(cell) { deep } else { shallow }
    }

    fn add(&mut self, geometry: &Geometry, cell: CellId) {
        if self.cells.insert(cell.index()) {
            for &portal in &geometry.cells[cell].portals {
                let unseen =
                    geometry.portals[portal].cells.into_iter().filter(|other| !self.cells.contains(other.index()));
                self.frontier.extend(unseen.map(|other| (portal, other)));
            }
        }
    }

    /// One bit per cell, least significant first.
    pub(in crate::present) fn to_bytes(&self, geometry: &Geometry) -> Vec<u8> {
        let bytes = self.cells.words().iter().flat_map(|word| word.to_le_bytes());
        bytes.take(geometry.cells.len().div_ceil(8)).collect()
    }

    /// Adds the cells from [`to_bytes`](Self::to_bytes). Bytes of the wrong length for this level are ignored.
    pub(in crate::present) fn add_bytes(&mut self, geometry: &Geometry, bytes: &[u8]) {
        let count = geometry.cells.len();
        if bytes.len() == count.div_ceil(8) {
            for cell in (0..count).filter(|cell| bytes[cell / 8] >> (cell % 8) & 1 == 1) {
                self.add(geometry, CellId::new(cell));
            }
        }
    }
}
