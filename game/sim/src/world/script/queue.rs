//! What scripts have asked for, and the hooks that are due, until no hook is running.

use std::collections::VecDeque;

use glam::DVec3;

use crate::entity_ref::EntityRef;
use crate::protocol::{Actor, AttackKind, DamageCause, Event};
use crate::scenario::Scenario;
use crate::scripting::{Data, Handle, Hook};
use crate::world::World;
use crate::world::damage::DamageInfo;

/// How far outside its body a shot may start and still be its own.
const MUZZLE_REACH: f64 = 16.0;

/// It is empty, with its budget unspent, whenever the World can be saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ScriptQueue {
    pub(super) pending: VecDeque<Pending>,
    /// What this tick's scripts have spent.
    pub(super) steps: u64,
    pub(super) created: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Pending {
    Hook(Handle, Hook, Vec<Data>),
    Damage { victim: EntityRef, amount: i32, by: EntityRef, from: DVec3 },
    Attack { by: EntityRef, attack: AttackKind, from: DVec3, aim: DVec3 },
    Explode { by: EntityRef, attack: AttackKind, at: DVec3 },
    Activate { entity: Handle, by: EntityRef },
    Remove(Handle),
}

impl ScriptQueue {
    pub(super) fn renew_budget(&mut self) {
        self.steps = 0;
        self.created = 0;
    }
}

impl World {
    /// A client draws a shot from the gun of whoever fired. One that starts elsewhere, such as a turret's that is credited
    /// to its builder, is shown as the level's.
    fn scripted_attack(&mut self, scenario: &Scenario, by: EntityRef, attack: AttackKind, from: DVec3, aim: DVec3) {
        let is_remote = self.body(by).is_none_or(|body| !body.bounds().grown(MUZZLE_REACH).contains(from));
        let first = self.events.len();
        self.attack(scenario, by, attack, from, aim);
        for event in self.events[first..].iter_mut().filter(|_| is_remote) {
            if let Event::Fired { by, .. } | Event::Beam { by, .. } = event {
                *by = Actor::Level;
            }
        }
    }

    /// Each entry costs the script that queues it some steps, so the tick's budget ends any chain of them.
    pub(super) fn run_script_queue(&mut self, scenario: &Scenario) {
        while let Some(pending) = self.script_queue.pending.pop_front() {
            match pending {
                Pending::Hook(handle, hook, arguments) => _ = self.call_all(scenario, handle, hook, &arguments),
                Pending::Damage { victim, amount, by, from } => {
                    let hit = DamageInfo { damage: amount, by, from, push: DVec3::ZERO, cause: DamageCause::Hazard };
                    self.damage(scenario, victim, hit);
                }
                Pending::Attack { by, attack, from, aim } => self.scripted_attack(scenario, by, attack, from, aim),
                Pending::Explode { by, attack, at } => self.explode(scenario, by, attack, at),
                Pending::Activate { entity, by } => {
                    if let Some(target_ref) = self.target_ref_of(scenario, entity) {
                        self.use_entity(scenario, target_ref, None, by);
                    }
                }
                Pending::Remove(Handle::Thing(id)) => self.remove_thing(id as usize),
                Pending::Remove(entity) => {
                    if let Some(target_ref) = self.target_ref_of(scenario, entity) {
                        self.remove_entity(scenario, target_ref);
                    }
                }
            }
        }
    }
}
