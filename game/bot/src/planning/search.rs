//! Goal search: one Dijkstra search over the navigation mesh, outwards from the bot, that also solves the level's
//! puzzles. A link that needs a mover moved is deferred. Reaching an activatable entity fires its targets, which
//! resumes the links that were deferred for them.
//!
//! The search never undoes anything, so it is fast and optimistic. Each polygon records the first subgoal on the way to
//! it; the bot carries out that subgoal, and searches again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use halfspace_engine::level::parts::{LinkId, LinkShape, MoverCondition, NavMesh, NavPolygon, PolygonId};
use halfspace_engine::navigation::{Funnel, NavPoint};
use halfspace_sim::entity_graph::{Activation, EntityNodeId};
use halfspace_sim::protocol::Keys;

use super::activation_spots::SpotAction;
use super::link_costs::{LinkCosts, unit_cost};
use super::path_cost::{PathCost, Subgoal};
use super::signals::{Attempt, SignalState};
use super::spot_cache::SpotCache;
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;

/// The extra cost of activating an entity, for each earlier try.
const RETRY_COST: f64 = 400.0;
/// The cost of pretending that a mover condition is met: more than any real path.
const BLOCKER_COST: f64 = 1e7;

/// The inputs of a search.
#[derive(Clone, Copy)]
pub(crate) struct SearchQuery<'a> {
    pub(crate) mesh: &'a NavMesh,
    pub(crate) graph: &'a EntityGraph,
    pub(crate) spot_cache: &'a SpotCache,
    pub(crate) memory: &'a Memory,
    pub(crate) link_costs: &'a LinkCosts,
    pub(crate) from: NavPoint,
    pub(crate) keys: Keys,
    /// The longest range of the bot's weapons.
    pub(crate) range: f64,
    /// The search stops at this cost, but not before it has found an exit if it `seeks_exit`.
    pub(crate) max_cost: f64,
    pub(crate) seeks_exit: bool,
    /// Whether the search passes movers that nothing opens, to find out what is in the way.
    pub(crate) ignores_blockers: bool,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    path_cost: PathCost,
    entry: DVec3,
    funnel: Funnel,
    parent: Option<(PolygonId, LinkId)>,
    is_closed: bool,
}

/// What the open list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum OpenEntry {
    Polygon(PolygonId),
    Activatable(EntityNodeId),
}

/// The results of the last search. It is kept to reuse its allocations.
#[derive(Clone, Debug, Default)]
pub(crate) struct GoalSearch {
    visits: Vec<Option<Visit>>,
    /// The polygons that were reached, the cheapest first.
    pub(crate) reached: Vec<PolygonId>,
    /// For each activatable entity, the cheapest way to activate it.
    activation_costs: Vec<Option<PathCost>>,
    pub(super) signals: SignalState,
    /// The open list, keyed by the bits of the cost, since those of a positive `f64` sort as it does.
    open: BinaryHeap<Reverse<(u64, OpenEntry)>>,
}

impl GoalSearch {
    pub(crate) fn run(&mut self, query: &SearchQuery) {
        let SearchQuery { mesh, graph, from, .. } = *query;
        self.visits.clear();
        self.visits.resize(mesh.polygons().len(), None);
        self.reached.clear();
        self.open.clear();
        self.activation_costs = vec![None; graph.nodes.len()];
        self.signals = SignalState::new(graph, query.memory, query.keys);
        let path_cost = PathCost::default();
        let funnel = Funnel::new(from.feet, 0.0);
        self.push(from.polygon, Visit { path_cost, entry: from.feet, funnel, parent: None, is_closed: false });
        let mut may_stop = !query.seeks_exit;
        while let Some(Reverse((cost, entry))) = self.open.pop() {
            match entry {
                _ if may_stop && f64::from_bits(cost) > query.max_cost => break,
                OpenEntry::Polygon(id) => self.expand(query, id),
                OpenEntry::Activatable(id) => {
                    let Some(path_cost) = self.activation_costs[id] else { continue };
                    may_stop |= graph.nodes[id].ends_level;
                    for attempt in self.signals.fire(graph, query.memory, id, path_cost) {
                        self.attempt(query, attempt);
                    }
                }
            }
        }
    }

    /// The cost of getting to `place`.
    pub(crate) fn path_cost(&self, place: NavPoint) -> Option<PathCost> {
        let visit = self.visits.get(place.polygon.index())?.as_ref().filter(|visit| visit.is_closed)?;
        Some(PathCost { cost: visit.path_cost.cost + visit.entry.distance(place.feet), ..visit.path_cost })
    }

    pub(super) fn has_reached(&self, polygon: PolygonId) -> bool {
        self.visits[polygon.index()].is_some()
    }

    /// The cost of activating an entity directly, rather than through a signal.
    pub(crate) fn activation_cost(&self, id: EntityNodeId) -> Option<PathCost> {
        self.activation_costs[id]
    }

    /// The links that lead to a polygon that was reached.
    pub(crate) fn corridor(&self, to: PolygonId) -> Vec<LinkId> {
        let parent = |polygon: PolygonId| self.visits[polygon.index()]?.parent;
        let steps = std::iter::successors(parent(to), |&(polygon, _)| parent(polygon));
        let mut links: Vec<LinkId> = steps.map(|(_, link)| link).collect();
        links.reverse();
        links
    }

    fn expand(&mut self, query: &SearchQuery, id: PolygonId) {
        let Some(visit) = self.visits[id.index()].as_mut().filter(|visit| !visit.is_closed) else { return };
        visit.is_closed = true;
        self.reached.push(id);
        for link in query.mesh.polygons()[id].links.iter() {
            self.relax_link(query, id, link);
        }
        for (node, spot) in query.spot_cache.spots_on(id) {
            self.relax_spot(query, node, spot);
        }
    }

    fn attempt(&mut self, query: &SearchQuery, attempt: Attempt) {
        match attempt {
            Attempt::Link(from, link) => self.relax_link(query, from, link),
            Attempt::Spot(node, spot) => self.relax_spot(query, node, spot),
        };
    }

    fn relax_link(&mut self, query: &SearchQuery, from: PolygonId, id: LinkId) -> Option<()> {
        let mesh = query.mesh;
        let link = &query.mesh.links()[id];
        if self.visits[link.to.index()].as_ref().is_some_and(|visit| visit.is_closed) {
            return None;
        }
        let visit = self.visits[from.index()]?;
        let here = &mesh.polygons()[from];
        let next = &mesh.polygons()[link.to];
        let path_cost =
            self.meet(query, visit.path_cost, here, [&link.conditions, &next.conditions], Attempt::Link(from, id))?;
        let extra_cost =
            path_cost.cost - visit.path_cost.cost + query.link_costs.of(mesh, query.spot_cache, from, id)?;
        let (portal, landing) = match link.shape {
            LinkShape::Portal(ends) => (ends, None),
            LinkShape::OffMesh { start, end, .. } => ([start; 2], Some(end.as_dvec3())),
        };
        let (funnel, exit, cost) =
            visit.funnel.with_link_cost(extra_cost).through(portal.map(|end| end.as_dvec3()), None, unit_cost(here));
        if self.visits[link.to.index()].as_ref().is_none_or(|best| cost < best.path_cost.cost) {
            let entry = landing.unwrap_or(exit);
            let funnel =
                if landing.is_none() && unit_cost(next) == unit_cost(here) { funnel } else { Funnel::new(entry, cost) };
            let path_cost = PathCost { cost, ..path_cost };
            let parent = Some((from, id));
            self.push(link.to, Visit { path_cost, entry, funnel, parent, is_closed: false });
        }
        Some(())
    }

    fn relax_spot(&mut self, query: &SearchQuery, id: EntityNodeId, index: usize) -> Option<()> {
        let node = &query.graph.nodes[id];
        let belief = &query.memory[id];
        let mesh = query.mesh;
        let spot = query.spot_cache.spots(id).get(index)?;
        let attempt = Attempt::Spot(id, index);
        if belief.is_spent || node.starts_dormant() && !belief.has_moved || self.signals.has_fired(id) {
            return None;
        }
        let mut path_cost = self.path_cost(spot.place)?;
        let here = &mesh.polygons()[spot.place.polygon];
        let mut conditions: [&[MoverCondition]; 2] = [&spot.conditions, &[]];
        match spot.action {
            SpotAction::Aim(aim_point) if aim_point.distance(spot.place.feet) > query.range => return None,
            SpotAction::TakeLink(link_id) => {
                let link = &mesh.links()[link_id];
                // The landing hardly matters if the link passes through an exit.
                let extra_cost = query.link_costs.of(mesh, query.spot_cache, spot.place.polygon, link_id)?;
                path_cost.cost += if node.ends_level { extra_cost.sqrt() } else { extra_cost };
                conditions[0] = &link.conditions;
                conditions[1] = if node.ends_level { &[] } else { &mesh.polygons()[link.to].conditions };
            }
            _ => {}
        }
        path_cost = self.meet(query, path_cost, here, conditions, attempt)?;
        if let Activation::Unlock(keys) = node.activation {
            path_cost = self.signals.unlock(path_cost, keys, attempt)?;
        }
        path_cost.cost +=
            spot.extra_cost + f64::from(belief.tries) * RETRY_COST + query.link_costs.spot_penalty(id, spot.place);
        path_cost.first = path_cost.first.or(Some(Subgoal { node: id, spot: index, is_permanent: !node.repeats }));
        if self.activation_costs[id].is_none_or(|best| path_cost.cost < best.cost) {
            self.activation_costs[id] = Some(path_cost);
            self.open.push(Reverse((path_cost.cost.to_bits(), OpenEntry::Activatable(id))));
        }
        Some(())
    }

    /// `path_cost`, plus the cost of meeting the `conditions` that `here` does not have. If they cannot be met yet,
    /// `attempt` is deferred.
    fn meet(
        &mut self,
        query: &SearchQuery,
        mut path_cost: PathCost,
        here: &NavPolygon,
        conditions: [&[MoverCondition]; 2],
        attempt: Attempt,
    ) -> Option<PathCost> {
        let all = || conditions[0].iter().chain(conditions[1]).copied();
        for condition in all().filter(|condition| !here.conditions.contains(condition)) {
            match self.signals.meet(query.graph, query.memory, path_cost, condition, all()) {
                Some(more) => path_cost = more,
                None if query.ignores_blockers => path_cost.cost += BLOCKER_COST,
                None => {
                    self.signals.defer(query.graph.find_mover(condition)?, attempt);
                    return None;
                }
            }
        }
        Some(path_cost)
    }

    fn push(&mut self, polygon: PolygonId, visit: Visit) {
        self.visits[polygon.index()] = Some(visit);
        self.open.push(Reverse((visit.path_cost.cost.to_bits(), OpenEntry::Polygon(polygon))));
    }
}
