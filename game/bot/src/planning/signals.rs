//! Signal propagation within a search: which entities have been fired so far, and at what cost.

use halfspace_engine::level::parts::{LinkId, MoverCondition, PolygonId};
use halfspace_sim::KeySet;
use halfspace_sim::entity_graph::{EntityNodeId, EntityRole, MoverType};
use std::collections::BTreeMap;

use super::path_cost::PathCost;
use crate::entity_graph::EntityGraph;
use crate::memory::{Memory, StopSet};

/// The fixed costs of waiting for a door or a lift, and of waiting for a train.
const WAIT_COST: f64 = 80.0;
const TRAIN_COST: f64 = 600.0;
/// A relay that has fired this many times is taken to be in a loop, and so to fill any counter.
const MAX_FIRINGS: u32 = 32;

/// A step of the search, from a polygon that has been reached, that may have to be deferred.
#[derive(Clone, Copy, Debug)]
pub(super) enum Attempt {
    Link(PolygonId, LinkId),
    Spot(EntityNodeId, usize),
    /// An index into the indirect kills.
    Kill(usize),
}

/// An entity that is about to fire.
#[derive(Clone, Copy)]
struct Firing<'a> {
    id: EntityNodeId,
    path_cost: PathCost,
    /// Whether the player can make it fire any number of times.
    repeats: bool,
    /// The timed doors that this signal opens too briefly for the player to pass.
    late_doors: &'a [EntityNodeId],
}

#[derive(Clone, Debug)]
struct EntitySignals {
    predicted_stops: StopSet,
    firings: u32,
    /// The doors that every firing so far was too late for. A firing that is in time for one of them counts afresh.
    late_doors: Vec<EntityNodeId>,
    /// The cost of the first signal to reach the entity, and how many it has received in all.
    signalled: Option<PathCost>,
    uses: u32,
    is_dormant: bool,
    /// The cost of the first signal that leaves the player time to get to the entity.
    signalled_in_time: Option<PathCost>,
    removed: Option<PathCost>,
    /// The cost of enabling an entity that is disabled, and the signal that has reached it too soon.
    enabled: Option<PathCost>,
    refused: Option<PathCost>,
    /// For an elevator, the cost of sending it to each stop.
    floors: BTreeMap<usize, PathCost>,
    waiting: Vec<Attempt>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SignalState {
    states: Vec<EntitySignals>,
    held: KeySet,
    /// Each set of keys that has been reached, with its cost, the cheapest first.
    keys: Vec<(KeySet, PathCost)>,
    waiting_for_keys: Vec<Attempt>,
}

impl SignalState {
    pub(super) fn new(graph: &EntityGraph, memory: &Memory, held: KeySet) -> Self {
        let state = |id| EntitySignals {
            predicted_stops: memory.predicted_stops(graph, id),
            firings: if memory[id].is_spent { MAX_FIRINGS } else { 0 },
            late_doors: Vec::new(),
            signalled: None,
            uses: memory[id].uses,
            is_dormant: memory[id].is_dormant,
            signalled_in_time: None,
            removed: None,
            enabled: None,
            refused: None,
            floors: BTreeMap::new(),
            waiting: Vec::new(),
        };
        Self { states: (0..graph.nodes.len()).map(state).collect(), held, ..Self::default() }
    }

    pub(super) fn has_fired(&self, id: EntityNodeId) -> bool {
        self.states[id].firings > 0
    }

    /// Whether firing an entity, too late for `late_doors`, would open anything new.
    pub(super) fn would_help(&self, id: EntityNodeId, late_doors: &[EntityNodeId]) -> bool {
        !self.has_fired(id) || self.states[id].late_doors.iter().any(|door| !late_doors.contains(door))
    }

    /// Whether a door has been opened, but only too briefly for the player to get there.
    pub(super) fn shuts_too_soon(&self, id: EntityNodeId) -> bool {
        let state = &self.states[id];
        state.signalled.is_some() && state.signalled_in_time.is_none()
    }

    /// The cost of the first signal to reach an entity, or of its activation.
    pub(super) fn signalled(&self, id: EntityNodeId) -> Option<PathCost> {
        self.states[id].signalled
    }

    /// The cost of the first signal to reach an entity. If none has yet, `attempt` is deferred.
    pub(super) fn await_signal(&mut self, id: EntityNodeId, attempt: Attempt) -> Option<PathCost> {
        let state = &mut self.states[id];
        state.waiting.extend(state.signalled.is_none().then_some(attempt));
        state.signalled
    }

    /// Whether the players hold `key`, or it has been reached.
    pub(super) fn has_key(&self, key: KeySet) -> bool {
        self.held.contains(key) || self.key_cost(key).is_some()
    }

    fn key_cost(&self, key: KeySet) -> Option<PathCost> {
        self.keys.iter().find(|(keys, _)| keys.contains(key)).map(|&(_, cost)| cost)
    }

    /// The cost of enabling an entity. If nothing has yet, `attempt` is deferred.
    pub(super) fn await_enabling(&mut self, id: EntityNodeId, attempt: Attempt) -> Option<PathCost> {
        let state = &mut self.states[id];
        state.waiting.extend(state.enabled.is_none().then_some(attempt));
        state.enabled
    }

    pub(super) fn defer(&mut self, id: EntityNodeId, attempt: Attempt) {
        self.states[id].waiting.push(attempt);
    }

    /// `path_cost`, plus the cost of meeting `condition` together with `other_conditions`; none if nothing fired
    /// so far meets it. A door that shuts too soon meets it at `late_cost`, if there is one.
    pub(super) fn meet(
        &self,
        graph: &EntityGraph,
        memory: &Memory,
        path_cost: PathCost,
        condition: MoverCondition,
        other_conditions: impl Iterator<Item = MoverCondition>,
        late_cost: Option<f64>,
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
            return Some(path_cost.plus(extra_cost));
        }
        let can_move = StopSet::all_of(node).overlaps(wanted) && can_respond(graph, memory, id);
        let moved = if node.is(MoverType::Elevator) {
            let floors = state.floors.iter().filter(|&(&stop, _)| StopSet::only(stop).overlaps(wanted));
            floors.map(|(_, &cost)| cost).min_by(|a, b| a.cost.total_cmp(&b.cost))
        } else {
            state.signalled_in_time.filter(|_| can_move)
        };
        let removed = state.removed.filter(|_| StopSet::GONE.overlaps(wanted));
        let late = || {
            state
                .signalled
                .filter(|_| can_move && !node.is(MoverType::Elevator))
                .zip(late_cost)
                .map(|(signal, cost)| signal.plus(cost))
        };
        Some(path_cost.and(moved.or(removed).or_else(late)?))
    }

    /// `path_cost`, plus the cost of getting `keys`. If they have not been reached yet, `attempt` is deferred.
    pub(super) fn unlock(&mut self, path_cost: PathCost, keys: KeySet, attempt: Attempt) -> Option<PathCost> {
        let mut lacking = keys.iter().filter(|&key| !self.held.contains(key));
        let total = lacking.try_fold(path_cost, |sum, key| Some(sum.and(self.key_cost(key)?)));
        drop(lacking);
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
        late_doors: &[EntityNodeId],
    ) -> Vec<Attempt> {
        let mut resumed = Vec::new();
        let mut pending = vec![Firing { id: activatable, path_cost, repeats: true, late_doors }];
        while let Some(firing) = pending.pop() {
            let Some(firing) = self.begin_firing(graph, firing) else { continue };
            let node = &graph.nodes[firing.id];
            resumed.append(self.receive(firing));
            if node.gives_keys != KeySet::NONE {
                self.keys.push((node.gives_keys, firing.path_cost));
                resumed.append(&mut self.waiting_for_keys);
            }
            for &id in node.enables.iter().filter(|&&id| memory[id].is_disabled) {
                self.enable(graph, memory, Firing { id, ..firing }, &mut pending, &mut resumed);
            }
            for &(id, call) in &node.calls {
                let stops = graph.nodes[id].mover().map_or(0, |mover| mover.stops.len());
                for floor in
                    (0..stops).filter_map(|stop| Some(call.destination(stop, stops)).filter(|&floor| floor != stop))
                {
                    self.states[id].floors.entry(floor).or_insert(firing.path_cost);
                }
            }
            for &id in &node.removes {
                self.states[id].removed.get_or_insert(firing.path_cost);
                resumed.append(&mut self.states[id].waiting);
            }
            for &id in &node.uses {
                let path_cost = match self.states[id].enabled {
                    _ if !memory[id].is_disabled => firing.path_cost,
                    Some(enabled) => firing.path_cost.after(enabled),
                    None => {
                        self.states[id].refused.get_or_insert(firing.path_cost);
                        continue;
                    }
                };
                resumed.append(self.receive(Firing { id, path_cost, ..firing }));
                self.use_entity(graph, memory, Firing { id, path_cost, ..firing }, &mut pending);
            }
        }
        resumed
    }

    /// Enables the entity of `signal`, and repeats any signal that it has refused. A door that opens by itself needs none.
    fn enable<'a>(
        &mut self,
        graph: &EntityGraph,
        memory: &Memory,
        signal: Firing<'a>,
        pending: &mut Vec<Firing<'a>>,
        resumed: &mut Vec<Attempt>,
    ) {
        let state = &mut self.states[signal.id];
        let enabled = *state.enabled.get_or_insert(signal.path_cost);
        resumed.append(&mut state.waiting);
        let is_automatic = graph.nodes[signal.id].is(MoverType::Door { is_automatic: true });
        if let Some(path_cost) =
            state.refused.take().map(|refused| refused.after(enabled)).or(is_automatic.then_some(enabled))
        {
            self.receive(Firing { path_cost, ..signal });
            self.use_entity(graph, memory, Firing { path_cost, ..signal }, pending);
        }
    }

    /// Counts a firing, unless it can do nothing that the earlier ones have not.
    fn begin_firing<'a>(&mut self, graph: &EntityGraph, firing: Firing<'a>) -> Option<Firing<'a>> {
        let node = &graph.nodes[firing.id];
        let would_help = self.would_help(firing.id, firing.late_doors);
        let state = &mut self.states[firing.id];
        let is_relay = node.repeats && matches!(node.role, EntityRole::Relay { .. });
        let may_feed_counter = is_relay && state.firings < graph.max_count.min(MAX_FIRINGS);
        if !would_help && !may_feed_counter {
            return None;
        }
        if state.firings == 0 {
            state.late_doors = firing.late_doors.to_vec();
        }
        state.late_doors.retain(|door| firing.late_doors.contains(door));
        state.firings += 1;
        Some(Firing { repeats: node.repeats && (firing.repeats || state.firings >= MAX_FIRINGS), ..firing })
    }

    /// Records that `signal` has reached its entity, and returns the attempts that wait for that.
    fn receive(&mut self, signal: Firing) -> &mut Vec<Attempt> {
        let state = &mut self.states[signal.id];
        state.signalled.get_or_insert(signal.path_cost);
        if !signal.late_doors.contains(&signal.id) {
            state.signalled_in_time.get_or_insert(signal.path_cost);
        }
        &mut state.waiting
    }

    /// Adds to `pending` whatever fires in turn when `signal` reaches its entity.
    fn use_entity<'a>(
        &mut self,
        graph: &EntityGraph,
        memory: &Memory,
        signal: Firing<'a>,
        pending: &mut Vec<Firing<'a>>,
    ) {
        let used = &graph.nodes[signal.id];
        let state = &mut self.states[signal.id];
        if std::mem::take(&mut state.is_dormant) && !signal.repeats {
            return;
        }
        state.uses = if signal.repeats { u32::MAX } else { state.uses.saturating_add(1) };
        // What waits for more signals or for a fight begins with the first subgoal, and fires at no known time.
        let path_cost = PathCost { first: state.signalled.and_then(|earliest| earliest.first), ..signal.path_cost };
        let later = |id| Firing { id, path_cost, repeats: false, late_doors: &[] };
        // A machine that is woken, or sent in by a teleporter, comes to the bot, so it is assumed to be killed.
        let is_waiting = |id: &EntityNodeId| !memory[*id].has_moved;
        match used.role {
            EntityRole::Relay { count: 0 | 1 } => pending.push(signal),
            EntityRole::Relay { count } if state.uses >= count => pending.push(later(signal.id)),
            EntityRole::Machine { .. } if is_waiting(&signal.id) => pending.push(later(signal.id)),
            EntityRole::Teleporter { .. } => {
                let sent = graph.activatables.iter().copied().filter(|&id| used.holds_machine(&graph.nodes[id]));
                pending.extend(sent.filter(is_waiting).map(later));
            }
            _ if used.fires_when_used() => pending.push(signal),
            _ => {}
        }
    }
}

/// Whether a signal would still move an entity.
fn can_respond(graph: &EntityGraph, memory: &Memory, id: EntityNodeId) -> bool {
    let node = &graph.nodes[id];
    let belief = &memory[id];
    node.is(MoverType::ToggledWall) || (!belief.is_gone && (node.repeats || !belief.has_moved))
}
