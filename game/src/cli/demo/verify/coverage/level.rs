//! The coverage of one level: its tallies, and what its plan shows.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;

use glam::IVec3;
use halfspace_engine::level::{Entity, PlayableLevel};
use halfspace_engine::text::{file_stem, is_word_character};
use halfspace_replay::demo::{entity_bounds, entity_name};
use halfspace_sim::{PlacedKind, Scenario, Settings};
use halfspace_tools::floor_plan::{Annotation, Shape};

use super::floors::FloorCoverage;
use super::summary::{LevelCoverage, Tally};
use crate::level_loading::ResolvedLevel;

/// The kinds that are counted, each with its colour and its words on the plan.
const KINDS: [(PlacedKind, u32, &str); 4] = [
    (PlacedKind::Trigger, 0xffe0_80ff, "trigger that never fires"),
    (PlacedKind::Mover, 0xffff_9028, "mover that is not used"),
    (PlacedKind::Item, 0xff58_b0ff, "item that is not taken"),
    (PlacedKind::Secret, 0xffff_e040, "secret that is not found"),
];
const SKILLS: RangeInclusive<u8> = 0..=2;
const MAX_PLAN_STEM: usize = 48;

/// What the tests of one level have reached.
pub(super) struct Reached {
    name: String,
    level: PlayableLevel,
    /// Each entity that could be reached, by its index in the level.
    possible: BTreeMap<usize, PlacedKind>,
    entities: BTreeSet<usize>,
    /// Where players have stood, to the nearest unit.
    feet: BTreeSet<[i32; 3]>,
}

impl Reached {
    /// What is in the level at any skill counts, whichever the tests play at.
    pub(super) fn new(name: String, scenario: &Scenario) -> Self {
        let level = scenario.level().clone();
        let mut reached =
            Self { name, level, possible: BTreeMap::new(), entities: BTreeSet::new(), feet: BTreeSet::new() };
        for skill in SKILLS {
            let settings = Settings { skill, mode: scenario.settings().mode, ..Settings::default() };
            reached.add_possible(&Scenario::new(
                scenario.level(),
                scenario.rules().without_level_rows().clone(),
                settings,
            ));
        }
        reached
    }

    pub(super) fn add(&mut self, scenario: &Scenario, entities: BTreeSet<usize>, feet: BTreeSet<[i32; 3]>) {
        self.add_possible(scenario);
        self.entities.extend(entities);
        self.feet.extend(feet);
    }

    fn add_possible(&mut self, scenario: &Scenario) {
        self.possible
            .extend(scenario.placed().filter(|placed| placed.can_act).map(|placed| (placed.entity, placed.kind)));
    }

    fn of_kind(&self, kind: PlacedKind) -> impl Iterator<Item = usize> {
        self.possible.iter().filter(move |&(_, &own)| own == kind).map(|(&entity, _)| entity)
    }
}

/// Its plan gets a name in `folder` that none of the `earlier` levels has.
pub(super) fn summarise_level(
    reached: &Reached,
    source: Option<&ResolvedLevel>,
    folder: &Path,
    earlier: &[LevelCoverage],
) -> LevelCoverage {
    let level = &reached.level;
    let floors = FloorCoverage::of(level, reached.feet.iter().map(|&feet| IVec3::from(feet).as_dvec3()));
    let mut annotations = floors.annotations();
    let [triggers, movers, items, secrets] = KINDS.map(|(kind, colour, meaning)| {
        let missed = reached.of_kind(kind).filter(|entity| !reached.entities.contains(entity));
        let shapes = missed.filter_map(|entity| outline(level, entity));
        annotations.extend(shapes.map(|shape| Annotation { shape, colour, meaning: meaning.into() }));
        Tally::of(reached.of_kind(kind).map(|index| {
            let entity = &level.entities()[index];
            let name = move || {
                let name = entity_name(entity, entity_bounds(level, entity), &|line| source?.written_line(line));
                format!("{name}{}", skills(entity))
            };
            (reached.entities.contains(&index), name)
        }))
    });
    let stem = reached.name.to_lowercase().replace(|character| !is_word_character(character), "_");
    let stem = file_stem(&stem, MAX_PLAN_STEM);
    let numbers = (1..).map(|number| if number == 1 { String::new() } else { format!("-{number}") });
    let mut plans = numbers.map(|number| folder.join(format!("coverage-{stem}{number}.png")));
    LevelCoverage {
        level: reached.name.clone(),
        is_current: source.is_some(),
        plan: plans.find(|plan| earlier.iter().all(|other| other.plan != *plan)).expect("numbers outlast levels"),
        triggers,
        movers,
        items,
        secrets,
        floors: floors.tally(),
        drawing: (level.clone(), annotations),
    }
}

/// The skills that have `entity`, unless all or none do.
fn skills(entity: &Entity) -> String {
    let has_it = |&skill: &u8| Settings { skill, ..Settings::default() }.includes(entity);
    match SKILLS.filter(has_it).collect::<Vec<_>>()[..] {
        [only] => format!(", at skill {only}"),
        [first, second] => format!(", at skills {first} and {second}"),
        _ => String::new(),
    }
}

fn outline(level: &PlayableLevel, index: usize) -> Option<Shape> {
    let entity = &level.entities()[index];
    let bounds = entity_bounds(level, entity)?;
    let [min, max] = [bounds.min, bounds.max];
    Some(match entity.model {
        Some(_) => Shape::Line(vec![min, min.with_x(max.x), max, min.with_y(max.y), min], 2.0),
        None => Shape::Dot(min, String::new()),
    })
}
