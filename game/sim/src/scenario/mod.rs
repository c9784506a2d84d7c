//! The Scenario: everything that is constant through one game. That is the level, the rules, the settings, and the
//! entities parsed into spawn definitions.

mod bounds_index;
mod machine_def;
mod mover_def;
mod settings;
mod spawn_points;
mod target_table;
mod thing_def;
mod trap_def;
mod trigger_def;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bounds_index::BoundsIndex;
pub(crate) use bounds_index::model_touches;
use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{BrushModelId, FIRST_SWITCHED_STYLE, LightStyle, MoverCondition};
use halfspace_engine::level::{Entity, PlayableLevel, Revision};
pub(crate) use machine_def::{MAX_MACHINES, MachineDef, ORIGIN_HEIGHT, feet_of};
pub(crate) use mover_def::{Door, MoverClass, MoverDef, TOUCH_MARGIN};
use mover_def::{DoorGroup, link_doors};
pub use settings::Settings;
pub(crate) use spawn_points::{PlayerStarts, SpawnPoint};
pub(crate) use target_table::{OutputId, TargetRef, sanitise_message};
use target_table::{PointTargets, TargetTable};
pub(crate) use thing_def::{ThingClass, ThingDef};
pub(crate) use trap_def::TrapDef;
pub(crate) use trigger_def::{TriggerDef, TriggerEffect};

use crate::classes::{ClassInfo, classes, is_built_in_class};
use crate::protocol::{MachineId, Mode};
use crate::revision::LaterAdditions;
use crate::rules::{Rules, SpawnRow, spawnflags};

/// The most entities that take part in a game. The largest community maps have a few thousand, and some of the work on
/// them grows with the square of their number.
const MAX_SPAWNED: usize = 16_384;
const LIGHT_STARTS_OFF: u32 = 1;

/// Something in a level that the game leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The line of the map.
    pub line: u32,
    /// What is left out, and why.
    pub text: String,
}

/// A level, ready to be played. The game depends on the level's geometry, entities and navigation, and never on its
/// lighting. The PVS only skips sight tests that would fail.
#[derive(Clone, Debug)]
pub struct Scenario {
    level: PlayableLevel,
    rules: Arc<Rules>,
    settings: Settings,
    warnings: Vec<Warning>,
    pub(crate) starts: PlayerStarts,
    pub(crate) machines: Vec<MachineDef>,
    pub(crate) movers: Vec<MoverDef>,
    /// Each set of doors that move together.
    pub(crate) door_groups: Vec<DoorGroup>,
    pub(crate) triggers: Vec<TriggerDef>,
    pub(crate) traps: Vec<TrapDef>,
    /// A placed thing's id is its index here.
    pub(crate) things: Vec<ThingDef>,
    /// Each switched light style, and whether it starts off.
    pub(crate) lights: BTreeMap<LightStyle, bool>,
    pub(crate) target_table: TargetTable,
    pub(crate) spawned: Vec<SpawnedEntity>,
    /// Spatial indices of each mover's whole range, each door group's trigger field, and each trigger's volume.
    pub(crate) mover_index: BoundsIndex,
    pub(crate) door_index: BoundsIndex,
    pub(crate) trigger_index: BoundsIndex,
    pub(crate) total_secrets: u32,
}

impl Scenario {
    /// Parses the entities of `level` that `settings` include and that exist in the level's revision.
    pub fn new(level: &PlayableLevel, rules: Arc<Rules>, settings: Settings) -> Self {
        // Describing the classes takes time, and the latest revision leaves nothing out.
        let classes = if level.revision() == Revision::LATEST { Vec::new() } else { classes(&rules) };
        Self::with_classes(level, rules, settings, &classes)
    }

    fn with_classes(level: &PlayableLevel, rules: Arc<Rules>, settings: Settings, classes: &[ClassInfo]) -> Self {
        let mut later = LaterAdditions::new(level.revision());
        for class in classes {
            later.declare(&class.name, class.since, class.keys.iter().map(|key| (key.name, key.since)));
        }
        let all_entities = later.strip_keys(level.entities());
        let entities: Vec<&Entity> = all_entities.iter().filter(|entity| settings.includes(entity)).collect();
        let mut scenario = Self {
            level: level.clone(),
            warnings: left_out_warnings(level, &rules, &later),
            rules,
            settings,
            starts: PlayerStarts::read(&entities, settings.mode),
            machines: Vec::new(),
            movers: Vec::new(),
            door_groups: Vec::new(),
            triggers: Vec::new(),
            traps: Vec::new(),
            things: Vec::new(),
            lights: BTreeMap::new(),
            target_table: TargetTable::default(),
            spawned: Vec::new(),
            mover_index: BoundsIndex::default(),
            door_index: BoundsIndex::default(),
            trigger_index: BoundsIndex::default(),
            total_secrets: 0,
        };
        let point_targets = PointTargets::new(&entities);
        for (entity, index) in all_entities.iter().zip(0..).filter(|(entity, _)| settings.includes(entity)) {
            let light = scenario.add_light(entity);
            let output = scenario.target_table.next_output();
            let target_ref = settings.entities.then(|| scenario.add(entity, &point_targets, &later)).flatten();
            for target_ref in light.into_iter().chain(target_ref) {
                scenario.target_table.add_named(entity, target_ref);
            }
            let outputs = scenario.target_table.outputs_from(output);
            scenario.spawned.extend(target_ref.map(|target_ref| SpawnedEntity { entity: index, target_ref, outputs }));
        }
        scenario.door_groups = link_doors(&mut scenario.movers);
        scenario.mover_index = BoundsIndex::new(scenario.movers.iter().map(|def| Some(def.range())));
        scenario.door_index = BoundsIndex::new(scenario.door_groups.iter().map(|group| group.field));
        scenario.trigger_index = BoundsIndex::new(scenario.triggers.iter().map(|def| def.bounds(level)));
        scenario.total_secrets = scenario.triggers.iter().filter(|def| def.is_secret()).count() as u32;
        scenario
    }

    /// The level.
    pub fn level(&self) -> &PlayableLevel {
        &self.level
    }

    /// The revision that the game is played under, which is its level's.
    pub fn revision(&self) -> Revision {
        self.level.revision()
    }

    /// The rule tables.
    pub fn rules(&self) -> &Arc<Rules> {
        &self.rules
    }

    /// The settings.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// One for each class or key that is left out, and for each limit that the level is over.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether any brush of `model`, where it was built, touches `region`.
    pub(crate) fn touches(&self, model: BrushModelId, region: Bounds) -> bool {
        model_touches(self.level.geometry(), model, region)
    }

    /// The velocity that a permanent `trigger_push` gives a player in `bounds`. Prediction uses it.
    pub(crate) fn permanent_push(&self, bounds: Bounds) -> Option<DVec3> {
        self.trigger_index.touching(bounds).into_iter().rev().find_map(|index| {
            let def = &self.triggers[index];
            let TriggerEffect::Push(velocity) = def.effect else { return None };
            (def.wait.is_some() && self.touches(def.model?, bounds)).then_some(velocity)
        })
    }

    /// Whether the condition is that a door be out of the way, and that door opens for anybody who comes near.
    pub(crate) fn opens_when_approached(&self, condition: MoverCondition) -> bool {
        let class = self.mover_of(condition.entity as usize).map(|index| self.movers[index].class);
        let is_automatic =
            matches!(class, Some(MoverClass::Door(door)) if self.door_groups[door.group].field.is_some());
        is_automatic && !condition.is_at_stop && condition.stop == 0
    }

    /// The index of the mover that the level's entity became.
    pub(crate) fn mover_of(&self, entity: usize) -> Option<usize> {
        let model = self.level().entities().get(entity)?.model?;
        // Movers and models are both in the map's order.
        self.movers.binary_search_by_key(&model, |def| def.model).ok()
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

    fn add(&mut self, entity: &Entity, point_targets: &PointTargets, later: &LaterAdditions) -> Option<TargetRef> {
        if self.spawned.len() == MAX_SPAWNED {
            self.warn_of_limit(entity, MAX_SPAWNED, "movers, triggers, traps, items and machines");
            return None;
        }
        let level = &self.level;
        let rules = &self.rules;
        let target_table = &mut self.target_table;
        let mode = self.settings.mode;
        Some(match rules.row_for_class(entity.class(), spawnflags(entity)) {
            Some(SpawnRow::Machine(_)) if !self.settings.monsters || mode == Mode::Deathmatch => return None,
            Some(SpawnRow::Machine(_)) if self.machines.len() == MAX_MACHINES => {
                self.warn_of_limit(entity, MAX_MACHINES, "machines");
                return None;
            }
            Some(SpawnRow::Machine(kind)) => {
                let index = append(
                    &mut self.machines,
                    MachineDef::read(entity, kind, &rules[kind], point_targets, target_table),
                );
                TargetRef::Machine(MachineId(index as u32))
            }
            Some(SpawnRow::Item(kind)) => {
                TargetRef::Thing(append(&mut self.things, ThingDef::item(entity, kind, rules, target_table)))
            }
            Some(SpawnRow::Prop(kind)) => {
                TargetRef::Thing(append(&mut self.things, ThingDef::prop(entity, kind, rules, target_table)?))
            }
            Some(SpawnRow::Trap(kind)) => {
                TargetRef::Trap(append(&mut self.traps, TrapDef::read(entity, kind, level, rules)))
            }
            None if later.class(entity.class()).is_some() => return None,
            None => match MoverDef::read(entity, level.geometry(), point_targets, target_table) {
                Some(def) => TargetRef::Mover(append(&mut self.movers, def)),
                None => TargetRef::Trigger(append(
                    &mut self.triggers,
                    TriggerDef::read(entity, point_targets, target_table, mode)?,
                )),
            },
        })
    }

    fn warn_of_limit(&mut self, entity: &Entity, limit: usize, what: &str) {
        let text = format!("a level may have {limit} {what}; any from here on are left out");
        if self.warnings.iter().rev().all(|warning| warning.text != text) {
            self.warnings.push(Warning { line: entity.line, text });
        }
    }
}

/// A map entity that was spawned: its index in the level, what it became, and its outputs.
#[derive(Clone, Debug)]
pub(crate) struct SpawnedEntity {
    pub(crate) entity: u32,
    pub(crate) target_ref: TargetRef,
    /// Only a boss has more than one.
    pub(crate) outputs: Vec<OutputId>,
}

/// Appends `def` to `list`, and returns its index.
fn append<T>(list: &mut Vec<T>, def: T) -> usize {
    list.push(def);
    list.len() - 1
}

/// One warning for each class, and each key of a class, that is unknown or later than the level's revision.
fn left_out_warnings(level: &PlayableLevel, rules: &Rules, later: &LaterAdditions) -> Vec<Warning> {
    let mut seen_classes = BTreeSet::new();
    let mut seen_keys = BTreeSet::new();
    let mut warnings = Vec::new();
    for entity in level.entities() {
        let class = entity.class();
        let mut warn = |why: String| warnings.push(Warning { line: entity.line, text: why + ", and is left out" });
        if seen_classes.insert(class) && rules.row_for_class(class, u32::MAX).is_none() {
            if let Some(since) = later.class(class) {
                warn(format!("the class `{class}` needs revision {since}"));
            } else if !is_built_in_class(class) {
                warn(format!("the class `{}` is unknown", sanitise_message(class)));
            }
        }
        for (key, _) in &entity.pairs {
            if let Some(since) = later.key(class, key).filter(|_| seen_keys.insert((class, key))) {
                warn(format!("the key `{key}` of `{class}` needs revision {since}"));
            }
        }
    }
    warnings
}

#[cfg(test)]
mod tests {
    use halfspace_engine::level::Level;

    use super::*;
    use crate::World;

    /// A level with more entities, each written as "key=value" pairs separated by commas.
    fn level(revision: Revision, entities: &[&str]) -> PlayableLevel {
        let level = Level::from_bytes(include_bytes!("../../../../tests/version-1/sampler.level")).unwrap();
        let mut source = level.source().clone();
        source.revision = revision;
        let mut geometry = level.geometry().clone();
        for pairs in entities {
            let pairs = pairs.split(", ").map(|pair| pair.split_once('=').unwrap());
            geometry.entities.push(Entity::new(1, pairs.map(|(key, value)| (key.into(), value.into())).collect()));
        }
        let extended = Level::new(source, geometry, level.bevels().clone()).unwrap();
        extended.with_navigation(level.navigation().unwrap().clone()).unwrap().try_into().unwrap()
    }

    /// The Scenario of `level`, as if revision 2 had added `trigger_counter` and the `wait` of every shooter.
    fn with_additions(level: &PlayableLevel) -> Scenario {
        let rules = Rules::built_in();
        let mut classes = classes(&rules);
        for class in &mut classes {
            if class.name == "trigger_counter" {
                class.since = Revision::R2;
            }
            for key in class.keys.iter_mut().filter(|key| key.name == "wait" && class.name.starts_with("trap_")) {
                key.since = Revision::R2;
            }
        }
        Scenario::with_classes(level, rules, Settings::default(), &classes)
    }

    fn first_hash(revision: Revision, entities: &[&str]) -> u64 {
        World::new(&with_additions(&level(revision, entities))).hash()
    }

    const NEW_CLASS: &str = "classname=trigger_counter";
    const NEW_KEY: &str = "classname=trap_shooter, wait=5";
    const WITHOUT_NEW_KEY: &str = "classname=trap_shooter";

    #[test]
    fn a_new_class_spawns_only_from_its_revision_on() {
        assert_eq!(first_hash(Revision::R1, &[NEW_CLASS]), first_hash(Revision::R1, &[]));
        assert_ne!(first_hash(Revision::R2, &[NEW_CLASS]), first_hash(Revision::R2, &[]));
    }

    #[test]
    fn a_new_key_is_read_only_from_its_revision_on() {
        assert_eq!(first_hash(Revision::R1, &[NEW_KEY]), first_hash(Revision::R1, &[WITHOUT_NEW_KEY]));
        assert_ne!(first_hash(Revision::R2, &[NEW_KEY]), first_hash(Revision::R2, &[WITHOUT_NEW_KEY]));
    }

    #[test]
    fn each_class_and_key_that_is_left_out_gets_one_warning() {
        let warnings = |revision| {
            let scenario = with_additions(&level(revision, &[NEW_CLASS, NEW_KEY, NEW_CLASS, NEW_KEY]));
            scenario.warnings.into_iter().map(|warning| warning.text).collect::<Vec<_>>()
        };
        let expected = [
            "the class `trigger_counter` needs revision 2, and is left out",
            "the key `wait` of `trap_shooter` needs revision 2, and is left out",
        ];
        assert_eq!(warnings(Revision::R1), expected);
        assert!(warnings(Revision::R2).is_empty());
    }
}
