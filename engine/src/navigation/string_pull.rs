//! String pulling (the funnel algorithm): turns a corridor of links into the few waypoints that a body steers for. A
//! waypoint is also kept wherever crouching or the mover conditions change.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::funnel::best_crossing;
use super::locate::{NavPoint, closest_point};
use crate::level::parts::{Link, LinkId, LinkShape, MoverConditions, NavMesh, NavPolygon, TravelType};

/// Points closer than this are one waypoint.
const MERGE_DISTANCE: f64 = 0.01;
/// A step that is lower than this can be met at any angle.
const LOW_STEP: f64 = 4.0;
/// A path meets a step squarely enough if the cosine between it and the step's normal is above this.
const MIN_STEP_COSINE: f64 = 0.7;

/// The end of one straight leg of a path.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waypoint {
    /// Where the leg ends.
    pub feet: DVec3,
    /// The steering target: `feet`, or the trigger that takes a body there.
    pub aim: DVec3,
    /// What to do on the leg. Steps, crouching and doors are all [`TravelType::Walk`].
    pub travel: TravelType,
    /// Whether a player must crouch for it.
    pub is_low: bool,
    /// The states that doors, lifts and teleporters must be in for it; for a ride, at its end.
    #[serde(rename = "needs")]
    pub conditions: MoverConditions,
}

/// String pulling: the waypoints that take a body of `radius` through the links of `corridor`. Each off-mesh link is
/// one leg.
pub fn string_pull(mesh: &NavMesh, radius: f64, from: NavPoint, corridor: &[LinkId], to: NavPoint) -> Vec<Waypoint> {
    let mut path = Vec::new();
    let mut run = FloorRun { start: from.feet, floor: &mesh.polygons()[from.polygon], portals: Vec::new() };
    for link in corridor.iter().map(|&link| &mesh.links()[link]) {
        let floor = &mesh.polygons()[link.to];
        match link.shape {
            LinkShape::Portal(ends) => run.portals.push(Portal { ends: ends.map(|end| end.as_dvec3()), link, floor }),
            LinkShape::OffMesh { start, aim, end } => {
                let feet = end.as_dvec3();
                let aim = aim.as_dvec3();
                run.finish(start.as_dvec3(), radius, &mut path);
                let conditions = link.conditions.iter().chain(&floor.conditions).copied().collect();
                path.push(Waypoint { feet, aim, travel: link.travel, is_low: link.is_low || floor.is_low, conditions });
                run = FloorRun { start: feet, floor, portals: Vec::new() };
            }
        }
    }
    run.finish(to.feet, radius, &mut path);
    path
}

/// A part of a path between off-mesh links, which stays on the floor.
struct FloorRun<'a> {
    start: DVec3,
    floor: &'a NavPolygon,
    portals: Vec<Portal<'a>>,
}

/// An edge between two polygons of a [`FloorRun`].
struct Portal<'a> {
    ends: [DVec3; 2],
    link: &'a Link,
    /// The polygon beyond it.
    floor: &'a NavPolygon,
}

impl FloorRun<'_> {
    fn finish(&self, end: DVec3, radius: f64, path: &mut Vec<Waypoint>) {
        let edges: Vec<[DVec3; 2]> = self.portals.iter().map(|portal| portal.ends).chain([[end; 2]]).collect();
        let mut here = self.start;
        let mut floor = self.floor;
        let mut is_low = self.floor.is_low;
        let mut next = 0;
        while next < edges.len() {
            let (passed, corner) = next_corner(here, &edges[next..]);
            for (index, &edge) in edges.iter().enumerate().skip(next).take(passed + 1) {
                let beyond = self.portals.get(index);
                let low_beyond = beyond.is_some_and(|portal| portal.link.is_low || portal.floor.is_low);
                let state_changes =
                    beyond.is_some_and(|portal| portal.floor.conditions != floor.conditions || low_beyond != is_low);
                if state_changes || index == next + passed {
                    let feet = if index == next + passed { corner } else { best_crossing(edge, here, corner) };
                    if feet.distance(here) > MERGE_DISTANCE {
                        path.push(walk_to(feet, floor, is_low));
                    }
                    here = feet;
                }
                floor = beyond.map_or(floor, |portal| portal.floor);
                is_low = low_beyond;
            }
            next += passed + 1;
            let step = self.portals.get(next - 1);
            if let Some(feet) = step.and_then(|step| step.square_entry(here, &edges[next..], radius)) {
                path.push(walk_to(feet, floor, is_low));
                here = feet;
            }
        }
    }
}

/// The waypoint of a walk across `floor` to `feet`.
fn walk_to(feet: DVec3, floor: &NavPolygon, is_low: bool) -> Waypoint {
    Waypoint { feet, aim: feet, travel: TravelType::Walk, is_low, conditions: floor.conditions.clone() }
}

impl Portal<'_> {
    /// An extra waypoint, if the path turns at `corner`, on this portal, and would then only skirt a step up. An
    /// ellipsoid must be well onto a step before the floor beside it falls away.
    fn square_entry(&self, corner: DVec3, edges: &[[DVec3; 2]], radius: f64) -> Option<DVec3> {
        let inward =
            self.floor.winding.edges().map(|(start, end)| (start, (end - start).truncate().perp().normalize_or_zero()));
        let off_edge = |(start, inward): &(DVec3, DVec2)| {
            self.ends.iter().map(|end| (end - start).truncate().dot(*inward).abs()).sum::<f64>()
        };
        let (_, inward) = inward.min_by(|a, b| off_edge(a).total_cmp(&off_edge(b)))?;
        let is_up = self.floor.at(corner.truncate()).z > corner.z + LOW_STEP;
        let skirts =
            || (next_corner(corner, edges).1 - corner).truncate().normalize_or(inward).dot(inward) < MIN_STEP_COSINE;
        (is_up && skirts()).then(|| closest_point(self.floor, corner.truncate() + inward * radius))
    }
}

/// The funnel algorithm: the first point at which a taut path from `apex` through all of `edges` turns or ends, and the
/// index of its edge. Each is a portal's left and right ends.
fn next_corner(apex: DVec3, edges: &[[DVec3; 2]]) -> (usize, DVec3) {
    // Positive if `b` lies to the left of `a`, as seen from the apex.
    let turn = |a: DVec3, b: DVec3| (a - apex).truncate().perp_dot((b - apex).truncate());
    // An edge that the apex lies on has no left and right.
    let holds_apex = |edge: &[DVec3; 2]| (best_crossing(*edge, apex, apex) - apex).truncate().length() < MERGE_DISTANCE;
    let first = edges.iter().position(|edge| !holds_apex(edge)).unwrap_or(edges.len() - 1);
    let mut left = (first, edges[first][0]);
    let mut right = (first, edges[first][1]);
    if turn(right.1, left.1) < 0.0 {
        // An off-mesh link may end a little beyond its polygon, and so behind the first edge.
        return (first, best_crossing(edges[first], apex, apex));
    }
    for (index, &[new_left, new_right]) in edges.iter().enumerate().skip(first + 1) {
        if turn(right.1, new_right) >= 0.0 {
            if turn(left.1, new_right) > 0.0 {
                return left;
            }
            right = (index, new_right);
        }
        if turn(left.1, new_left) <= 0.0 {
            if turn(right.1, new_left) < 0.0 {
                return right;
            }
            left = (index, new_left);
        }
    }
    // The last edge is a point. A side of the funnel that did not advance to it blocks the line to it.
    if left.0 < right.0 { left } else { right }
}
