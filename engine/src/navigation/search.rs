//! A* over a mesh's polygons. Each is entered at the point of a link that best suits the goal, and the way there is
//! priced as it will be once pulled taut: straight from its last bend.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use index_vec::IndexVec;

use super::locate::{Place, locate, nearest};
use super::smooth::{Waypoint, smooth};
use super::traveller::Traveller;
use crate::level::parts::{LinkId, Mesh, Navigation, PolygonId, Way};

/// Searches meshes. It keeps nothing between searches but its memory, so one can serve every body.
#[derive(Clone, Debug, Default)]
pub struct Pathfinder {
    visits: IndexVec<PolygonId, Option<Visit>>,
    visited: Vec<PolygonId>,
    /// The bits of a positive `f64` sort as it does.
    open: BinaryHeap<Reverse<(u64, PolygonId)>>,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    cost: f64,
    entry: DVec3,
    sight: Sight,
    came_by: Option<(PolygonId, LinkId)>,
    is_closed: bool,
}

/// The last bend of a path, and what can be seen from there through the portals since.
#[derive(Clone, Copy, Debug)]
pub struct Sight {
    bend: DVec3,
    /// The cost as far as the bend, with every toll since.
    cost: f64,
    /// The points that bound the view on the left and the right; none before the first portal.
    edges: Option<[DVec3; 2]>,
}

impl Sight {
    /// At a bend that it took `cost` to get to.
    pub fn from(bend: DVec3, cost: f64) -> Self {
        Self { bend, cost, edges: None }
    }

    /// The same, with `toll` paid.
    pub fn paying(self, toll: f64) -> Self {
        Self { cost: self.cost + toll, ..self }
    }

    /// The sight once the path has gone through `portal`, where it does so, and the cost of getting there.
    pub fn through(self, portal: [DVec3; 2], goal: Option<DVec3>, pace: f64) -> (Self, DVec3, f64) {
        let crossing = best_crossing(portal, self.bend, goal.unwrap_or(self.bend));
        let edges = match self.edges {
            Some([left, right]) => {
                let is_left_of =
                    |a: DVec3, b: DVec3| (b - self.bend).truncate().perp_dot((a - self.bend).truncate()) > 0.0;
                if is_left_of(crossing, left) || is_left_of(right, crossing) {
                    let bend = if is_left_of(crossing, left) { left } else { right };
                    return Self::from(bend, self.cost + self.bend.distance(bend) * pace).through(portal, goal, pace);
                }
                [
                    if is_left_of(portal[0], left) { left } else { portal[0] },
                    if is_left_of(right, portal[1]) { right } else { portal[1] },
                ]
            }
            None => portal,
        };
        (Self { edges: Some(edges), ..self }, crossing, self.cost + self.bend.distance(crossing) * pace)
    }
}

impl Pathfinder {
    /// The way for `traveller` from `from` to `to`; none if either is off its mesh or nothing joins them.
    pub fn find(&mut self, level: &Navigation, traveller: &Traveller, from: DVec3, to: DVec3) -> Option<Vec<Waypoint>> {
        let mesh = level.mesh(traveller.size);
        let [from, to] = [from, to].map(|feet| locate(mesh, feet, |polygon| traveller.can_stand_on(polygon)));
        self.find_between(mesh, traveller, from?, to?)
    }

    /// [`find`](Self::find) between places that are already known.
    pub fn find_between(
        &mut self,
        mesh: &Mesh,
        traveller: &Traveller,
        from: Place,
        to: Place,
    ) -> Option<Vec<Waypoint>> {
        self.search(mesh, traveller, from, Some(to), usize::MAX);
        self.trace_back(mesh, traveller, from, to)
    }

    /// The way to `to`, or else to the nearest place to it that is found by looking at about `limit` polygons.
    pub fn approach(
        &mut self,
        mesh: &Mesh,
        traveller: &Traveller,
        from: Place,
        to: Place,
        limit: usize,
    ) -> Vec<Waypoint> {
        self.search(mesh, traveller, from, Some(to), limit);
        let place =
            |&polygon: &PolygonId| Place { polygon, feet: nearest(&mesh.polygons()[polygon], to.feet.truncate()) };
        let end = match self.visits[to.polygon] {
            Some(_) => Some(to),
            None => self.visited.iter().map(place).min_by_key(|place| place.feet.distance_squared(to.feet).to_bits()),
        };
        end.and_then(|end| self.trace_back(mesh, traveller, from, end)).unwrap_or_default()
    }

    /// How many polygons the last search looked at.
    pub fn effort(&self) -> usize {
        self.visited.len()
    }

    fn trace_back(&self, mesh: &Mesh, traveller: &Traveller, from: Place, to: Place) -> Option<Vec<Waypoint>> {
        let mut corridor = Vec::new();
        let mut visit = self.visits[to.polygon]?;
        while let Some((polygon, link)) = visit.came_by {
            corridor.push(link);
            visit = self.visits[polygon]?;
        }
        corridor.reverse();
        Some(smooth(mesh, traveller.size.radius(), from, &corridor, to))
    }

    /// Every polygon that `traveller` can get to from `from`, with the cost of the way there.
    pub fn reach(&mut self, mesh: &Mesh, traveller: &Traveller, from: Place) -> impl Iterator<Item = (PolygonId, f64)> {
        self.search(mesh, traveller, from, None, usize::MAX);
        self.visited.iter().filter_map(|&polygon| Some((polygon, self.visits[polygon]?.cost)))
    }

    fn search(&mut self, mesh: &Mesh, traveller: &Traveller, from: Place, goal: Option<Place>, limit: usize) {
        self.visited.drain(..).for_each(|polygon| self.visits[polygon] = None);
        self.visits.resize(mesh.polygons().len().max(self.visits.len()), None);
        self.open.clear();
        let sight = Sight::from(from.feet, 0.0);
        self.offer(from.polygon, Visit { cost: 0.0, entry: from.feet, sight, came_by: None, is_closed: false }, 0.0);
        while let Some(Reverse((_, id))) = self.open.pop() {
            let Some(visit) = self.visits[id].as_mut().filter(|visit| !visit.is_closed) else { continue };
            visit.is_closed = true;
            if goal.is_some_and(|goal| goal.polygon == id) || self.visited.len() >= limit {
                return;
            }
            let (sight, polygon) = (visit.sight, &mesh.polygons()[id]);
            let pace = traveller.pace(polygon);
            for (link_id, link) in polygon.links.iter().map(|link| (link, &mesh.links()[link])) {
                if self.visits[link.to].is_some_and(|visit| visit.is_closed) {
                    continue;
                }
                let beyond = &mesh.polygons()[link.to];
                let Some(toll) = traveller.toll(polygon, link, beyond) else { continue };
                let (portal, landing) = match link.way {
                    Way::Portal(ends) => (ends, None),
                    Way::Leap { start, end, .. } => ([start; 2], Some(end.as_dvec3())),
                };
                let sight = sight.paying(toll);
                let (sight, exit, cost) = sight.through(portal.map(|end| end.as_dvec3()), goal.map(|to| to.feet), pace);
                let (entry, goes_on) = (landing.unwrap_or(exit), landing.is_none() && traveller.pace(beyond) == pace);
                let sight = if goes_on { sight } else { Sight::from(entry, cost) };
                let visit = Visit { cost, entry, sight, came_by: Some((id, link_id)), is_closed: false };
                let ahead = |entry: DVec3| goal.map_or(0.0, |goal| entry.distance(goal.feet));
                if self.visits[link.to].is_none_or(|known| cost + ahead(entry) < known.cost + ahead(known.entry)) {
                    self.offer(link.to, visit, cost + ahead(entry));
                }
            }
        }
    }

    fn offer(&mut self, polygon: PolygonId, visit: Visit, estimate: f64) {
        if self.visits[polygon].replace(visit).is_none() {
            self.visited.push(polygon);
        }
        self.open.push(Reverse((estimate.to_bits(), polygon)));
    }
}

/// The point of a portal that makes the way from `from` to `to` shortest, as seen from above.
pub(super) fn best_crossing([left, right]: [DVec3; 2], from: DVec3, to: DVec3) -> DVec3 {
    let along = (right - left).truncate();
    let [from, to] = [from, to].map(|point| (point - left).truncate());
    // If both are on one side, mirroring one of them makes the way a straight line.
    let (before, after) = (along.perp_dot(from).abs(), along.perp_dot(to).abs());
    let crossing = if before > 0.0 { from.lerp(to, before / (before + after)) } else { from };
    left.lerp(right, (crossing.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0))
}
