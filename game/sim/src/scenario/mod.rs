//! The Scenario: everything that is constant through one game. That is the level, the rules, the settings, and the
//! entities parsed into spawn definitions.

mod atmosphere_classes;
mod attachments;
mod bounds_index;
mod counter_def;
mod cutscene_def;
mod door_groups;
mod elevator_calls;
mod filter_def;
mod fog_def;
mod goods;
mod key_names;
mod level_state;
mod logic_classes;
mod machine_def;
mod map_hack;
mod mover_classes;
mod mover_def;
mod placed;
mod scripts;
mod settings;
mod sounds_key;
mod spawn_context;
mod spawn_points;
mod spawner_def;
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
pub(crate) use cutscene_def::CutsceneDef;
use door_groups::DoorGroup;
pub use elevator_calls::ElevatorCall;
pub(crate) use filter_def::{Field, FilterDef, FilterTest};
pub(crate) use fog_def::{FogDef, level_fog};
pub(crate) use goods::Goods;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::{BrushModelId, LightStyle, MoverCondition};
use halfspace_engine::level::{Entity, Ladder, PlayableLevel, Revision};
pub use key_names::{KeyNames, KeySet};
pub(crate) use key_names::{MAX_NAMED_KEYS, is_key_name};
pub(crate) use level_state::LevelState;
pub(crate) use machine_def::{MAX_MACHINES, MachineDef, ORIGIN_HEIGHT, feet_of};
pub use map_hack::map_hack_class;
pub(crate) use mover_def::{Door, Matter, MoverClass, MoverDef, TOUCH_MARGIN, Turning};
pub use placed::{Placed, PlacedKind};
pub use settings::Settings;
pub(crate) use spawn_points::{ORIGIN_TO_CENTRE, PlayerStarts, SpawnPoint};
pub(crate) use spawner_def::SpawnerDef;
pub(crate) use target_table::{OutputId, Switch, TargetAction, TargetRef, sanitise_message};
use target_table::{PointTargets, TargetTable};
pub(crate) use teleport_train_def::TeleportTrainDef;
pub(crate) use thing_def::{PLACED_PICKUP_BOX, ThingClass, ThingDef};
pub(crate) use trap_def::TrapDef;
pub(crate) use trigger_def::{Presentation, TELEPORT_ARMED_SECONDS, TriggerDef, TriggerEffect};
pub use warnings::Warning;
use warnings::{gravity_warning, left_out_warnings, map_hack_warnings};

use crate::classes::classes;
use crate::protocol::ScriptKind;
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
    /// The indices of the triggers that fire at times of their own, and of those that a Snapshot may list.
    pub(crate) timers: Vec<usize>,
    pub(crate) switches: Vec<usize>,
    has_gravity_triggers: bool,
    /// The indices of the movers that are liquid.
    liquids: Vec<usize>,
    /// By the output that calls, and the index of the elevator.
    pub(crate) elevator_calls: BTreeMap<(OutputId, usize), ElevatorCall>,
    key_names: KeyNames,
    hub: Option<String>,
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
    /// The scripts of the whole game.
    pub(crate) game_scripts: Vec<ScriptKind>,
    /// The indices of the triggers that are entities of scripts.
    pub(crate) scripted: Vec<usize>,
    /// Whether deaths change frags in deathmatch.
    pub(crate) counts_frags: bool,
}

impl Scenario {
    /// Parses the entities of `level` that `settings` include and that exist in the level's revision.
    pub fn new(level: &PlayableLevel, rules: Arc<Rules>, settings: Settings) -> Self {
        let rules = rules.for_level(level);
        // Describing the classes takes time, and the latest revision leaves nothing out.
        let classes = if level.revision() == Revision::LATEST { Vec::new() } else { classes(&rules) };
        let mut later = LaterAdditions::new(level.revision());
        for class in classes {
            later.declare(&class.name, class.since, class.keys.iter().map(|key| (key.name, key.since)));
        }
        let all_entities = later.strip_keys(level.entities());
        let entities: Vec<&Entity> = all_entities.iter().filter(|entity| settings.includes(entity)).collect();
        let (key_names, excess_key) = KeyNames::read(&entities);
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
            timers: Vec::new(),
            switches: Vec::new(),
            has_gravity_triggers: false,
            liquids: Vec::new(),
            elevator_calls: BTreeMap::new(),
            key_names,
            hub: all_entities.first().and_then(|world| world.get("hub")).map(String::from),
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
            game_scripts: Vec::new(),
            scripted: Vec::new(),
            counts_frags: true,
        };
        scenario.warnings.extend(all_entities.first().and_then(|world| gravity_warning(world, level)));
        scenario.warnings.extend(map_hack_warnings(&all_entities, &scenario.rules));
        if let Some(entity) = excess_key {
            scenario.warn_of_limit(entity, MAX_NAMED_KEYS, "names of keys");
        }
        let point_targets =
            PointTargets::new((0..).zip(all_entities.iter()).filter(|(_, entity)| settings.includes(entity)));
        scenario.spawn(&all_entities, &point_targets, &later);
        scenario.find_game_scripts(&all_entities);
        scenario.build_indices();
        scenario
    }

    fn build_indices(&mut self) {
        let triggers_that =
            |holds: fn(&TriggerDef) -> bool| (0..self.triggers.len()).filter(|&at| holds(&self.triggers[at])).collect();
        self.machine_fields = triggers_that(TriggerDef::acts_on_still_machines);
        self.timers = triggers_that(TriggerDef::has_timer);
        self.scripted = triggers_that(|def| matches!(def.effect, TriggerEffect::Script(_)));
        self.switches = triggers_that(|def| def.moves_players() || def.presentation.is_some());
        self.has_gravity_triggers = self
            .triggers
            .iter()
            .any(|def| matches!(def.effect, TriggerEffect::GravityZone(_) | TriggerEffect::SetGravity(_)));
        self.liquids = (0..self.movers.len()).filter(|&at| self.movers[at].matter == Matter::Liquid).collect();
        self.total_secrets = self.triggers.iter().filter(|def| def.is_secret()).count() as u32;

        let movers = self.movers.iter().enumerate();
        self.mover_index = BoundsIndex::new(movers.map(|(at, def)| Some(self.carried_range(at, def.range()))));
        self.door_index = BoundsIndex::new(
            self.door_groups.iter().map(|group| Some(self.carried_range(group.doors[0], group.field?))),
        );
        self.trigger_index =
            BoundsIndex::new(self.triggers.iter().map(|def| Some(def.bounds(&self.level)?.grown(def.margin))));
        self.ladder_index = BoundsIndex::new(self.ladders.iter().map(|ladder| Some(ladder.bounds)));
    }

    /// The level.
    pub fn level(&self) -> &PlayableLevel {
        &self.level
    }

    /// The revision that the game is played under, which is its level's.
    pub fn revision(&self) -> Revision {
        self.level.revision()
    }

    /// The rule tables, with the rows that the level's entities add.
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
        model_touches(self.level.geometry(), model, &Pose::IDENTITY, region)
    }

    /// The name of the hub that the level is part of.
    pub fn hub(&self) -> Option<&str> {
        self.hub.as_deref()
    }

    /// The names of the level's keys.
    pub fn key_names(&self) -> &KeyNames {
        &self.key_names
    }

    /// A mover, and the doors that are linked to it.
    pub(crate) fn moving_together(&self, index: usize) -> impl Iterator<Item = usize> {
        let group = if let MoverClass::Door(door) = self.movers[index].class {
            Some(&self.door_groups[door.group].doors)
        } else {
            None
        };
        group.into_iter().flatten().copied().chain(group.is_none().then_some(index))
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
