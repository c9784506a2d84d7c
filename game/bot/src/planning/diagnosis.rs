//! Diagnosis: explains, in a mapper's terms, why an activatable entity or an exit cannot be reached.

use halfspace_engine::level::parts::{MoverCondition, PolygonId};
use halfspace_engine::navigation::NavPoint;
use halfspace_sim::entity_graph::{Activation, EntityNodeId, EntityRole, MoverInfo, MoverType};
use halfspace_sim::protocol::Keys;
use halfspace_sim::rules::Key;

use super::activation_spots::SpotFinder;
use super::planner::Planner;
use super::search::{GoalSearch, SearchQuery};
use super::spot_cache::polygons_leading_to;
use crate::entity_names::{EntityNamer, format_point};
use crate::memory::Memory;

/// An explanation follows this many causes back, and names this many at each step.
const MAX_DEPTH: usize = 4;
const MAX_CAUSES: usize = 3;
/// About this many polygons on each side of a gap are compared.
const GAP_SAMPLES: usize = 1500;

/// Two searches from one place: what can be reached, and what could be if everything opened.
pub(crate) struct Diagnosis<'a> {
    query: SearchQuery<'a>,
    namer: EntityNamer<'a>,
    real: GoalSearch,
    forced: GoalSearch,
}

impl Planner {
    pub(crate) fn diagnose<'a>(
        &'a self,
        finder: SpotFinder<'a>,
        memory: &'a Memory,
        from: NavPoint,
        keys: Keys,
        namer: EntityNamer<'a>,
    ) -> Diagnosis<'a> {
        let SpotFinder { mesh, graph, .. } = finder;
        let query = SearchQuery {
            mesh,
            graph,
            spot_cache: &self.spot_cache,
            memory,
            link_costs: &self.link_costs,
            from,
            keys,
            range: f64::MAX,
            max_cost: f64::MAX,
            seeks_exit: true,
            ignores_blockers: false,
        };
        let mut real = GoalSearch::default();
        let mut forced = GoalSearch::default();
        real.run(&query);
        forced.run(&SearchQuery { ignores_blockers: true, ..query });
        Diagnosis { query, namer, real, forced }
    }
}

impl Diagnosis<'_> {
    /// Why an entity cannot be activated; none if it can.
    pub(crate) fn why_unreachable(&self, activatable: EntityNodeId) -> Option<String> {
        (!self.real.signals.has_fired(activatable)).then(|| self.why_never_fires(activatable, &mut vec![activatable]))
    }

    /// Why an entity never fires. `chain` holds that entity and the ones that are waiting for it.
    fn why_never_fires(&self, id: EntityNodeId, chain: &mut Vec<EntityNodeId>) -> String {
        let SearchQuery { graph, spot_cache, mesh, memory, .. } = self.query;
        let node = &graph.nodes[id];
        let spots = spot_cache.spots(id);
        if node.activation == Activation::None || node.starts_dormant() && !memory[id].has_moved {
            let count = if let EntityRole::Relay { count } = node.role { count } else { 1 };
            let all = graph.causes(id).into_iter();
            let (done, undone): (Vec<EntityNodeId>, Vec<EntityNodeId>) =
                all.partition(|&other| self.real.signals.has_fired(other));
            return match (&done[..], &undone[..]) {
                ([], []) => "nothing targets it".into(),
                (done, []) if count > 1 => format!("it counts to {count}, and only {} can use it", done.len()),
                ([done, ..], []) if memory[*done].is_spent => format!("{} has already fired", self.namer.name(*done)),
                ([done, ..], []) => format!("{} does not put it where it is needed", self.namer.name(*done)),
                (_, undone) => self.explain_causes("it waits for", undone, chain),
            };
        }
        if spots.is_empty() {
            return match node.activation {
                Activation::Shoot | Activation::Kill => "no floor has a line of fire to it".into(),
                _ => "no floor, jump or drop is within reach of it".into(),
            };
        }
        let with_costs = spots.iter().filter_map(|spot| Some((self.forced.path_cost(spot.place)?.cost, spot)));
        let Some((_, spot)) = with_costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return self.describe_gap(&spots.iter().map(|spot| spot.place.polygon).collect::<Vec<_>>());
        };
        let mut links = self.forced.corridor(spot.place.polygon).into_iter().map(|link| &mesh.links()[link]);
        let conditions: Vec<MoverCondition> = match links.find(|link| !self.real.has_reached(link.to)) {
            Some(link) => link.conditions.iter().chain(&mesh.polygons()[link.to].conditions).copied().collect(),
            None => spot.conditions.to_vec(),
        };
        let is_unmet = |condition: &&MoverCondition| {
            self.real.signals.meet(graph, memory, Default::default(), **condition, conditions.iter().copied()).is_none()
        };
        let is_door = |id: EntityNodeId| {
            matches!(graph.nodes[id].role, EntityRole::Mover(MoverInfo { mover_type: MoverType::Door { .. }, .. }))
        };
        match (conditions.iter().find(is_unmet), node.activation) {
            (Some(&condition), _) => match graph.find_mover(condition) {
                Some(mover) if condition.is_at_stop && !is_door(mover) => {
                    self.explain_causes("the way needs", &[mover], chain)
                }
                Some(mover) => self.explain_causes("the way is shut by", &[mover], chain),
                None => format!("the way needs {}, which this game leaves out", self.namer.entity(condition.entity)),
            },
            (None, Activation::Unlock(keys)) => self.explain_key(keys, chain),
            (None, _) => "the way to it cannot be taken".into(),
        }
    }

    fn explain_key(&self, keys: Keys, chain: &mut Vec<EntityNodeId>) -> String {
        let (key, metal) =
            if keys.gold && !self.query.keys.gold { (Key::Gold, "gold") } else { (Key::Silver, "silver") };
        let nodes = &self.query.graph.nodes;
        let is_wanted_key =
            |id: &EntityNodeId| matches!(nodes[*id].role, EntityRole::Item { key: Some(found), .. } if found == key);
        let found: Vec<EntityNodeId> =
            (0..nodes.len()).filter(is_wanted_key).filter(|&id| !self.real.signals.has_fired(id)).collect();
        match found[..] {
            [] => format!("it takes a {metal} key, and there is none to be had"),
            _ => self.explain_causes("it takes the key", &found, chain),
        }
    }

    fn explain_causes(&self, verb: &str, causes: &[EntityNodeId], chain: &mut Vec<EntityNodeId>) -> String {
        let names: Vec<String> = causes.iter().take(MAX_CAUSES).map(|&id| self.namer.name(id)).collect();
        let sentence = format!("{verb} {}", names.join(" and "));
        match causes[0] {
            cause if chain.contains(&cause) => format!("{sentence} itself"),
            _ if chain.len() > MAX_DEPTH => sentence,
            cause => {
                chain.push(cause);
                format!("{sentence}; {}", self.why_never_fires(cause, chain))
            }
        }
    }

    /// Describes where the reachable polygons come nearest to those that lead to `goals`.
    fn describe_gap(&self, goals: &[PolygonId]) -> String {
        let mesh = self.query.mesh;
        let reached = &self.forced.reached;
        let leading = polygons_leading_to(mesh, goals);
        let beyond: Vec<PolygonId> = mesh.polygons().indices().filter(|id| leading.contains(id.index())).collect();
        let [near, far] = [reached, &beyond].map(|polygons| {
            let some = polygons.iter().step_by(polygons.len() / GAP_SAMPLES + 1);
            some.map(|&id| mesh.polygons()[id].winding.centre()).collect::<Vec<_>>()
        });
        let pairs = near.iter().flat_map(|&a| far.iter().map(move |&b| (a, b)));
        let (from, to) = pairs.min_by_key(|(a, b)| a.distance_squared(*b) as u64).unwrap_or_default();
        format!(
            "no walk, jump or ride leads there; the narrowest gap is from {} to {}",
            format_point(from),
            format_point(to)
        )
    }
}
