//! Spawning: turns each entity of a level into a spawn definition, and links those that refer to each other.

use halfspace_engine::level::parts::{FIRST_SWITCHED_STYLE, LightStyle};
use halfspace_engine::level::{Entity, Ladder};

use super::machine_def::{MAX_MACHINES, MachineDef};
use super::map_hack::{HackAction, MapHack, with_class};
use super::mover_def::{MoverDef, link_doors, share_door_messages};
use super::stand_in::{has_stand_in, stand_in};
use super::target_table::{PointTargets, TargetRef};
use super::teleport_train_def::TeleportTrainDef;
use super::thing_def::ThingDef;
use super::trap_def::TrapDef;
use super::trigger_def::{TriggerDef, TriggerEffect};
use super::warnings::Warning;
use super::{Scenario, SpawnedEntity};
use crate::protocol::{MachineId, MachineKind, Mode};
use crate::revision::{LaterAdditions, RevisionQuestions};
use crate::rules::{SpawnRow, spawnflags};

/// The most entities that take part in a game. The largest community maps have a few thousand, and some of the work on
/// them grows with the square of their number.
const MAX_SPAWNED: usize = 16_384;
const LIGHT_STARTS_OFF: u32 = 1;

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
        self.door_groups = link_doors(&mut self.movers);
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
            TargetRef::Trigger(index) => {
                if let TriggerEffect::Counter(counter) = self.triggers[index].effect {
                    self.counters.push(index);
                    first_use = counter.starts_on.then_some(0.0);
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
        let level = &self.level;
        let rules = &self.rules;
        let target_table = &mut self.target_table;
        let mode = self.settings.mode;
        Some(match rules.row_for_class(entity.class(), spawnflags(entity)) {
            Some(SpawnRow::Machine(kind)) => self.add_machine(entity, Some(kind), point_targets)?,
            None if has_stand_in(entity.class(), level) => self.add_machine(entity, None, point_targets)?,
            Some(SpawnRow::Item(kind)) => {
                TargetRef::Thing(append(&mut self.things, ThingDef::item(entity, kind, rules, target_table)))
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
            None => match MoverDef::read(entity, level, point_targets, target_table) {
                Some(def) => TargetRef::Mover(append(&mut self.movers, def)),
                None => TargetRef::Trigger(append(
                    &mut self.triggers,
                    TriggerDef::read(entity, point_targets, target_table, mode, level.revision())?,
                )),
            },
        })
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

    fn warn_of_limit(&mut self, entity: &Entity, limit: usize, what: &str) {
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
