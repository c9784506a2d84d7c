//! Describes a mover as a node of the entity graph.

use halfspace_engine::level::MoverStop;

use super::plan::MoverClass;
use crate::Scenario;
use crate::outline::{Gait, Halt, Handle, Nature, Part, Route};
use crate::protocol::Keys;
use crate::signal::TargetRef;

impl Scenario {
    /// The other doors that move with a mover.
    pub(crate) fn linked_doors(&self, index: usize) -> Vec<TargetRef> {
        let MoverClass::Door(door) = self.movers[index].class else { return Vec::new() };
        self.door_groups[door.group]
            .doors
            .iter()
            .filter(|&&other| other != index)
            .copied()
            .map(TargetRef::Mover)
            .collect()
    }

    pub(crate) fn describe_mover(&self, index: usize, node: &mut Part) {
        let def = &self.movers[index];
        let to_stop = |stop: &MoverStop| Halt { offset: stop.offset, holds: stop.wait.is_none() };
        let first = to_stop(&def.route[0]);
        let last = to_stop(&def.route[def.route.len() - 1]);
        let shot_or = |otherwise| if def.health > 0 { Handle::Shoot } else { otherwise };
        let (gait, stops, handle, repeats) = match def.class {
            MoverClass::Wall { .. } | MoverClass::Gate { .. } => (Gait::Wall, vec![first], Handle::None, false),
            MoverClass::Button => {
                node.delay += first.offset.distance(last.offset) / def.speed;
                (Gait::Button, vec![first, last], shot_or(Handle::Press), !last.holds)
            }
            MoverClass::SecretDoor => {
                (Gait::Door { is_automatic: false }, vec![first, last], shot_or(Handle::None), !last.holds)
            }
            MoverClass::Door(door) => {
                let group = &self.door_groups[door.group];
                let is_automatic = group.field.is_some();
                let fires = node.uses.len() >= group.doors.len() || !node.removes.is_empty();
                let handle = match group.keys {
                    keys if keys != Keys::default() => Handle::Unlock(keys),
                    _ if is_automatic && fires => Handle::Press,
                    _ => shot_or(Handle::None),
                };
                (Gait::Door { is_automatic }, vec![first, last], handle, door.toggles || !last.holds)
            }
            MoverClass::Lift { .. } => {
                let stops = if def.is_named { vec![last, first] } else { vec![first, last] };
                (Gait::Lift { is_parked: def.is_named }, stops, Handle::None, true)
            }
            MoverClass::Train { loop_to } => {
                let mut stops: Vec<Halt> = def.route.iter().map(to_stop).collect();
                stops[def.route.len() - 1].holds |= loop_to.is_none();
                (Gait::Train { is_parked: def.is_named }, stops, Handle::None, true)
            }
        };
        node.nature = Nature::Mover(Route { gait, stops, speed: def.speed, is_solid: def.is_solid() });
        node.handle = handle;
        node.repeats = repeats;
    }
}
