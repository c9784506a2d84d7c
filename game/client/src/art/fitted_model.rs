//! A model as a row of the tables asks for it: scaled, turned, with parts hidden and with a clip for each role.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{Affine3A, Quat, Vec3};
use halfspace_engine::asset::{AnimationId, Model};
use halfspace_sim::rules::{ClipRole, ModelFit};

use super::clip_names;

/// A model after its [`ModelFit`].
#[derive(Clone, Debug)]
pub struct FittedModel {
    /// Ready to draw at a scale of 1.
    pub model: Arc<Model>,
    clips: BTreeMap<ClipRole, AnimationId>,
}

impl FittedModel {
    /// A clip or a part that `fit` names and `model` lacks has no effect here; `halfspace check` reports it.
    pub fn new(mut model: Arc<Model>, fit: &ModelFit, roles: &[ClipRole]) -> Self {
        let find = |role: ClipRole| match fit.clips.get(&role) {
            Some(name) if name.is_empty() => None,
            named => {
                named.and_then(|name| model.animation(name)).or_else(|| clip_names::find(role, model.animations()))
            }
        };
        let clips: BTreeMap<_, _> = roles.iter().filter_map(|&role| Some((role, find(role)?))).collect();

        // The sim moves the body, so a walk that also travels would run ahead of it and jump back.
        for walk in [ClipRole::Move, ClipRole::Creep].iter().filter_map(|role| clips.get(role)) {
            model = model.without_root_motion(*walk).map_or(model, Arc::new);
        }
        if !fit.hide.is_empty() {
            let parts = model.part_names().enumerate().filter(|(_, name)| fit.hide.iter().any(|hidden| hidden == name));
            let parts: Vec<usize> = parts.map(|(part, _)| part).collect();
            model = Arc::new(Arc::unwrap_or_clone(model).without_parts(&parts));
        }
        if fit.has_transform() {
            let turn = Quat::from_rotation_z(fit.facing.to_radians() as f32);
            let transform =
                Affine3A::from_scale_rotation_translation(Vec3::splat(fit.scale as f32), turn, fit.offset.as_vec3());
            model = Arc::new(Arc::unwrap_or_clone(model).transformed(transform));
        }
        Self { model, clips }
    }

    /// The clip for `role`, if it has one.
    pub fn clip(&self, role: ClipRole) -> Option<AnimationId> {
        self.clips.get(&role).copied()
    }
}
