//! Jumping: the run-up, the moment of take-off, and air control. The engine's path follower makes only easy jumps under
//! the default gravity, which is all that machines need.

use glam::{DVec2, DVec3};
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::{Waypoint, locate};
use halfspace_engine::physics::{JUMP_SPEED, MoveInput, STEP_HEIGHT};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::TICK_SECONDS;

use super::mesh_raycast::raycast_floor;
use super::steering::run_at;
use crate::perception::Perception;

/// A jump longer than this gets a run-up, if there is room for one between these two lengths.
const LONG_JUMP: f64 = 120.0;
const MIN_RUN_UP: f64 = 2.0 * STEP_HEIGHT;
pub(super) const RUN_UP: f64 = 72.0;
/// The bot jumps at once for a target that is this near horizontally.
const CLOSE_RANGE: f64 = 40.0;
/// Until its head is above a ledge, the bot stays this far from the edge, or it would rise into an overhang.
pub(super) const OVERHANG_CLEARANCE: f64 = 24.0;
/// The bot tucks its legs up for a ledge that its feet would clear by less than this.
const TUCK_MARGIN: f64 = 2.0;
/// The wished speed for each unit a second by which the velocity is wrong.
const AIR_GAIN: f64 = 6.0;
/// In the air a body gains no speed in a direction in which it already goes this fast.
const AIR_SPEED_CAP: f64 = 30.0;
/// The bot strafes for more speed when it lacks this much, up to `MAX_AIR_SPEED`.
const STRAFE_SHORTFALL: f64 = 8.0;
const MAX_AIR_SPEED: f64 = 400.0;

/// The two waypoints that take the bot back from `take_off` and up to it again, if `waypoint` is a long jump from
/// there.
pub(super) fn run_up(perception: &Perception, take_off: &Waypoint, waypoint: &Waypoint) -> Option<[Waypoint; 2]> {
    let (back, length) = (take_off.feet - waypoint.aim).truncate().normalize_and_length();
    if waypoint.travel != TravelType::Jump || length < LONG_JUMP - (waypoint.aim.z - take_off.feet.z).min(MIN_RUN_UP) {
        return None;
    }
    let place = locate(perception.mesh, take_off.feet, |floor| {
        floor.conditions.iter().all(|condition| take_off.conditions.contains(condition))
    })?;
    let conditions = &perception.mesh.polygons()[place.polygon].conditions;
    let space = raycast_floor(perception.mesh, place, back, RUN_UP + STEP_HEIGHT, |floor| {
        !floor.is_harmful() && floor.conditions == *conditions
    });
    let feet = take_off.feet + back.extend(0.0) * (space - STEP_HEIGHT);
    let walk =
        |feet| Waypoint { feet, aim: feet, travel: TravelType::Walk, is_low: false, conditions: conditions.clone() };
    (space > MIN_RUN_UP).then(|| [walk(feet), walk(take_off.feet)])
}

/// Whether to jump for `target` in this tick: once the bot is fast enough, or else in its last tick on the floor.
pub(super) fn should_take_off(perception: &Perception, target: DVec3) -> bool {
    let (heading, distance) = (target - perception.feet()).truncate().normalize_and_length();
    let velocity = perception.me.velocity;
    distance < CLOSE_RANGE
        || velocity.truncate().dot(heading) * airtime(perception, JUMP_SPEED, target) >= distance
        || !perception.has_floor_after(velocity.normalize_or_zero() * RUN_SPEED * TICK_SECONDS)
}

/// The move input that lands the bot's feet on `target`.
pub(super) fn air_control(perception: &Perception, target: DVec3) -> MoveInput {
    let offset = target - perception.feet();
    let (heading, distance) = offset.truncate().normalize_and_length();
    let climb = perception.me.velocity.z;
    let mut speed = distance / airtime(perception, climb, target).max(TICK_SECONDS);
    let head_below = offset.z - 2.0 * perception.me.shape.tall();
    if head_below > 0.0 && climb > 0.0 {
        let is_roofed = perception.sweep_fraction(DVec3::Z * head_below) < 1.0;
        speed =
            if is_roofed { -AIR_SPEED_CAP } else { speed.min((distance - OVERHANG_CLEARANCE) * climb / head_below) };
    }
    let is_short = climb > 0.0 && offset.z > climb * climb / (2.0 * perception.gravity()) - TUCK_MARGIN;
    let is_tucked = perception.me.shape.tall() == perception.me.shape.wide();
    let crouch = distance < CLOSE_RANGE && (is_tucked || is_short && head_below < 0.0);
    let velocity = perception.me.velocity.truncate();
    let wanted = heading * speed.clamp(-RUN_SPEED, MAX_AIR_SPEED.max(velocity.length()));
    MoveInput { crouch, ..run_at(wish_for(wanted, velocity)) }
}

/// The wish velocity that changes `velocity` towards `wanted` in the air. Speed is gained by strafing: a wish at right
/// angles to the velocity is never capped.
fn wish_for(wanted: DVec2, velocity: DVec2) -> DVec2 {
    let error = wanted - velocity;
    let (direction, shortfall) = error.normalize_and_length();
    if shortfall > STRAFE_SHORTFALL && velocity.dot(direction) > AIR_SPEED_CAP / 2.0 {
        velocity.perp().normalize() * RUN_SPEED.copysign(velocity.perp_dot(error))
    } else {
        (error * AIR_GAIN).clamp_length_max(RUN_SPEED)
    }
}

/// The seconds until the bot, rising at `climb`, comes down to the height of `target`; or until the top of its flight,
/// if that is lower. A ceiling cuts the rise short.
fn airtime(perception: &Perception, climb: f64, target: DVec3) -> f64 {
    let gravity = perception.gravity();
    let rise = target.z - perception.feet().z;
    if climb <= 0.0 {
        return (climb + (climb * climb - 2.0 * gravity * rise).max(0.0).sqrt()) / gravity;
    }
    let peak = climb * climb / (2.0 * gravity);
    let headroom = peak * perception.sweep_fraction(DVec3::Z * peak);
    let seconds_to_fall = |height: f64| (2.0 * height.max(0.0) / gravity).sqrt();
    climb / gravity - seconds_to_fall(peak - headroom) + seconds_to_fall(headroom - rise)
}
