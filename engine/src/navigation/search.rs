//! A* over a mesh's polygons. Each is entered at the point of a link that best suits the goal, and left from there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use index_vec::IndexVec;

use super::locate::{Place, locate};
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
    came_by: Option<(PolygonId, LinkId)>,
    is_closed: bool,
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
        self.search(mesh, traveller, from, Some(to));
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
        self.search(mesh, traveller, from, None);
        self.visited.iter().filter_map(|&polygon| Some((polygon, self.visits[polygon]?.cost)))
    }

    fn search(&mut self, mesh: &Mesh, traveller: &Traveller, from: Place, goal: Option<Place>) {
        self.visited.drain(..).for_each(|polygon| self.visits[polygon] = None);
        self.visits.resize(mesh.polygons().len().max(self.visits.len()), None);
        self.open.clear();
        self.offer(from.polygon, Visit { cost: 0.0, entry: from.feet, came_by: None, is_closed: false }, 0.0);
        while let Some(Reverse((_, id))) = self.open.pop() {
            let Some(visit) = self.visits[id].as_mut().filter(|visit| !visit.is_closed) else { continue };
            visit.is_closed = true;
            if goal.is_some_and(|goal| goal.polygon == id) {
                return;
            }
            let (Visit { cost, entry: here, .. }, polygon) = (*visit, &mesh.polygons()[id]);
            let pace = traveller.pace(polygon);
            for (link_id, link) in polygon.links.iter().map(|link| (link, &mesh.links()[link])) {
                if self.visits[link.to].is_some_and(|visit| visit.is_closed) {
                    continue;
                }
                let Some(toll) = traveller.toll(polygon, link, &mesh.polygons()[link.to]) else { continue };
                let (exit, entry) = match link.way {
                    Way::Leap { start, end, .. } => (start.as_dvec3(), end.as_dvec3()),
                    Way::Portal(ends) => {
                        let point =
                            best_crossing(ends.map(|end| end.as_dvec3()), here, goal.map_or(here, |to| to.feet));
                        (point, point)
                    }
                };
                let cost = cost + here.distance(exit) * pace + toll;
                let visit = Visit { cost, entry, came_by: Some((id, link_id)), is_closed: false };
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
