//! Spawning: turns each entity of a level into a spawn definition, and links those that refer to each other.

use halfspace_engine::level::parts::{FIRST_SWITCHED_STYLE, LightStyle};
use halfspace_engine::level::{Entity, Ladder};
use std::collections::BTreeSet;

use super::door_groups::{link_doors, share_door_messages};
use super::machine_def::{MAX_MACHINES, MachineDef};
use super::map_hack::{HackAction, MapHack, with_class};
use super::mover_def::MoverDef;
use super::spawn_context::SpawnContext;
use super::stand_in::{has_stand_in, stand_in};
use super::target_table::{PointTargets, TargetRef};
use super::teleport_train_def::TeleportTrainDef;
use super::thing_def::ThingDef;
use super::trap_def::TrapDef;
use super::trigger_def::{TriggerDef, TriggerEffect, waits_for_use};
use super::warnings::Warning;
use super::{Scenario, SpawnedEntity, atmosphere_classes, logic_classes, scripts};
use crate::protocol::{MachineId, MachineKind, Mode};
use crate::revision::{LaterAdditions, RevisionQuestions};
use crate::rules::SpawnRow;

/// The most entities that take part in a game. The largest community maps have a few thousand, and some of the work on
/// them grows with the square of their number.
const MAX_SPAWNED: usize = 16_384;
const LIGHT_STARTS_OFF: u32 = 1;
const TARGETS_START_DISABLED: u32 = 1;

impl Scenario {
    /// Adds the definitions of those of the level's `entities` that the settings include.
    pub(super) fn spawn(&mut self, entities: &[Entity], point_targets: &PointTargets, later: &LaterAdditions) {
        let settings = self.settings;
        for (entity, index) in entities.iter().zip(0..).filter(|(entity, _)| settings.includes(entity)) {
            if let Some(light) = self.add_light(entity) {
                self.target_table.add_named(entity, light);
            }
            if settings.entities && later.class(entity.class()).is_none() {
                self.ladders.extend(Ladder::of(entity, &self.level));
                self.add_entity(entity, index, point_targets);
            }
        }
        if !self.teleport_trains.is_empty() {
            self.link_teleport_trains();
        }
        self.attach_movers(entities);
        self.elevator_calls = self.find_elevator_calls();
        self.door_groups = link_doors(&mut self.movers);
        self.disable_targets(entities);
        if self.revision().linked_doors_share_messages() {
            share_door_messages(&mut self.movers, &self.door_groups);
        }
    }

    fn add_light(&mut self, entity: &Entity) -> Option<TargetRef> {
        let style = entity.number("style").filter(|_| entity.class().starts_with("light"))? as LightStyle;
        // Lights that share a style switch as one, so only the first listens.
        let is_first = style >= FIRST_SWITCHED_STYLE && !self.lights.contains_key(&style);
        is_first.then(|| {
            self.lights.insert(style, entity.has_flag(LIGHT_STARTS_OFF));
            TargetRef::Light(style)
        })
    }

    fn add_entity(&mut self, entity: &Entity, index: u32, point_targets: &PointTargets) {
        if self.spawned.len() == MAX_SPAWNED {
            return self.warn_of_limit(entity, MAX_SPAWNED, "movers, triggers, traps, items and machines");
        }
        let first_output = self.target_table.next_output();
        let hack = MapHack::read(entity, &self.rules).ok().flatten();
        let target_ref = match &hack {
            Some(hack) => self.add_hack(entity, &hack.action, point_targets),
            None => self.add_def(entity, point_targets),
        };
        let Some(target_ref) = target_ref else { return };
        self.target_table.add_named(entity, target_ref);
        let outputs = self.target_table.outputs_from(first_output);
        let mut first_use = hack.and_then(|hack| hack.timer);
        match target_ref {
            TargetRef::Trigger(trigger) => {
                let def = &mut self.triggers[trigger];
                def.entity = index;
                match def.effect {
                    TriggerEffect::Timer(counter) => first_use = counter.starts_on.then_some(0.0),
                    TriggerEffect::RandomTimer { .. } => first_use = Some(0.0),
                    _ => {}
                }
            }
            TargetRef::Mover(index) if self.movers[index].is_toggled_wall() => {
                self.movers[index].output = Some(self.target_table.add_timer(target_ref, 0.0));
            }
            _ => {}
        }
        let timer = first_use.map(|seconds| self.target_table.add_timer(target_ref, seconds));
        self.spawned.push(SpawnedEntity { entity: index, target_ref, outputs, timer });
    }

    fn add_hack(&mut self, entity: &Entity, action: &HackAction, point_targets: &PointTargets) -> Option<TargetRef> {
        match *action {
            HackAction::ActAs(class) => self.add_def(&with_class(entity, class), point_targets),
            HackAction::Become(class) => {
                let target_ref = self.add_def(&with_class(entity, class), point_targets)?;
                self.make_dormant(target_ref);
                Some(target_ref)
            }
            HackAction::Explode(attack) => {
                Some(TargetRef::Trigger(append(&mut self.triggers, TriggerDef::explosion(attack, entity.origin()))))
            }
        }
    }

    fn make_dormant(&mut self, target_ref: TargetRef) {
        match target_ref {
            TargetRef::Mover(index) => self.movers[index].is_dormant = true,
            TargetRef::Trigger(index) => self.triggers[index].is_dormant = true,
            TargetRef::Thing(index) => self.things[index].is_dormant = true,
            TargetRef::Machine(id) => self.machines[id.index()].is_absent = true,
            TargetRef::Trap(_) | TargetRef::TeleportTrain(_) | TargetRef::Light(_) => {}
        }
    }

    fn add_def(&mut self, entity: &Entity, point_targets: &PointTargets) -> Option<TargetRef> {
        if self.rules.lacks_room_for(entity) {
            self.warn_of_limit(entity, MachineKind::MAX_ROWS, "rows of a table, with one for each set of overrides");
        }
        let level = &self.level;
        let rules = &self.rules;
        let target_table = &mut self.target_table;
        Some(match rules.row_for_entity(entity) {
            Some(SpawnRow::Machine(kind)) => self.add_machine(entity, Some(kind), point_targets)?,
            None if has_stand_in(entity.class(), level) => self.add_machine(entity, None, point_targets)?,
            Some(SpawnRow::Item(kind)) => {
                let key = if rules[kind].key.is_none() { self.key_names.named_by(entity) } else { Default::default() };
                TargetRef::Thing(append(
                    &mut self.things,
                    ThingDef { key, ..ThingDef::item(entity, kind, rules, target_table) },
                ))
            }
            Some(SpawnRow::Prop(kind)) => {
                TargetRef::Thing(append(&mut self.things, ThingDef::prop(entity, kind, rules, target_table)?))
            }
            Some(SpawnRow::Trap(kind)) => {
                TargetRef::Trap(append(&mut self.traps, TrapDef::read(entity, kind, level, rules)))
            }
            None if entity.class() == "misc_teleporttrain" => TargetRef::TeleportTrain(append(
                &mut self.teleport_trains,
                TeleportTrainDef::read(entity, point_targets)?,
            )),
            None => self.add_mover_or_trigger(entity, point_targets)?,
        })
    }

    fn add_mover_or_trigger(&mut self, entity: &Entity, point_targets: &PointTargets) -> Option<TargetRef> {
        let context = &mut SpawnContext {
            level: &self.level,
            rules: &self.rules,
            settings: self.settings,
            point_targets,
            key_names: &self.key_names,
            target_table: &mut self.target_table,
            warnings: &mut self.warnings,
        };
        if let Some(def) = scripts::read(entity, context) {
            return Some(TargetRef::Trigger(append(&mut self.triggers, def)));
        }
        if let Some(def) = MoverDef::read(entity, context) {
            return Some(TargetRef::Mover(append(&mut self.movers, def)));
        }
        let readers = [TriggerDef::read, logic_classes::read, atmosphere_classes::read];
        let def = readers.into_iter().find_map(|read| read(entity, context))?;
        let def = TriggerDef { is_dormant: def.is_dormant || waits_for_use(entity), ..def };
        Some(TargetRef::Trigger(append(&mut self.triggers, def)))
    }

    /// Disables the targets of each `target_setstate` that asks for that.
    fn disable_targets(&mut self, entities: &[Entity]) {
        let asks = |entity: &Entity| entity.class() == "target_setstate" && entity.has_flag(TARGETS_START_DISABLED);
        let outputs = self.spawned.iter().filter(|it| asks(&entities[it.entity as usize])).flat_map(|it| &it.outputs);
        let targets: BTreeSet<TargetRef> = outputs.flat_map(|&output| self.target_table.used_by(output)).collect();
        for target_ref in targets {
            match target_ref {
                TargetRef::Trigger(index) => self.triggers[index].starts_disabled = true,
                TargetRef::Mover(index) => {
                    for linked in self.moving_together(index).collect::<Vec<_>>() {
                        self.movers[linked].starts_disabled = true;
                    }
                }
                _ => {}
            }
        }
    }

    /// Adds a machine of `kind` or, with none, a stand-in.
    fn add_machine(
        &mut self,
        entity: &Entity,
        kind: Option<MachineKind>,
        point_targets: &PointTargets,
    ) -> Option<TargetRef> {
        if !self.settings.monsters || self.settings.mode == Mode::Deathmatch {
            return None;
        }
        if self.machines.len() == MAX_MACHINES {
            self.warn_of_limit(entity, MAX_MACHINES, "machines");
            return None;
        }
        let kind = kind.or_else(|| stand_in(entity, &self.level, &self.rules))?;
        let def = MachineDef::read(entity, kind, &self.rules[kind], point_targets, &mut self.target_table);
        Some(TargetRef::Machine(MachineId(append(&mut self.machines, def) as u32)))
    }

    /// Makes each teleporter that targets a teleport train follow it.
    fn link_teleport_trains(&mut self) {
        for def in &mut self.triggers {
            if let (TriggerEffect::Teleport { train, .. }, Some(output)) = (&mut def.effect, def.output) {
                *train = self.target_table.used_by(output).find_map(|target_ref| match target_ref {
                    TargetRef::TeleportTrain(index) => Some(index),
                    _ => None,
                });
            }
        }
    }

    pub(super) fn warn_of_limit(&mut self, entity: &Entity, limit: usize, what: &str) {
        let text = format!("a level may have {limit} {what}; any from here on are left out");
        if self.warnings.iter().rev().all(|warning| warning.text != text) {
            self.warnings.push(Warning { line: entity.line, text });
        }
    }
}

/// Appends `def` to `list`, and returns its index.
fn append<T>(list: &mut Vec<T>, def: T) -> usize {
    list.push(def);
    list.len() - 1
}
