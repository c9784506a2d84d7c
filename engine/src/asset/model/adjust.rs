//! Adjustments that fit a downloaded model to a game without a change to its file.

use std::sync::Arc;

use glam::{Affine3A, Vec3};

use super::{AnimationId, Model, pose_bounds};

/// A clip that ends nearer to its start than this share of the model's size plays in place.
const MIN_ROOT_MOTION: f32 = 0.05;
/// Root motion is on the root or on the hips below it, which are the first parts that a clip translates.
const ROOT_PARTS: usize = 2;

impl Model {
    /// The model without the meshes of `parts`, nor those of the parts below them.
    #[must_use]
    pub fn without_parts(mut self, parts: &[usize]) -> Model {
        let parent = |&part: &usize| self.hierarchy.parts[part].parent;
        self.meshes.retain(|mesh| !std::iter::successors(Some(mesh.part), parent).any(|part| parts.contains(&part)));
        self.with_rest_bounds()
    }

    /// The model with `transform` applied after every pose.
    #[must_use]
    #[doc(hidden)]
    pub fn transformed(mut self, transform: Affine3A) -> Model {
        self.hierarchy.root = Some(self.hierarchy.root.map_or(transform, |root| transform * root));
        self.bounds = self.bounds.transformed(transform.as_daffine3());
        self.with_rest_bounds()
    }

    /// A copy in which an animation that travels over the ground plays in place; `None` if it already does.
    pub fn without_root_motion(&self, id: AnimationId) -> Option<Model> {
        let animation = self.animations.get(id.0)?;
        let [start, end] = [0.0, animation.duration].map(|seconds| self.posed(Some(id), seconds));
        let least = MIN_ROOT_MOTION * self.rest_bounds.size().max_element() as f32;
        let travel = |part: usize| Vec3::from(end.parts[part].translation - start.parts[part].translation).with_z(0.0);
        let translated = animation.parts.iter().enumerate().filter(|(_, (_, tracks))| !tracks.translation.is_empty());
        let (index, _) = translated.take(ROOT_PARTS).find(|(_, (part, _))| travel(*part).length() > least)?;

        let mut model = self.clone();
        Arc::make_mut(&mut model.animations)[id.0].parts[index].1.translation.remove_drift();
        let bounds = pose_bounds::of_every_pose(&model.hierarchy, &model.meshes, &model.joints, &model.animations);
        Some(Model { bounds: bounds.ok()?, ..model })
    }
}
