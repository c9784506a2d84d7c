//! Collects what each test reaches as it runs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};

use glam::DVec3;
use halfspace_engine::level::Source;
use halfspace_engine::text::printable;
use halfspace_sim::{RunningGame, Scenario};

use super::level::{Reached, summarise_level};
use super::summary::{CoverageSummary, Tally};
use crate::level_loading::ResolvedLevel;

/// A player's place is noted this often, which at a run is about every 32 units.
const SAMPLE_TICKS: u32 = 6;

/// A level's name, revision and map. A demo's own level and today's are two levels if they differ.
type LevelKey = (String, u32, [u8; 32]);

/// What all the tests have reached.
#[derive(Default)]
pub(in crate::cli::demo::verify) struct Coverage(Mutex<Totals>);

#[derive(Default)]
struct Totals {
    levels: BTreeMap<LevelKey, Reached>,
    sources: BTreeMap<LevelKey, ResolvedLevel>,
    /// By the script's name and the hook's line: how it is listed, and whether it has run.
    hooks: BTreeMap<(String, usize, &'static str), (String, bool)>,
}

/// Follows one test, and adds what it has reached to the totals when it is dropped.
pub(in crate::cli::demo::verify) struct Probe<'a> {
    coverage: &'a Coverage,
    visit: Option<Visit>,
}

/// One running game.
struct Visit {
    name: String,
    scenario: Scenario,
    entities: BTreeSet<usize>,
    hooks: BTreeSet<(usize, &'static str)>,
    feet: BTreeSet<[i32; 3]>,
}

fn level_key(name: &str, source: &Source) -> LevelKey {
    (name.to_lowercase(), source.revision.number(), blake3::hash(source.map.as_bytes()).into())
}

impl Coverage {
    pub(in crate::cli::demo::verify) fn probe(&self) -> Probe<'_> {
        Probe { coverage: self, visit: None }
    }

    /// Keeps a level that a test has opened, if it knows where its entities were written.
    pub(in crate::cli::demo::verify) fn add_source(&self, level: &ResolvedLevel) {
        if level.has_written_lines() {
            self.totals().sources.entry(level_key(&level.name, level.source())).or_insert_with(|| level.clone());
        }
    }

    /// The plans are to go into `folder`.
    pub(in crate::cli::demo::verify) fn summarise(self, folder: &Path) -> CoverageSummary {
        let totals = self.totals();
        let mut levels = Vec::new();
        for (key, reached) in &totals.levels {
            levels.push(summarise_level(reached, totals.sources.get(key), folder, &levels));
        }
        CoverageSummary {
            levels,
            hooks: Tally::of(totals.hooks.values().map(|(name, has_run)| (*has_run, || name.clone()))),
        }
    }

    fn totals(&self) -> MutexGuard<'_, Totals> {
        self.0.lock().expect("no test has panicked")
    }
}

impl Probe<'_> {
    pub(in crate::cli::demo::verify) fn observe(&mut self, game: &RunningGame) {
        let scenario = game.scenario();
        let goes_on = |visit: &Visit| {
            std::ptr::eq(visit.scenario.level().geometry(), scenario.level().geometry())
                && Arc::ptr_eq(visit.scenario.rules(), scenario.rules())
        };
        if !self.visit.as_ref().is_some_and(goes_on) {
            self.end_visit();
        }
        let visit = self.visit.get_or_insert_with(|| Visit {
            name: game.name().into(),
            scenario: scenario.clone(),
            entities: BTreeSet::new(),
            hooks: BTreeSet::new(),
            feet: BTreeSet::new(),
        });
        visit.entities.extend(game.world().active_entities(scenario));
        visit.hooks.extend(game.world().called_hooks().map(|(script, hook)| (script.index(), hook)));
        if game.tick().0.is_multiple_of(SAMPLE_TICKS) {
            let players = game.snapshot().players;
            let feet = players.iter().map(|player| player.position - DVec3::Z * player.shape.tall());
            visit.feet.extend(feet.map(|feet| feet.round().as_ivec3().to_array()));
        }
    }

    fn end_visit(&mut self) {
        let Some(Visit { name, scenario, entities, hooks, feet, .. }) = self.visit.take() else { return };
        let mut totals = self.coverage.totals();
        for (index, script) in scenario.rules().scripts().iter().enumerate() {
            for (hook, line) in script.hook_lines() {
                let file = printable(script.file.rsplit(['/', '\\']).next().unwrap_or_default());
                let listed = || (format!("{hook} ({file}:{line})"), false);
                totals.hooks.entry((script.name.clone(), line, hook)).or_insert_with(listed).1 |=
                    hooks.contains(&(index, hook));
            }
        }
        let key = level_key(&name, scenario.level().source());
        totals.levels.entry(key).or_insert_with(|| Reached::new(name, &scenario)).add(&scenario, entities, feet);
    }
}

impl Drop for Probe<'_> {
    fn drop(&mut self) {
        self.end_visit();
    }
}
