//! Swimming along a path, which follows the floor of a liquid: the short cuts through open water, and getting out.

use glam::DVec3;

use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::{MoveInput, STEP_HEIGHT};

use super::jumping::OVERHANG_CLEARANCE;
use super::steering::arrive_at;
use crate::perception::Perception;

/// A swimmer looks this many waypoints ahead for a short cut.
const SHORT_CUT_WAYPOINTS: usize = 8;

/// The furthest of `waypoints` after the first that the bot can swim straight to.
pub(super) fn short_cut(perception: &Perception, waypoints: &[Waypoint]) -> Option<usize> {
    let is_plain = |waypoint: &&Waypoint| {
        waypoint.conditions.is_empty() && waypoint.travel <= TravelType::Swim && waypoint.aim == waypoint.feet
    };
    let count = waypoints.iter().take(SHORT_CUT_WAYPOINTS).take_while(is_plain).count();
    let is_open = |at: &usize| {
        // The bot may swim to below a bank at any depth, but to the floor only where that is under water.
        let from = waypoints[at - 1].feet;
        let waypoint = &waypoints[*at];
        let to = if waypoint.travel == TravelType::Swim && waypoint.feet.z > perception.feet().z {
            from.with_z(from.z.max(perception.feet().z))
        } else {
            waypoint.feet
        };
        let waist = to + DVec3::Z * perception.me.shape.tall();
        perception.contents(waist).is_liquid() && perception.can_sweep_to(to + DVec3::Z)
    };
    (1..count).rev().find(is_open)
}

/// The move input of a swimmer on the leg from `from` to `waypoint`, given the path follower's.
pub(super) fn swim(perception: &Perception, from: DVec3, waypoint: &Waypoint, input: MoveInput) -> MoveInput {
    let feet = perception.feet();
    let head = feet.z + 2.0 * perception.me.shape.tall();
    let is_submerged = perception.contents(perception.me.eye).is_liquid();
    if waypoint.travel == TravelType::Swim && is_submerged && head < waypoint.aim.z {
        // The bank may overhang, so the bot rises beside it.
        let outward = (from - waypoint.aim).with_z(0.0).normalize_or_zero();
        let input = arrive_at(perception, waypoint.aim + outward * OVERHANG_CLEARANCE);
        return MoveInput { jump: true, ..input };
    }
    let dives = waypoint.aim.z < feet.z - STEP_HEIGHT;
    MoveInput { crouch: (input.crouch || dives) && !input.jump, ..input }
}
