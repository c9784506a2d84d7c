//! The pointfile of a leak: the shortest path through portals from any entity to the void, straightened by string
//! pulling.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use rustc_hash::FxHashSet;

use super::flood::{Flood, Occupant, is_wide};
use crate::diagnostic::{Error, Remark};
use crate::portals::{LeafPortal, StructuralLeafId};
use crate::source_map::MapFile;

/// The path is moved this far towards the middle of each portal, so that an editor shows it clear of the walls.
const CLEARANCE: f64 = 2.0;
/// Rounds of moving each point towards the line between its neighbours. More make no visible change.
const SMOOTHING_ROUNDS: usize = 32;
/// The path goes on for this far into the void.
const OVERSHOOT: f64 = 32.0;

pub(crate) struct Leak {
    remark: Remark,
    pointfile: Vec<DVec3>,
}

impl Leak {
    /// The index of the pointfile's last segment that runs through `hull`.
    pub(super) fn last_segment_in(&self, hull: &Polyhedron) -> Option<usize> {
        self.pointfile.windows(2).rposition(|segment| hull.clip(segment.iter().copied().collect()).is_some())
    }

    pub(crate) fn into_error(self, map_file: MapFile) -> Error {
        Error::Leak { diagnostic: map_file.diagnostic(self.remark), trail: self.pointfile }
    }
}

/// A node of the shortest-path search: one route to a point of a leaf.
#[derive(Clone, Copy)]
struct SearchNode<'a> {
    leaf: StructuralLeafId,
    point: DVec3,
    occupant: &'a Occupant<'a>,
    /// The portal that the route came through, and the index of the node before that.
    from: Option<(&'a LeafPortal, usize)>,
}

/// The shortest leak, by Dijkstra's algorithm. `None` if no entity is `outside`.
pub(super) fn find_leak<'a>(flood: &'a Flood, outside: &'a [Occupant]) -> Option<Leak> {
    let start =
        |occupant: &'a Occupant| SearchNode { leaf: occupant.leaf, point: occupant.origin, occupant, from: None };
    let mut nodes: Vec<SearchNode> = outside.iter().map(start).collect();
    // Lengths are never negative, so their bits sort as they do.
    let mut pending: BinaryHeap<Reverse<(u64, usize)>> = (0..nodes.len()).map(|index| Reverse((0, index))).collect();
    let mut passed: FxHashSet<[StructuralLeafId; 2]> = FxHashSet::default();
    while let Some(Reverse((length, index))) = pending.pop() {
        let here = nodes[index];
        if here.from.is_some_and(|(portal, _)| !passed.insert(portal.leaves)) {
            continue;
        }
        if flood.is_at_the_edge(here.leaf) {
            let way_back = std::iter::successors(here.from, |&(_, before)| nodes[before].from);
            let mut portals: Vec<&LeafPortal> = way_back.map(|(portal, _)| portal).collect();
            portals.reverse();
            return Some(leak_through(here.occupant, &portals));
        }
        for &(portal, leaf) in &flood.neighbours[here.leaf] {
            if is_wide(portal) && !passed.contains(&portal.leaves) {
                let point = nearest_in(portal, here.point);
                pending.push(Reverse(((f64::from_bits(length) + point.distance(here.point)).to_bits(), nodes.len())));
                nodes.push(SearchNode { leaf, point, from: Some((portal, index)), ..here });
            }
        }
    }
    None
}

fn leak_through(occupant: &Occupant, portals: &[&LeafPortal]) -> Leak {
    let mut pointfile = vec![occupant.origin];
    pointfile.extend(portals.iter().map(|portal| portal.winding.centre()));
    for _ in 0..SMOOTHING_ROUNDS {
        for (index, portal) in portals.iter().enumerate() {
            let before = pointfile[index];
            let after = *pointfile.get(index + 2).unwrap_or(&pointfile[index]);
            let from = portal.plane.height(before);
            let to = portal.plane.height(after);
            let crossing = if from * to < 0.0 { before.lerp(after, from / (from - to)) } else { before };
            pointfile[index + 1] = nearest_in(portal, crossing);
        }
    }
    for (point, portal) in pointfile[1..].iter_mut().zip(portals) {
        *point = point.move_towards(portal.winding.centre(), CLEARANCE);
    }
    let rounded =
        |point: DVec3| format!("{} {} {}", point.x.round() + 0.0, point.y.round() + 0.0, point.z.round() + 0.0);
    let narrowest =
        portals.iter().zip(&pointfile[1..]).min_by(|a, b| a.0.winding.width().total_cmp(&b.0.winding.width()));
    let place = narrowest.map_or("in the void".into(), |(_, &gap)| format!("open to the void near {}", rounded(gap)));
    let class = occupant.entity.class();
    let origin = rounded(occupant.origin);
    let cause = format!("the level leaks: {class} at {origin} is {place} (detail and liquids do not seal)");
    let end = pointfile[pointfile.len() - 1];
    let onward = pointfile.iter().rev().find_map(|&earlier| (end - earlier).try_normalize()).unwrap_or(DVec3::Z);
    pointfile.push(end + onward * OVERSHOOT);
    Leak { remark: Remark::new(occupant.entity.line, cause), pointfile }
}

/// The point of a portal that is nearest to `point`.
fn nearest_in(LeafPortal { plane, winding, .. }: &LeafPortal, point: DVec3) -> DVec3 {
    let projected = plane.project(point);
    if winding.outside_by(projected, plane.normal) <= 0.0 {
        return projected;
    }
    let on_edge = |(start, end): (DVec3, DVec3)| {
        start.lerp(end, ((projected - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0))
    };
    let nearest = winding.edges().map(on_edge).min_by(|a, b| a.distance(projected).total_cmp(&b.distance(projected)));
    nearest.unwrap_or(projected)
}
