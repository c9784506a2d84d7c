//! Getting from one place to another: a path's legs, with the waiting, riding, swimming and scrambling that the
//! engine's Pilot leaves to its caller.

mod course;
mod floor;
mod movers;
mod swerve;

pub(super) use course::{Course, Progress};
pub(super) use floor::room;
use glam::{DVec2, DVec3};
use halfspace_engine::physics::Intent;

pub(super) use swerve::swerve;

use super::senses::Senses;
use halfspace_sim::RUN_SPEED;

/// A body that wants to stop somewhere goes this many times the distance in a second, and leans against its speed so.
const EAGERNESS: f64 = 9.0;
const BRAKES: f64 = 0.6;
/// A swimmer strokes up or down when it is this far from its depth.
const DEPTH_SLACK: f64 = 6.0;

/// Running at `velocity`.
pub(super) fn running(velocity: DVec2) -> Intent {
    Intent { run: velocity.extend(0.0), swim: velocity.extend(0.0), ..Intent::default() }
}

/// Coming to rest with the feet at `feet`.
pub(super) fn settling(senses: &Senses, feet: DVec3) -> Intent {
    let offset = feet - senses.feet();
    let wish = offset.truncate() * EAGERNESS - senses.me.velocity.truncate() * BRAKES;
    let (jump, crouch) = (offset.z > DEPTH_SLACK, offset.z < -DEPTH_SLACK);
    let intent = running(wish.clamp_length_max(RUN_SPEED));
    if senses.is_swimming() { Intent { jump, crouch, ..intent } } else { intent }
}
