//! Posing: samples a clip, or blends two, into the matrices and morph weights that deform a model's meshes.

use super::mesh::Mesh;
use glam::{Affine3A, Quat, Vec3A};

use super::animation::{Animation, AnimationId};
use super::hierarchy::Hierarchy;
use super::skinning::Joint;
use super::transform::Transform;

/// A second pose that is blended into a model's, so that a change of animation does not jump.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "animation blending")]
pub struct CrossFade {
    /// The animation that is fading out. With none, it is the rest pose.
    pub animation: Option<AnimationId>,
    /// How far into that animation the pose is.
    pub seconds: f32,
    /// Its share of the blend, from 0 to 1.
    pub weight: f32,
}

impl CrossFade {
    /// Blends in `weight` of the pose `seconds` into `animation`.
    pub const fn new(animation: Option<AnimationId>, seconds: f32, weight: f32) -> Self {
        Self { animation, seconds, weight }
    }
}

/// A model at one moment. Reuse one, and posing allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct ModelPose {
    pub(super) local: LocalPose,
    pub(super) fading: LocalPose,
    /// From each part's space to the model's.
    pub(super) parts: Vec<Affine3A>,
    /// From a skinned mesh's space to the model's, for each joint.
    pub(super) joints: Vec<Affine3A>,
}

impl ModelPose {
    /// The matrix from each part's space to the model's.
    pub fn parts(&self) -> &[Affine3A] {
        &self.parts
    }

    /// The most that this pose enlarges `mesh` by.
    #[inline]
    pub(crate) fn scale_of(&self, mesh: &Mesh) -> f32 {
        let matrices =
            if mesh.skinning.is_some() { &self.joints[..] } else { std::slice::from_ref(&self.parts[mesh.part]) };
        let axes = matrices.iter().flat_map(|matrix| [matrix.x_axis, matrix.y_axis, matrix.z_axis]);
        axes.map(Vec3A::length_squared).fold(0.0, f32::max).sqrt()
    }

    /// Works out the matrices from the local pose.
    pub(super) fn update_matrices(&mut self, hierarchy: &Hierarchy, joints: &[Joint]) {
        self.parts.clear();
        for (part, transform) in hierarchy.parts.iter().zip(&self.local.transforms) {
            let local = transform.matrix();
            let parent = part.parent.map(|parent| self.parts[parent]).or(hierarchy.root);
            self.parts.push(parent.map_or(local, |parent| parent * local));
        }
        self.joints.clear();
        self.joints.extend(joints.iter().map(|joint| self.parts[joint.part] * joint.inverse_bind));
    }
}

/// Each part's transform relative to its parent, and each morph weight.
#[derive(Clone, Debug, Default)]
pub(super) struct LocalPose {
    transforms: Vec<Transform>,
    pub(super) weights: Vec<f32>,
}

impl LocalPose {
    pub(super) fn sample(&mut self, hierarchy: &Hierarchy, animation: Option<&Animation>, seconds: f32) {
        self.transforms.clear();
        self.transforms.extend(hierarchy.parts.iter().map(|part| part.rest));
        self.weights.clone_from(&hierarchy.rest_weights);
        let Some(animation) = animation else { return };
        for (part, tracks) in &animation.parts {
            self.transforms[*part] = tracks.sample(self.transforms[*part], seconds);
        }
        for (index, track) in &animation.weights {
            self.weights[*index] = track.sample(seconds).unwrap_or_default();
        }
    }

    /// Turns a part about its own origin and axes.
    pub(super) fn rotate(&mut self, part: usize, rotation: Quat) {
        self.transforms[part].rotation *= rotation.normalize();
    }

    /// Moves `fraction` of the way to `other`.
    pub(super) fn blend(&mut self, other: &LocalPose, fraction: f32) {
        for (transform, &other) in self.transforms.iter_mut().zip(&other.transforms) {
            *transform = transform.blended(other, fraction);
        }
        for (weight, &other) in self.weights.iter_mut().zip(&other.weights) {
            *weight += (other - *weight) * fraction;
        }
    }
}
