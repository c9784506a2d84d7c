//! The bot's planning without its playing: which keys and exits no way leads to.

use super::chart::Chart;
use super::memory::Memory;
use super::plan::{Planner, Scout};
use super::wording::{Lines, Namer};
use halfspace_sim::Scenario;
use halfspace_sim::outline::Nature;
use halfspace_sim::protocol::Keys;

/// A key or an exit that a player cannot get to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreachable {
    /// Its place among the level's entities.
    pub entity: usize,
    /// It is an exit, and not a key.
    pub is_exit: bool,
    /// What is in the way.
    pub reason: String,
}

/// The keys and exits that cannot be reached from the start by walking, jumping, swimming, riding and working levers.
/// Doors are taken to stay open and keys to last, so a level that passes may still be too tight. One with no mesh, or
/// no floor at its start, has no findings.
pub fn survey(scenario: &Scenario, lines: Lines) -> Vec<Unreachable> {
    let chart = Chart::new(scenario);
    let (level, memory) = (scenario.level(), Memory::new(&chart));
    let Some(scout) = Scout::new(level, &chart) else { return Vec::new() };
    let Some(start) = scout.starts(scenario, &memory).next() else { return Vec::new() };
    let planner = Planner::new(scenario, scout, &memory);
    let inquiry = planner.inquire(scout, &memory, (start, Keys::default()), Namer { level, chart: &chart, lines });
    let findings = chart.levers.iter().filter_map(|&id| {
        let part = &chart.parts[id];
        let matters = part.ends_level || matches!(part.nature, Nature::Item { key: Some(_), .. });
        let reason = matters.then(|| inquiry.hindrance(id))??;
        Some(Unreachable { entity: part.entity as usize, is_exit: part.ends_level, reason })
    });
    findings.collect()
}
