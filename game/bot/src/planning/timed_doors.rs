//! Timed doors: which of the doors that an entity opens shut again before a player can run there.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::ops::Range;

use halfspace_engine::level::parts::{LinkShape, NavMesh, PolygonId, TravelType};
use halfspace_engine::navigation::{Funnel, NavPoint};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::entity_graph::{Activation, EntityNodeId, EntityRole};
use halfspace_sim::protocol::TICK_SECONDS;

use crate::entity_graph::EntityGraph;

/// The bot's mean speed along a path, and a speed that not even a strafe-jumping player keeps up.
const BOT_SPEED: f64 = 0.9 * RUN_SPEED;
const TOP_SPEED: f64 = 1.5 * RUN_SPEED;
/// A player may activate an entity from this much nearer to a door than its own size explains.
const HEAD_START: f64 = 128.0;
/// A floor this near a door is beside it.
const NEAR_DOOR: f64 = 128.0;
/// A door that is open for longer than this counts as staying open.
const MAX_OPEN_SECONDS: f64 = 45.0;
/// A chain of more signals than this is taken for a loop of relays, which holds its doors open.
const MAX_SIGNALS: usize = 1024;

/// A door that shuts before the bot can get there.
#[derive(Clone, Copy, Debug)]
pub(super) struct LateDoor {
    pub(super) door: EntityNodeId,
    /// Whether no player can get there in time.
    pub(super) is_impossible: bool,
}

/// The timed doors that one entity opens.
pub(super) struct Deadlines<'a> {
    graph: &'a EntityGraph,
    activatable: EntityNodeId,
    /// For each door, the seconds from the activation until it starts to shut, and until it has shut.
    closings: BTreeMap<EntityNodeId, Range<f64>>,
}

impl<'a> Deadlines<'a> {
    pub(super) fn of(graph: &'a EntityGraph, activatable: EntityNodeId) -> Self {
        let closing = |(door, used): (EntityNodeId, f64)| {
            let closing = graph.nodes[door].closing.as_ref()?;
            (used + closing.end < MAX_OPEN_SECONDS).then_some((door, used + closing.start..used + closing.end))
        };
        // A machine can be lured to the door.
        let is_fixed = graph.nodes[activatable].activation != Activation::Kill;
        let signals = is_fixed.then(|| last_signals(graph, activatable)).flatten().unwrap_or_default();
        Self { graph, activatable, closings: signals.into_iter().filter_map(closing).collect() }
    }

    /// The floors beside the doors.
    pub(super) fn floors_near_doors(&self, mesh: &NavMesh) -> Vec<PolygonId> {
        let near = |&door: &EntityNodeId| mesh.polygons_near(self.graph.nodes[door].bounds.grown(NEAR_DOOR));
        self.closings.keys().flat_map(near).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The doors that shut too soon for a player who activates the entity at `place`.
    pub(super) fn late_doors(&self, mesh: &NavMesh, place: NavPoint) -> Vec<LateDoor> {
        let node = &self.graph.nodes[self.activatable];
        let head_start = HEAD_START + node.bounds.size().length();
        let longest_run = |closing: &Range<f64>| head_start + closing.end * TOP_SPEED;
        let Some(limit) = self.closings.values().map(longest_run).reduce(f64::max) else { return Vec::new() };
        let distances = self.distances(mesh, place, limit);
        let late_door = |(&door, closing): (&EntityNodeId, &Range<f64>)| {
            let distance = distances.get(&door).copied().unwrap_or(f64::MAX);
            // A shot can come from further away than any spot, or take time to arrive.
            let is_impossible = node.activation != Activation::Shoot && distance > longest_run(closing);
            (distance > closing.start.midpoint(closing.end) * BOT_SPEED).then_some(LateDoor { door, is_impossible })
        };
        self.closings.iter().filter_map(late_door).collect()
    }

    /// The length of the shortest run from `from` to each door, if that is under `limit`. No other mover is in the way.
    fn distances(&self, mesh: &NavMesh, from: NavPoint, limit: f64) -> BTreeMap<EntityNodeId, f64> {
        let mut distances = BTreeMap::<EntityNodeId, f64>::new();
        // A teleport may lead to the far end of a polygon that has been visited, so each landing starts afresh.
        let start = (from.polygon, None);
        let mut best = BTreeMap::from([(start, (0.0, Funnel::new(from.feet, 0.0)))]);
        let mut closed = BTreeSet::<(PolygonId, Option<PolygonId>)>::new();
        let mut open = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((bits, state @ (polygon, landing)))) = open.pop() {
            let settled = distances.values().filter(|&&distance| distance <= f64::from_bits(bits));
            if settled.count() == self.closings.len() {
                break;
            } else if !closed.insert(state) {
                continue;
            }
            let (_, funnel) = best[&state];
            for id in mesh.polygons()[polygon].links.iter() {
                let link = &mesh.links()[id];
                let (distance, funnel) = cross(funnel, link.shape, link.travel);
                let conditions =
                    self.graph.step_conditions(mesh, id).chain(mesh.polygons()[polygon].conditions.iter().copied());
                let movers = conditions.filter_map(|condition| self.graph.find_mover(condition));
                for door in movers.filter(|door| self.closings.contains_key(door)) {
                    let least = distances.entry(door).or_insert(distance);
                    *least = distance.min(*least);
                }
                let is_thrown = matches!(link.travel, TravelType::Teleport | TravelType::Push);
                let next = (link.to, if is_thrown { Some(link.to) } else { landing });
                if distance < best.get(&next).map_or(limit, |&(least, _)| least) {
                    best.insert(next, (distance, funnel));
                    open.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        distances
    }
}

/// The distance run, and the funnel, after a link. Falls, rides, pushes and teleports are not run, so they count as 0.
fn cross(funnel: Funnel, shape: LinkShape, travel: TravelType) -> (f64, Funnel) {
    match shape {
        LinkShape::Portal(ends) => {
            let (funnel, _, distance) = funnel.through(ends.map(|end| end.as_dvec3()), None, 1.0);
            (distance, funnel)
        }
        LinkShape::OffMesh { start, end, .. } => {
            let (_, _, to_start) = funnel.through([start.as_dvec3(); 2], None, 1.0);
            let is_carried = matches!(travel, TravelType::Ride | TravelType::Push | TravelType::Teleport);
            let distance = to_start + if is_carried { 0.0 } else { f64::from((end - start).truncate().length()) };
            (distance, Funnel::new(end.as_dvec3(), distance))
        }
    }
}

/// The seconds from an entity's activation until its last signal reaches each entity, through relays and doors. None if
/// the signals never end.
fn last_signals(graph: &EntityGraph, activatable: EntityNodeId) -> Option<BTreeMap<EntityNodeId, f64>> {
    let mut latest = BTreeMap::from([(activatable, 0.0)]);
    let mut firing = vec![activatable];
    let mut signals = 0;
    while let Some(id) = firing.pop() {
        let node = &graph.nodes[id];
        // Linked doors use each other, and that must not pass for a loop.
        let when = latest[&id] + node.delay + if node.is_door() { 0.0 } else { TICK_SECONDS };
        for &used in &node.uses {
            if latest.get(&used).is_some_and(|&last| last >= when) {
                continue;
            }
            latest.insert(used, when);
            signals += 1;
            if graph.nodes[used].is_door() || graph.nodes[used].role == (EntityRole::Relay { count: 1 }) {
                firing.push(used);
            }
        }
        if signals > MAX_SIGNALS {
            return None;
        }
    }
    Some(latest)
}
