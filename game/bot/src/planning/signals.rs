//! Signal propagation within a search: which entities have been fired so far, and at what cost.

use halfspace_engine::level::parts::{LinkId, MoverCondition, PolygonId};
use halfspace_sim::entity_graph::{EntityNodeId, EntityRole, MoverType};
use halfspace_sim::protocol::Keys;
use halfspace_sim::rules::Key;

use super::path_cost::PathCost;
use crate::entity_graph::EntityGraph;
use crate::memory::{Memory, StopSet};

/// The fixed costs of waiting for a door or a lift, and of waiting for a train.
const WAIT_COST: f64 = 80.0;
const TRAIN_COST: f64 = 600.0;

/// A step of the search, from a polygon that has been reached, that may have to be deferred.
#[derive(Clone, Copy, Debug)]
pub(super) enum Attempt {
    Link(PolygonId, LinkId),
    Spot(EntityNodeId, usize),
}

#[derive(Clone, Debug)]
struct EntitySignals {
    predicted_stops: StopSet,
    has_fired: bool,
    /// The cost of the first signal to reach the entity, and how many it has received in all.
    signalled: Option<PathCost>,
    uses: u32,
    removed: Option<PathCost>,
    waiting: Vec<Attempt>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SignalState {
    states: Vec<EntitySignals>,
    held: Keys,
    /// The costs of the silver key and the gold key.
    keys: [Option<PathCost>; 2],
    waiting_for_keys: Vec<Attempt>,
}

impl SignalState {
    pub(super) fn new(graph: &EntityGraph, memory: &Memory, held: Keys) -> Self {
        let state = |id| EntitySignals {
            predicted_stops: memory.predicted_stops(graph, id),
            has_fired: memory[id].is_spent,
            signalled: None,
            uses: memory[id].uses,
            removed: None,
            waiting: Vec::new(),
        };
        Self { states: (0..graph.nodes.len()).map(state).collect(), held, ..Self::default() }
    }

    pub(super) fn has_fired(&self, id: EntityNodeId) -> bool {
        self.states[id].has_fired
    }

    pub(super) fn signalled(&self, id: EntityNodeId) -> Option<PathCost> {
        self.states[id].signalled.filter(|_| self.states[id].has_fired)
    }

    pub(super) fn defer(&mut self, id: EntityNodeId, attempt: Attempt) {
        self.states[id].waiting.push(attempt);
    }

    /// `path_cost`, plus the cost of meeting `condition` together with `other_conditions`; none if nothing fired
    /// so far meets it.
    pub(super) fn meet(
        &self,
        graph: &EntityGraph,
        memory: &Memory,
        path_cost: PathCost,
        condition: MoverCondition,
        other_conditions: impl Iterator<Item = MoverCondition>,
    ) -> Option<PathCost> {
        let Some(id) = graph.find_mover(condition) else { return (!condition.is_at_stop).then_some(path_cost) };
        let node = &graph.nodes[id];
        let state = &self.states[id];
        let wanted = other_conditions
            .filter(|other| other.entity == condition.entity)
            .fold(StopSet::ANY.meeting(condition), StopSet::meeting);
        if state.predicted_stops.overlaps(wanted) {
            let extra_cost = match node.mover().map(|mover| mover.mover_type) {
                Some(MoverType::Train { .. })
                    if condition.is_at_stop && state.predicted_stops == StopSet::all_of(node) =>
                {
                    TRAIN_COST
                }
                _ if memory.is_condition_met(graph, condition) => 0.0,
                _ => WAIT_COST,
            };
            return Some(PathCost { cost: path_cost.cost + extra_cost, ..path_cost });
        }
        let moved =
            state.signalled.filter(|_| StopSet::all_of(node).overlaps(wanted) && can_respond(graph, memory, id));
        Some(path_cost.and(moved.or(state.removed.filter(|_| StopSet::GONE.overlaps(wanted)))?))
    }

    /// `path_cost`, plus the cost of getting `keys`. If they have not been reached yet, `attempt` is deferred.
    pub(super) fn unlock(&mut self, path_cost: PathCost, keys: Keys, attempt: Attempt) -> Option<PathCost> {
        let lacking = [keys.silver && !self.held.silver, keys.gold && !self.held.gold];
        let mut wanted = lacking.into_iter().zip(self.keys).filter(|(lacks, _)| *lacks);
        let total = wanted.try_fold(path_cost, |sum, (_, key)| Some(sum.and(key?)));
        self.waiting_for_keys.extend(total.is_none().then_some(attempt));
        total
    }

    /// Fires an activatable entity, and returns the attempts that were deferred for anything that it sets off.
    pub(super) fn fire(
        &mut self,
        graph: &EntityGraph,
        memory: &Memory,
        activatable: EntityNodeId,
        path_cost: PathCost,
    ) -> Vec<Attempt> {
        let mut resumed = Vec::new();
        let mut firing = vec![(activatable, path_cost, graph.nodes[activatable].repeats)];
        while let Some((id, path_cost, repeats)) = firing.pop() {
            let node = &graph.nodes[id];
            let state = &mut self.states[id];
            if std::mem::replace(&mut state.has_fired, true) {
                continue;
            }
            state.signalled.get_or_insert(path_cost);
            resumed.append(&mut state.waiting);
            if let EntityRole::Item { key: Some(key), .. } = node.role {
                self.keys[usize::from(key == Key::Gold)].get_or_insert(path_cost);
                resumed.append(&mut self.waiting_for_keys);
            }
            for &id in &node.removes {
                self.states[id].removed.get_or_insert(path_cost);
                resumed.append(&mut self.states[id].waiting);
            }
            let repeats = repeats && node.repeats;
            for &id in &node.uses {
                let used = &graph.nodes[id];
                let state = &mut self.states[id];
                let path_cost = PathCost { first: state.signalled.get_or_insert(path_cost).first, ..path_cost };
                state.uses = if repeats { u32::MAX } else { state.uses.saturating_add(1) };
                resumed.append(&mut state.waiting);
                // A machine that is woken, or sent in by a teleporter, comes to the bot, so it is assumed to be killed.
                let is_waiting = |id: &EntityNodeId| !memory[*id].has_moved;
                match used.role {
                    EntityRole::Relay { count } if state.uses >= count => firing.push((id, path_cost, repeats)),
                    EntityRole::Machine { .. } if is_waiting(&id) => firing.push((id, path_cost, false)),
                    EntityRole::Teleporter { .. } => {
                        let sent =
                            graph.activatables.iter().copied().filter(|&id| used.holds_machine(&graph.nodes[id]));
                        firing.extend(sent.filter(is_waiting).map(|id| (id, path_cost, false)));
                    }
                    _ if used.is_door() => firing.push((id, path_cost, repeats)),
                    _ => {}
                }
            }
        }
        resumed
    }
}

/// Whether a signal would still move an entity.
fn can_respond(graph: &EntityGraph, memory: &Memory, id: EntityNodeId) -> bool {
    let node = &graph.nodes[id];
    let belief = &memory[id];
    !belief.is_gone && (node.repeats || !belief.has_moved)
}
