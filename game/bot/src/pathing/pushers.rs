//! Pushers: steering to the end of a push link, once a `trigger_push` has thrown the bot.

use glam::DVec3;
use halfspace_engine::navigation::Waypoint;
use halfspace_engine::physics::MoveInput;

use super::jumping::air_control;
use super::steering::arrive_at;
use crate::perception::Perception;

pub(super) fn is_in_pusher(perception: &Perception) -> bool {
    let body = perception.me.shape.bounds(perception.me.position);
    perception.graph.nodes.iter().any(|node| {
        node.bounds.touches(&body)
            && perception.level.entities()[node.entity as usize].class() == "trigger_push"
            && node.touches(perception.level, body)
    })
}

/// The move input of a thrown bot. It lets the pushers work until it is above the end of the link and can see the way
/// there, since steering sooner could take it out of one, or past the next.
pub(super) fn steer_when_thrown(perception: &Perception, waypoint: &Waypoint) -> MoveInput {
    if perception.can_steer() {
        let drifts = perception.is_swimming() && is_in_pusher(perception);
        return if drifts { MoveInput::default() } else { arrive_at(perception, waypoint.feet) };
    }
    let feet = perception.feet();
    let centre = perception.me.position;
    let over_end = waypoint.feet + DVec3::Z * perception.me.shape.tall();
    let is_open = |to: DVec3| perception.trace_fraction(centre, to) >= 1.0;
    let is_high_enough = feet.z > waypoint.feet.z || !is_in_pusher(perception);
    if is_high_enough && (is_open(over_end) || is_open(over_end.with_z(over_end.z.max(centre.z)))) {
        air_control(perception, waypoint.feet)
    } else {
        MoveInput::default()
    }
}
