//! Firing targets (Quake's `SUB_UseTargets`): `target`, `killtarget`, `delay` and `message`.
//!
//! A use advances by one entity a tick, so a loop of relays acts as a clock and cannot hang the game.

use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

use super::World;
use crate::entity_ref::EntityRef;
use crate::protocol::{Event, Tick};
use crate::scenario::{OutputId, Scenario, TargetAction, TargetRef, sanitise_message};

/// The most delayed uses that wait at once; more are dropped. Only a loop of relays that multiplies gets near.
pub(crate) const MAX_DELAYED_USES: usize = 4096;
/// Once a tick's uses have reached this many entities and message readers, the rest wait for the next tick.
pub(super) const MAX_USES_PER_TICK: usize = 4096;

/// An entity that has fired, and whose delay has yet to pass.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DelayedUse {
    due: Tick,
    #[serde(rename = "outlet")]
    pub(crate) output: OutputId,
    by: EntityRef,
}

impl World {
    /// Queues an entity's outputs, with `by` as the activator.
    pub(crate) fn fire_targets(&mut self, scenario: &Scenario, output: Option<OutputId>, by: EntityRef) {
        if let Some(output) = output.filter(|_| self.delayed_uses.len() < MAX_DELAYED_USES) {
            self.delayed_uses.push(DelayedUse {
                due: self.now.after(scenario.target_table.outputs(output).delay),
                output,
                by,
            });
        }
    }

    /// Queues the uses that entities give themselves some time after the level starts.
    pub(crate) fn start_timers(&mut self, scenario: &Scenario) {
        for spawned in &scenario.spawned {
            self.fire_targets(scenario, spawned.timer, EntityRef::World);
        }
    }

    /// Runs the delayed uses that are due.
    pub(crate) fn run_delayed_uses(&mut self, scenario: &Scenario) {
        let now = self.now;
        let players = self.players.len();
        let mut uses = 0;
        let is_due = |delayed: &mut DelayedUse| {
            let is_due = delayed.due <= now && uses < MAX_USES_PER_TICK;
            uses += if is_due { scenario.target_table.fan_out(delayed.output, players) } else { 0 };
            is_due
        };
        let due: Vec<DelayedUse> = self.delayed_uses.extract_if(.., is_due).collect();
        for DelayedUse { output, by, .. } in due {
            let outputs = scenario.target_table.outputs(output);
            if let Some(text) = &outputs.message {
                self.show_message(by, text);
            }
            for target_ref in scenario.target_table.removed_by(output) {
                self.remove_entity(scenario, target_ref);
            }

            let mut switched = BTreeSet::new();
            for target_ref in scenario.target_table.used_by(output) {
                match (outputs.action, target_ref) {
                    (TargetAction::Use, _) => self.use_entity(scenario, target_ref, Some(output), by),
                    // Linked doors often share a name, and must not be toggled once for each.
                    (TargetAction::SetState(switch), TargetRef::Mover(index))
                        if switched.insert(scenario.moving_together(index).next()) =>
                    {
                        self.switch_mover(scenario, index, switch)
                    }

                    (TargetAction::SetState(switch), TargetRef::Trigger(index)) => self.triggers[index].switch(switch),
                    (TargetAction::SetState(switch), TargetRef::Light(style)) => {
                        self.lights_off.set(style, !switch.applied_to(!self.lights_off.has(style)))
                    }
                    (TargetAction::SetCount { count, adds }, TargetRef::Trigger(index)) => {
                        self.set_count(scenario, index, count, adds)
                    }
                    _ => {}
                }
            }
        }
    }

    pub(crate) fn remove_entity(&mut self, scenario: &Scenario, target_ref: TargetRef) {
        match target_ref {
            TargetRef::Mover(index) => self.remove_mover(scenario, index),
            TargetRef::Trigger(index) => self.triggers[index].remove(),
            TargetRef::Trap(index) => self.traps[index] = Tick::NEVER,
            TargetRef::TeleportTrain(index) => self.teleport_trains[index].remove(),
            TargetRef::Thing(index) => self.remove_thing(index),
            TargetRef::Machine(id) => self.remove_machine(id),
            TargetRef::Light(_) => {}
        }
    }

    /// `output` is what fired, unless a script did.
    pub(crate) fn use_entity(
        &mut self,
        scenario: &Scenario,
        target_ref: TargetRef,
        output: Option<OutputId>,
        by: EntityRef,
    ) {
        self.script_use(scenario, target_ref, output, by);
        match target_ref {
            TargetRef::Mover(index) => match output.and_then(|output| scenario.elevator_calls.get(&(output, index))) {
                Some(&call) => self.call_elevator(scenario, index, call),
                None => self.use_mover(scenario, index, by),
            },
            TargetRef::Trigger(index) => self.use_trigger(scenario, index, by),
            TargetRef::Light(style) => self.lights_off.set(style, !self.lights_off.has(style)),
            TargetRef::Trap(index) => self.use_trap(scenario, index),
            TargetRef::Machine(id) => self.use_machine(scenario, id, by),
            TargetRef::TeleportTrain(index) => self.teleport_trains[index].start(self.now),
            TargetRef::Thing(index) => self.use_thing(scenario, index),
        }
    }

    /// Shows `text` to the activator or, if that is no player, to all players.
    pub(crate) fn show_message(&mut self, by: EntityRef, text: &str) {
        let text = sanitise_message(text).replace("\\n", "\n");
        let recipients = self.recipients(by);
        self.events.extend(recipients.map(|player| Event::Message { player, text: text.clone() }));
    }
}
