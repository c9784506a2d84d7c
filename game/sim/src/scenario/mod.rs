//! The Scenario: everything that is constant through one game. That is the level, the rules, the settings, and the
//! entities parsed into spawn definitions.

mod bounds_index;
mod counter_def;
mod machine_def;
mod map_hack;
mod mover_def;
mod settings;
mod sounds_key;
mod spawn_points;
mod spawning;
mod stand_in;
mod target_table;
mod teleport_train_def;
mod thing_def;
mod trap_def;
mod trigger_def;
mod warnings;

use std::collections::BTreeMap;
use std::sync::Arc;

use bounds_index::BoundsIndex;
pub(crate) use bounds_index::model_touches;
pub(crate) use counter_def::CounterDef;
use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{BrushModelId, LightStyle, MoverCondition};
use halfspace_engine::level::{Entity, Ladder, PlayableLevel, Revision};
pub(crate) use machine_def::{MAX_MACHINES, MachineDef, ORIGIN_HEIGHT, feet_of};
pub use map_hack::map_hack_class;
use mover_def::DoorGroup;
pub(crate) use mover_def::{Door, MoverClass, MoverDef, TOUCH_MARGIN};
pub use settings::Settings;
pub(crate) use spawn_points::{ORIGIN_TO_CENTRE, PlayerStarts, SpawnPoint};
pub(crate) use target_table::{OutputId, TargetRef, sanitise_message};
use target_table::{PointTargets, TargetTable};
pub(crate) use teleport_train_def::TeleportTrainDef;
pub(crate) use thing_def::{PLACED_PICKUP_BOX, ThingClass, ThingDef};
pub(crate) use trap_def::TrapDef;
pub(crate) use trigger_def::{TELEPORT_ARMED_SECONDS, TriggerDef, TriggerEffect};
pub use warnings::Warning;
use warnings::{gravity_warning, left_out_warnings, map_hack_warnings};

use crate::classes::classes;
use crate::revision::LaterAdditions;
use crate::rules::Rules;

/// Quake's lightning strikes only between the doors that target this, when all of them are open.
const ELECTRODES: &str = "lightning";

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
    /// The indices of the triggers that act on machines that stand still.
    pub(crate) machine_fields: Vec<usize>,
    /// The indices of the triggers that are a `func_counter`.
    pub(crate) counters: Vec<usize>,
    pub(crate) teleport_trains: Vec<TeleportTrainDef>,
    ladders: Vec<Ladder>,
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
    ladder_index: BoundsIndex,
    pub(crate) total_secrets: u32,
}

impl Scenario {
    /// Parses the entities of `level` that `settings` include and that exist in the level's revision.
    pub fn new(level: &PlayableLevel, rules: Arc<Rules>, settings: Settings) -> Self {
        // Describing the classes takes time, and the latest revision leaves nothing out.
        let classes = if level.revision() == Revision::LATEST { Vec::new() } else { classes(&rules) };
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
            machine_fields: Vec::new(),
            counters: Vec::new(),
            teleport_trains: Vec::new(),
            ladders: Vec::new(),
            traps: Vec::new(),
            things: Vec::new(),
            lights: BTreeMap::new(),
            target_table: TargetTable::default(),
            spawned: Vec::new(),
            mover_index: BoundsIndex::default(),
            door_index: BoundsIndex::default(),
            trigger_index: BoundsIndex::default(),
            ladder_index: BoundsIndex::default(),
            total_secrets: 0,
        };
        scenario.warnings.extend(all_entities.first().and_then(|world| gravity_warning(world, level)));
        scenario.warnings.extend(map_hack_warnings(&all_entities, &scenario.rules));
        scenario.spawn(&all_entities, &PointTargets::new(&entities), &later);
        let triggers = scenario.triggers.iter().enumerate();
        scenario.machine_fields = triggers.filter(|(_, def)| def.acts_on_still_machines()).map(|(at, _)| at).collect();
        scenario.mover_index = BoundsIndex::new(scenario.movers.iter().map(|def| Some(def.range())));
        scenario.door_index = BoundsIndex::new(scenario.door_groups.iter().map(|group| group.field));
        scenario.trigger_index =
            BoundsIndex::new(scenario.triggers.iter().map(|def| Some(def.bounds(level)?.grown(def.margin))));
        scenario.ladder_index = BoundsIndex::new(scenario.ladders.iter().map(|ladder| Some(ladder.bounds)));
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

    /// One for each class or key that is left out or replaced, and for each limit that the level is over.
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
            (def.wait.is_some() && !def.is_dormant && self.touches(def.model?, bounds)).then_some(velocity)
        })
    }

    /// The ladders that this game has.
    pub fn ladders(&self) -> &[Ladder] {
        &self.ladders
    }

    pub(crate) fn ladders_touching(&self, bounds: Bounds) -> impl Iterator<Item = Ladder> {
        self.ladder_index.touching(bounds).into_iter().map(|index| self.ladders[index])
    }

    /// Whether the condition is that a door be out of the way, and that door opens for anybody who comes near.
    pub(crate) fn opens_when_approached(&self, condition: MoverCondition) -> bool {
        let class = self.mover_of(condition.entity as usize).map(|index| self.movers[index].class);
        let is_automatic =
            matches!(class, Some(MoverClass::Door(door)) if self.door_groups[door.group].field.is_some());
        is_automatic && !condition.is_at_stop && condition.stop == 0
    }

    /// The indices of the doors that must be open for lightning to strike.
    pub(crate) fn electrodes(&self) -> impl Iterator<Item = usize> {
        let entities = self.level().entities().iter().enumerate();
        let electrodes = entities.filter(|(_, entity)| entity.get("target") == Some(ELECTRODES));
        let movers = electrodes.filter_map(|(entity, _)| self.mover_of(entity));
        movers.filter(|&index| matches!(self.movers[index].class, MoverClass::Door(_)))
    }

    /// The index of the mover that the level's entity became.
    pub(crate) fn mover_of(&self, entity: usize) -> Option<usize> {
        let model = self.level().entities().get(entity)?.model?;
        // Movers and models are both in the map's order.
        self.movers.binary_search_by_key(&model, |def| def.model).ok()
    }
}

/// A map entity that was spawned: its index in the level, what it became, and its outputs.
#[derive(Clone, Debug)]
pub(crate) struct SpawnedEntity {
    pub(crate) entity: u32,
    pub(crate) target_ref: TargetRef,
    /// Only a boss has more than one.
    pub(crate) outputs: Vec<OutputId>,
    /// The output that uses it, which is fired as the level starts.
    pub(crate) timer: Option<OutputId>,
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

    fn scenario(revision: Revision, entities: &[&str]) -> Scenario {
        let level = level(revision, &[&["classname=path_corner, targetname=corner"], entities].concat());
        Scenario::new(&level, Rules::built_in_at(revision), Settings::default())
    }

    fn first_hash(revision: Revision, entities: &[&str]) -> u64 {
        World::new(&scenario(revision, entities)).hash()
    }

    const NEW_CLASS: &str = "classname=misc_teleporttrain, target=corner";
    const NEW_KEY: &str = "classname=info_notnull, use=SUB_UseTargets";
    const WITHOUT_NEW_KEY: &str = "classname=info_notnull";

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
            let scenario = scenario(revision, &[NEW_CLASS, NEW_KEY, NEW_CLASS, NEW_KEY]);
            scenario.warnings.into_iter().map(|warning| warning.text).collect::<Vec<_>>()
        };
        let expected = [
            "the class `misc_teleporttrain` needs revision 2, and is left out",
            "the key `use` of `info_notnull` needs revision 2, and is left out",
        ];
        assert_eq!(warnings(Revision::R1), expected);
        assert!(warnings(Revision::R2).is_empty());
    }
}
