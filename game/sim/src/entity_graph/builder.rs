//! Builds the entity graph from the spawn definitions.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::MoverStop;

use super::node::{Activation, EntityNode, EntityNodeId, EntityRole, MoverInfo, MoverType, RouteStop};
use crate::protocol::{Keys, MachineId};
use crate::revision::RevisionQuestions;
use crate::rules::ITEM_RADIUS;
use crate::scenario::{
    MoverClass, MoverDef, OutputId, PLACED_PICKUP_BOX, Scenario, SpawnedEntity, TELEPORT_ARMED_SECONDS, TargetRef,
    ThingClass, TriggerDef, TriggerEffect,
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
            };
            for &output in outputs {
                let [uses, removes] = self.targets_of(target_ref, output);
                node.delay = node.delay.max(self.target_table.outputs(output).delay);
                node.uses.extend(ids(&uses));
                node.removes.extend(ids(&removes));
            }
            match target_ref {
                TargetRef::Mover(index) => {
                    node.uses.extend(ids(&self.linked_doors(index)));
                    if let MoverClass::Breakable { .. } = self.movers[index].class {
                        node.removes.extend(ids(&[target_ref]));
                    }
                    self.describe_mover(index, &mut node);
                }
                TargetRef::Trigger(index) if matches!(self.triggers[index].effect, TriggerEffect::Lightning) => {
                    let electrodes: Vec<TargetRef> = self.electrodes().map(TargetRef::Mover).collect();
                    node.role = EntityRole::Lightning { electrodes: ids(&electrodes) };
                }
                TargetRef::Trigger(index) => self.triggers[index].describe(&mut node),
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
            (Some(TriggerEffect::Counter(counter)), Some(&TriggerEffect::Count { count, .. })) if !counter.steps => {
                (if counter.loops { count } else { counter.count.min(count) }) as usize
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
                node.role = EntityRole::Item { thing: index as u32, key: self.rules()[kind].key, long_reach };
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
        let MoverClass::Door(door) = self.movers[index].class else { return Vec::new() };
        self.door_groups[door.group]
            .doors
            .iter()
            .filter(|&&other| other != index)
            .copied()
            .map(TargetRef::Mover)
            .collect()
    }

    fn describe_mover(&self, index: usize, node: &mut EntityNode) {
        let def = &self.movers[index];
        let to_stop = |stop: &MoverStop| RouteStop { offset: stop.offset, holds: stop.wait.is_none() };
        let first = to_stop(&def.route[0]);
        let last = to_stop(&def.route[def.route.len() - 1]);
        let shot_or = |otherwise| if def.health > 0 { Activation::Shoot } else { otherwise };
        let (mover_type, stops, activation, repeats) = match def.class {
            MoverClass::Wall { .. } | MoverClass::Gate { .. } => {
                (MoverType::Wall, vec![first], Activation::None, false)
            }
            MoverClass::ToggledWall { .. } => (MoverType::ToggledWall, vec![first], Activation::None, true),
            MoverClass::Breakable { .. } => (MoverType::Breakable, vec![first], shot_or(Activation::None), false),
            MoverClass::Button { .. } => {
                node.delay += first.offset.distance(last.offset) / def.speed;
                (MoverType::Button, vec![first, last], shot_or(Activation::Press), !last.holds)
            }
            MoverClass::SecretDoor => {
                (MoverType::Door { is_automatic: false }, vec![first, last], shot_or(Activation::None), !last.holds)
            }
            MoverClass::Door(door) => {
                let group = &self.door_groups[door.group];
                let is_automatic = group.field.is_some();
                let fires = node.uses.len() >= group.doors.len() || !node.removes.is_empty();
                let activation = match group.keys {
                    keys if keys != Keys::default() => Activation::Unlock(keys),
                    _ if is_automatic && fires => Activation::Press,
                    _ => shot_or(Activation::None),
                };
                (MoverType::Door { is_automatic }, vec![first, last], activation, door.toggles || !last.holds)
            }
            MoverClass::Lift { .. } => {
                let stops = if def.is_named { vec![last, first] } else { vec![first, last] };
                (MoverType::Lift { is_parked: def.is_named }, stops, Activation::None, true)
            }
            MoverClass::Train { loop_to } => {
                let mut stops: Vec<RouteStop> = def.route.iter().map(to_stop).collect();
                stops[def.route.len() - 1].holds |= loop_to.is_none();
                (MoverType::Train { is_parked: def.is_named }, stops, Activation::None, true)
            }
        };
        if mover_type == (MoverType::Door { is_automatic: false }) {
            node.closing = def.closing();
        }
        node.health = def.health;
        node.role = EntityRole::Mover(MoverInfo { mover_type, stops, speed: def.speed, is_solid: def.is_solid() });
        node.activation = activation;
        node.repeats = repeats;
        node.is_dormant = def.is_dormant;
    }
}

impl MoverDef {
    /// The seconds from a door's use until it starts to shut, and until it has shut. None if it stays open.
    fn closing(&self) -> Option<Range<f64>> {
        let (last, earlier) = self.route.split_last()?;
        let length: f64 = self.route.windows(2).map(|leg| leg[0].offset.distance(leg[1].offset)).sum();
        let travel = length / self.speed + earlier.iter().filter_map(|stop| stop.wait).sum::<f64>();
        let start = travel + last.wait?;
        Some(start..start + travel)
    }
}

impl TriggerDef {
    fn describe(&self, node: &mut EntityNode) {
        node.role = match self.effect {
            TriggerEffect::Nothing | TriggerEffect::Secret | TriggerEffect::Counter(_) | TriggerEffect::OnCount(_) => {
                EntityRole::Relay { count: 1 }
            }
            TriggerEffect::Count { count, .. } => EntityRole::Relay { count },
            TriggerEffect::Teleport { to, needs_use, .. } => EntityRole::Teleporter { to: to.centre, needs_use },
            TriggerEffect::Hurt(1..) => EntityRole::Hurt,
            _ => EntityRole::Inert,
        };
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
