//! The machines, brush entities and things of a Snapshot as one list, so that they can be ranked against each other.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_sim::protocol::delta::DeltaSize;
use halfspace_sim::protocol::{BrushView, MachineId, MachineView, Snapshot, ThingView};

/// Identifies an entity from one Snapshot to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EntityKey {
    Machine(MachineId),
    Brush(u32),
    Thing(u32),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntityView<'a> {
    Machine(&'a MachineView),
    Brush(&'a BrushView),
    Thing(&'a ThingView),
}

impl<'a> EntityView<'a> {
    /// Every entity of `snapshot` but the players, in the order of their keys.
    pub(super) fn all_in(snapshot: &'a Snapshot) -> impl Iterator<Item = Self> {
        let machines = snapshot.machines.iter().map(Self::Machine);
        machines.chain(snapshot.brushes.iter().map(Self::Brush)).chain(snapshot.things.iter().map(Self::Thing))
    }

    pub(super) fn key(self) -> EntityKey {
        match self {
            Self::Machine(machine) => EntityKey::Machine(machine.id),
            Self::Brush(brush) => EntityKey::Brush(brush.model.raw()),
            Self::Thing(thing) => EntityKey::Thing(thing.id),
        }
    }

    /// The distance from `eye`. A brush entity is measured at its nearest point, so a long lift underfoot is near.
    pub(super) fn distance(self, level: &Level, eye: DVec3) -> f64 {
        eye.distance(match self {
            Self::Machine(machine) => machine.position,
            Self::Brush(brush) => {
                let bounds = brush.pose().transform_bounds(level.geometry().models[brush.model].bounds);
                eye.max(bounds.min).min(bounds.max)
            }
            Self::Thing(thing) => thing.position,
        })
    }

    pub(super) fn append_to(self, snapshot: &mut Snapshot) {
        match self {
            Self::Machine(machine) => snapshot.machines.push(*machine),
            Self::Brush(brush) => snapshot.brushes.push(*brush),
            Self::Thing(thing) => snapshot.things.push(*thing),
        }
    }

    /// About how many bits turn `base` into `new`, `ticks` later. Both are views of one entity.
    pub(super) fn delta_bits(base: Option<Self>, new: Option<Self>, ticks: i64) -> usize {
        DeltaSize::delta_bits(base.and_then(Self::machine), new.and_then(Self::machine), ticks)
            + DeltaSize::delta_bits(base.and_then(Self::brush), new.and_then(Self::brush), ticks)
            + DeltaSize::delta_bits(base.and_then(Self::thing), new.and_then(Self::thing), ticks)
    }

    fn machine(self) -> Option<&'a MachineView> {
        if let Self::Machine(machine) = self { Some(machine) } else { None }
    }

    fn brush(self) -> Option<&'a BrushView> {
        if let Self::Brush(brush) = self { Some(brush) } else { None }
    }

    fn thing(self) -> Option<&'a ThingView> {
        if let Self::Thing(thing) = self { Some(thing) } else { None }
    }
}
