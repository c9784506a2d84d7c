//! The target table: which entities each `targetname` names, and what each entity does when it fires.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::LightStyle;
use halfspace_engine::text::without_controls;
use serde::{Deserialize, Serialize};

use crate::protocol::MachineId;

/// The most characters of a message: a screenful.
const MAX_MESSAGE: usize = 400;

/// An entity that can be targeted: an index into one of the Scenario's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TargetRef {
    Mover(usize),
    Trigger(usize),
    Trap(usize),
    TeleportTrain(usize),
    Thing(usize),
    Machine(MachineId),
    Light(LightStyle),
}

/// An entity's outputs: an index into the [`TargetTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct OutputId(usize);

/// What an entity does when it fires.
#[derive(Clone, Debug)]
pub(crate) struct Outputs {
    pub(crate) delay: f64,
    pub(crate) message: Option<String>,
    pub(crate) target: Option<String>,
    pub(crate) killtarget: Option<String>,
}

/// The entities that have each `targetname`, and the outputs of each entity that fires.
#[derive(Clone, Debug, Default)]
pub(crate) struct TargetTable {
    by_name: BTreeMap<String, Vec<TargetRef>>,
    outputs: Vec<Outputs>,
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

    /// Registers an output that uses only `target_ref`, after `delay`.
    pub(crate) fn add_timer(&mut self, target_ref: TargetRef, delay: f64) -> OutputId {
        // A map's names are trimmed, so none begins with a space.
        let name = format!(" {}", self.outputs.len());
        self.by_name.insert(name.clone(), vec![target_ref]);
        self.outputs.push(Outputs { delay, message: None, target: Some(name), killtarget: None });
        OutputId(self.outputs.len() - 1)
    }

    pub(crate) fn outputs(&self, output: OutputId) -> &Outputs {
        &self.outputs[output.0]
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
    pub(crate) fn fan_out(&self, output: OutputId, players: usize) -> usize {
        let Outputs { message, target, killtarget, .. } = &self.outputs[output.0];
        self.named(target).len() + self.named(killtarget).len() + if message.is_some() { players } else { 0 }
    }

    pub(crate) fn named(&self, name: &Option<String>) -> &[TargetRef] {
        name.as_ref().and_then(|name| self.by_name.get(name)).map_or(&[], Vec::as_slice)
    }
}

/// For each `targetname`, the first entity without brushes that has it.
pub(crate) struct PointTargets<'a>(BTreeMap<&'a str, &'a Entity>);

impl<'a> PointTargets<'a> {
    pub(super) fn new(entities: &[&'a Entity]) -> Self {
        let mut point_targets = Self(BTreeMap::new());
        for &entity in entities {
            if let Some(name) = entity.get("targetname").filter(|_| entity.model.is_none()) {
                point_targets.0.entry(name).or_insert(entity);
            }
        }
        point_targets
    }

    /// The first entity without brushes that `entity` targets.
    pub(crate) fn target_of(&self, entity: &Entity) -> Option<&'a Entity> {
        self.0.get(entity.get("target")?).copied()
    }
}

/// A mapper's text, truncated and without control characters.
pub(crate) fn sanitise_message(text: &str) -> String {
    without_controls(text, MAX_MESSAGE)
}
