//! Goal search: one Dijkstra search over the navigation mesh, outwards from the bot, that also solves the level's
//! puzzles. A link that needs a mover moved is deferred. Reaching an activatable entity fires its targets, which
//! resumes the links that were deferred for them.
//!
//! The search never undoes anything, so it is fast and optimistic. Each polygon records the first subgoal on the way to
//! it; the bot carries out that subgoal, and searches again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{
    Link, LinkId, LinkShape, MoverCondition, MoverConditions, NavMesh, PolygonId, TravelType,
};
use halfspace_engine::navigation::{Funnel, NavPoint};
use halfspace_sim::KeySet;
use halfspace_sim::entity_graph::EntityNodeId;

use super::activation_spot::{ActivationSpot, SpotAction};
use super::dives::measure_dive;
use super::link_costs::{LinkCosts, unit_cost};
use super::path_cost::{PathCost, Subgoal};
use super::signals::{Attempt, SignalState};
use super::spot_cache::SpotCache;
use super::timed_doors::LateDoor;
use super::trains::RunningTrains;
use crate::entity_graph::EntityGraph;
use crate::memory::Memory;

/// The extra cost of activating an entity, for each earlier try.
const RETRY_COST: f64 = 400.0;
/// The extra cost of a timed door that the bot may be too slow for, and of killing a machine by other means than shots.
const LATE_COST: f64 = 5000.0;
const INDIRECT_KILL_COST: f64 = 5000.0;
/// The cost of pretending that a mover condition is met: more than any real path. An entity that only other skills
/// have is a likelier cause than that, and one that only deathmatch has is a less likely one.
const BLOCKER_COST: f64 = 1e8;
const OTHER_SKILL_COST: f64 = BLOCKER_COST / 8.0;
const DEATHMATCH_ONLY_COST: f64 = BLOCKER_COST * 8.0;

/// What a search asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchMode {
    /// What the bot should do next.
    Plan,
    /// What the best of players can reach.
    Reach,
    /// What is in the way: the search passes movers that nothing opens.
    Force,
}

/// The inputs of a search.
#[derive(Clone, Copy)]
pub(crate) struct SearchQuery<'a> {
    pub(super) level: &'a Level,
    pub(super) mesh: &'a NavMesh,
    pub(crate) graph: &'a EntityGraph,
    pub(crate) spot_cache: &'a SpotCache,
    pub(crate) memory: &'a Memory,
    pub(crate) link_costs: &'a LinkCosts,
    pub(crate) from: NavPoint,
    pub(crate) keys: KeySet,
    /// The longest range of the bot's weapons.
    pub(crate) range: f64,
    /// The search stops at this cost, but not before it has found an exit if it `seeks_exit`.
    pub(crate) max_cost: f64,
    pub(crate) seeks_exit: bool,
    /// None if they are to be ignored.
    pub(crate) trains: Option<&'a RunningTrains<'a>>,
    pub(crate) mode: SearchMode,
}

impl SearchQuery<'_> {
    /// The doors that count as shutting too soon after an activation from `spot`.
    fn late_doors(&self, spot: &ActivationSpot) -> Vec<EntityNodeId> {
        let counts = |late: &&LateDoor| self.mode == SearchMode::Plan || late.is_impossible;
        spot.late_doors.iter().filter(counts).map(|late| late.door).collect()
    }

    fn blocker_cost(&self, condition: MoverCondition) -> f64 {
        match self.graph.find_mover(condition) {
            Some(_) => BLOCKER_COST,
            None if self.graph.is_deathmatch_only(condition.entity) => DEATHMATCH_ONLY_COST,
            None => OTHER_SKILL_COST,
        }
    }
}

/// One way to activate an entity.
#[derive(Clone, Debug)]
struct Candidate {
    id: EntityNodeId,
    path_cost: PathCost,
    late_doors: Vec<EntityNodeId>,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    path_cost: PathCost,
    entry: DVec3,
    funnel: Funnel,
    parent: Option<(PolygonId, LinkId)>,
    /// The seconds since the last breath, at `entry`.
    dive: f64,
    is_closed: bool,
}

/// What the open list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum OpenEntry {
    Polygon(PolygonId),
    /// An index into the candidates.
    Candidate(usize),
}

/// The results of the last search. It is kept to reuse its allocations.
#[derive(Clone, Debug, Default)]
pub(crate) struct GoalSearch {
    visits: Vec<Option<Visit>>,
    /// The polygons that were reached, the cheapest first.
    pub(crate) reached: Vec<PolygonId>,
    /// For each activatable entity, the cheapest way to activate it.
    activation_costs: Vec<Option<PathCost>>,
    candidates: Vec<Candidate>,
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
        self.candidates.clear();
        self.signals = SignalState::new(graph, query.memory, query.keys);
        for index in 0..query.spot_cache.indirect_kills.len() {
            self.relax_kill(query, index);
        }
        let path_cost = PathCost::default();
        let funnel = Funnel::new(from.feet, 0.0);
        let start = Visit { path_cost, entry: from.feet, funnel, parent: None, dive: 0.0, is_closed: false };
        self.push(from.polygon, start);
        let mut may_stop = !query.seeks_exit;
        while let Some(Reverse((cost, entry))) = self.open.pop() {
            match entry {
                _ if may_stop && f64::from_bits(cost) > query.max_cost => break,
                OpenEntry::Polygon(id) => self.expand(query, id),
                OpenEntry::Candidate(index) => {
                    let Candidate { id, path_cost, ref late_doors } = self.candidates[index];
                    may_stop |= graph.nodes[id].ends_level;
                    if self.signals.would_help(id, late_doors) {
                        for attempt in self.signals.fire(graph, query.memory, id, path_cost, late_doors) {
                            self.attempt(query, attempt);
                        }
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

    /// The cheapest way to make an entity fire: directly, or else through a signal.
    pub(super) fn firing_cost(&self, id: EntityNodeId) -> Option<PathCost> {
        self.activation_cost(id).or(self.signals.signalled(id).filter(|_| self.signals.has_fired(id)))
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
            Attempt::Kill(index) => self.relax_kill(query, index),
        };
    }

    fn relax_link(&mut self, query: &SearchQuery, from: PolygonId, id: LinkId) -> Option<()> {
        let mesh = query.mesh;
        let link = &query.mesh.links()[id];
        if self.visits[link.to.index()].as_ref().is_some_and(|visit| visit.is_closed) {
            return None;
        }
        if boards_absent_lift(query, from, link) {
            return None;
        }
        let visit = self.visits[from.index()]?;
        let here = &mesh.polygons()[from];
        let next = &mesh.polygons()[link.to];
        let conditions = query.graph.step_conditions(mesh, id);
        let path_cost = self.meet(query, visit.path_cost, &here.conditions, conditions, Attempt::Link(from, id))?;
        let dive = match query.mode {
            SearchMode::Plan => query.link_costs.air.dive(visit.dive, from, visit.entry, link),
            _ => measure_dive(query.level, visit.dive, here, visit.entry, link),
        };
        let link_cost = query.link_costs.of(mesh, query.spot_cache, from, id)?;
        let extra_cost = path_cost.cost - visit.path_cost.cost + link_cost + dive.cost;
        let (portal, landing) = match link.shape {
            LinkShape::Portal(ends) => (ends, None),
            LinkShape::OffMesh { start, end, .. } => ([start; 2], Some(end.as_dvec3())),
        };
        let portal = portal.map(|end| end.as_dvec3());
        let train_cost =
            query.trains.map_or(0.0, |trains| trains.walk_cost(visit.entry, portal[0].midpoint(portal[1])));
        let (funnel, exit, cost) =
            visit.funnel.with_link_cost(extra_cost + train_cost).through(portal, None, unit_cost(here));
        if self.visits[link.to.index()].as_ref().is_none_or(|best| cost < best.path_cost.cost) {
            let entry = landing.unwrap_or(exit);
            let funnel =
                if landing.is_none() && unit_cost(next) == unit_cost(here) { funnel } else { Funnel::new(entry, cost) };
            let path_cost = PathCost { cost, longest_dive: path_cost.longest_dive.max(dive.length), ..path_cost };
            let parent = Some((from, id));
            self.push(link.to, Visit { path_cost, entry, funnel, parent, dive: dive.seconds, is_closed: false });
        }
        Some(())
    }

    fn relax_spot(&mut self, query: &SearchQuery, id: EntityNodeId, index: usize) -> Option<()> {
        let node = &query.graph.nodes[id];
        let belief = &query.memory[id];
        let mesh = query.mesh;
        let spot = query.spot_cache.spots(id).get(index)?;
        let attempt = Attempt::Spot(id, index);
        let late_doors = query.late_doors(spot);
        if belief.is_spent || node.starts_dormant() && !belief.has_moved || !self.signals.would_help(id, &late_doors) {
            return None;
        }
        let mut path_cost = self.path_cost(spot.place)?;
        let mut conditions: MoverConditions = spot.all_conditions().collect();
        match spot.action {
            SpotAction::Aim(aim_point) if aim_point.distance(spot.place.feet) > query.range => return None,
            SpotAction::TakeLink(link_id) => {
                // The landing hardly matters if the link passes through an exit.
                let extra_cost = query.link_costs.of(mesh, query.spot_cache, spot.place.polygon, link_id)?;
                if node.ends_level {
                    path_cost.cost += extra_cost.sqrt();
                    conditions.extend(query.graph.link_conditions(mesh, link_id));
                } else {
                    path_cost.cost += extra_cost;
                    conditions.extend(query.graph.step_conditions(mesh, link_id));
                }
            }
            _ => {}
        }
        let here = &mesh.polygons()[spot.place.polygon];
        path_cost = self.meet(query, path_cost, &here.conditions, conditions.iter().copied(), attempt)?;
        if belief.is_dormant {
            path_cost = path_cost.and(self.signals.await_signal(id, attempt)?);
        }
        if belief.is_disabled {
            path_cost = path_cost.after(self.signals.await_enabling(id, attempt)?);
        }
        path_cost = self.signals.unlock(path_cost, node.needs_keys, attempt)?;
        path_cost.cost +=
            spot.extra_cost + f64::from(belief.tries) * RETRY_COST + query.link_costs.spot_penalty(id, spot.place);
        path_cost.first = path_cost.first.or(Some(Subgoal { node: id, spot: index, is_permanent: !node.repeats }));
        self.offer(Candidate { id, path_cost, late_doors });
        Some(())
    }

    fn relax_kill(&mut self, query: &SearchQuery, index: usize) -> Option<()> {
        let kill = &query.spot_cache.indirect_kills[index];
        let attempt = Attempt::Kill(index);
        if query.memory[kill.victim].has_moved != kill.needs_awake {
            return None;
        }
        let used = kill.weapon.map_or(Some(PathCost::default()), |id| self.signals.await_signal(id, attempt))?;
        let path_cost = self.meet(query, used, &[], kill.conditions.iter().copied(), attempt)?;
        self.offer(Candidate {
            id: kill.victim,
            path_cost: path_cost.plus(INDIRECT_KILL_COST),
            late_doors: Vec::new(),
        });
        Some(())
    }

    /// Adds a candidate to the open list. A dearer one is kept too, since it may be in time for more doors.
    fn offer(&mut self, candidate: Candidate) {
        let best = &mut self.activation_costs[candidate.id];
        if best.is_none_or(|best| candidate.path_cost.cost < best.cost) && !self.signals.has_fired(candidate.id) {
            *best = Some(candidate.path_cost);
        }
        self.open.push(Reverse((candidate.path_cost.cost.to_bits(), OpenEntry::Candidate(self.candidates.len()))));
        self.candidates.push(candidate);
    }

    /// `path_cost`, plus the cost of meeting the `conditions` that are not `given`. If they cannot be met yet, `attempt`
    /// is deferred.
    fn meet(
        &mut self,
        query: &SearchQuery,
        mut path_cost: PathCost,
        given: &[MoverCondition],
        conditions: impl Iterator<Item = MoverCondition> + Clone,
        attempt: Attempt,
    ) -> Option<PathCost> {
        let late_cost = match attempt {
            Attempt::Link(..) => (query.mode == SearchMode::Plan).then_some(LATE_COST),
            // The deadlines are for running to a door, not for shooting past it.
            _ => Some(0.0),
        };
        for condition in conditions.clone().filter(|condition| !given.contains(condition)) {
            let met = self.signals.meet(query.graph, query.memory, path_cost, condition, conditions.clone(), late_cost);
            let may_improve = |&mover: &EntityNodeId| met.is_none() || self.signals.shuts_too_soon(mover);
            if let Some(mover) = query.graph.find_mover(condition).filter(may_improve) {
                self.signals.defer(mover, attempt);
            }
            let forced = (query.mode == SearchMode::Force).then(|| path_cost.plus(query.blocker_cost(condition)));
            path_cost = met.or(forced)?;
        }
        Some(path_cost)
    }

    fn push(&mut self, polygon: PolygonId, visit: Visit) {
        self.visits[polygon.index()] = Some(visit);
        self.open.push(Reverse((visit.path_cost.cost.to_bits(), OpenEntry::Polygon(polygon))));
    }
}

/// Whether `link` steps onto the top of a lift that has gone down, and so will not be there.
fn boards_absent_lift(query: &SearchQuery, from: PolygonId, link: &Link) -> bool {
    let polygons = query.mesh.polygons();
    let is_absent = |condition: &MoverCondition| {
        let Some(id) = query.graph.find_mover(*condition) else { return false };
        query.graph.nodes[id]
            .mover()
            .is_some_and(|mover| query.memory[id].must_be_ridden_to(mover, condition.stop.into()))
    };
    let boarded = polygons[link.to].conditions.iter().filter(|condition| condition.is_at_stop);
    link.travel != TravelType::Ride
        && boarded.filter(|condition| !polygons[from].conditions.contains(condition)).any(is_absent)
}
