//! Spatial grid of the machines, so that a neighbour query costs the same however many machines there are.
//!
//! The grid cannot go stale: the machine that was last borrowed mutably is tested directly, and is relinked before
//! another is borrowed. Results are exact and in id order, so they never depend on the grid's history.

use std::ops::{Index, IndexMut};

use glam::{DVec3, IVec2};
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize, Serializer};
use smallvec::SmallVec;

use super::machine::Machine;
use crate::hash::{HashCached, hash_list};
use crate::protocol::MachineId;

/// A cell is about as wide as the region that a walking body queries.
const CELL_SIZE: f64 = 128.0;
/// The grid wraps round after this many cells.
const CELLS_PER_SIDE: i32 = 32;
/// For a wider region it is faster to test every machine. It is narrower than the grid.
const MAX_GRID_QUERY: f64 = 8.0 * CELL_SIZE;

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Vec<Machine>")]
pub(crate) struct MachineGrid {
    machines: Vec<HashCached<Machine>>,
    /// Each machine's bounds when it was last linked into the cell under its centre.
    linked_bounds: Vec<Bounds>,
    cells: Vec<Vec<MachineId>>,
    /// The largest horizontal radius of any machine.
    max_radius: f64,
    unlinked: Option<MachineId>,
}

impl MachineGrid {
    pub(crate) fn len(&self) -> usize {
        self.machines.len()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = MachineId> + use<> {
        (0..self.len() as u32).map(MachineId)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (MachineId, &Machine)> {
        self.ids().zip(self.machines.iter().map(|machine| &**machine))
    }

    pub(crate) fn get(&self, id: MachineId) -> Option<&Machine> {
        self.machines.get(id.index()).map(|machine| &**machine)
    }

    pub(crate) fn push(&mut self, machine: Machine) -> MachineId {
        let id = MachineId(self.len() as u32);
        let bounds = machine.bounds();
        self.machines.push(machine.into());
        self.linked_bounds.push(bounds);
        self.cells[slot(cell(bounds.centre()))].push(id);
        self.max_radius = self.max_radius.max(bounds.size().x * 0.5);
        id
    }

    /// The machines and wrecks whose boxes touch `region`.
    pub(crate) fn near(&self, region: Bounds) -> SmallVec<[MachineId; 16]> {
        // Branchless: in a crowd, a branch for each side would be mispredicted at every other machine.
        let is_near = |id: &MachineId| {
            let linked_bounds = &self.linked_bounds[id.index()];
            let gaps = (linked_bounds.min - region.max).max(region.min - linked_bounds.max);
            gaps.max_element() <= 0.0 && Some(*id) != self.unlinked
        };
        let centres = region.grown(self.max_radius + 1.0);
        let mut found = SmallVec::new();
        if centres.size().truncate().max_element() < MAX_GRID_QUERY {
            let first = cell(centres.min);
            let last = cell(centres.max);
            for y in first.y..=last.y {
                for x in first.x..=last.x {
                    self.cells[slot(IVec2::new(x, y))].iter().copied().filter(is_near).for_each(|id| found.push(id));
                }
            }
        } else {
            found.extend(self.ids().filter(is_near));
        }
        found.extend(self.unlinked.filter(|&id| self[id].bounds().touches(&region)));
        found.sort_unstable();
        found
    }

    pub(crate) fn hash(&self) -> u64 {
        hash_list(&self.machines)
    }

    fn relink(&mut self, id: MachineId) {
        let bounds = self[id].bounds();
        let before = std::mem::replace(&mut self.linked_bounds[id.index()], bounds);
        let [from, to] = [before, bounds].map(|bounds| slot(cell(bounds.centre())));
        if from != to {
            self.cells[from].retain(|&other| other != id);
            self.cells[to].push(id);
        }
        self.max_radius = self.max_radius.max(bounds.size().x * 0.5);
    }
}

fn cell(point: DVec3) -> IVec2 {
    // Casting rounds towards zero, which only makes the middle cells wider, and is quicker than `floor`.
    (point.truncate() / CELL_SIZE).as_ivec2()
}

fn slot(cell: IVec2) -> usize {
    (cell.y.rem_euclid(CELLS_PER_SIDE) * CELLS_PER_SIDE + cell.x.rem_euclid(CELLS_PER_SIDE)) as usize
}

impl Index<MachineId> for MachineGrid {
    type Output = Machine;

    fn index(&self, id: MachineId) -> &Machine {
        &self.machines[id.index()]
    }
}

impl IndexMut<MachineId> for MachineGrid {
    fn index_mut(&mut self, id: MachineId) -> &mut Machine {
        if let Some(last) = self.unlinked.replace(id).filter(|&last| last != id) {
            self.relink(last);
        }
        &mut self.machines[id.index()]
    }
}

impl Default for MachineGrid {
    fn default() -> Self {
        let cells = vec![Vec::new(); (CELLS_PER_SIDE * CELLS_PER_SIDE) as usize];
        Self { machines: Vec::new(), linked_bounds: Vec::new(), cells, max_radius: 0.0, unlinked: None }
    }
}

impl From<Vec<Machine>> for MachineGrid {
    fn from(machines: Vec<Machine>) -> Self {
        let mut grid = Self::default();
        for machine in machines {
            grid.push(machine);
        }
        grid
    }
}

impl Serialize for MachineGrid {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.machines.serialize(serializer)
    }
}

impl PartialEq for MachineGrid {
    fn eq(&self, other: &Self) -> bool {
        self.machines == other.machines
    }
}
