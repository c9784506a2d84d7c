//! Reachability check: runs the bot's search, without playing, to find the keys and exits that cannot be reached.

use halfspace_sim::Scenario;
use halfspace_sim::protocol::Keys;

use crate::entity_graph::EntityGraph;
use crate::entity_names::{EntityNamer, LineFormatter};
use crate::memory::Memory;
use crate::planning::{Planner, SpotFinder};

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

/// The keys and exits that cannot be reached from the start by walking, jumping, swimming, riding and activating
/// entities. Keys are assumed never to be used up, and drops never to cut off the way back, so a level that
/// passes may still be impossible. A level with no mesh, or no floor at its start, has no findings.
pub fn find_unreachable(scenario: &Scenario, lines: LineFormatter) -> Vec<Unreachable> {
    let graph = EntityGraph::new(scenario);
    let level = scenario.level();
    let memory = Memory::new(&graph);
    let finder = SpotFinder::new(level, &graph);
    let Some(start) = finder.starts(scenario, &memory).next() else { return Vec::new() };
    let mut planner = Planner::new(scenario, finder, &memory);
    planner.survey(finder, &memory, start);
    let diagnosis =
        planner.diagnose(scenario, &memory, start, Keys::default(), EntityNamer { level, graph: &graph, lines });
    let findings = graph.keys_and_exits().filter_map(|id| {
        let node = &graph.nodes[id];
        let reason = diagnosis.why_unreachable(id)?;
        Some(Unreachable { entity: node.entity as usize, is_exit: node.ends_level, reason })
    });
    findings.collect()
}
