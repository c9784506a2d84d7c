//! Everything that is a model: machines, players, items, projectiles and scenery. A pose follows from the Snapshots
//! and the time alone, bar how far each walker has come, which `gait` keeps.

mod gait;
mod machines;
mod players;
mod scenery;
mod things;

pub(super) use gait::{Gait, Gaits};
use glam::{Affine3A, DAffine3, DQuat, DVec3, EulerRot};
use halfspace_engine::render::{Actor, Scene};
pub(super) use machines::{machine_actor, torn_parts};
pub(super) use players::{aura, player_actor};

use super::moment::Moment;
use super::theatre::Theatre;
use halfspace_sim::protocol::PlayerId;

/// Adds them all to `scene`, whose camera is in the head of `viewer`, if of anybody.
pub(super) fn compose(theatre: &Theatre, moment: &Moment, gaits: &Gaits, viewer: Option<PlayerId>, scene: &mut Scene) {
    machines::compose(theatre, moment, gaits, scene);
    players::compose(theatre, moment, gaits, viewer, scene);
    things::compose(theatre, moment, viewer.is_some(), scene);
    scenery::compose(theatre, moment.seconds(), scene);
}

/// How far into a clip a model is.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    /// It plays once, and holds its last pose.
    Seconds(f64),
    /// It repeats at its own pace.
    Looping(f64),
    /// It is stretched, so that this is 1 at its end.
    Share(f64),
}

/// Poses `actor`, unless its model lacks the clip.
pub(super) fn play(actor: &mut Actor, clip: &str, progress: Progress) {
    let Some(animation) = actor.model.animation(clip) else { return };
    let duration = f64::from(actor.model.duration(animation)).max(f64::EPSILON);
    let seconds = match progress {
        Progress::Seconds(seconds) => seconds.min(duration),
        Progress::Looping(seconds) => seconds.rem_euclid(duration),
        Progress::Share(share) => share.clamp(0.0, 1.0) * duration,
    };
    (actor.animation, actor.seconds) = (Some(animation), seconds as f32);
}

/// From the frame of each of an actor's parts to its holder's.
pub(super) fn placed_parts(actor: &Actor) -> Vec<DAffine3> {
    let mut pose = vec![Affine3A::IDENTITY; actor.model.part_count()];
    actor.model.pose(actor.animation, actor.seconds, &mut pose);
    let [yaw, pitch, roll] = [actor.angles.yaw, actor.angles.pitch, actor.roll].map(|angle| angle.0.to_radians());
    let whole = DAffine3::from_rotation_translation(DQuat::from_euler(EulerRot::ZYX, yaw, pitch, roll), actor.position);
    pose.iter().map(|part| whole * part.as_daffine3()).collect()
}

/// Where the part of this name is.
pub(super) fn part_place(actor: &Actor, name: &str) -> Option<DVec3> {
    let part = actor.model.part(name)?;
    let middle = actor.model.part_bounds(part).map_or(DVec3::ZERO, |bounds| bounds.centre());
    Some(placed_parts(actor)[part].transform_point3(middle))
}

/// A number from 0 to 1 that keeps things made one after another out of step: the golden ratio's multiples.
pub(super) fn stagger(id: u32) -> f64 {
    (f64::from(id) * 0.618_033_988_749_895).fract()
}
