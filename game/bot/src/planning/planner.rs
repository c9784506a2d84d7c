//! Goal selection: an item that is worth the walk, else the next subgoal towards the exit, else any activatable entity
//! that may help, else a random place.

use halfspace_engine::level::parts::{LinkShape, PolygonId};
use halfspace_engine::math::Random;
use halfspace_engine::navigation::{NavPoint, locate};
use halfspace_sim::entity_graph::EntityNodeId;
use halfspace_sim::protocol::{Event, Mode};
use halfspace_sim::{KeySet, Scenario};

use super::activation_spot::{ActivationSpot, SpotAction, SpotFinder};
use super::goal::{Goal, GoalContext, GoalPath};
use super::item_goals::ItemGoals;
use super::link_costs::LinkCosts;
use super::path_cost::{PathCost, Subgoal};
use super::search::{GoalSearch, SearchMode, SearchQuery};
use super::spot_cache::SpotCache;
use super::trains::RunningTrains;
use crate::combat::longest_range;
use crate::memory::Memory;
use crate::perception::Perception;

/// No item is worth a longer walk than this.
const MAX_ITEM_COST: f64 = 3500.0;
/// With no path to an exit, each activatable entity is tried this many times.
const MAX_TRIES: u32 = 3;
/// The bot roams to the largest of this many polygons, picked at random from those that cost less than `SAFE_COST`.
const ROAMING_CHOICES: usize = 6;
const SAFE_COST: f64 = 20_000.0;
/// The most polygons that are tried for long shots: in one plan, and in one round of a survey. A survey has at most
/// `SURVEY_ROUNDS`.
const PLAN_BUDGET: usize = 500;
const SURVEY_BUDGET: usize = 100_000;
const SURVEY_ROUNDS: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Planner {
    pub(super) spot_cache: SpotCache,
    search: GoalSearch,
    items: ItemGoals,
    pub(crate) link_costs: LinkCosts,
    /// Whether the last search found no path to an exit.
    pub(crate) is_exit_unreachable: bool,
}

impl Planner {
    pub(crate) fn new(scenario: &Scenario, finder: SpotFinder, memory: &Memory) -> Self {
        let starts: Vec<PolygonId> = finder.starts(scenario, memory).map(|start| start.polygon).collect();
        Self {
            spot_cache: SpotCache::new(finder, memory, &starts),
            search: GoalSearch::default(),
            items: ItemGoals::default(),
            link_costs: LinkCosts::new(finder.level, finder.mesh),
            is_exit_unreachable: false,
        }
    }

    pub(crate) fn observe_events(&mut self, perception: &Perception, events: &[Event]) {
        self.items.observe_events(perception, events);
    }

    /// Whether the item that the bot is going for may still be there.
    pub(crate) fn is_available(&mut self, perception: &Perception, thing: u32) -> bool {
        self.items.is_available(perception, thing)
    }

    /// Ignores an item for a while.
    pub(crate) fn ignore_item(&mut self, perception: &Perception, thing: u32) {
        self.items.ignore_item(perception, thing);
    }

    /// Records that the bot gave up on its way to an item.
    pub(crate) fn abandon_item(&mut self, perception: &Perception, thing: u32) {
        self.items.abandon_item(perception, thing);
    }

    /// Chooses a goal; none if the bot is off the mesh.
    pub(crate) fn choose(
        &mut self,
        perception: &Perception,
        context: GoalContext,
        random: &mut Random,
    ) -> Option<GoalPath> {
        let from = perception.place()?;
        let finder = SpotFinder { level: perception.level, mesh: perception.mesh, graph: perception.graph };
        self.spot_cache.update(finder, perception.memory);
        self.items.observe_items(perception);
        let seeks_exit = perception.snapshot.mode != Mode::Deathmatch;
        let trains = RunningTrains::new(perception);
        self.search.run(&SearchQuery {
            level: perception.level,
            mesh: perception.mesh,
            graph: perception.graph,
            spot_cache: &self.spot_cache,
            memory: perception.memory,
            link_costs: &self.link_costs,
            from,
            keys: perception.keys(),
            range: longest_range(perception),
            max_cost: MAX_ITEM_COST,
            seeks_exit,
            trains: Some(&trains),
            mode: SearchMode::Plan,
        });
        let exits = perception.graph.exits().filter_map(|exit| self.search.firing_cost(exit));
        let subgoal = exits.min_by(|a, b| a.cost.total_cmp(&b.cost)).and_then(|path_cost| path_cost.first);
        self.is_exit_unreachable = seeks_exit && subgoal.is_none();
        if self.is_exit_unreachable {
            self.find_long_shots(finder, PLAN_BUDGET);
        }

        let is_racing = subgoal.is_some_and(|subgoal| self.is_behind_timed_door(perception, subgoal));
        let is_hurried = context.is_hurried || is_racing || trains.is_one_oncoming();
        let item_goal = self.items.best(perception, finder, &self.search, context).filter(|_| !is_hurried);
        let is_urgent = is_racing || item_goal.as_ref().is_some_and(|item| item.is_urgent);
        let (goal, spot) = match (item_goal, self.chase(perception, context)) {
            (Some(item), chase) if chase.is_none() || is_urgent => (Goal::PickUp(item.thing), item.spot),
            (_, Some(chase)) => chase,
            _ => {
                let unfinished = self.unfinished_subgoal(context);
                let subgoal = subgoal.map(|next| unfinished.filter(|last| last.node != next.node).unwrap_or(next));
                let is_lost = perception.lapses.lost.is_on && !is_hurried;
                let subgoal = subgoal.or_else(|| self.fallback_subgoal(perception).filter(|_| seeks_exit));
                match subgoal.filter(|_| !is_lost) {
                    Some(Subgoal { node, spot, .. }) => {
                        (Goal::Activate(node), self.spot_cache.spots(node)[spot].clone())
                    }
                    None => (Goal::Roam, ActivationSpot::at(self.roam_destination(perception, context, random)?)),
                }
            }
        };
        if let Some((Goal::PickUp(thing), _)) = context.current.filter(|&(current, _)| current != goal) {
            self.items.abandon_item(perception, thing);
        }
        let mut corridor = self.search.corridor(spot.place.polygon);
        let mut to = spot.place;
        if let SpotAction::TakeLink(id) = spot.action
            && let link = &perception.mesh.links()[id]
            && let LinkShape::OffMesh { end, .. } = link.shape
        {
            corridor.push(id);
            to = NavPoint { polygon: link.to, feet: end.as_dvec3() };
        }
        let conditions = spot.all_conditions().collect();
        Some(GoalPath { goal, from, corridor, to, action: spot.action, conditions, is_urgent })
    }

    /// The query for all that any player can reach from `from`.
    pub(super) fn reach_query<'a>(
        &'a self,
        finder: SpotFinder<'a>,
        memory: &'a Memory,
        from: NavPoint,
        keys: KeySet,
    ) -> SearchQuery<'a> {
        SearchQuery {
            level: finder.level,
            mesh: finder.mesh,
            graph: finder.graph,
            spot_cache: &self.spot_cache,
            memory,
            link_costs: &self.link_costs,
            from,
            keys,
            range: f64::MAX,
            max_cost: f64::MAX,
            seeks_exit: true,
            trains: None,
            mode: SearchMode::Reach,
        }
    }

    /// Finds at once the long shots that the keys and exits need, which a playing bot finds over many plans.
    pub(crate) fn survey(&mut self, finder: SpotFinder, memory: &Memory, from: NavPoint, keys: KeySet) {
        for _ in 0..SURVEY_ROUNDS {
            let mut search = std::mem::take(&mut self.search);
            search.run(&self.reach_query(finder, memory, from, keys));
            self.search = search;
            let is_done = finder.graph.keys_and_exits().all(|id| self.search.signals.has_fired(id));
            if is_done || !self.find_long_shots(finder, SURVEY_BUDGET) {
                break;
            }
        }
    }

    /// Looks for lines of fire to the entities that the last search could not activate.
    fn find_long_shots(&mut self, finder: SpotFinder, budget: usize) -> bool {
        let wanted = finder.graph.activatables.iter().copied().filter(|&id| !self.search.signals.has_fired(id));
        self.spot_cache.find_long_shots(finder, wanted, &self.search.reached, budget)
    }

    /// Whether the path to `subgoal` needs a door that a signal has opened, and that will shut again.
    fn is_behind_timed_door(&self, perception: &Perception, subgoal: Subgoal) -> bool {
        let Perception { graph, mesh, memory, .. } = *perception;
        let corridor = self.search.corridor(self.spot_cache.spots(subgoal.node)[subgoal.spot].place.polygon);
        let conditions = corridor.iter().flat_map(|&link| graph.step_conditions(mesh, link));
        let needs_moving = conditions.filter(|condition| condition.is_at_stop != (condition.stop == 0));
        needs_moving.filter_map(|condition| graph.find_mover(condition)).any(|id| {
            let is_open = graph.nodes[id].mover().is_some_and(|mover| !memory[id].is_at(mover, 0));
            graph.nodes[id].closing.is_some() && (is_open || perception.now() < memory[id].signal_due)
        })
    }

    fn is_open(&self, place: NavPoint) -> bool {
        self.search.path_cost(place).is_some_and(|path_cost| path_cost.first.is_none() && path_cost.cost < SAFE_COST)
    }

    fn chase(&self, perception: &Perception, context: GoalContext) -> Option<(Goal, ActivationSpot)> {
        let place = locate(perception.mesh, context.chase_position?, |floor| perception.are_conditions_met(floor))?;
        let is_near = self.search.path_cost(place)?.cost < MAX_ITEM_COST / 2.0;
        (is_near && self.is_open(place)).then(|| (Goal::Roam, ActivationSpot::at(place)))
    }

    /// The current subgoal, if nothing has to be done before it. Two that are both needed would otherwise alternate.
    fn unfinished_subgoal(&self, context: GoalContext) -> Option<Subgoal> {
        let Goal::Activate(node) = context.current?.0 else { return None };
        self.search.activation_cost(node)?.first.filter(|subgoal| subgoal.node == node && subgoal.is_permanent)
    }

    /// The first subgoal towards the nearest activatable entity, which may have an effect that the entity graph does
    /// not show.
    fn fallback_subgoal(&self, perception: &Perception) -> Option<Subgoal> {
        let activatables =
            perception.graph.activatables.iter().filter_map(|&id| Some((id, self.search.activation_cost(id)?)));
        let fresh = |id: EntityNodeId| perception.memory[id].tries < MAX_TRIES;
        let candidates = activatables.filter(|(id, path_cost)| {
            fresh(*id) && path_cost.cost < SAFE_COST && path_cost.first.is_some_and(|subgoal| fresh(subgoal.node))
        });
        let rank = |(id, path_cost): &(EntityNodeId, PathCost)| (perception.memory[*id].tries, path_cost.cost as u64);
        candidates.min_by_key(rank)?.1.first
    }

    fn roam_destination(&self, perception: &Perception, context: GoalContext, random: &mut Random) -> Option<NavPoint> {
        if let Some((Goal::Roam, place)) = context.current.filter(|&(_, place)| self.is_open(place)) {
            return Some(place);
        }
        let polygons = perception.mesh.polygons();
        let reached = &self.search.reached;
        let place = |polygon: PolygonId| NavPoint { polygon, feet: polygons[polygon].winding.centre() };
        let picks = std::iter::repeat_with(|| reached[random.below(reached.len())]).take(reached.len());
        let good = picks.filter(|&id| !polygons[id].is_harmful() && self.is_open(place(id))).take(ROAMING_CHOICES);
        let best = good.max_by(|&a, &b| polygons[a].winding.area().total_cmp(&polygons[b].winding.area()));
        best.or(reached.first().copied()).map(place)
    }
}
