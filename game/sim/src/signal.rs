//! Firing targets (Quake's `SUB_UseTargets`): `target`, `killtarget`, `delay` and `message`.
//!
//! A use advances by one entity a tick, so a loop of relays acts as a clock and cannot hang the game.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::Style;
use halfspace_engine::text::without_controls;
use serde::{Deserialize, Serialize};

use super::space::EntityRef;
use super::{Scenario, World};
use crate::protocol::{Event, MachineId, Tick};

/// The most delayed uses that wait at once; more are dropped. Only a loop of relays that multiplies gets near.
pub(crate) const MAX_DELAYED_USES: usize = 4096;
/// Once a tick's uses have reached this many entities and message readers, the rest wait for the next tick.
const MAX_USES_PER_TICK: usize = 4096;
/// The most characters of a message: a screenful.
const MAX_MESSAGE: usize = 400;

/// An entity that can be targeted: an index into one of the Scenario's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TargetRef {
    Mover(usize),
    Trigger(usize),
    Trap(usize),
    Thing(usize),
    Machine(MachineId),
    Light(Style),
}

/// An entity's outputs: an index into the [`TargetTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct OutputId(usize);

#[derive(Clone, Debug)]
struct Outputs {
    delay: f64,
    message: Option<String>,
    target: Option<String>,
    killtarget: Option<String>,
}

/// The entities that have each `targetname`, and the outputs of each entity that fires.
#[derive(Clone, Debug, Default)]
pub(crate) struct TargetTable {
    by_name: BTreeMap<String, Vec<TargetRef>>,
    outputs: Vec<Outputs>,
}

/// An entity that has fired, and whose delay has yet to pass.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DelayedUse {
    due: Tick,
    #[serde(rename = "outlet")]
    pub(crate) output: OutputId,
    by: EntityRef,
}

impl TargetTable {
    pub(crate) fn add_named(&mut self, entity: &Entity, target_ref: TargetRef) {
        if let Some(name) = entity.get("targetname") {
            self.by_name.entry(name.into()).or_default().push(target_ref);
        }
    }

    /// Registers the `target`, `killtarget` and `delay` of `entity` with `message`. `None` if firing would do nothing.
    pub(crate) fn add_output(&mut self, entity: &Entity, message: Option<&str>) -> Option<OutputId> {
        let target = entity.get("target").map(String::from);
        let killtarget = entity.get("killtarget").map(String::from);
        (target.is_some() || killtarget.is_some() || message.is_some()).then(|| {
            let delay = entity.number_or("delay", 0.0);
            let message = message.map(String::from);
            self.outputs.push(Outputs { delay, message, target, killtarget });
            OutputId(self.outputs.len() - 1)
        })
    }

    /// Registers an output that only uses `target`, with no delay.
    pub(crate) fn add_target_output(&mut self, target: &str) -> OutputId {
        self.outputs.push(Outputs { delay: 0.0, message: None, target: Some(target.into()), killtarget: None });
        OutputId(self.outputs.len() - 1)
    }

    pub(crate) fn has(&self, output: OutputId) -> bool {
        output.0 < self.outputs.len()
    }

    /// The id that the next output will get.
    pub(crate) fn next_output(&self) -> OutputId {
        OutputId(self.outputs.len())
    }

    /// The ids of the outputs registered so far, from `first` on.
    pub(crate) fn outputs_from(&self, first: OutputId) -> Vec<OutputId> {
        (first.0..self.outputs.len()).map(OutputId).collect()
    }

    /// An output's delay, with the entities that it uses and those that it removes.
    pub(crate) fn delay_and_targets(&self, output: OutputId) -> (f64, [&[TargetRef]; 2]) {
        let outputs = &self.outputs[output.0];
        (outputs.delay, [self.named(&outputs.target), self.named(&outputs.killtarget)])
    }

    /// How many entities an output uses or removes, plus how many of `players` may read its message.
    fn fan_out(&self, output: OutputId, players: usize) -> usize {
        let Outputs { message, target, killtarget, .. } = &self.outputs[output.0];
        self.named(target).len() + self.named(killtarget).len() + if message.is_some() { players } else { 0 }
    }

    fn named(&self, name: &Option<String>) -> &[TargetRef] {
        name.as_ref().and_then(|name| self.by_name.get(name)).map_or(&[], Vec::as_slice)
    }
}

impl World {
    /// Queues an entity's outputs, with `by` as the activator.
    pub(crate) fn fire_targets(&mut self, scenario: &Scenario, output: Option<OutputId>, by: EntityRef) {
        if let Some(output) = output.filter(|_| self.delayed_uses.len() < MAX_DELAYED_USES) {
            self.delayed_uses.push(DelayedUse {
                due: self.now.after(scenario.target_table.outputs[output.0].delay),
                output,
                by,
            });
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
            let outputs = &scenario.target_table.outputs[output.0];
            if let Some(text) = &outputs.message {
                self.show_message(by, text);
            }
            for &target_ref in scenario.target_table.named(&outputs.killtarget) {
                match target_ref {
                    TargetRef::Mover(index) => self.remove_mover(scenario, index),
                    TargetRef::Trigger(index) => self.triggers[index].remove(),
                    TargetRef::Trap(index) => self.traps[index] = Tick::NEVER,
                    TargetRef::Thing(index) => self.remove_thing(index),
                    TargetRef::Machine(id) => self.remove_machine(id),
                    TargetRef::Light(_) => {}
                }
            }
            for &target_ref in scenario.target_table.named(&outputs.target) {
                match target_ref {
                    TargetRef::Mover(index) => self.use_mover(scenario, index, by),
                    TargetRef::Trigger(index) => self.use_trigger(scenario, index, by),
                    TargetRef::Light(style) => self.lights_off.set(style, !self.lights_off.has(style)),
                    TargetRef::Trap(index) => self.use_trap(scenario, index),
                    TargetRef::Machine(id) => self.use_machine(scenario, id, by),
                    TargetRef::Thing(_) => {}
                }
            }
        }
    }

    /// Shows `text` to the activator or, if that is no player, to all players.
    pub(crate) fn show_message(&mut self, by: EntityRef, text: &str) {
        let text = sanitise_message(text).replace("\\n", "\n");
        let recipients = self.player_ids().filter(|&id| by.player().is_none_or(|by| by == id));
        self.events.extend(recipients.map(|player| Event::Message { player, text: text.clone() }));
    }
}

/// A mapper's text, truncated and without control characters.
pub(crate) fn sanitise_message(text: &str) -> String {
    without_controls(text, MAX_MESSAGE)
}
