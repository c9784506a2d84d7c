//! Waiting for movers: when a path segment that needs a door, lift or train may begin, and where to stand during a
//! ride.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{MoverCondition, NavPolygon, TravelType};
use halfspace_engine::navigation::{Waypoint, locate};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::entity_graph::{EntityNodeId, MoverInfo};

use super::mesh_raycast::raycast_floor;
use crate::memory::{Belief, StopSet};
use crate::perception::Perception;

/// A mover is out of the way of a jump or drop once it has gone this fraction of the way to another stop.
const CLEAR_FRACTION: f64 = 0.8;
/// A train may not wait, so the bot steps on or off early, by the time that the step takes, up to this many seconds.
const MAX_LEAD_SECONDS: f64 = 0.6;
/// The bot waits with its centre this far outside the shaft of a lift.
const LIFT_MARGIN: f64 = 22.0;

/// Whether a path segment may begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Passage {
    Open,
    /// The bot may walk up to the mover, and will be held up there for a while.
    Opening,
    /// The way will open, and must be waited for.
    Closed,
    /// The way will not open.
    Blocked,
}

/// The state of the segment from `from` to `waypoint`.
pub(super) fn passage(perception: &Perception, from: DVec3, waypoint: &Waypoint) -> Passage {
    let passage = |&condition: &MoverCondition| {
        let Some(id) = perception.graph.find_mover(condition) else { return Passage::Open };
        if !perception.memory.predicted_stops(perception.graph, id).overlaps(StopSet::ANY.meeting(condition)) {
            return Passage::Blocked;
        }
        let belief = &perception.memory[id];
        let Some(mover) = perception.graph.nodes[id].mover().filter(|_| !belief.is_gone) else { return Passage::Open };
        let Some(stop) = mover.stops.get(usize::from(condition.stop)).map(|stop| stop.offset) else {
            return Passage::Blocked;
        };
        match waypoint.travel {
            TravelType::Ride if condition.is_at_stop => Passage::Open,
            _ if condition.is_at_stop
                && is_arriving(belief, mover, condition.stop.into(), from.distance(waypoint.aim)) =>
            {
                Passage::Open
            }
            _ if condition.is_at_stop => Passage::Closed,
            _ if has_left(belief, mover, stop) => Passage::Open,
            TravelType::Walk | TravelType::Step | TravelType::Ride => Passage::Opening,
            _ => Passage::Closed,
        }
    };
    waypoint.conditions.iter().map(passage).max().unwrap_or(Passage::Open)
}

/// Whether a mover is at `stop`, or will arrive there horizontally in the time that it takes to run `distance`.
fn is_arriving(belief: &Belief, mover: &MoverInfo, stop: usize, distance: f64) -> bool {
    let left = mover.stops[stop].offset - belief.offset;
    let lead = (distance / RUN_SPEED).min(MAX_LEAD_SECONDS) / 2.0;
    let is_approaching = belief.is_moving() && left.z.abs() < 1.0 && belief.next_stop(mover) == stop;
    belief.is_at(mover, stop) || (is_approaching && left.length() < mover.speed * lead)
}

fn has_left(belief: &Belief, mover: &MoverInfo, stop: DVec3) -> bool {
    let others = mover.stops.iter().map(|other| other.offset.distance(stop)).filter(|&apart| apart > 0.0);
    belief.offset.distance(stop) > others.fold(f64::MAX, f64::min) * CLEAR_FRACTION
}

/// The state of a ride on a mover.
pub(super) struct Ride {
    pub(super) mover: EntityNodeId,
    /// The current position of the spot to stand on.
    pub(super) seat: DVec3,
    pub(super) is_over: bool,
}

/// The ride that ends at `waypoint`.
pub(super) fn current_ride(perception: &Perception, waypoint: &Waypoint) -> Option<Ride> {
    let condition = *waypoint.conditions.iter().find(|condition| condition.is_at_stop)?;
    let id = perception.graph.find_mover(condition)?;
    let belief = &perception.memory[id];
    let mover = perception.graph.nodes[id].mover()?;
    let seat = waypoint.feet - mover.stops.get(usize::from(condition.stop))?.offset + belief.offset;
    Some(Ride { mover: id, seat, is_over: is_arriving(belief, mover, condition.stop.into(), RUN_SPEED) })
}

/// `spot`, or the nearest point to it that is not under the lift that `waypoint` waits for. A body there would keep the
/// lift up.
pub(super) fn clear_of_lifts(perception: &Perception, waypoint: &Waypoint, spot: DVec3) -> DVec3 {
    let awaited = waypoint
        .conditions
        .iter()
        .filter(|condition| condition.is_at_stop)
        .filter_map(|&condition| perception.graph.find_mover(condition));
    let mut overhead =
        awaited.map(|id| perception.graph.nodes[id].bounds.moved(perception.memory[id].offset).grown(LIFT_MARGIN));
    let is_over = |lift: &Bounds| lift.max.z > spot.z + 2.0 * LIFT_MARGIN && lift.contains(spot.with_z(lift.max.z));
    let (Some(lift), Some(place)) =
        (overhead.find(is_over), locate(perception.mesh, spot, |floor| perception.are_conditions_met(floor)))
    else {
        return spot;
    };
    let low = spot - lift.min;
    let high = lift.max - spot;
    let directions = [(DVec2::NEG_X, low.x), (DVec2::NEG_Y, low.y), (DVec2::X, high.x), (DVec2::Y, high.y)];
    let is_safe = |floor: &NavPolygon| !floor.is_harmful() && perception.are_conditions_met(floor);
    let open = directions
        .into_iter()
        .filter(|&(direction, far)| raycast_floor(perception.mesh, place, direction, far, is_safe) >= far);
    open.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(spot, |(direction, far)| spot + direction.extend(0.0) * far)
}
