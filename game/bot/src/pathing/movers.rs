//! Waiting for movers: when a path segment that needs a door, lift or train may begin, and where to stand during a
//! ride.

use glam::DVec3;
use halfspace_engine::level::parts::{MoverCondition, TravelType};
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::STEP_HEIGHT;
use halfspace_sim::RUN_SPEED;
use halfspace_sim::entity_graph::{EntityNodeId, MoverInfo};

use super::lifts::Lift;
use crate::memory::{Belief, StopSet};
use crate::perception::Perception;

/// A mover is out of the way of a jump or drop once it has gone this fraction of the way to another stop.
const CLEAR_FRACTION: f64 = 0.8;
/// A train may not wait, so the bot steps on or off early, by the time that the step takes, up to this many seconds.
const MAX_LEAD_SECONDS: f64 = 0.6;
/// A jump or drop onto a mover is steered after it while it is this near its stop.
const MAX_CHASE: f64 = 128.0;
/// The bot still steps off a mover that has gone this far from its stop.
const MAX_DISMOUNT_LAG: f64 = 48.0;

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
    let descending =
        Lift::under(perception, waypoint).filter(|lift| lift.climb < 0.0 && waypoint.travel == TravelType::Drop);
    let passage = |&condition: &MoverCondition| {
        let id = perception.graph.find_mover(condition).filter(|&id| descending.is_none_or(|lift| lift.id != id));
        let Some(id) = id else { return Passage::Open };
        if !perception.memory.predicted_stops(perception.graph, id).overlaps(StopSet::ANY.meeting(condition)) {
            return Passage::Blocked;
        }
        let belief = &perception.memory[id];
        let Some(mover) = perception.graph.nodes[id].mover().filter(|_| !belief.is_gone) else { return Passage::Open };
        let Some(stop) = mover.stops.get(usize::from(condition.stop)).map(|stop| stop.offset) else {
            return Passage::Blocked;
        };
        match waypoint.travel {
            TravelType::Ride if condition.is_at_stop && has_risen_alone(perception, from, waypoint) => Passage::Closed,
            TravelType::Ride if condition.is_at_stop => Passage::Open,
            _ if condition.is_at_stop
                && is_arriving(belief, mover, condition.stop.into(), from.distance(waypoint.aim)) =>
            {
                Passage::Open
            }
            TravelType::Walk if condition.is_at_stop && is_dismounting(perception, id, stop) => Passage::Open,
            _ if condition.is_at_stop && belief.must_be_ridden_to(mover, condition.stop.into()) => Passage::Blocked,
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

/// Whether the mover of the ride from `from` to `waypoint` is overhead, and the bot is not on it.
fn has_risen_alone(perception: &Perception, from: DVec3, waypoint: &Waypoint) -> bool {
    current_ride(perception, waypoint).is_some_and(|ride| {
        ride.seat.z > from.z.max(perception.feet().z) + STEP_HEIGHT && perception.ground_mover() != Some(ride.mover)
    })
}

/// Whether the bot stands on a mover that has only just left `stop`, or is nearly there.
fn is_dismounting(perception: &Perception, id: EntityNodeId, stop: DVec3) -> bool {
    perception.memory[id].offset.distance(stop) < MAX_DISMOUNT_LAG && perception.ground_mover() == Some(id)
}

fn has_left(belief: &Belief, mover: &MoverInfo, stop: DVec3) -> bool {
    let others = mover.stops.iter().map(|other| other.offset.distance(stop)).filter(|&apart| apart > 0.0);
    belief.offset.distance(stop) > others.fold(f64::MAX, f64::min) * CLEAR_FRACTION
}

/// Where the point that `waypoint` aims for is at this moment, if it is on a mover that is near its stop.
pub(super) fn moving_aim(perception: &Perception, waypoint: &Waypoint) -> DVec3 {
    let seat = current_ride(perception, waypoint).filter(|_| waypoint.aim == waypoint.feet).map(|ride| ride.seat);
    seat.filter(|seat| seat.distance(waypoint.aim) < MAX_CHASE).unwrap_or(waypoint.aim)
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
    let seat =
        waypoint.feet + mover.stops.get(usize::from(condition.stop))?.pose.displacement(&belief.pose, waypoint.feet);
    Some(Ride { mover: id, seat, is_over: is_arriving(belief, mover, condition.stop.into(), RUN_SPEED) })
}
