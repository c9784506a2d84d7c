//! A mover's plan, as the level's outline gives it.

use super::plan::{Role, Stop};
use crate::Scenario;
use crate::outline::{Gait, Halt, Handle, Nature, Part, Route};
use crate::protocol::Keys;
use crate::signal::Device;

impl Scenario {
    /// The other doors that move with a mover.
    pub(crate) fn fellow_doors(&self, index: usize) -> Vec<Device> {
        let Role::Door(door) = self.movers[index].role else { return Vec::new() };
        self.door_groups[door.group].doors.iter().filter(|&&other| other != index).copied().map(Device::Mover).collect()
    }

    pub(crate) fn outline_mover(&self, index: usize, part: &mut Part) {
        let plan = &self.movers[index];
        let halt = |stop: &Stop| Halt { offset: stop.offset, holds: stop.wait.is_none() };
        let (first, last) = (halt(&plan.route[0]), halt(&plan.route[plan.route.len() - 1]));
        let shot_or = |otherwise| if plan.health > 0 { Handle::Shoot } else { otherwise };
        let (gait, stops, handle, repeats) = match plan.role {
            Role::Wall { .. } | Role::Gate { .. } => (Gait::Wall, vec![first], Handle::None, false),
            Role::Button => {
                part.delay += first.offset.distance(last.offset) / plan.speed;
                (Gait::Button, vec![first, last], shot_or(Handle::Press), !last.holds)
            }
            Role::SecretDoor => {
                (Gait::Door { is_automatic: false }, vec![first, last], shot_or(Handle::None), !last.holds)
            }
            Role::Door(door) => {
                let group = &self.door_groups[door.group];
                let is_automatic = group.field.is_some();
                let fires = part.uses.len() >= group.doors.len() || !part.removes.is_empty();
                let handle = match group.keys {
                    keys if keys != Keys::default() => Handle::Unlock(keys),
                    _ if is_automatic && fires => Handle::Press,
                    _ => shot_or(Handle::None),
                };
                (Gait::Door { is_automatic }, vec![first, last], handle, door.toggles || !last.holds)
            }
            Role::Lift { .. } => {
                let stops = if plan.is_named { vec![last, first] } else { vec![first, last] };
                (Gait::Lift { is_parked: plan.is_named }, stops, Handle::None, true)
            }
            Role::Train { loop_to } => {
                let mut stops: Vec<Halt> = plan.route.iter().map(halt).collect();
                stops[plan.route.len() - 1].holds |= loop_to.is_none();
                (Gait::Train { is_parked: plan.is_named }, stops, Handle::None, true)
            }
        };
        part.nature = Nature::Mover(Route { gait, stops, speed: plan.speed, is_solid: plan.is_solid() });
        (part.handle, part.repeats) = (handle, repeats);
    }
}
