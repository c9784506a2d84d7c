//! The target table: which entities each `targetname` names, and what each entity does when it fires.

use std::collections::BTreeMap;

use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::LightStyle;
use halfspace_engine::text::without_controls;
use serde::{Deserialize, Serialize};

use crate::protocol::MachineId;

/// The most characters of a message: a screenful.
const MAX_MESSAGE: usize = 400;

/// The keys that name what an entity uses.
const TARGET_KEYS: [&str; 4] = ["target", "target2", "target3", "target4"];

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct OutputId(usize);

/// What an entity does to its targets.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum TargetAction {
    #[default]
    Use,
    /// Enables them, or disables them.
    SetState(Switch),
    /// Sets how many uses a `trigger_counter` still needs, or `adds` to that.
    SetCount { count: i32, adds: bool },
}

/// A change to something that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Switch {
    Toggle,
    On,
    Off,
}

impl Switch {
    /// The state after the change.
    pub(crate) fn applied_to(self, is_on: bool) -> bool {
        self == Self::On || (self == Self::Toggle && !is_on)
    }
}

/// What an entity does when it fires.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outputs {
    pub(crate) delay: f64,
    pub(crate) message: Option<String>,
    pub(crate) action: TargetAction,
    targets: Vec<String>,
    kill_targets: Vec<String>,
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

    /// Registers the targets, kill targets and `delay` of `entity` with `message`. `None` if firing would do nothing.
    pub(crate) fn add_output(&mut self, entity: &Entity, message: Option<&str>) -> Option<OutputId> {
        self.add_output_without(entity, message, |_| false)
    }

    /// The same, for an entity that has another use for the keys that are `is_taken`.
    pub(crate) fn add_output_without(
        &mut self,
        entity: &Entity,
        message: Option<&str>,
        is_taken: impl Fn(&str) -> bool,
    ) -> Option<OutputId> {
        let targets = TARGET_KEYS.into_iter().filter(|key| !is_taken(key)).filter_map(|key| entity.get(key));
        let outputs = Outputs {
            delay: if is_taken("delay") { 0.0 } else { entity.number_or("delay", 0.0) },
            message: message.map(String::from),
            action: TargetAction::Use,
            targets: targets.map(String::from).collect(),
            kill_targets: entity.kill_targets().map(String::from).collect(),
        };
        let has_effect = message.is_some() || !outputs.targets.is_empty() || !outputs.kill_targets.is_empty();
        has_effect.then(|| self.push(outputs))
    }

    /// Registers an output that only uses `target`, with no delay.
    pub(crate) fn add_target_output(&mut self, target: &str) -> OutputId {
        self.add_event(target, None)
    }

    /// Registers an output that uses `target` and shows `message`, with no delay.
    pub(super) fn add_event(&mut self, target: &str, message: Option<&str>) -> OutputId {
        self.push(Outputs { message: message.map(String::from), targets: vec![target.into()], ..Outputs::default() })
    }

    /// Makes an output do `action` to its targets, in place of using them.
    pub(super) fn set_action(&mut self, output: OutputId, action: TargetAction) {
        self.outputs[output.0].action = action;
    }

    /// The entities whose `targetname` is `name`.
    pub(crate) fn with_name(&self, name: &str) -> &[TargetRef] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Registers an output that uses only `target_ref`, after `delay`.
    pub(crate) fn add_timer(&mut self, target_ref: TargetRef, delay: f64) -> OutputId {
        // A map's names are trimmed, so none begins with a space.
        let name = format!(" {}", self.outputs.len());
        self.by_name.insert(name.clone(), vec![target_ref]);
        self.push(Outputs { delay, targets: vec![name], ..Outputs::default() })
    }

    fn push(&mut self, outputs: Outputs) -> OutputId {
        self.outputs.push(outputs);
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

    /// The entities that an output uses.
    pub(crate) fn used_by(&self, output: OutputId) -> impl Iterator<Item = TargetRef> {
        self.named(&self.outputs[output.0].targets).flatten().copied()
    }

    /// The entities that an output removes.
    pub(crate) fn removed_by(&self, output: OutputId) -> impl Iterator<Item = TargetRef> {
        self.named(&self.outputs[output.0].kill_targets).flatten().copied()
    }

    /// How many entities an output uses or removes, plus how many of `players` may read its message.
    pub(crate) fn fan_out(&self, output: OutputId, players: usize) -> usize {
        let Outputs { message, targets, kill_targets, .. } = &self.outputs[output.0];
        let entities: usize = self.named(targets).chain(self.named(kill_targets)).map(Vec::len).sum();
        entities + if message.is_some() { players } else { 0 }
    }

    fn named(&self, names: &[String]) -> impl Iterator<Item = &Vec<TargetRef>> {
        names.iter().filter_map(|name| self.by_name.get(name))
    }
}

/// The entities without brushes that others refer to.
#[derive(Default)]
pub(crate) struct PointTargets<'a> {
    /// The first with each `targetname`.
    by_name: BTreeMap<&'a str, &'a Entity>,
    /// The first `info_script` with each `script_num`, after its index in the level.
    scripts: BTreeMap<i32, (u32, &'a Entity)>,
}

impl<'a> PointTargets<'a> {
    /// `entities` are those of the game, each after its index in the level.
    pub(super) fn new(entities: impl Iterator<Item = (u32, &'a Entity)>) -> Self {
        let mut point_targets = Self::default();
        for (index, entity) in entities.filter(|(_, entity)| entity.model.is_none()) {
            if let Some(name) = entity.get("targetname") {
                point_targets.by_name.entry(name).or_insert(entity);
            }
            if entity.class() == "info_script" {
                point_targets.scripts.entry(entity.number_or("script_num", 0.0) as i32).or_insert((index, entity));
            }
        }
        point_targets
    }

    pub(super) fn script(&self, number: i32) -> Option<(u32, &'a Entity)> {
        self.scripts.get(&number).copied()
    }

    /// The first entity without brushes that `entity` targets.
    pub(crate) fn target_of(&self, entity: &Entity) -> Option<&'a Entity> {
        self.find(entity.get("target")?)
    }

    /// The first entity without brushes that is called `name`.
    pub(super) fn find(&self, name: &str) -> Option<&'a Entity> {
        self.by_name.get(name).copied()
    }
}

/// A mapper's text, truncated and without control characters.
pub(crate) fn sanitise_message(text: &str) -> String {
    without_controls(text, MAX_MESSAGE)
}
