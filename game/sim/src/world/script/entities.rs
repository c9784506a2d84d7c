//! Entities as scripts see them: what a handle refers to, and which scripts it has.

use glam::DVec3;
use halfspace_engine::level::Entity;
use smallvec::SmallVec;

use crate::entity_ref::EntityRef;
use crate::protocol::{ScriptKind, ThingKind};
use crate::rules::SpawnRow;
use crate::scenario::{Scenario, SpawnedEntity, TargetRef, TriggerEffect, sanitise_message};
use crate::scripting::Handle;
use crate::world::World;

impl World {
    /// Every entity that has scripts now, with each of them, sorted.
    pub(super) fn scripted_entities(&self, scenario: &Scenario) -> Vec<(Handle, ScriptKind)> {
        let rules = scenario.rules();
        let players = self.players().filter(|(_, player)| player.is_alive()).map(|(id, _)| Handle::Player(id));
        let placed = scenario.scripted.iter().filter(|&&index| !self.triggers[index].is_removed());
        let placed = placed.map(|&index| Handle::Placed(scenario.triggers[index].entity));
        let machines = self.machines.iter().filter(|(_, it)| it.is_alive() && rules[it.kind].script.is_some());
        let machines = machines.map(|(id, _)| Handle::Machine(id));
        let things = self.thing_views(rules).filter(|thing| rules.thing_script(thing.kind).is_some());
        let things = things.map(|thing| Handle::Thing(thing.id));
        let handles = [Handle::Game].into_iter().chain(players).chain(placed).chain(machines).chain(things);
        let pairs =
            handles.flat_map(|handle| self.scripts_of(scenario, handle).into_iter().map(move |it| (handle, it)));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort();
        pairs
    }

    pub(super) fn scripts_of(&self, scenario: &Scenario, handle: Handle) -> SmallVec<[ScriptKind; 8]> {
        let rules = scenario.rules();
        let mut scripts = SmallVec::new();
        match handle {
            Handle::Game => scripts.extend_from_slice(&scenario.game_scripts),
            Handle::Player(id) => {
                if let Some(player) = self.player(id) {
                    scripts.extend(player.inventory.weapons.iter().filter_map(|weapon| rules[weapon].script));
                    scripts.extend(player.powers(scenario, self.now).filter_map(|power| power.script));
                    scripts.sort();
                    scripts.dedup();
                }
            }
            Handle::Placed(_) => {
                if let Some(TargetRef::Trigger(index)) = self.target_ref_of(scenario, handle)
                    && let TriggerEffect::Script(script) = scenario.triggers[index].effect
                {
                    scripts.push(script);
                }
            }
            Handle::Machine(id) => scripts.extend(self.machines.get(id).and_then(|machine| rules[machine.kind].script)),
            Handle::Thing(id) => scripts.extend(self.thing_view(rules, id).and_then(|it| rules.thing_script(it.kind))),
        }
        scripts
    }

    /// Whether it is in the level. A wreck and a dead player are.
    pub(super) fn exists(&self, scenario: &Scenario, handle: Handle) -> bool {
        match handle {
            Handle::Game => true,
            Handle::Player(id) => self.player(id).is_some(),
            Handle::Machine(id) => self.machines.get(id).is_some_and(|machine| machine.view(id).is_some()),
            Handle::Thing(id) => self.thing_view(scenario.rules(), id).is_some(),
            Handle::Placed(index) => match self.target_ref_of(scenario, handle) {
                Some(TargetRef::Mover(index)) => !self.movers[index].removed,
                Some(TargetRef::Trigger(index)) => !self.triggers[index].is_removed(),
                Some(_) => true,
                None => scenario.level().entities().get(index as usize).is_some_and(|entity| {
                    let has_body =
                        scenario.rules().row_for_entity(entity).is_some_and(|row| !matches!(row, SpawnRow::Prop(_)));
                    scenario.settings().includes(entity) && !has_body
                }),
            },
        }
    }

    /// Whether it has health left.
    pub(super) fn is_living(&self, scenario: &Scenario, handle: Handle) -> bool {
        self.exists(scenario, handle) && self.health_of(scenario, handle) > 0
    }

    pub(super) fn health_of(&self, scenario: &Scenario, handle: Handle) -> i32 {
        match self.entity_ref_of(scenario, handle) {
            EntityRef::Player(id) => self.player(id).map_or(0, |player| player.health),
            EntityRef::Machine(id) => self.machines.get(id).map_or(0, |machine| machine.health),
            EntityRef::Prop(index) => self.prop_health(index),
            EntityRef::Mover(index) => self.movers[index].health(&scenario.movers[index]),
            EntityRef::World | EntityRef::Trigger(_) => 0,
        }
    }

    pub(super) fn centre_of(&self, scenario: &Scenario, handle: Handle) -> Option<DVec3> {
        match (handle, self.entity_ref_of(scenario, handle)) {
            (Handle::Game, _) => None,
            (Handle::Player(id), _) => self.player(id).map(|player| player.movement.body.position()),
            (Handle::Machine(id), _) => self.machines.get(id).map(|machine| machine.centre()),
            (Handle::Thing(id), _) => self.thing_view(scenario.rules(), id).map(|thing| thing.position),
            (Handle::Placed(_), EntityRef::Mover(index)) => Some(self.mover_bounds(scenario, index).centre()),
            (Handle::Placed(index), _) => scenario.level().entities().get(index as usize).map(|entity| {
                entity.model.map_or(entity.origin(), |model| scenario.level().geometry().models[model].bounds.centre())
            }),
        }
    }

    /// `None` for the static world.
    pub(super) fn handle_of(&self, scenario: &Scenario, entity: EntityRef) -> Option<Handle> {
        match entity {
            EntityRef::World => None,
            EntityRef::Player(id) => Some(Handle::Player(id)),
            EntityRef::Machine(id) => Some(Handle::Machine(id)),
            EntityRef::Prop(index) => self.prop_id(index).map(Handle::Thing),
            EntityRef::Trigger(index) => scenario.triggers.get(index).map(|def| Handle::Placed(def.entity)),
            EntityRef::Mover(index) => scenario.spawned_as(TargetRef::Mover(index)).map(|it| Handle::Placed(it.entity)),
        }
    }

    /// The handle of the level's entity with this index.
    pub(super) fn placed_handle(scenario: &Scenario, index: u32) -> Handle {
        match scenario.spawned_from(index).map(|spawned| spawned.target_ref) {
            Some(TargetRef::Machine(id)) => Handle::Machine(id),
            Some(TargetRef::Thing(id)) => Handle::Thing(id as u32),
            _ => Handle::Placed(index),
        }
    }

    /// The static world stands for whatever cannot be hit or credited.
    pub(super) fn entity_ref_of(&self, scenario: &Scenario, handle: Handle) -> EntityRef {
        match (handle, self.target_ref_of(scenario, handle)) {
            (Handle::Player(id), _) => EntityRef::Player(id),
            (_, Some(TargetRef::Machine(id))) => EntityRef::Machine(id),
            (Handle::Thing(id), _) => self.prop_index(id).map_or(EntityRef::World, EntityRef::Prop),
            (_, Some(TargetRef::Mover(index))) => EntityRef::Mover(index),
            _ => EntityRef::World,
        }
    }

    pub(super) fn target_ref_of(&self, scenario: &Scenario, handle: Handle) -> Option<TargetRef> {
        match handle {
            Handle::Game | Handle::Player(_) => None,
            Handle::Placed(index) => scenario.spawned_from(index).map(|spawned| spawned.target_ref),
            Handle::Machine(id) => self.machines.get(id).map(|_| TargetRef::Machine(id)),
            Handle::Thing(id) => scenario.things.get(id as usize).map(|_| TargetRef::Thing(id as usize)),
        }
    }

    pub(super) fn spawned_of<'a>(&self, scenario: &'a Scenario, handle: Handle) -> Option<&'a SpawnedEntity> {
        scenario.spawned_as(self.target_ref_of(scenario, handle)?)
    }

    /// Its keys in the level, if it was placed. The game's are the worldspawn's.
    pub(super) fn keys_of<'a>(&self, scenario: &'a Scenario, handle: Handle) -> Option<&'a Entity> {
        let index = match handle {
            Handle::Game => 0,
            Handle::Placed(index) => index,
            _ => self.spawned_of(scenario, handle)?.entity,
        };
        scenario.level().entities().get(index as usize)
    }

    /// Its row's own class, whichever alias placed it.
    pub(super) fn class_of(&self, scenario: &Scenario, handle: Handle) -> Option<String> {
        let rules = scenario.rules();
        Some(match handle {
            Handle::Game => "game".into(),
            Handle::Player(_) => "player".into(),
            Handle::Placed(_) => self.keys_of(scenario, handle)?.class().into(),
            Handle::Machine(id) => format!("monster_{}", rules[self.machines.get(id)?.kind].name),
            Handle::Thing(id) => match self.thing_view(rules, id)?.kind {
                ThingKind::Item(kind) => rules.item_class(kind),
                ThingKind::Projectile(kind) => format!("projectile_{}", rules[kind].name),
                ThingKind::Prop(kind) => format!("prop_{}", rules[kind].name),
            },
        })
    }

    /// How a message names it.
    pub(super) fn describe(&self, scenario: &Scenario, handle: Handle) -> String {
        let class = self.class_of(scenario, handle).filter(|_| !matches!(handle, Handle::Game | Handle::Player(_)));
        let name = self.keys_of(scenario, handle).and_then(|keys| keys.get("targetname"));
        sanitise_message(&match (class, name, self.centre_of(scenario, handle)) {
            (Some(class), Some(name), _) => format!("the {class} `{name}`"),
            (Some(class), None, Some(DVec3 { x, y, z })) => format!("the {class} at {x:.0} {y:.0} {z:.0}"),
            _ => handle.to_string(),
        })
    }
}
