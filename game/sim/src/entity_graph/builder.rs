//! Builds the entity graph from the spawn definitions.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use super::node::{Activation, EntityNode, EntityNodeId, EntityRole};
use crate::protocol::MachineId;
use crate::revision::RevisionQuestions;
use crate::rules::ITEM_RADIUS;
use crate::scenario::{
    FilterDef, FilterTest, KeySet, MoverClass, OutputId, PLACED_PICKUP_BOX, Scenario, SpawnedEntity, Switch,
    TELEPORT_ARMED_SECONDS, TargetAction, TargetRef, ThingClass, TriggerDef, TriggerEffect,
};

/// The most targets listed for one name. Without a limit, many entities that all target each other would fill the
/// memory.
const MAX_TARGETS: usize = 256;

impl Scenario {
    /// The entity graph: a node for every entity that takes part in this game, except lights.
    pub fn entity_graph(&self) -> Vec<EntityNode> {
        let ids: BTreeMap<TargetRef, EntityNodeId> =
            self.spawned.iter().map(|spawned| spawned.target_ref).zip(0..).collect();
        let ids = |target_refs: &[TargetRef]| {
            target_refs
                .iter()
                .take(MAX_TARGETS)
                .filter_map(|target_ref| ids.get(target_ref).copied())
                .collect::<Vec<_>>()
        };
        let flags = FlagLinks::find(&self.triggers);
        let node = |&SpawnedEntity { entity: index, target_ref, ref outputs, timer }: &SpawnedEntity| {
            let entity = &self.level().entities()[index as usize];
            let bounds = entity.model.map(|model| self.level().geometry().models[model].bounds);
            let mut node = EntityNode {
                entity: index,
                model: entity.model,
                bounds: bounds.unwrap_or(Bounds::around([entity.origin()])),
                role: EntityRole::Inert,
                activation: Activation::None,
                margin: 0.0,
                health: 0,
                closing: None,
                repeats: false,
                ends_level: false,
                is_dormant: false,
                has_timer: timer.is_some(),
                delay: 0.0,
                uses: Vec::new(),
                removes: Vec::new(),
                is_disabled: false,
                enables: Vec::new(),
                needs_keys: KeySet::NONE,
                gives_keys: KeySet::NONE,
                calls: Vec::new(),
            };
            for &output in outputs {
                let [uses, removes] = self.targets_of(target_ref, output);
                node.delay = node.delay.max(self.target_table.outputs(output).delay);
                match self.target_table.outputs(output).action {
                    TargetAction::Use => node.uses.extend(ids(&uses)),
                    TargetAction::SetState(Switch::On | Switch::Toggle) => {
                        node.enables.extend(ids(&self.with_linked_doors(&uses)))
                    }
                    TargetAction::SetState(Switch::Off) | TargetAction::SetCount { .. } => {}
                }
                let calls = self.elevator_calls.range((output, 0)..=(output, usize::MAX));
                node.calls.extend(
                    calls.filter_map(|(&(_, index), &call)| Some((*ids(&[TargetRef::Mover(index)]).first()?, call))),
                );
                node.removes.extend(ids(&removes));
            }
            match target_ref {
                TargetRef::Mover(index) => {
                    node.uses.extend(ids(&self.linked_doors(index)));
                    if let MoverClass::Breakable { .. } = self.movers[index].class {
                        node.removes.extend(ids(&[target_ref]));
                    }
                    let parent = self.movers[index].parent.and_then(|parent| ids(&[TargetRef::Mover(parent)]).pop());
                    self.describe_mover(index, parent, &mut node);
                }
                TargetRef::Trigger(index) if matches!(self.triggers[index].effect, TriggerEffect::Lightning) => {
                    let electrodes: Vec<TargetRef> = self.electrodes().map(TargetRef::Mover).collect();
                    node.role = EntityRole::Lightning { electrodes: ids(&electrodes) };
                }
                TargetRef::Trigger(index) => {
                    self.triggers[index].describe(&mut node);
                    node.gives_keys = self.keys_given_by(&self.triggers[index]);
                    node.enables.extend(ids(flags.filters_enabled_by(&self.triggers[index])));
                    node.is_disabled |= flags.holds_back(&self.triggers[index]);
                }
                TargetRef::Thing(index) => self.describe_thing(index, &mut node),
                TargetRef::Machine(id) => self.describe_machine(id, &mut node),
                TargetRef::Trap(_) | TargetRef::TeleportTrain(_) | TargetRef::Light(_) => {}
            }
            node
        };
        self.spawned.iter().map(node).collect()
    }

    /// What `output` of the entity `source` uses, and what it may remove.
    fn targets_of(&self, source: TargetRef, output: OutputId) -> [Vec<TargetRef>; 2] {
        let effect =
            |target_ref| if let TargetRef::Trigger(at) = target_ref { Some(&self.triggers[at].effect) } else { None };
        // A `func_counter` fires many times for one use, which matters only to a `trigger_counter`.
        let firings = |target_ref| match (effect(source), effect(target_ref)) {
            (Some(TriggerEffect::Timer(counter)), Some(&TriggerEffect::Count { count, .. })) if !counter.steps => {
                (if counter.loops { count } else { counter.count.min(count) }) as usize
            }
            (Some(TriggerEffect::Spawner(spawner)), Some(&TriggerEffect::Count { count, .. })) => {
                spawner.count.min(count) as usize
            }
            _ => 1,
        };
        let uses = self.target_table.used_by(output).flat_map(|used| std::iter::repeat_n(used, firings(used)));
        let uses: Vec<TargetRef> = uses.take(MAX_TARGETS).collect();
        let is_toggled = |used: &TargetRef| matches!(*used, TargetRef::Mover(at) if self.movers[at].is_toggled_wall());
        let removes = self.target_table.removed_by(output).chain(uses.iter().copied().filter(is_toggled));
        let removes = removes.take(MAX_TARGETS).collect();
        [uses, removes]
    }

    /// The keys that players may bring from the other levels of a hub: those that none of this level's `nodes` gives.
    pub fn keys_from_other_levels(&self, nodes: &[EntityNode]) -> KeySet {
        let own = nodes.iter().fold(KeySet::NONE, |keys, node| keys.union(node.gives_keys));
        let brought = self.key_names().all().iter().filter(|&key| self.hub().is_some() && !own.contains(key));
        brought.fold(KeySet::NONE, KeySet::union)
    }

    /// The centre of a player's body at each player start, the preferred one first.
    pub fn player_starts(&self) -> impl Iterator<Item = DVec3> {
        self.starts.points.iter().map(|point| point.centre)
    }

    fn describe_thing(&self, index: usize, node: &mut EntityNode) {
        let def = &self.things[index];
        node.is_dormant = def.is_dormant;
        match def.class {
            ThingClass::Item(kind) => {
                node.bounds = Bounds::around([def.centre]).grown(ITEM_RADIUS);
                let long_reach = self.revision().items_have_quake_reach().then(|| PLACED_PICKUP_BOX.moved(def.centre));
                node.role = EntityRole::Item { thing: index as u32, long_reach };
                node.gives_keys = self.rules()[kind].key.map_or(def.key, KeySet::from);
                node.activation = Activation::Take;
            }
            ThingClass::Prop(_) => {
                node.bounds = def.shape.bounds(def.centre);
                node.role = EntityRole::Prop { thing: index as u32 };
                node.activation = Activation::Shoot;
            }
        }
    }

    fn describe_machine(&self, id: MachineId, node: &mut EntityNode) {
        let def = &self.machines[id.index()];
        let row = &self.rules()[def.kind];
        node.bounds = row.shape().bounds(row.centre(def.feet));
        node.role = EntityRole::Machine { id, is_dormant: def.is_absent, is_boss: row.is_boss() };
        node.activation = Activation::Kill;
        node.ends_level = row.ends_level;
    }

    /// The other doors that move with a mover.
    fn linked_doors(&self, index: usize) -> Vec<TargetRef> {
        self.moving_together(index).filter(|&other| other != index).map(TargetRef::Mover).collect()
    }

    fn with_linked_doors(&self, targets: &[TargetRef]) -> Vec<TargetRef> {
        let linked = |target: &TargetRef| {
            if let TargetRef::Mover(index) = *target { self.linked_doors(index) } else { Vec::new() }
        };
        targets.iter().copied().chain(targets.iter().flat_map(linked)).collect()
    }

    fn keys_given_by(&self, def: &TriggerDef) -> KeySet {
        let TriggerEffect::Give(goods) = &def.effect else { return KeySet::NONE };
        goods
            .items
            .iter()
            .filter_map(|&kind| self.rules()[kind].key)
            .fold(goods.key, |keys, key| keys.union(key.into()))
    }
}

/// The filters that wait for each flag, and the flags that some entity of the level can set.
struct FlagLinks<'a> {
    filters: BTreeMap<&'a str, Vec<TargetRef>>,
    settable: BTreeSet<&'a str>,
}

impl<'a> FlagLinks<'a> {
    fn find(triggers: &'a [TriggerDef]) -> Self {
        let mut filters = BTreeMap::<_, Vec<_>>::new();
        for (index, def) in triggers.iter().enumerate() {
            if let Some(flag) = def.awaited_flag() {
                filters.entry(flag).or_default().push(TargetRef::Trigger(index));
            }
        }
        Self { filters, settable: triggers.iter().filter_map(TriggerDef::raised_flag).collect() }
    }

    fn filters_enabled_by(&self, def: &TriggerDef) -> &[TargetRef] {
        def.raised_flag().and_then(|flag| self.filters.get(flag)).map_or(&[], Vec::as_slice)
    }

    /// A flag that nothing here sets may come from another level of a hub.
    fn holds_back(&self, def: &TriggerDef) -> bool {
        def.awaited_flag().is_some_and(|flag| self.settable.contains(flag))
    }
}

impl TriggerDef {
    fn awaited_flag(&self) -> Option<&str> {
        match &self.effect {
            TriggerEffect::Filter(FilterDef { test: FilterTest::Flag(flag), is_inverted: false, .. }) => Some(flag),
            _ => None,
        }
    }

    fn raised_flag(&self) -> Option<&str> {
        match &self.effect {
            TriggerEffect::SetFlag(flag, Switch::On | Switch::Toggle) => Some(flag),
            _ => None,
        }
    }

    fn describe(&self, node: &mut EntityNode) {
        node.role = match self.effect {
            TriggerEffect::Count { count, .. } => EntityRole::Relay { count },
            TriggerEffect::Teleport { to, needs_use, .. } => EntityRole::Teleporter { to: to.centre, needs_use },
            TriggerEffect::Hurt(1..) => EntityRole::Hurt,
            TriggerEffect::Hurt(_)
            | TriggerEffect::Push(_)
            | TriggerEffect::MonsterJump(_)
            | TriggerEffect::Skill(_)
            | TriggerEffect::Lightning
            | TriggerEffect::Explode { .. }
            | TriggerEffect::Exit { .. } => EntityRole::Inert,
            _ => EntityRole::Relay { count: 1 },
        };
        node.needs_keys = if let TriggerEffect::UseKey { keys, .. } = self.effect { keys } else { KeySet::NONE };
        node.is_disabled = self.starts_disabled;
        node.activation = match self.effect {
            _ if self.model.is_none() => Activation::None,
            TriggerEffect::Teleport { needs_use: true, .. } => Activation::None,
            _ if self.health > 0 => Activation::Shoot,
            _ if self.touched_by_players => Activation::Touch { facing: self.facing },
            _ => Activation::None,
        };
        if matches!(node.role, EntityRole::Teleporter { needs_use: true, .. }) {
            node.closing = Some(TELEPORT_ARMED_SECONDS..TELEPORT_ARMED_SECONDS);
        }
        node.margin = self.margin;
        node.health = self.health;
        node.repeats = self.wait.is_some();
        node.is_dormant = self.is_dormant;
        node.ends_level = matches!(self.effect, TriggerEffect::Exit { .. });
    }
}
