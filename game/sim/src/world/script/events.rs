//! The places at which the rest of the sim calls scripts. Those that return a flag say whether the game's own behaviour
//! is to follow.

use glam::DVec3;

use super::queue::Pending;
use crate::entity_ref::EntityRef;
use crate::protocol::{MachineId, PlayerId, ScriptKind};
use crate::scenario::{OutputId, Scenario, TargetRef};
use crate::scripting::{Data, Handle, Hook, number};
use crate::world::World;
use crate::world::damage::LETHAL;

impl World {
    pub(crate) fn script_fire(
        &mut self,
        scenario: &Scenario,
        id: PlayerId,
        script: Option<ScriptKind>,
        hook: Hook,
    ) -> bool {
        let goes_on = self.ask(scenario, Handle::Player(id), script, hook, &[]);
        // Now, so that its attacks have the shot's lag compensation.
        self.run_script_queue(scenario);
        goes_on
    }

    pub(crate) fn script_think(&mut self, scenario: &Scenario, id: MachineId) -> bool {
        let script = scenario.rules()[self.machines[id].kind].script;
        self.ask(scenario, Handle::Machine(id), script, Hook::Think, &[])
    }

    pub(crate) fn script_pickup(
        &mut self,
        scenario: &Scenario,
        thing: u32,
        script: Option<ScriptKind>,
        id: PlayerId,
    ) -> bool {
        script.is_none()
            || self.ask(scenario, Handle::Thing(thing), script, Hook::Pickup, &[Data::Entity(Handle::Player(id))])
    }

    pub(crate) fn script_impact(
        &mut self,
        scenario: &Scenario,
        thing: u32,
        script: Option<ScriptKind>,
        other: EntityRef,
        at: DVec3,
    ) -> bool {
        script.is_none() || {
            let arguments = [self.handle_of(scenario, other).into(), Data::Vector(at)];
            self.ask(scenario, Handle::Thing(thing), script, Hook::Impact, &arguments)
        }
    }

    pub(crate) fn script_respawn(&mut self, scenario: &Scenario, id: PlayerId) -> bool {
        self.call_all(scenario, Handle::Game, Hook::Respawn, &[Data::Entity(Handle::Player(id))])
    }

    /// The damage after the victim's scripts and then the game's have had their say. `None` if one refuses the hit.
    pub(crate) fn script_damage(
        &mut self,
        scenario: &Scenario,
        victim: EntityRef,
        mut amount: i32,
        by: EntityRef,
    ) -> Option<i32> {
        if scenario.rules().scripts().is_empty() || matches!(victim, EntityRef::Mover(_) | EntityRef::Trigger(_)) {
            return Some(amount);
        }
        let Some(victim) = self.handle_of(scenario, victim).filter(|&it| self.is_living(scenario, it)) else {
            return Some(amount);
        };
        let by = Data::from(self.handle_of(scenario, by));
        for (handle, hook) in [(victim, Hook::Damage), (Handle::Game, Hook::AnyDamage)] {
            for script in self.scripts_of(scenario, handle) {
                let arguments = [Data::Entity(victim), Data::Integer(amount.into()), by.clone()];
                let result = self.call(scenario, handle, script, hook, &arguments[usize::from(hook == Hook::Damage)..]);
                match result.map(|result| (result.as_bool(), number(&result))) {
                    Some((Ok(false), _)) => return None,
                    Some((_, Ok(changed))) => amount = (changed.round() as i32).clamp(0, LETHAL),
                    _ => {}
                }
            }
        }
        Some(amount)
    }

    pub(crate) fn script_death(&mut self, scenario: &Scenario, victim: EntityRef, by: EntityRef) {
        if !scenario.rules().scripts().is_empty()
            && let Some(victim) = self.handle_of(scenario, victim)
        {
            let by = Data::from(self.handle_of(scenario, by));
            self.queue_hook(victim, Hook::Death, vec![by.clone()]);
            self.queue_hook(Handle::Game, Hook::AnyDeath, vec![Data::Entity(victim), by]);
        }
    }

    pub(crate) fn script_touch(&mut self, scenario: &Scenario, entity: u32, other: EntityRef) {
        self.queue_hook(Handle::Placed(entity), Hook::Touch, vec![self.handle_of(scenario, other).into()]);
    }

    /// `output` is what fired, unless a script did.
    pub(crate) fn script_use(
        &mut self,
        scenario: &Scenario,
        target_ref: TargetRef,
        output: Option<OutputId>,
        by: EntityRef,
    ) {
        let handle = match target_ref {
            _ if scenario.rules().scripts().is_empty() => return,
            TargetRef::Trigger(index) if self.triggers[index].is_enabled() => {
                Handle::Placed(scenario.triggers[index].entity)
            }
            TargetRef::Machine(id) => Handle::Machine(id),
            TargetRef::Thing(index) => Handle::Thing(index as u32),
            _ => return,
        };
        if self.exists(scenario, handle) && !self.scripts_of(scenario, handle).is_empty() {
            let source = output.and_then(|output| scenario.spawned.iter().find(|it| it.outputs.contains(&output)));
            let source = source.map(|spawned| Self::placed_handle(scenario, spawned.entity));
            self.queue_hook(handle, Hook::Use, vec![self.handle_of(scenario, by).into(), source.into()]);
        }
    }

    fn queue_hook(&mut self, handle: Handle, hook: Hook, arguments: Vec<Data>) {
        self.script_queue.pending.push_back(Pending::Hook(handle, hook, arguments));
    }
}
