//! Reachability check: runs the bot's search, without playing, to find the keys and exits that cannot be reached,
//! or only by drowning.

use halfspace_sim::{BREATH_SECONDS, Scenario};

use crate::entity_graph::EntityGraph;
use crate::entity_names::{EntityNamer, LineFormatter};
use crate::memory::Memory;
use crate::planning::{Planner, SpotFinder};

/// A dive's length is estimated at the bot's pace. A player who swims straight and cuts corners is this much faster.
const DIVE_MARGIN: f64 = 1.25;

/// What the search finds wrong with a level's keys and exits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reachability {
    /// Those that no way leads to.
    pub unreachable: Vec<Unreachable>,
    /// The entity index of each exit that lies beyond a dive of more than a breath, with that dive's seconds.
    pub long_dives: Vec<(usize, f64)>,
}

/// A key or an exit that a player cannot get to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreachable {
    /// Its index among the level's entities.
    pub entity: usize,
    /// Whether it is an exit, rather than a key.
    pub is_exit: bool,
    /// What is in the way.
    pub reason: String,
}

/// Finds the keys and exits that cannot be reached from the start by walking, jumping, swimming, riding and activating
/// entities. Keys are assumed never to be used up, and drops never to cut off the way back, so a level that
/// passes may still be impossible. A level with no mesh, or no floor at its start, has no findings.
pub fn check_reachability(scenario: &Scenario, lines: LineFormatter) -> Reachability {
    let graph = EntityGraph::new(scenario);
    let level = scenario.level();
    let memory = Memory::new(&graph);
    let finder = SpotFinder::new(level, &graph);
    let Some(start) = finder.starts(scenario, &memory).next() else { return Reachability::default() };
    let mut planner = Planner::new(scenario, finder, &memory);
    let keys = scenario.keys_from_other_levels(&graph.nodes);
    planner.survey(finder, &memory, start, keys);
    let diagnosis = planner.diagnose(scenario, &memory, start, keys, EntityNamer { level, graph: &graph, lines });
    let unreachable = graph.keys_and_exits().filter_map(|id| {
        let node = &graph.nodes[id];
        let reason = diagnosis.why_unreachable(id)?;
        Some(Unreachable { entity: node.entity as usize, is_exit: node.ends_level, reason })
    });
    let long_dives = graph.exits().filter_map(|id| {
        let seconds = diagnosis.longest_dive(id)? / DIVE_MARGIN;
        (seconds > BREATH_SECONDS).then_some((graph.nodes[id].entity as usize, seconds))
    });
    Reachability { unreachable: unreachable.collect(), long_dives: long_dives.collect() }
}
