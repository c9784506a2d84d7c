//! Path follower: steers a body along waypoints, with the same controls that a player has.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::string_pull::Waypoint;
use crate::level::parts::TravelType;
use crate::physics::{GRAVITY, JUMP_SPEED, MoveInput, STEP_HEIGHT};

/// A waypoint is reached within this distance, which a running body covers in half a tick.
const ARRIVAL_RADIUS: f64 = 3.0;
/// The looser distance for a body that has passed a waypoint, or landed.
const LOOSE_ARRIVAL_RADIUS: f64 = 20.0;
/// How far a body's feet may be below the mesh. The mesh is built for a box, which rests higher on a slope than an
/// ellipsoid does.
const MAX_SLOPE_SAG: f64 = STEP_HEIGHT + 8.0;
/// A body slows to this speed for a sharp turn or a ledge, plus `BRAKING` for each unit of distance still to go.
const CORNER_SPEED: f64 = 110.0;
const BRAKING: f64 = 5.0;
/// A turn whose cosine is above this is taken at full speed.
const GENTLE_TURN_COSINE: f64 = 0.85;
/// The gain with which steering cancels drift, on the ground and in the air.
const GROUND_GAIN: f64 = 2.0;
const AIR_GAIN: f64 = 6.0;
/// A jump is delayed to gain speed until the body is this far past the link's start, a tick from falling.
const MAX_JUMP_DELAY: f64 = 9.0;

/// The state of a body that the path follower reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BodyState {
    /// The point under its centre, at the height of its lowest point.
    pub feet: DVec3,
    /// In units a second.
    pub velocity: DVec3,
    /// Whether it stands on something.
    pub is_on_ground: bool,
    /// Whether its centre is in a liquid.
    pub is_swimming: bool,
}

/// A path, and how far along it a body is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PathFollower {
    /// In reverse order: the last is the next.
    #[serde(rename = "ahead")]
    waypoints: Vec<Waypoint>,
    /// Where the current leg began.
    #[serde(rename = "behind")]
    leg_start: DVec3,
}

impl PathFollower {
    /// A follower at `feet`, the start of `path`.
    pub fn new(feet: DVec3, mut path: Vec<Waypoint>) -> Self {
        path.reverse();
        Self { waypoints: path, leg_start: feet }
    }

    /// The waypoint that the body is heading for. The caller must meet its mover conditions, or wait for them.
    pub fn next_waypoint(&self) -> Option<&Waypoint> {
        self.waypoints.last()
    }

    /// The remaining waypoints, the current one first.
    pub fn waypoints(&self) -> impl ExactSizeIterator<Item = &Waypoint> {
        self.waypoints.iter().rev()
    }

    /// The move input for `body`, if it runs at `speed`; `None` once it has arrived.
    pub fn steer(&mut self, body: BodyState, speed: f64) -> Option<MoveInput> {
        self.steer_with(body, speed, GRAVITY, JUMP_SPEED)
    }

    /// As [`steer`](Self::steer), for a body that falls and jumps as these say.
    pub(super) fn steer_with(
        &mut self,
        body: BodyState,
        speed: f64,
        gravity: f64,
        jump_speed: f64,
    ) -> Option<MoveInput> {
        let feet = body.feet;
        let is_supported = body.is_on_ground || body.is_swimming;
        while let Some((waypoint, rest)) = self.waypoints.split_last()
            && (has_reached(waypoint, self.leg_start, feet, is_supported)
                || rest.last().is_some_and(|next| has_link_started(waypoint, next, feet, is_supported)))
        {
            self.leg_start = waypoint.feet;
            self.waypoints.pop();
        }
        let (waypoint, rest) = self.waypoints.split_last()?;
        let velocity = body.velocity.truncate();
        let offset = waypoint.aim - feet;
        let (heading, distance) = offset.truncate().normalize_and_length();
        let crouch = waypoint.is_low || rest.last().is_some_and(|next| next.is_low && distance < LOOSE_ARRIVAL_RADIUS);
        let run_at = |wish_speed: f64| {
            (heading * wish_speed - velocity.reject_from_normalized(heading) * GROUND_GAIN).normalize_or_zero()
                * wish_speed
        };
        // The horizontal velocity that would land the body on its target, were it rising at `rise`.
        let to_land = |rise: f64| {
            let seconds = (rise + (rise * rise - 2.0 * gravity * offset.z).max(0.0).sqrt()) / gravity;
            (offset.truncate() / seconds.max(f64::EPSILON)).clamp_length_max(speed)
        };
        let (run, jump) = match waypoint.travel {
            TravelType::Ride if distance < ARRIVAL_RADIUS => (DVec2::ZERO, false),
            TravelType::Climb => (heading * speed, true),
            _ if body.is_swimming => return Some(swim(offset, speed, crouch)),
            TravelType::Walk | TravelType::Step if !is_supported => (heading * speed, false),
            _ if !is_supported => (((to_land(body.velocity.z) - velocity) * AIR_GAIN).clamp_length_max(speed), false),
            TravelType::Jump | TravelType::Swim => {
                let shortfall = (to_land(jump_speed) - velocity).dot(heading);
                let past_start = (feet - self.leg_start).truncate().dot(heading);
                (run_at(speed), shortfall < 0.0 || past_start > MAX_JUMP_DELAY || distance < 2.0 * LOOSE_ARRIVAL_RADIUS)
            }
            TravelType::Walk if rest.last().is_some_and(|next| is_gentle(heading, waypoint, next)) => {
                (run_at(speed), false)
            }
            _ => (run_at(speed.min(CORNER_SPEED + (distance - LOOSE_ARRIVAL_RADIUS).max(0.0) * BRAKING)), false),
        };
        Some(MoveInput { run: run.extend(0.0), swim: run.extend(0.0), jump, crouch, gravity: None })
    }
}

fn has_reached(waypoint: &Waypoint, leg_start: DVec3, feet: DVec3, is_supported: bool) -> bool {
    let offset = waypoint.feet - feet;
    let course = (waypoint.feet - leg_start).truncate();
    let is_walk = waypoint.travel == TravelType::Walk;
    let is_past = offset.truncate().dot(course) < 0.0;
    let is_near = offset.truncate().length() < if is_walk && !is_past { ARRIVAL_RADIUS } else { LOOSE_ARRIVAL_RADIUS };
    is_near
        && match waypoint.travel {
            TravelType::Walk => offset.z.abs() < MAX_SLOPE_SAG,
            TravelType::Ride => is_supported && offset.z.abs() < 1.0,
            // A destination may be high above its floor.
            TravelType::Teleport if !is_supported => {
                offset.z < MAX_SLOPE_SAG && feet.distance(waypoint.aim) > 2.0 * LOOSE_ARRIVAL_RADIUS
            }
            _ => is_supported && (-MAX_SLOPE_SAG..STEP_HEIGHT).contains(&offset.z),
        }
}

/// Whether a lift or a trigger has started `next` before the body finished the walk to it.
fn has_link_started(walk: &Waypoint, next: &Waypoint, feet: DVec3, is_supported: bool) -> bool {
    walk.travel == TravelType::Walk
        && match next.travel {
            TravelType::Ride => (walk.feet - feet).truncate().length() < ARRIVAL_RADIUS,
            TravelType::Teleport => has_reached(next, walk.feet, feet, is_supported),
            TravelType::Push => !is_supported && feet.z > walk.feet.z + STEP_HEIGHT,
            _ => false,
        }
}

/// Whether a body can go on from `waypoint` to `next` without slowing.
fn is_gentle(heading: DVec2, waypoint: &Waypoint, next: &Waypoint) -> bool {
    let onward = (next.aim - waypoint.feet).truncate().normalize_or_zero();
    matches!(next.travel, TravelType::Walk | TravelType::Jump) && heading.dot(onward) > GENTLE_TURN_COSINE
}

fn swim(offset: DVec3, speed: f64, crouch: bool) -> MoveInput {
    let run = offset.with_z(0.0).normalize_or_zero() * speed;
    MoveInput {
        run,
        swim: offset.normalize_or_zero() * speed,
        jump: offset.z > STEP_HEIGHT / 2.0,
        crouch,
        gravity: None,
    }
}
