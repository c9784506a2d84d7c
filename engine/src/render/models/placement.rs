//! Where an actor and its parts are in the world, and attaching one actor to a part of another.

use glam::{DAffine3, DVec3};

use crate::asset::ModelPose;
use crate::error::{ArgumentError, check_vector};
use crate::geometry::MAX_COORDINATE;
use crate::math::{Angles, Degrees};
use crate::render::scene::Actor;
use crate::render::visibility::basis;
use crate::render::world::is_in_range;

/// The transform from model space to world space, or to eye space for the weapon. `None` if the actor is invalid.
pub(super) fn model_transform(actor: &Actor) -> Option<DAffine3> {
    let transform =
        DAffine3::from_mat3_translation(basis(actor.angles, actor.roll) * f64::from(actor.scale), actor.position);
    let mut rotations = actor.part_rotations.iter();
    let is_valid = actor.scale > 0.0
        && actor.scale <= Actor::MAX_SCALE
        && actor.seconds.is_finite()
        && actor.highlight.is_finite()
        && rotations.all(|(part, rotation)| *part < actor.model.part_count() && rotation.length_squared().is_normal());
    (is_valid && transform.is_finite() && is_in_range(actor.position)).then_some(transform)
}

/// Poses the model of an actor that has a [`model_transform`].
pub(super) fn pose_actor(actor: &Actor, pose: &mut ModelPose) {
    actor.model.pose_and_rotate(actor.animation, actor.seconds, actor.cross_fade, &actor.part_rotations, pose);
}

impl Actor {
    /// The transform from the space of one [part](crate::asset::Model::part) to the world's, as the actor is drawn.
    ///
    /// # Errors
    /// If the model has no such part, or the actor would not be drawn because one of its numbers is out of range.
    #[doc(alias("bone", "socket", "tag"))]
    pub fn part_transform(&self, part: usize) -> Result<DAffine3, ArgumentError> {
        let count = self.model.part_count();
        if part >= count {
            return Err(ArgumentError::new(format!("there is no part {part} in a model of {count} parts")));
        }
        let Some(to_world) = model_transform(self) else {
            return Err(ArgumentError::new("the actor's position, angles, scale, time or pose is out of range"));
        };
        let mut pose = ModelPose::default();
        pose_actor(self, &mut pose);
        Ok(to_world * pose.parts()[part].as_daffine3())
    }

    /// Sets this actor's position, angles and roll to those of a part of `parent`, at `offset` in the part's space. Its
    /// scale stays. Call it each frame, after posing `parent`.
    ///
    /// # Errors
    /// As [`part_transform`](Self::part_transform), or if `offset` is beyond [`MAX_COORDINATE`].
    #[doc(alias = "attachment")]
    pub fn attach_to(&mut self, parent: &Actor, part: usize, offset: DVec3) -> Result<(), ArgumentError> {
        check_vector("an attachment's offset", offset, MAX_COORDINATE)?;
        let transform = parent.part_transform(part)?;
        let left = transform.matrix3.y_axis;
        self.position = transform.transform_point3(offset);
        self.angles = Angles::along(transform.matrix3.x_axis);
        self.roll = Degrees(libm::atan2(left.dot(self.angles.up()), -left.dot(self.angles.right())).to_degrees());
        Ok(())
    }
}
