//! All that stays the same through one game: the level, the rules, the settings, and the entities read into plans.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::level::parts::{FIRST_SWITCHED_STYLE, Style};
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::classes::is_level_class;
use super::machine::{MAX_MACHINES, MachinePlan};
use super::mover::{self, MoverPlan};
use super::outline::Fitting;
use super::player::Starts;
use super::rules::{Cast, Rules, spawnflags};
use super::signal::{Device, Wiring, plain_text};
use super::space::Regions;
use super::thing::ThingPlan;
use super::trap::TrapPlan;
use super::trigger::TriggerPlan;
use crate::protocol::{MachineId, Mode};

/// The spawnflag that leaves an entity out on the easiest skill; the next two bits are for the next two skills.
const NOT_ON_EASY: u32 = 256;
const NOT_IN_DEATHMATCH: u32 = 2048;
/// The most entities that take part in a game. The largest community maps have a few thousand, and some of the work on
/// them grows with the square of their number.
const MAX_FITTINGS: usize = 16_384;
const LIGHT_STARTS_OFF: u32 = 1;
/// An entity's origin is 24 above its feet, and a standing body's centre 28.
const ORIGIN_TO_CENTRE: f64 = 4.0;

/// The choices that a game is started with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Starts the World's random numbers.
    pub seed: u64,
    /// 0, 1 or 2; 1 is normal.
    pub skill: u8,
    /// Alone, together or against each other.
    pub mode: Mode,
    /// The score that ends a deathmatch; 0 if none does.
    pub frag_limit: u32,
    /// Without them there is only the static world: no movers, triggers, items, machines or exits.
    pub entities: bool,
    /// Whether the level's machines are in the game. They never are in deathmatch.
    pub monsters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, skill: 1, mode: Mode::Single, frag_limit: 0, entities: true, monsters: true }
    }
}

impl Settings {
    /// Whether `entity` is in a game with this skill and mode, going by its spawnflags.
    pub fn keeps(&self, entity: &Entity) -> bool {
        !entity.has_flag(if self.mode == Mode::Deathmatch {
            NOT_IN_DEATHMATCH
        } else {
            NOT_ON_EASY << self.skill.min(2)
        })
    }

    /// The one of three values that is for this skill.
    pub(crate) fn by_skill<T: Copy>(&self, values: [T; 3]) -> T {
        values[usize::from(self.skill.min(2))]
    }
}

/// Something in a level that the game leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The line of the map.
    pub line: u32,
    /// What, and why.
    pub text: String,
}

/// A level, ready to be played. It reads only geometry and entities, so a fast compile plays like a full one.
#[derive(Clone, Debug)]
pub struct Scenario {
    level: Level,
    rules: Arc<Rules>,
    settings: Settings,
    warnings: Vec<Warning>,
    pub(crate) starts: Starts,
    pub(crate) machines: Vec<MachinePlan>,
    pub(crate) movers: Vec<MoverPlan>,
    /// Each set of doors that move together.
    pub(crate) door_groups: Vec<mover::DoorGroup>,
    pub(crate) triggers: Vec<TriggerPlan>,
    pub(crate) traps: Vec<TrapPlan>,
    /// A thing's id is the place of its plan.
    pub(crate) things: Vec<ThingPlan>,
    /// Each switched light style, and whether it starts off.
    pub(crate) lights: BTreeMap<Style, bool>,
    pub(crate) wiring: Wiring,
    pub(crate) fittings: Vec<Fitting>,
    /// Where each mover may ever be, where each group of doors feels a body, and where each trigger is.
    pub(crate) mover_regions: Regions,
    pub(crate) door_regions: Regions,
    pub(crate) trigger_regions: Regions,
    pub(crate) total_secrets: u32,
}

/// Where a player is put.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Spot {
    pub(crate) centre: DVec3,
    pub(crate) angles: Angles,
}

impl Spot {
    pub(crate) fn of(entity: &Entity) -> Self {
        let angles = Angles::new(entity.facing().yaw.0 % 360.0, 0.0);
        Self { centre: entity.origin() + DVec3::Z * ORIGIN_TO_CENTRE, angles }
    }
}

/// For each `targetname`, the first entity without brushes that has it.
pub(crate) struct Named<'a>(BTreeMap<&'a str, &'a Entity>);

impl<'a> Named<'a> {
    fn new(entities: &[&'a Entity]) -> Self {
        let mut named = Self(BTreeMap::new());
        for &entity in entities {
            if let Some(name) = entity.get("targetname").filter(|_| entity.model.is_none()) {
                named.0.entry(name).or_insert(entity);
            }
        }
        named
    }

    /// The first entity without brushes that `entity` targets.
    pub(crate) fn place_targeted_by(&self, entity: &Entity) -> Option<&'a Entity> {
        self.0.get(entity.get("target")?).copied()
    }
}

impl Scenario {
    /// Reads the entities of `level` that `settings` keep.
    pub fn new(level: &Level, rules: Arc<Rules>, settings: Settings) -> Self {
        let entities: Vec<&Entity> = level.entities().iter().filter(|entity| settings.keeps(entity)).collect();
        let mut scenario = Self {
            level: level.clone(),
            warnings: unknown_classes(level, &rules),
            rules,
            settings,
            starts: Starts::read(&entities, settings.mode),
            machines: Vec::new(),
            movers: Vec::new(),
            door_groups: Vec::new(),
            triggers: Vec::new(),
            traps: Vec::new(),
            things: Vec::new(),
            lights: BTreeMap::new(),
            wiring: Wiring::default(),
            fittings: Vec::new(),
            mover_regions: Regions::default(),
            door_regions: Regions::default(),
            trigger_regions: Regions::default(),
            total_secrets: 0,
        };
        let named = Named::new(&entities);
        for (entity, index) in level.entities().iter().zip(0..).filter(|(entity, _)| settings.keeps(entity)) {
            let (light, outlet) = (scenario.add_light(entity), scenario.wiring.next_outlet());
            let device = settings.entities.then(|| scenario.add(entity, &named)).flatten();
            light.into_iter().chain(device).for_each(|device| scenario.wiring.listen(entity, device));
            let outlets = scenario.wiring.outlets_from(outlet);
            scenario.fittings.extend(device.map(|device| Fitting { entity: index, device, outlets }));
        }
        scenario.door_groups = mover::link_doors(&mut scenario.movers);
        scenario.mover_regions = Regions::new(scenario.movers.iter().map(|plan| Some(plan.range())));
        scenario.door_regions = Regions::new(scenario.door_groups.iter().map(|group| group.field));
        scenario.trigger_regions = Regions::new(scenario.triggers.iter().map(|plan| plan.bounds(level)));
        scenario.total_secrets = scenario.triggers.iter().filter(|plan| plan.is_secret()).count() as u32;
        scenario
    }

    /// The level.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The rule tables.
    pub fn rules(&self) -> &Arc<Rules> {
        &self.rules
    }

    /// The settings.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// One for each class that the game does not know, and for each limit that the level is over.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn add_light(&mut self, entity: &Entity) -> Option<Device> {
        let style = entity.number("style").filter(|_| entity.class().starts_with("light"))? as Style;
        // Lights that share a style switch as one, so only the first listens.
        let is_first = style >= FIRST_SWITCHED_STYLE && !self.lights.contains_key(&style);
        is_first.then(|| {
            self.lights.insert(style, entity.has_flag(LIGHT_STARTS_OFF));
            Device::Light(style)
        })
    }

    fn add(&mut self, entity: &Entity, named: &Named) -> Option<Device> {
        if self.fittings.len() == MAX_FITTINGS {
            self.warn_of_limit(entity, MAX_FITTINGS, "movers, triggers, traps, items and machines");
            return None;
        }
        let (level, rules, wiring, mode) = (&self.level, &self.rules, &mut self.wiring, self.settings.mode);
        Some(match rules.cast(entity.class(), spawnflags(entity)) {
            Some(Cast::Machine(_)) if !self.settings.monsters || mode == Mode::Deathmatch => return None,
            Some(Cast::Machine(_)) if self.machines.len() == MAX_MACHINES => {
                self.warn_of_limit(entity, MAX_MACHINES, "machines");
                return None;
            }
            Some(Cast::Machine(kind)) => {
                let index = append(&mut self.machines, MachinePlan::read(entity, kind, &rules[kind], named, wiring));
                Device::Machine(MachineId(index as u32))
            }
            Some(Cast::Item(kind)) => {
                Device::Thing(append(&mut self.things, ThingPlan::item(entity, kind, rules, wiring)))
            }
            Some(Cast::Prop(kind)) => {
                Device::Thing(append(&mut self.things, ThingPlan::prop(entity, kind, rules, wiring)?))
            }
            Some(Cast::Trap(kind)) => Device::Trap(append(&mut self.traps, TrapPlan::read(entity, kind, level, rules))),
            None => match MoverPlan::read(entity, level.geometry(), named, wiring) {
                Some(plan) => Device::Mover(append(&mut self.movers, plan)),
                None => Device::Trigger(append(&mut self.triggers, TriggerPlan::read(entity, named, wiring, mode)?)),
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

/// Adds `plan` to `list`, and gives its place.
fn append<T>(list: &mut Vec<T>, plan: T) -> usize {
    list.push(plan);
    list.len() - 1
}

fn unknown_classes(level: &Level, rules: &Rules) -> Vec<Warning> {
    let is_known = |entity: &Entity| is_level_class(entity.class()) || rules.cast(entity.class(), u32::MAX).is_some();
    let mut seen = BTreeSet::new();
    let unknown = level.entities().iter().filter(|entity| seen.insert(entity.class()) && !is_known(entity));
    let warn = |entity: &Entity| Warning {
        line: entity.line,
        text: format!("the class `{}` is unknown, and is left out", plain_text(entity.class())),
    };
    unknown.map(warn).collect()
}
