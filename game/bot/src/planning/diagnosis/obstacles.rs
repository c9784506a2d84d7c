//! Obstacles: for one entity that never fires, the nearest thing that is in its way.

use std::collections::BTreeSet;

use halfspace_engine::level::parts::MoverCondition;
use halfspace_sim::KeySet;
use halfspace_sim::Scenario;
use halfspace_sim::entity_graph::{Activation, EntityNodeId, EntityRole};

use super::left_out::LeftOut;
use crate::entity_names::EntityNamer;
use crate::planning::activation_spot::{ActivationSpot, SpotAction};
use crate::planning::search::{GoalSearch, SearchMode, SearchQuery};

/// What keeps an entity from firing.
pub(super) enum Obstacle {
    /// Other entities that never fire, and the words that lead to their names.
    Others(&'static str, Vec<EntityNodeId>),
    /// It needs a signal, and no entity in the game sends one.
    NoSender,
    /// A fault that has no further cause, in words.
    Fault(String),
    /// No path leads to its activation spots.
    Gap,
}

/// Two searches from one place: what can be reached, and what could be if everything opened.
pub(crate) struct Diagnosis<'a> {
    pub(super) query: SearchQuery<'a>,
    pub(super) namer: EntityNamer<'a>,
    pub(super) left_out: LeftOut<'a>,
    pub(super) real: GoalSearch,
    pub(super) forced: GoalSearch,
    /// For each entity, those that use it or, if it is a mover, remove it.
    senders: Vec<Vec<EntityNodeId>>,
}

impl<'a> Diagnosis<'a> {
    pub(super) fn new(scenario: &'a Scenario, query: SearchQuery<'a>, namer: EntityNamer<'a>) -> Self {
        let nodes = &query.graph.nodes;
        let mut senders = vec![Vec::new(); nodes.len()];
        for (id, node) in nodes.iter().enumerate() {
            for &receiver in node.uses.iter().chain(node.removes.iter().filter(|&&it| nodes[it].mover().is_some())) {
                senders[receiver].push(id);
            }
        }
        let mut real = GoalSearch::default();
        let mut forced = GoalSearch::default();
        real.run(&query);
        forced.run(&SearchQuery { mode: SearchMode::Force, ..query });
        Self { query, namer, left_out: LeftOut::new(scenario, namer), real, forced, senders }
    }

    pub(super) fn obstacle(&self, id: EntityNodeId) -> Obstacle {
        let node = &self.query.graph.nodes[id];
        let belief = &self.query.memory[id];
        let is_absent = (node.starts_dormant() && !belief.has_moved)
            || (belief.is_dormant && self.real.signals.signalled(id).is_none());
        if node.activation == Activation::None || is_absent || self.real.signals.shuts_too_soon(id) {
            return self.missing_signal(id);
        }
        let obstacle = self.missing_path(id);
        // A machine in a closet, or a trigger in a wall, is meant to get a signal.
        let is_meant_for_signal = matches!(obstacle, Obstacle::Gap) || self.query.spot_cache.spots(id).is_empty();
        match self.missing_signal(id) {
            others @ Obstacle::Others(..) if is_meant_for_signal => others,
            _ => obstacle,
        }
    }

    /// A remark on each entity that names `id` as its target, but sends it no signal in this game.
    pub(super) fn silent_senders(&self, id: EntityNodeId) -> Vec<String> {
        let receivers = self.query.graph.linked_doors(id);
        let senders = receivers.iter().flat_map(|&receiver| &self.senders[receiver]).copied().collect();
        self.left_out.silent_senders(&receivers, &senders)
    }

    /// The entities whose firing would set `id` going.
    fn causes(&self, id: EntityNodeId) -> BTreeSet<EntityNodeId> {
        let graph = self.query.graph;
        let node = &graph.nodes[id];
        let linked_doors = graph.linked_doors(id);
        let senders = linked_doors.iter().flat_map(|&door| &self.senders[door]).copied();
        let mut causes: BTreeSet<EntityNodeId> = senders.filter(|sender| !linked_doors.contains(sender)).collect();
        if node.activation == Activation::Kill {
            let sends_it_in = |other: &EntityNodeId| {
                let other = &graph.nodes[*other];
                matches!(other.role, EntityRole::Teleporter { needs_use: true, .. }) && other.holds_machine(node)
            };
            causes.extend((0..graph.nodes.len()).filter(sends_it_in));
        }
        causes
    }

    fn missing_signal(&self, id: EntityNodeId) -> Obstacle {
        let SearchQuery { graph, memory, .. } = self.query;
        let signals = &self.real.signals;
        if let Some(obstacle) = self.missing_enabler(id) {
            return obstacle;
        }
        let (done, undone): (Vec<EntityNodeId>, Vec<EntityNodeId>) =
            self.causes(id).into_iter().partition(|&cause| signals.has_fired(cause));
        if !undone.is_empty() {
            return Obstacle::Others("it waits for", undone);
        }
        let Some(&cause) = done.first() else { return Obstacle::NoSender };
        let name = self.namer.name(cause);
        let node = &graph.nodes[id];
        Obstacle::Fault(match (&node.role, &node.closing) {
            (EntityRole::Relay { count: count @ 2.. }, _) => {
                format!("it counts to {count}, and only {} can use it", done.len())
            }
            (_, Some(closing)) if signals.shuts_too_soon(id) => {
                format!("it is shut again {:.1} s after {name} uses it, too soon to run there", closing.end)
            }
            _ if memory[cause].is_spent => format!("{name} has already fired"),
            _ => format!("{name} does not put it where it is needed"),
        })
    }

    fn missing_path(&self, id: EntityNodeId) -> Obstacle {
        let SearchQuery { graph, spot_cache, mesh, .. } = self.query;
        let activation = graph.nodes[id].activation;
        let spots = spot_cache.spots(id);
        if spots.is_empty() {
            return Obstacle::Fault(match activation {
                Activation::Shoot | Activation::Kill => "no floor has a line of fire to it".into(),
                _ => "no floor, jump or drop is within reach of it".into(),
            });
        }
        let with_costs = spots.iter().filter_map(|spot| Some((self.forced.path_cost(spot.place)?.cost, spot)));
        let rank = |&(cost, spot): &(f64, &ActivationSpot)| (self.unmet(spot.all_conditions()).is_some(), cost as u64);
        let Some((_, spot)) = with_costs.min_by_key(rank) else { return Obstacle::Gap };
        let corridor = self.forced.corridor(spot.place.polygon);
        let last_link = if let SpotAction::TakeLink(link) = spot.action { Some(link) } else { None };
        let shut_link = corridor.into_iter().find(|&link| !self.real.has_reached(mesh.links()[link].to)).or(last_link);
        let in_the_way = shut_link.and_then(|link| self.unmet(graph.step_conditions(mesh, link)));
        if let Some(condition) = in_the_way.or_else(|| self.unmet(spot.conditions.iter().copied())) {
            return self.blocking_mover(condition);
        }
        let support = self.unmet(spot.rest_conditions.iter().copied()).and_then(|it| graph.find_mover(it));
        match support {
            Some(mover) => Obstacle::Others("it rests out of reach on", vec![mover]),
            None => {
                let missing_key =
                    graph.nodes[id].needs_keys.iter().filter(|&key| !self.real.signals.has_key(key)).last();
                let obstacle = missing_key.map(|key| self.missing_key(key)).or_else(|| self.missing_enabler(id));
                obstacle.unwrap_or_else(|| Obstacle::Fault("the way to it cannot be taken".into()))
            }
        }
    }

    /// The first of `conditions` that nothing within reach meets.
    fn unmet(&self, conditions: impl Iterator<Item = MoverCondition> + Clone) -> Option<MoverCondition> {
        let SearchQuery { graph, memory, .. } = self.query;
        conditions.clone().find(|&condition| {
            self.real.signals.meet(graph, memory, Default::default(), condition, conditions.clone(), None).is_none()
        })
    }

    fn blocking_mover(&self, condition: MoverCondition) -> Obstacle {
        let graph = self.query.graph;
        match graph.find_mover(condition) {
            Some(mover) if condition.is_at_stop && !graph.nodes[mover].is_door() => {
                Obstacle::Others("the way needs", vec![mover])
            }
            Some(mover) => Obstacle::Others("the way is shut by", vec![mover]),
            None => Obstacle::Fault(format!("the way needs {}", self.left_out.describe(condition.entity))),
        }
    }

    /// What keeps an entity disabled, if anything does.
    fn missing_enabler(&self, id: EntityNodeId) -> Option<Obstacle> {
        let nodes = &self.query.graph.nodes;
        let enablers: Vec<EntityNodeId> =
            (0..nodes.len()).filter(|&other| nodes[other].enables.contains(&id)).collect();
        let is_held_back =
            self.query.memory[id].is_disabled && !enablers.iter().any(|&other| self.real.signals.has_fired(other));
        is_held_back.then(|| {
            if enablers.is_empty() {
                Obstacle::Fault("it is disabled, and nothing enables it".into())
            } else {
                Obstacle::Others("it is disabled, and waits for", enablers)
            }
        })
    }

    fn missing_key(&self, key: KeySet) -> Obstacle {
        let name = self.left_out.key_name(key);
        let nodes = &self.query.graph.nodes;
        let is_wanted_key =
            |id: &EntityNodeId| nodes[*id].gives_keys.contains(key) && !self.real.signals.has_fired(*id);
        let found: Vec<EntityNodeId> = (0..nodes.len()).filter(is_wanted_key).collect();
        match self.left_out.key(key) {
            _ if !found.is_empty() => Obstacle::Others("it takes the key", found),
            Some(left_out) => Obstacle::Fault(format!("it takes the {name} {left_out}")),
            None => Obstacle::Fault(format!("it takes a {name}, and there is none to be had")),
        }
    }
}
