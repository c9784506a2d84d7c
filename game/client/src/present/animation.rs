//! Model animation: selects a clip and a time, and finds the posed parts.

use glam::{Affine3A, DAffine3, DQuat, DVec3, EulerRot};
use halfspace_engine::render::Actor;

/// A position in an animation clip.
#[derive(Clone, Copy)]
pub(super) enum ClipTime {
    /// Seconds into a clip that plays once and holds its last pose.
    Seconds(f64),
    /// Seconds into a clip that loops.
    Looping(f64),
    /// A fraction of the clip's length, from 0 to 1.
    Fraction(f64),
}

/// Poses `actor`. Does nothing if its model lacks the clip.
pub(super) fn set_clip(actor: &mut Actor, clip: &str, time: ClipTime) {
    let Some(animation) = actor.model.animation(clip) else { return };
    let duration = f64::from(actor.model.duration(animation)).max(f64::EPSILON);
    let seconds = match time {
        ClipTime::Seconds(seconds) => seconds.min(duration),
        ClipTime::Looping(seconds) => seconds.rem_euclid(duration),
        ClipTime::Fraction(fraction) => fraction.clamp(0.0, 1.0) * duration,
    };
    actor.animation = Some(animation);
    actor.seconds = seconds as f32;
}

/// The transform of each of an actor's parts into the actor's parent space: the world, or the view for a view model.
pub(super) fn part_transforms(actor: &Actor) -> Vec<DAffine3> {
    let mut pose = vec![Affine3A::IDENTITY; actor.model.part_count()];
    actor.model.pose(actor.animation, actor.seconds, &mut pose);
    let [yaw, pitch, roll] = [actor.angles.yaw, actor.angles.pitch, actor.roll].map(|angle| angle.0.to_radians());
    let whole = DAffine3::from_rotation_translation(DQuat::from_euler(EulerRot::ZYX, yaw, pitch, roll), actor.position);
    pose.iter().map(|part| whole * part.as_daffine3()).collect()
}

/// The centre of the part `name`, in the actor's parent space.
pub(super) fn part_position(actor: &Actor, name: &str) -> Option<DVec3> {
    let part = actor.model.part(name)?;
    let middle = actor.model.part_bounds(part).map_or(DVec3::ZERO, |bounds| bounds.centre());
    Some(part_transforms(actor)[part].transform_point3(middle))
}
