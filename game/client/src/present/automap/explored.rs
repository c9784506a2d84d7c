//! Which cells the player has had in sight. Sight spreads through portals, a few rays at a time, so a room behind a
//! shut door stays off the map.

use glam::DVec3;
use halfspace_engine::level::parts::{CellId, Geometry, PortalId};
use halfspace_engine::math::Random;

/// Enough to take in a large hall in a second.
const RAYS_PER_LOOK: usize = 24;
/// How far past a portal a ray must reach: further than a door that stands in it is thick.
const DEPTH: f64 = 24.0;

pub(in crate::present) struct Explored {
    cells: Vec<bool>,
    /// Portals that lead from a seen cell to the unseen one that is given.
    frontier: Vec<(PortalId, CellId)>,
    random: Random,
}

impl Explored {
    pub(in crate::present) fn new(geometry: &Geometry) -> Self {
        Self { cells: vec![false; geometry.cells.len()], frontier: Vec::new(), random: Random::new(0) }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = CellId> {
        (0..self.cells.len()).filter(|&cell| self.cells[cell]).map(CellId::new)
    }

    pub(super) fn has_point(&self, geometry: &Geometry, point: DVec3) -> bool {
        geometry.cell_at(point).is_some_and(|cell| self.cells[cell.index()])
    }

    /// Adds some of what can be seen from `eye`.
    pub(in crate::present) fn look(&mut self, geometry: &Geometry, eye: DVec3, is_in_sight: impl Fn(DVec3) -> bool) {
        geometry.cell_at(eye).into_iter().for_each(|cell| self.add(geometry, cell));
        for _ in 0..RAYS_PER_LOOK.min(self.frontier.len()) {
            let choice = self.random.below(self.frontier.len());
            let Some(&(portal, cell)) = self.frontier.get(choice) else { return };
            if self.cells[cell.index()] || is_in_sight(self.point_beyond(geometry, portal, cell)) {
                self.frontier.swap_remove(choice);
                self.add(geometry, cell);
            }
        }
    }

    /// A point of `cell`, behind a random place on `portal`.
    fn point_beyond(&mut self, geometry: &Geometry, portal: PortalId, cell: CellId) -> DVec3 {
        let portal = &geometry.portals[portal];
        let weighted = portal.winding.iter().map(|&corner| corner.extend(1.0) * self.random.between(0.01..1.0));
        let sum = weighted.sum::<glam::DVec4>();
        let inward = geometry.planes[portal.plane].normal * if portal.cells[0] == cell { 1.0 } else { -1.0 };
        let [deep, shallow] = [DEPTH, 0.5].map(|depth| sum.truncate() / sum.w + inward * depth);
        if geometry.cell_at(deep) == Some(cell) { deep } else { shallow }
    }

    fn add(&mut self, geometry: &Geometry, cell: CellId) {
        if !std::mem::replace(&mut self.cells[cell.index()], true) {
            for &portal in &geometry.cells[cell].portals {
                let unseen = geometry.portals[portal].cells.into_iter().filter(|other| !self.cells[other.index()]);
                self.frontier.extend(unseen.map(|other| (portal, other)));
            }
        }
    }

    /// A bit for each cell.
    pub(in crate::present) fn to_bytes(&self) -> Vec<u8> {
        self.cells.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect()
    }

    /// Adds the cells of [`to_bytes`](Self::to_bytes), unless they are of a level with another number of them.
    pub(in crate::present) fn add_bytes(&mut self, geometry: &Geometry, bytes: &[u8]) {
        let count = self.cells.len();
        if bytes.len() == count.div_ceil(8) {
            let seen = (0..count).filter(|cell| bytes[cell / 8] >> (cell % 8) & 1 == 1);
            seen.for_each(|cell| self.add(geometry, CellId::new(cell)));
        }
    }
}
