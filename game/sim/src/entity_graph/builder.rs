//! Builds the entity graph from the spawn definitions.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Entity, MoverStop};

use super::node::{Gait, Halt, Handle, Nature, Part, PartId, Route};
use crate::protocol::Keys;
use crate::rules::{Cast, ITEM_RADIUS, spawnflags};
use crate::scenario::{MoverClass, Scenario, SpawnedEntity, TargetRef, TriggerDef, TriggerEffect};

/// The most targets listed for one name. Without a limit, many entities that all target each other would fill the
/// memory.
const MAX_TARGETS: usize = 256;

impl Scenario {
    /// The entity graph: a node for every entity that takes part in this game, except lights.
    pub fn outline(&self) -> Vec<Part> {
        let ids: BTreeMap<TargetRef, PartId> = self.spawned.iter().map(|spawned| spawned.target_ref).zip(0..).collect();
        let ids = |target_refs: &[TargetRef]| {
            target_refs
                .iter()
                .take(MAX_TARGETS)
                .filter_map(|target_ref| ids.get(target_ref).copied())
                .collect::<Vec<_>>()
        };
        let node = |&SpawnedEntity { entity: index, target_ref, ref outputs }: &SpawnedEntity| {
            let entity = &self.level().entities()[index as usize];
            let bounds = entity.model.map(|model| self.level().geometry().models[model].bounds);
            let mut node = Part {
                entity: index,
                model: entity.model,
                bounds: bounds.unwrap_or(Bounds::around([entity.origin()])),
                nature: Nature::Deaf,
                handle: Handle::None,
                repeats: false,
                ends_level: false,
                delay: 0.0,
                uses: Vec::new(),
                removes: Vec::new(),
            };
            for (delay, [uses, removes]) in outputs.iter().map(|&output| self.target_table.delay_and_targets(output)) {
                node.delay = node.delay.max(delay);
                node.uses.extend(ids(uses));
                node.removes.extend(ids(removes));
            }
            match target_ref {
                TargetRef::Mover(index) => {
                    node.uses.extend(ids(&self.linked_doors(index)));
                    self.describe_mover(index, &mut node);
                }
                TargetRef::Trigger(index) => self.triggers[index].describe(&mut node),
                _ => self.describe_row_entity(entity, target_ref, &mut node),
            }
            node
        };
        self.spawned.iter().map(node).collect()
    }

    /// The centre of a player's body at each player start, the preferred one first.
    pub fn entrances(&self) -> impl Iterator<Item = DVec3> {
        self.starts.points.iter().map(|point| point.centre)
    }

    fn describe_row_entity(&self, entity: &Entity, target_ref: TargetRef, node: &mut Part) {
        let rules = self.rules();
        match (target_ref, rules.cast(entity.class(), spawnflags(entity))) {
            (TargetRef::Thing(index), Some(Cast::Item(kind))) => {
                node.bounds = Bounds::around([self.things[index].centre]).grown(ITEM_RADIUS);
                node.nature = Nature::Item { thing: index as u32, key: rules[kind].key };
                node.handle = Handle::Take;
            }
            (TargetRef::Thing(index), Some(Cast::Prop(kind))) => {
                node.bounds = rules[kind].shape().bounds(self.things[index].centre);
                node.nature = Nature::Prop { thing: index as u32 };
                node.handle = Handle::Shoot;
            }
            (TargetRef::Machine(id), Some(Cast::Machine(kind))) => {
                let row = &rules[kind];
                let def = &self.machines[id.index()];
                node.bounds = row.shape().bounds(row.centre(def.feet));
                node.nature = Nature::Machine { id, is_dormant: def.is_absent };
                node.handle = Handle::Kill;
                node.ends_level = row.ends_level;
            }
            _ => {}
        }
    }
}

impl Scenario {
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

    fn describe_mover(&self, index: usize, node: &mut Part) {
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

impl TriggerDef {
    fn describe(&self, node: &mut Part) {
        node.nature = match self.effect {
            TriggerEffect::Nothing | TriggerEffect::Secret => Nature::Relay { count: 1 },
            TriggerEffect::Count { count, .. } => Nature::Relay { count },
            TriggerEffect::Teleport { to, needs_use, .. } => Nature::Teleporter { to: to.centre, needs_use },
            _ => Nature::Deaf,
        };
        node.handle = match self.effect {
            _ if self.model.is_none() => Handle::None,
            TriggerEffect::Teleport { needs_use: true, .. } => Handle::None,
            _ if self.health > 0 => Handle::Shoot,
            _ if self.touched_by_players => Handle::Touch { facing: self.facing },
            _ => Handle::None,
        };
        node.repeats = self.wait.is_some();
        node.ends_level = matches!(self.effect, TriggerEffect::Exit { .. });
    }
}
