//! Model animation: selects a clip and a time, and finds the posed parts.

use glam::{DAffine3, DQuat, DVec3, EulerRot};
use halfspace_engine::asset::{AnimationId, Model};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::Actor;
use halfspace_sim::rules::ClipRole;

use crate::art::FittedModel;

/// A model with no `warn` clip plays this share of its `strike` as the warning.
const WIND_UP_SHARE: f64 = 0.35;
/// A model with no `die` clip takes this long to fall on its side.
const TOPPLE_SECONDS: f64 = 0.45;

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

impl ClipTime {
    /// The seconds into `animation`.
    pub(super) fn seconds_into(self, model: &Model, animation: AnimationId) -> f32 {
        let duration = f64::from(model.duration(animation)).max(f64::EPSILON);
        let seconds = match self {
            Self::Seconds(seconds) => seconds.min(duration),
            Self::Looping(seconds) => seconds.rem_euclid(duration),
            Self::Fraction(fraction) => fraction.clamp(0.0, 1.0) * duration,
        };
        seconds as f32
    }
}

/// What an entity is doing, and how far it has got.
#[derive(Clone, Copy)]
pub(super) struct ClipChoice {
    pub(super) role: ClipRole,
    pub(super) time: ClipTime,
}

impl ClipChoice {
    pub(super) fn idle(seconds: f64) -> Self {
        Self { role: ClipRole::Idle, time: ClipTime::Looping(seconds) }
    }

    /// The animation that shows it, and the seconds into that. Another clip stands in for one that the model lacks.
    pub(super) fn resolve(self, fitted: &FittedModel) -> (Option<AnimationId>, f32) {
        use ClipTime::Fraction;
        let has = |role| fitted.clip(role).is_some();
        let (role, time) = match (self.role, self.time) {
            (ClipRole::Warn, Fraction(done)) if !has(ClipRole::Warn) && has(ClipRole::Strike) => {
                (ClipRole::Strike, Fraction(done * WIND_UP_SHARE))
            }
            (ClipRole::Strike, Fraction(done)) if !has(ClipRole::Warn) && has(ClipRole::Strike) => {
                (ClipRole::Strike, Fraction(WIND_UP_SHARE + done * (1.0 - WIND_UP_SHARE)))
            }
            (role, time) if has(role) => (role, time),
            (ClipRole::Creep, time) => (ClipRole::Move, time),
            _ => (ClipRole::Idle, Fraction(0.0)),
        };
        let animation = fitted.clip(role);
        (animation, animation.map_or(0.0, |animation| time.seconds_into(&fitted.model, animation)))
    }
}

/// An actor that shows `choice`.
pub(super) fn posed_actor(fitted: &FittedModel, choice: ClipChoice, position: DVec3, angles: Angles) -> Actor {
    let mut actor = Actor::new(fitted.model.clone(), position, angles);
    (actor.animation, actor.seconds) = choice.resolve(fitted);
    if let (ClipRole::Die, ClipTime::Seconds(seconds), None) = (choice.role, choice.time, fitted.clip(ClipRole::Die)) {
        topple(&mut actor, seconds);
    }
    actor
}

/// Rolls an actor onto its right side, `seconds` after its death, about where it stood.
fn topple(actor: &mut Actor, seconds: f64) {
    let bounds = actor.model.rest_bounds();
    let progress = (seconds / TOPPLE_SECONDS).min(1.0);
    actor.roll = Degrees(90.0 * progress * progress);
    let (sin, _) = actor.roll.sin_cos();
    // Arms that are spread in the rest pose would hold it in the air, so the lift is at most half its depth.
    let lift = (-bounds.min.y).clamp(0.0, bounds.size().x.max(0.0) / 2.0);
    actor.position += (DVec3::Z * lift - actor.angles.right() * bounds.centre().z) * sin;
}

/// The transform of each of an actor's parts into the actor's parent space: the world, or the view for a view model.
pub(super) fn part_transforms(actor: &Actor) -> Vec<DAffine3> {
    let pose = actor.model.posed(actor.animation, actor.seconds);
    let [yaw, pitch, roll] = [actor.angles.yaw, actor.angles.pitch, actor.roll].map(|angle| angle.0.to_radians());
    let whole = DAffine3::from_rotation_translation(DQuat::from_euler(EulerRot::ZYX, yaw, pitch, roll), actor.position);
    pose.parts().iter().map(|part| whole * part.as_daffine3()).collect()
}

/// The centre of the part `name`, in the actor's parent space.
pub(super) fn part_position(actor: &Actor, name: &str) -> Option<DVec3> {
    let part = actor.model.part(name)?;
    let middle = actor.model.part_bounds(part).map_or(DVec3::ZERO, |bounds| bounds.centre());
    Some(part_transforms(actor)[part].transform_point3(middle))
}
