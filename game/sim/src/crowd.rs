//! The machines, filed in a grid so that finding those near a place costs the same however many there are.
//!
//! The grid cannot go stale: the one machine that was last borrowed mutably is looked at directly, and is filed
//! again before another is. Answers are exact and in id order, so they never depend on how the grid came to be.

use std::ops::{Index, IndexMut};

use glam::{DVec3, IVec2};
use halfspace_engine::geometry::Bounds;
use serde::{Deserialize, Serialize, Serializer};
use smallvec::SmallVec;

use super::digest::{Digested, digest_all};
use super::machine::Machine;
use crate::protocol::MachineId;

/// A cell is about as wide as the region that a walking body asks about.
const CELL: f64 = 128.0;
/// The grid wraps round after this many cells.
const SIDE: i32 = 32;
/// A region wider than this is quicker to hold against every machine. It is narrower than the grid.
const WIDEST_QUERY: f64 = 8.0 * CELL;

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Vec<Machine>")]
pub(crate) struct Crowd {
    machines: Vec<Digested<Machine>>,
    /// The box that each had when it was filed, by its centre.
    filed: Vec<Bounds>,
    cells: Vec<Vec<MachineId>>,
    /// The greatest level radius.
    reach: f64,
    loose: Option<MachineId>,
}

impl Crowd {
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
        let (id, bounds) = (MachineId(self.len() as u32), machine.bounds());
        self.machines.push(machine.into());
        self.filed.push(bounds);
        self.cells[slot(cell(bounds.centre()))].push(id);
        self.reach = self.reach.max(bounds.size().x * 0.5);
        id
    }

    /// The machines and wrecks whose boxes touch `region`.
    pub(crate) fn near(&self, region: Bounds) -> SmallVec<[MachineId; 16]> {
        // In a throng, a branch for each side would be guessed wrong at every other machine.
        let is_near = |id: &MachineId| {
            let filed = &self.filed[id.index()];
            let gaps = (filed.min - region.max).max(region.min - filed.max);
            gaps.max_element() <= 0.0 && Some(*id) != self.loose
        };
        let centres = region.grown(self.reach + 1.0);
        let mut found = SmallVec::new();
        if centres.size().truncate().max_element() < WIDEST_QUERY {
            let (first, last) = (cell(centres.min), cell(centres.max));
            for y in first.y..=last.y {
                for x in first.x..=last.x {
                    self.cells[slot(IVec2::new(x, y))].iter().copied().filter(is_near).for_each(|id| found.push(id));
                }
            }
        } else {
            found.extend(self.ids().filter(is_near));
        }
        found.extend(self.loose.filter(|&id| self[id].bounds().touches(&region)));
        found.sort_unstable();
        found
    }

    pub(crate) fn digest(&self) -> u64 {
        digest_all(&self.machines)
    }

    fn refile(&mut self, id: MachineId) {
        let bounds = self[id].bounds();
        let before = std::mem::replace(&mut self.filed[id.index()], bounds);
        let [from, to] = [before, bounds].map(|bounds| slot(cell(bounds.centre())));
        if from != to {
            self.cells[from].retain(|&other| other != id);
            self.cells[to].push(id);
        }
        self.reach = self.reach.max(bounds.size().x * 0.5);
    }
}

fn cell(point: DVec3) -> IVec2 {
    // Casting rounds towards zero, which only makes the middle cells wider, and is quicker than `floor`.
    (point.truncate() / CELL).as_ivec2()
}

fn slot(cell: IVec2) -> usize {
    (cell.y.rem_euclid(SIDE) * SIDE + cell.x.rem_euclid(SIDE)) as usize
}

impl Index<MachineId> for Crowd {
    type Output = Machine;

    fn index(&self, id: MachineId) -> &Machine {
        &self.machines[id.index()]
    }
}

impl IndexMut<MachineId> for Crowd {
    fn index_mut(&mut self, id: MachineId) -> &mut Machine {
        if let Some(last) = self.loose.replace(id).filter(|&last| last != id) {
            self.refile(last);
        }
        &mut self.machines[id.index()]
    }
}

impl Default for Crowd {
    fn default() -> Self {
        let cells = vec![Vec::new(); (SIDE * SIDE) as usize];
        Self { machines: Vec::new(), filed: Vec::new(), cells, reach: 0.0, loose: None }
    }
}

impl From<Vec<Machine>> for Crowd {
    fn from(machines: Vec<Machine>) -> Self {
        let mut crowd = Self::default();
        for machine in machines {
            crowd.push(machine);
        }
        crowd
    }
}

impl Serialize for Crowd {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.machines.serialize(serializer)
    }
}

impl PartialEq for Crowd {
    fn eq(&self, other: &Self) -> bool {
        self.machines == other.machines
    }
}
