//! Steering: the move inputs for running at a velocity and for arriving at a point.

use glam::{DVec2, DVec3};
use halfspace_engine::physics::MoveInput;
use halfspace_sim::RUN_SPEED;

use crate::perception::Perception;

/// Arrival gains: the wished speed for each unit of distance left, and the damping on the current velocity.
const ARRIVAL_GAIN: f64 = 9.0;
const ARRIVAL_DAMPING: f64 = 0.6;
/// A swimmer moves up or down when it is this far from the wanted depth.
const DEPTH_TOLERANCE: f64 = 6.0;

/// The move input for running at `velocity`.
pub(crate) fn run_at(velocity: DVec2) -> MoveInput {
    MoveInput { run: velocity.extend(0.0), swim: velocity.extend(0.0), ..MoveInput::default() }
}

/// The move input for coming to rest with the feet at `feet`.
pub(crate) fn arrive_at(perception: &Perception, feet: DVec3) -> MoveInput {
    let offset = feet - perception.feet();
    let wish = offset.truncate() * ARRIVAL_GAIN - perception.me.velocity.truncate() * ARRIVAL_DAMPING;
    let jump = offset.z > DEPTH_TOLERANCE;
    let crouch = offset.z < -DEPTH_TOLERANCE;
    let input = run_at(wish.clamp_length_max(RUN_SPEED));
    if perception.is_swimming() { MoveInput { jump, crouch, ..input } } else { input }
}
