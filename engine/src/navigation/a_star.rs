//! A* over a navigation mesh's polygons. Each polygon is entered at the point of a link that best suits the goal, and
//! the path there is costed as it will be after string pulling: straight from its last corner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use index_vec::IndexVec;

use super::agent::NavAgent;
use super::funnel::Funnel;
use super::locate::{NavPoint, closest_point, locate};
use super::string_pull::{Waypoint, string_pull};
use crate::level::parts::{LinkId, LinkShape, NavMesh, Navigation, PolygonId};

/// A* search on navigation meshes. It keeps only its allocations between searches, so one can serve every body.
#[derive(Clone, Debug, Default)]
#[doc(alias("A*", "astar"))]
pub struct Pathfinder {
    nodes: IndexVec<PolygonId, Option<SearchNode>>,
    visited: Vec<PolygonId>,
    /// The open list, keyed by the bits of the estimate: a positive `f64`'s bits sort as its value does.
    open: BinaryHeap<Reverse<(u64, PolygonId)>>,
}

#[derive(Clone, Copy, Debug)]
struct SearchNode {
    cost: f64,
    entry: DVec3,
    funnel: Funnel,
    parent: Option<(PolygonId, LinkId)>,
    is_closed: bool,
}

impl Pathfinder {
    /// The path for `agent` from `from` to `to`; `None` if either is off its mesh or they are not connected.
    pub fn find(&mut self, level: &Navigation, agent: &NavAgent, from: DVec3, to: DVec3) -> Option<Vec<Waypoint>> {
        let mesh = level.mesh(agent.size);
        let [from, to] = [from, to].map(|feet| locate(mesh, feet, |polygon| agent.can_stand_on(polygon)));
        self.find_between(mesh, agent, from?, to?)
    }

    /// [`find`](Self::find) between points that are already located.
    pub fn find_between(
        &mut self,
        mesh: &NavMesh,
        agent: &NavAgent,
        from: NavPoint,
        to: NavPoint,
    ) -> Option<Vec<Waypoint>> {
        self.search(mesh, agent, from, Some(to), usize::MAX);
        self.trace_back(mesh, agent, from, to)
    }

    /// The path to `to`, or else to the nearest point to it that is found by visiting about `limit` polygons.
    pub fn approach(
        &mut self,
        mesh: &NavMesh,
        agent: &NavAgent,
        from: NavPoint,
        to: NavPoint,
        limit: usize,
    ) -> Vec<Waypoint> {
        self.search(mesh, agent, from, Some(to), limit);
        let point = |&polygon: &PolygonId| NavPoint {
            polygon,
            feet: closest_point(&mesh.polygons()[polygon], to.feet.truncate()),
        };
        let end = match self.nodes[to.polygon] {
            Some(_) => Some(to),
            None => self.visited.iter().map(point).min_by_key(|point| point.feet.distance_squared(to.feet).to_bits()),
        };
        end.and_then(|end| self.trace_back(mesh, agent, from, end)).unwrap_or_default()
    }

    /// How many polygons the last search visited.
    pub fn visited_count(&self) -> usize {
        self.visited.len()
    }

    fn trace_back(&self, mesh: &NavMesh, agent: &NavAgent, from: NavPoint, to: NavPoint) -> Option<Vec<Waypoint>> {
        let mut corridor = Vec::new();
        let mut node = self.nodes[to.polygon]?;
        while let Some((polygon, link)) = node.parent {
            corridor.push(link);
            node = self.nodes[polygon]?;
        }
        corridor.reverse();
        Some(string_pull(mesh, agent.size.radius(), from, &corridor, to))
    }

    /// Dijkstra flood: every polygon that `agent` can reach from `from`, with the cost of the path there.
    pub fn flood(
        &mut self,
        mesh: &NavMesh,
        agent: &NavAgent,
        from: NavPoint,
    ) -> impl Iterator<Item = (PolygonId, f64)> {
        self.search(mesh, agent, from, None, usize::MAX);
        self.visited.iter().filter_map(|&polygon| Some((polygon, self.nodes[polygon]?.cost)))
    }

    fn search(&mut self, mesh: &NavMesh, agent: &NavAgent, from: NavPoint, goal: Option<NavPoint>, limit: usize) {
        for polygon in self.visited.drain(..) {
            self.nodes[polygon] = None;
        }
        self.nodes.resize(mesh.polygons().len().max(self.nodes.len()), None);
        self.open.clear();
        let funnel = Funnel::new(from.feet, 0.0);
        self.push_open(
            from.polygon,
            SearchNode { cost: 0.0, entry: from.feet, funnel, parent: None, is_closed: false },
            0.0,
        );
        while let Some(Reverse((_, id))) = self.open.pop() {
            let Some(node) = self.nodes[id].as_mut().filter(|node| !node.is_closed) else { continue };
            node.is_closed = true;
            if goal.is_some_and(|goal| goal.polygon == id) || self.visited.len() >= limit {
                return;
            }
            let funnel = node.funnel;
            let polygon = &mesh.polygons()[id];
            let cost_per_unit = agent.cost_per_unit(polygon);
            for (link_id, link) in polygon.links.iter().map(|link| (link, &mesh.links()[link])) {
                if self.nodes[link.to].is_some_and(|node| node.is_closed) {
                    continue;
                }
                let neighbour = &mesh.polygons()[link.to];
                let Some(link_cost) = agent.link_cost(polygon, link, neighbour) else { continue };
                let (portal, landing) = match link.shape {
                    LinkShape::Portal(ends) => (ends, None),
                    LinkShape::OffMesh { start, end, .. } => ([start; 2], Some(end.as_dvec3())),
                };
                let funnel = funnel.with_link_cost(link_cost);
                let (funnel, exit, cost) =
                    funnel.through(portal.map(|end| end.as_dvec3()), goal.map(|to| to.feet), cost_per_unit);
                let entry = landing.unwrap_or(exit);
                let keeps_funnel = landing.is_none() && agent.cost_per_unit(neighbour) == cost_per_unit;
                let funnel = if keeps_funnel { funnel } else { Funnel::new(entry, cost) };
                let node = SearchNode { cost, entry, funnel, parent: Some((id, link_id)), is_closed: false };
                let heuristic = |entry: DVec3| goal.map_or(0.0, |goal| entry.distance(goal.feet));
                if self.nodes[link.to].is_none_or(|known| cost + heuristic(entry) < known.cost + heuristic(known.entry))
                {
                    self.push_open(link.to, node, cost + heuristic(entry));
                }
            }
        }
    }

    fn push_open(&mut self, polygon: PolygonId, node: SearchNode, estimate: f64) {
        if self.nodes[polygon].replace(node).is_none() {
            self.visited.push(polygon);
        }
        self.open.push(Reverse((estimate.to_bits(), polygon)));
    }
}
