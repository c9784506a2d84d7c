//! Diagnosis: explains, in a mapper's terms, why an activatable entity or an exit cannot be reached.

mod chain;
mod gap;
mod left_out;
mod obstacles;

use halfspace_engine::navigation::NavPoint;
use halfspace_sim::KeySet;
use halfspace_sim::Scenario;
use halfspace_sim::entity_graph::EntityNodeId;
pub(crate) use obstacles::Diagnosis;

use super::activation_spot::SpotFinder;
use super::planner::Planner;
use crate::entity_names::EntityNamer;
use crate::memory::Memory;

impl Planner {
    pub(crate) fn diagnose<'a>(
        &'a self,
        scenario: &'a Scenario,
        memory: &'a Memory,
        from: NavPoint,
        keys: KeySet,
        namer: EntityNamer<'a>,
    ) -> Diagnosis<'a> {
        let finder = SpotFinder::new(scenario.level(), namer.graph);
        Diagnosis::new(scenario, self.reach_query(finder, memory, from, keys), namer)
    }
}

impl Diagnosis<'_> {
    /// Why an entity cannot be activated; none if it can.
    pub(crate) fn why_unreachable(&self, activatable: EntityNodeId) -> Option<String> {
        (!self.real.signals.has_fired(activatable)).then(|| chain::explain(self, activatable))
    }

    /// The most seconds between two breaths on the best way to activate an entity.
    pub(crate) fn longest_dive(&self, activatable: EntityNodeId) -> Option<f64> {
        self.real.firing_cost(activatable).map(|path_cost| path_cost.longest_dive)
    }
}
