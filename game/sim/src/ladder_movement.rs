//! Ladder movement. It keeps no state: a player who touches a ladder and faces it is on it.

use glam::DVec3;
use halfspace_engine::level::Ladder;
use halfspace_engine::physics::Body;

use crate::entity_ref::EntityRef;
use crate::protocol::{Buttons, Command};

/// The speeds up or down, sideways, and away from the ladder in a leap.
const CLIMB_SPEED: f64 = 180.0;
const SIDEWAYS_SPEED: f64 = 120.0;
const LEAP_SPEED: f64 = 200.0;
/// A climber leans on the ladder at this speed, which takes it onto a ledge that it passes.
const LEAN_SPEED: f64 = 80.0;
/// With its feet this near the ladder's top, a climber steps off: ahead and up at these speeds.
const DISMOUNT_HEIGHT: f64 = 4.0;
const DISMOUNT_SPEEDS: [f64; 2] = [200.0, 110.0];
/// A body that rises faster than this has jumped or been thrown, and flies on.
const MAX_CATCH_SPEED: f64 = 240.0;

/// The velocity of `body`, which touches `ladder`; `None` if it walks, swims or falls as usual.
pub(crate) fn climbing_velocity(ladder: &Ladder, body: &Body<EntityRef>, command: Command) -> Option<DVec3> {
    let right = command.angles().right();
    let ahead = DVec3::Z.cross(right);
    let facing = ladder.facing_from(body.position());
    let forward = (f64::from(command.forward) / f64::from(Command::FULL)).max(-1.0);
    let is_jumping = command.buttons.has(Buttons::JUMP);
    let rise = match (command.buttons.has(Buttons::CROUCH), is_jumping) {
        (true, false) => -1.0,
        (_, true) => 1.0,
        _ => forward,
    };
    let is_at_top = body.bounds().min.z > ladder.top() - DISMOUNT_HEIGHT;
    let walks = body.ground().is_some() && (rise <= 0.0 || forward < 0.0 || is_at_top);
    if facing.dot(ahead) <= 0.0 || walks || body.velocity().z > MAX_CATCH_SPEED {
        return None;
    }
    if is_at_top && rise > 0.0 && forward >= 0.0 {
        return Some((facing * DISMOUNT_SPEEDS[0]).with_z(DISMOUNT_SPEEDS[1]));
    }
    if is_jumping && forward < 0.0 {
        return Some(facing * -LEAP_SPEED + DVec3::Z * CLIMB_SPEED);
    }
    let sideways = right.reject_from_normalized(facing) * f64::from(command.right) / f64::from(Command::FULL);
    Some(sideways * SIDEWAYS_SPEED + facing * rise.max(0.0) * LEAN_SPEED + DVec3::Z * rise * CLIMB_SPEED)
}
