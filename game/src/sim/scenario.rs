//! All that stays the same through one game: the level, the settings, and the level's entities read into plans.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::level::parts::{FIRST_SWITCHED_STYLE, Style};
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::mover::{self, MoverPlan};
use super::signal::{Device, Wiring};
use super::thing::ItemPlan;
use super::trigger::TriggerPlan;

/// The spawnflag that leaves an entity out on the easiest skill; the next two bits are for the next two skills.
const NOT_ON_EASY: u32 = 256;
const LIGHT_STARTS_OFF: u32 = 1;
/// An entity's origin is 24 above its feet, and a standing body's centre 28.
const ORIGIN_TO_CENTRE: f64 = 4.0;
/// Where players enter, in order of preference.
const START_CLASSES: [&str; 3] = ["info_player_start", "info_player_coop", "info_player_deathmatch"];

/// The choices that a game is started with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    /// Starts the World's random numbers.
    pub seed: u64,
    /// 0, 1 or 2; 1 is normal.
    pub skill: u8,
    /// Without them there is only the static world: no movers, triggers, items or exits.
    pub entities: bool,
    /// Whether the level's monsters are in the game.
    pub monsters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, skill: 1, entities: true, monsters: true }
    }
}

/// A level, ready to be played. It reads only geometry and entities, so a fast compile plays like a full one.
#[derive(Clone, Debug)]
pub struct Scenario {
    level: Level,
    settings: Settings,
    pub(super) starts: Vec<Spot>,
    pub(super) movers: Vec<MoverPlan>,
    /// Each set of doors that move together.
    pub(super) door_groups: Vec<mover::DoorGroup>,
    pub(super) triggers: Vec<TriggerPlan>,
    pub(super) items: Vec<ItemPlan>,
    /// Each switched light style, and whether it starts off.
    pub(super) lights: BTreeMap<Style, bool>,
    pub(super) wiring: Wiring,
}

/// Where a player is put.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub(super) centre: DVec3,
    pub(super) angles: Angles,
}

impl Spot {
    pub(super) fn of(entity: &Entity) -> Self {
        let angles = Angles { yaw: entity.facing().yaw, ..Angles::default() };
        Self { centre: entity.origin() + DVec3::Z * ORIGIN_TO_CENTRE, angles }
    }
}

/// The entities that have each `targetname`.
pub(super) struct Named<'a>(BTreeMap<&'a str, Vec<&'a Entity>>);

impl<'a> Named<'a> {
    /// The first entity without brushes that `entity` targets.
    pub(super) fn place_targeted_by(&self, entity: &Entity) -> Option<&'a Entity> {
        self.0.get(entity.get("target")?)?.iter().copied().find(|target| target.model.is_none())
    }
}

impl Scenario {
    /// Reads the entities of `level` that `settings` keep. Classes that the sim does not know are left out.
    pub fn new(level: &Level, settings: Settings) -> Self {
        let absent = NOT_ON_EASY << settings.skill.min(2);
        let entities: Vec<&Entity> = level.entities().iter().filter(|entity| !entity.has_flag(absent)).collect();
        let of_class = |class| entities.iter().filter(move |entity| entity.class() == class);
        let mut scenario = Self {
            level: level.clone(),
            settings,
            starts: START_CLASSES.into_iter().flat_map(of_class).map(|entity| Spot::of(entity)).collect(),
            movers: Vec::new(),
            door_groups: Vec::new(),
            triggers: Vec::new(),
            items: Vec::new(),
            lights: BTreeMap::new(),
            wiring: Wiring::default(),
        };
        let mut named = Named(BTreeMap::new());
        for &entity in &entities {
            if let Some(name) = entity.get("targetname") {
                named.0.entry(name).or_default().push(entity);
            }
        }
        for entity in entities {
            if let Some(device) = scenario.add(entity, &named) {
                scenario.wiring.listen(entity, device);
            }
        }
        scenario.door_groups = mover::link_doors(&mut scenario.movers);
        scenario
    }

    /// The level.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The settings.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    fn add(&mut self, entity: &Entity, named: &Named) -> Option<Device> {
        let geometry = self.level.geometry();
        if entity.class().starts_with("light") {
            let style = entity.number("style").map(|style| style as Style).filter(|&s| s >= FIRST_SWITCHED_STYLE)?;
            // Lights that share a style switch as one, so only the first listens.
            let is_first = self.lights.insert(style, entity.has_flag(LIGHT_STARTS_OFF)).is_none();
            is_first.then_some(Device::Light(style))
        } else if !self.settings.entities {
            None
        } else if let Some(plan) = MoverPlan::read(entity, geometry, named, &mut self.wiring) {
            self.movers.push(plan);
            Some(Device::Mover(self.movers.len() - 1))
        } else if let Some(plan) = TriggerPlan::read(entity, named, &mut self.wiring) {
            self.triggers.push(plan);
            Some(Device::Trigger(self.triggers.len() - 1))
        } else {
            self.items.push(ItemPlan::read(entity, &mut self.wiring)?);
            Some(Device::Item(self.items.len() - 1))
        }
    }
}
