//! Going down by a lift. A lift stays up while a player is in its trigger field, and at the bottom it rises as soon as
//! one is. So the bot waits outside the field, boards once the lift is on its way down, and rides it at the side where
//! the path leaves.

use glam::DVec3;
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::RUN_SPEED;

use super::jumping::air_control;
use super::lifts::{Lift, waiting_place};
use super::movers::{Passage, passage};
use super::steering::{arrive_at, run_at};
use crate::perception::Perception;

/// The bot runs off a lift that is this near the bottom, from this near the place where its path leaves.
const EXIT_HEIGHT: f64 = 32.0;
const EXIT_DISTANCE: f64 = 16.0;
/// The bot runs off a ledge for a seat that is this far beyond the end of the drop.
const RUN_OFF_DISTANCE: f64 = 64.0;

/// What to do in one tick of a descent.
pub(super) struct Descent {
    /// How many waypoints are needless.
    pub(super) skipped: usize,
    /// The passage state and the move input; `None` leaves them to the path.
    pub(super) steering: Option<(Passage, MoveInput)>,
}

/// `None` unless `waypoints` begin on a lift at its bottom stop, and leave it there.
pub(super) fn descend(perception: &Perception, waypoints: &[Waypoint]) -> Option<Descent> {
    let waypoint = waypoints.first()?;
    let lift = Lift::under(perception, waypoint)?;
    let last = lift.waypoints_aboard(waypoints)? - 1;
    let seat = lift.seat(&waypoints[last]);
    let feet = perception.feet();
    let is_high = lift.height > EXIT_HEIGHT;
    let is_parked = is_high && lift.climb == 0.0;
    if perception.ground_mover() == Some(lift.id) && !is_parked {
        let (heading, distance) = (seat - feet).truncate().normalize_and_length();
        let (skipped, steering) = match () {
            () if is_high && lift.climb < 0.0 => (last, Some((Passage::Closed, arrive_at(perception, seat)))),
            () if last + 1 == waypoints.len() => (last, None),
            () if distance < EXIT_DISTANCE => (last + 1, None),
            () => (last, Some((Passage::Open, run_at(heading * RUN_SPEED)))),
        };
        return Some(Descent { skipped, steering });
    }
    let steering = match waypoint.travel {
        TravelType::Drop | TravelType::Ride if !perception.can_steer() => {
            (Passage::Open, air_control(perception, seat))
        }
        // The far side of a wide lift is reached in time only by running off the ledge.
        TravelType::Drop if is_across(feet, waypoint, seat) && passage(perception, feet, waypoint) == Passage::Open => {
            (Passage::Open, run_at((waypoint.aim - feet).truncate().normalize_or_zero() * RUN_SPEED))
        }
        TravelType::Ride if lift.climb < 0.0 => (Passage::Closed, arrive_at(perception, seat)),
        TravelType::Ride if is_parked => {
            let state = passage(perception, feet, waypoint).max(Passage::Closed);
            (state, arrive_at(perception, waiting_place(perception, waypoint, feet)))
        }
        _ => return None,
    };
    Some(Descent { skipped: 0, steering: Some(steering) })
}

/// Whether `seat` lies well beyond the end of `drop`, as seen from `feet`.
fn is_across(feet: DVec3, drop: &Waypoint, seat: DVec3) -> bool {
    let heading = (drop.aim - feet).truncate().normalize_or_zero();
    (seat - drop.aim).truncate().dot(heading) > RUN_OFF_DISTANCE
}
