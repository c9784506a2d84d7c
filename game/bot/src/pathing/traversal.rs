//! Link traversal: the bot's own move input for the legs that the engine's path follower is too simple for.

use glam::DVec3;
use halfspace_engine::level::parts::TravelType;
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::RUN_SPEED;

use super::jumping::{air_control, should_take_off};
use super::movers::moving_aim;
use super::swimming::swim;
use crate::perception::Perception;

/// The move input on the leg from `from` to `waypoint`, given the path follower's `input`.
pub(super) fn traverse(perception: &Perception, from: DVec3, waypoint: &Waypoint, input: MoveInput) -> MoveInput {
    let is_into_pusher = waypoint.travel == TravelType::Push && waypoint.aim != waypoint.feet;
    let is_jump = waypoint.travel == TravelType::Jump || is_into_pusher;
    match perception.me.on_ground {
        _ if waypoint.travel == TravelType::Climb => input,
        _ if perception.is_swimming() => swim(perception, from, waypoint, input),
        true if is_jump => {
            let heading = (waypoint.aim - perception.feet()).with_z(0.0).normalize_or_zero();
            let run = if is_into_pusher { heading * RUN_SPEED } else { input.run };
            MoveInput { run, jump: should_take_off(perception, waypoint.aim), ..input }
        }
        false if is_jump || waypoint.travel == TravelType::Drop => {
            let steered = air_control(perception, moving_aim(perception, waypoint));
            MoveInput { crouch: input.crouch || (steered.crouch && is_jump), ..steered }
        }
        _ => input,
    }
}
