//! Where an actor and its parts are in the world, and attaching one actor to a part of another.

use glam::{DAffine3, DVec3};

use crate::asset::ModelPose;
use crate::asset::model::{Deformer, Mesh, PosedMesh};
use crate::error::{ArgumentError, check_vector};
use crate::geometry::{Bounds, MAX_COORDINATE};
use crate::math::{Angles, Degrees};
use crate::render::scene::{Actor, Parts};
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
        && actor.rim.is_finite()
        && rotations.all(|(part, rotation)| *part < actor.model.part_count() && rotation.length_squared().is_normal());
    (is_valid && transform.is_finite() && is_in_range(actor.position)).then_some(transform)
}

/// Where an actor is in the world.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) to_world: DAffine3,
    /// It stays within these in any pose, unless a part is rotated.
    pub(crate) bounds: Bounds,
    /// The bounds whose centre it is lit at.
    pub(crate) lit_bounds: Bounds,
}

impl Placement {
    /// `None` if the actor is invalid, or has nothing to draw.
    pub(crate) fn of(actor: &Actor) -> Option<Self> {
        let model = &actor.model;
        let mut to_world = model_transform(actor).filter(|_| !model.meshes.is_empty())?;
        let mut bounds = model.bounds();
        // The bounds of every pose of a skeleton are too loose to say where its light comes from.
        let mut lit_bounds = if model.is_skinned() { model.rest_bounds() } else { bounds };
        if let Parts::Only(part) = actor.parts {
            bounds = model.part_bounds(part)?;
            lit_bounds = bounds;
            to_world *= DAffine3::from_translation(-bounds.centre());
        }
        Some(Self { to_world, bounds: bounds.transformed(to_world), lit_bounds: lit_bounds.transformed(to_world) })
    }
}

/// One of an actor's meshes in `pose`, unless it is not drawn. Its level of detail is within `max_error` of the whole,
/// in the model's space. Also returns that error in the mesh's own space.
#[inline]
pub(crate) fn posed_mesh<'a>(
    actor: &Actor,
    whole: &'a Mesh,
    pose: &ModelPose,
    max_error: f32,
    deformer: &'a mut Deformer,
) -> Option<(f32, PosedMesh<'a>)> {
    match actor.parts {
        Parts::Only(part) => (part == whole.part).then(|| (max_error, PosedMesh::unposed(whole.simplified(max_error)))),
        Parts::Without(missing) if missing.unbounded_shr(whole.part as u32) & 1 == 1 => None,
        Parts::All | Parts::Without(_) => {
            let max_error = max_error / pose.scale_of(whole);
            Some((max_error, deformer.deform(whole.simplified(max_error), pose)))
        }
    }
}

/// Poses the model of an actor that has a [`model_transform`].
pub(crate) fn pose_actor(actor: &Actor, pose: &mut ModelPose) {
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
