//! Steers a body along a path, with the same controls that a player has.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::smooth::Waypoint;
use crate::level::parts::Travel;
use crate::physics::{GRAVITY, Intent, JUMP_SPEED, STEP_HEIGHT};

/// A body this near a waypoint is at it: half a tick's run.
const NEAR: f64 = 3.0;
/// One that has gone past a waypoint, or landed, need only be this near.
const ROUGHLY: f64 = 20.0;
/// A round body rests this much lower on a slope than the mesh's box does, at most.
const SAG: f64 = STEP_HEIGHT + 8.0;
/// A body slows to this speed for a sharp turn or a ledge, and gains `BRAKING` for each unit that it is short of it.
const CAREFUL_SPEED: f64 = 110.0;
const BRAKING: f64 = 5.0;
/// A turn whose cosine is above this is taken at full speed.
const GENTLE_TURN: f64 = 0.85;
/// How hard a body leans against its drift, on the ground and in the air.
const GRIP: f64 = 2.0;
const AIR_GRIP: f64 = 6.0;
/// A jump is put off for more speed until the body is this far past the link's start, a tick from falling.
const LAST_TOEHOLD: f64 = 9.0;

/// What a pilot sees of its body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    /// The point under its centre, at the height of its lowest.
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
pub struct Pilot {
    /// The last is next.
    ahead: Vec<Waypoint>,
    /// Where the present leg began.
    behind: DVec3,
}

impl Pilot {
    /// At `feet`, the start of `path`.
    pub fn new(feet: DVec3, mut path: Vec<Waypoint>) -> Self {
        path.reverse();
        Self { ahead: path, behind: feet }
    }

    /// The leg that the body is on. Its needs are for the caller to bring about, or to wait for.
    pub fn leg(&self) -> Option<&Waypoint> {
        self.ahead.last()
    }

    /// The legs that are left, the present one first.
    pub fn legs(&self) -> impl ExactSizeIterator<Item = &Waypoint> {
        self.ahead.iter().rev()
    }

    /// What `body` should do now, if it runs at `speed`; none once it has arrived.
    pub fn steer(&mut self, body: Motion, speed: f64) -> Option<Intent> {
        let (feet, is_held) = (body.feet, body.is_on_ground || body.is_swimming);
        while let Some((leg, rest)) = self.ahead.split_last()
            && (has_reached(leg, self.behind, feet, is_held)
                || rest.last().is_some_and(|next| is_carried_off(leg, next, feet, is_held)))
        {
            self.behind = leg.feet;
            self.ahead.pop();
        }
        let (leg, rest) = self.ahead.split_last()?;
        let (velocity, offset) = (body.velocity.truncate(), leg.aim - feet);
        let (heading, distance) = offset.truncate().normalize_and_length();
        let crouch = leg.is_low || rest.last().is_some_and(|next| next.is_low && distance < ROUGHLY);
        let run_at =
            |pace: f64| (heading * pace - velocity.reject_from_normalized(heading) * GRIP).normalize_or_zero() * pace;
        // The level velocity that would land the body on its aim, were it rising at `rise`.
        let to_land = |rise: f64| {
            let seconds = (rise + (rise * rise - 2.0 * GRAVITY * offset.z).max(0.0).sqrt()) / GRAVITY;
            (offset.truncate() / seconds.max(f64::EPSILON)).clamp_length_max(speed)
        };
        let (run, jump) = match leg.travel {
            Travel::Ride if distance < NEAR => (DVec2::ZERO, false),
            _ if body.is_swimming => return Some(swim(offset, speed, crouch)),
            Travel::Walk | Travel::Step if !is_held => (heading * speed, false),
            _ if !is_held => (((to_land(body.velocity.z) - velocity) * AIR_GRIP).clamp_length_max(speed), false),
            Travel::Jump | Travel::Swim => {
                let shortfall = (to_land(JUMP_SPEED) - velocity).dot(heading);
                let gone = (feet - self.behind).truncate().dot(heading);
                (run_at(speed), shortfall < 0.0 || gone > LAST_TOEHOLD || distance < 2.0 * ROUGHLY)
            }
            Travel::Walk if rest.last().is_some_and(|next| is_gentle(heading, leg, next)) => (run_at(speed), false),
            _ => (run_at(speed.min(CAREFUL_SPEED + (distance - ROUGHLY).max(0.0) * BRAKING)), false),
        };
        Some(Intent { run: run.extend(0.0), swim: run.extend(0.0), jump, crouch })
    }
}

fn has_reached(leg: &Waypoint, behind: DVec3, feet: DVec3, is_held: bool) -> bool {
    let (offset, course) = (leg.feet - feet, (leg.feet - behind).truncate());
    let is_walk = leg.travel == Travel::Walk;
    let is_past = offset.truncate().dot(course) < 0.0;
    let is_near = offset.truncate().length() < if is_walk && !is_past { NEAR } else { ROUGHLY };
    is_near
        && match leg.travel {
            Travel::Walk => offset.z.abs() < SAG,
            Travel::Ride => is_held && offset.z.abs() < 1.0,
            // A destination may be high above its floor.
            Travel::Teleport if !is_held => offset.z < SAG && feet.distance(leg.aim) > 2.0 * ROUGHLY,
            _ => is_held && (-SAG..STEP_HEIGHT).contains(&offset.z),
        }
}

/// Whether the level has begun `next` before the body finished the walk to it. Lifts and triggers do not wait.
fn is_carried_off(walk: &Waypoint, next: &Waypoint, feet: DVec3, is_held: bool) -> bool {
    walk.travel == Travel::Walk
        && match next.travel {
            Travel::Ride => (walk.feet - feet).truncate().length() < NEAR,
            Travel::Teleport => has_reached(next, walk.feet, feet, is_held),
            Travel::Push => !is_held && feet.z > walk.feet.z + STEP_HEIGHT,
            _ => false,
        }
}

/// Whether a body can go on from `leg` to `next` without slowing.
fn is_gentle(heading: DVec2, leg: &Waypoint, next: &Waypoint) -> bool {
    let onward = (next.aim - leg.feet).truncate().normalize_or_zero();
    matches!(next.travel, Travel::Walk | Travel::Jump) && heading.dot(onward) > GENTLE_TURN
}

fn swim(offset: DVec3, speed: f64, crouch: bool) -> Intent {
    let run = offset.with_z(0.0).normalize_or_zero() * speed;
    Intent { run, swim: offset.normalize_or_zero() * speed, jump: offset.z > STEP_HEIGHT / 2.0, crouch }
}
