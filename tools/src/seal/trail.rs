//! The way out of a level that leaks: the shortest from any entity to the void, pulled taut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use rustc_hash::FxHashSet;

use super::flood::{Flood, Occupant, is_wide};
use crate::diagnostic::{Error, Remark, Subject};
use crate::portals::{Opening, RoomId};

/// The trail is moved this far towards the middle of each opening, so that an editor shows it in the air.
const CLEARANCE: f64 = 2.0;
/// Rounds of moving each point towards the line between its neighbours. More change nothing that can be seen.
const PULLS: usize = 32;
/// The trail goes on for this far into the void.
const OVERSHOOT: f64 = 32.0;

pub(crate) struct Leak {
    remark: Remark,
    trail: Vec<DVec3>,
}

impl Leak {
    /// The last leg of the trail that runs through `hull`.
    pub(super) fn last_leg_in(&self, hull: &Polyhedron) -> Option<usize> {
        self.trail.windows(2).rposition(|leg| hull.clip(leg.iter().copied().collect()).is_some())
    }

    pub(crate) fn into_error(self, subject: Subject) -> Error {
        Error::Leak { diagnostic: subject.diagnostic(self.remark), trail: self.trail }
    }
}

/// One way to a point of a room.
#[derive(Clone, Copy)]
struct Arrival<'a> {
    room: RoomId,
    point: DVec3,
    occupant: &'a Occupant<'a>,
    /// The opening that it came through, and the arrival before that.
    from: Option<(&'a Opening, usize)>,
}

/// `None` if there is nobody `outside`.
pub(super) fn shortest<'a>(flood: &'a Flood, outside: &'a [Occupant]) -> Option<Leak> {
    let start = |occupant: &'a Occupant| Arrival { room: occupant.room, point: occupant.origin, occupant, from: None };
    let mut arrivals: Vec<Arrival> = outside.iter().map(start).collect();
    // Lengths are never negative, so their bits sort as they do.
    let mut pending: BinaryHeap<Reverse<(u64, usize)>> = (0..arrivals.len()).map(|index| Reverse((0, index))).collect();
    let mut passed: FxHashSet<[RoomId; 2]> = FxHashSet::default();
    while let Some(Reverse((length, index))) = pending.pop() {
        let here = arrivals[index];
        if here.from.is_some_and(|(opening, _)| !passed.insert(opening.rooms)) {
            continue;
        }
        if flood.is_at_the_edge(here.room) {
            let way_back = std::iter::successors(here.from, |&(_, before)| arrivals[before].from);
            let mut openings: Vec<&Opening> = way_back.map(|(opening, _)| opening).collect();
            openings.reverse();
            return Some(leak(here.occupant, &openings));
        }
        for &(opening, room) in &flood.ways[here.room] {
            if is_wide(opening) && !passed.contains(&opening.rooms) {
                let point = nearest_in(opening, here.point);
                pending
                    .push(Reverse(((f64::from_bits(length) + point.distance(here.point)).to_bits(), arrivals.len())));
                arrivals.push(Arrival { room, point, from: Some((opening, index)), ..here });
            }
        }
    }
    None
}

fn leak(occupant: &Occupant, openings: &[&Opening]) -> Leak {
    let mut trail = vec![occupant.origin];
    trail.extend(openings.iter().map(|opening| opening.winding.centre()));
    for _ in 0..PULLS {
        for (index, opening) in openings.iter().enumerate() {
            let (before, after) = (trail[index], *trail.get(index + 2).unwrap_or(&trail[index]));
            let (from, to) = (opening.plane.height(before), opening.plane.height(after));
            let crossing = if from * to < 0.0 { before.lerp(after, from / (from - to)) } else { before };
            trail[index + 1] = nearest_in(opening, crossing);
        }
    }
    for (point, opening) in trail[1..].iter_mut().zip(openings) {
        *point = point.move_towards(opening.winding.centre(), CLEARANCE);
    }
    let shown = |point: DVec3| format!("{} {} {}", point.x.round() + 0.0, point.y.round() + 0.0, point.z.round() + 0.0);
    let narrowest = openings.iter().zip(&trail[1..]).min_by(|a, b| a.0.winding.width().total_cmp(&b.0.winding.width()));
    let place = narrowest.map_or("in the void".into(), |(_, &gap)| format!("open to the void near {}", shown(gap)));
    let (class, origin) = (occupant.entity.class(), shown(occupant.origin));
    let cause = format!("the level leaks: {class} at {origin} is {place} (detail and liquids do not seal)");
    let end = trail[trail.len() - 1];
    let onward = trail.iter().rev().find_map(|&earlier| (end - earlier).try_normalize()).unwrap_or(DVec3::Z);
    trail.push(end + onward * OVERSHOOT);
    Leak { remark: Remark::new(occupant.entity.line, cause), trail }
}

/// The point of an opening that is nearest to `point`.
fn nearest_in(Opening { plane, winding, .. }: &Opening, point: DVec3) -> DVec3 {
    let flat = plane.project(point);
    if winding.outside_by(flat, plane.normal) <= 0.0 {
        return flat;
    }
    let on_edge = |(start, end): (DVec3, DVec3)| {
        start.lerp(end, ((flat - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0))
    };
    let nearest = winding.edges().map(on_edge).min_by(|a, b| a.distance(flat).total_cmp(&b.distance(flat)));
    nearest.unwrap_or(flat)
}
