//! What textures do to light: how much they reflect, and how much they give.

use glam::Vec3;
use halfspace_engine::asset::{Image, Texture};
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{FaceId, MaterialKind, TextureId};
use halfspace_engine::math::colour::to_linear;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::Scene;
use crate::textures::names::{self, Purpose};

/// Fresh snow reflects this much. With more, light in a closed room would take for ever to settle.
const MOST_REFLECTED: f32 = 0.9;
/// A texture's mean is taken over about this many texels at most.
const MOST_TEXELS: usize = 1 << 16;

pub(super) struct Paint {
    /// The linear light of each 8-bit value.
    linear: [f32; 256],
    albedos: IndexVec<TextureId, Vec3>,
}

impl Paint {
    pub(super) fn new(textures: &[Texture]) -> Self {
        let linear = std::array::from_fn(|value| to_linear(Vec3::splat(value as f32 / 255.0)).x);
        let mut paint = Self { linear, albedos: IndexVec::new() };
        paint.albedos = textures.par_iter().map(|texture| paint.mean(&texture.image)).collect::<Vec<_>>().into();
        paint
    }

    /// The share of linear light that a face reflects.
    pub(super) fn albedo(&self, scene: &Scene, face: FaceId) -> Vec3 {
        self.albedos[scene.geometry.material(face).frames[0]].min(Vec3::splat(MOST_REFLECTED))
    }

    /// The linear light of a texel, times its alpha.
    pub(super) fn light(&self, texel: u32) -> Vec3 {
        let [alpha, red, green, blue] = texel.to_be_bytes();
        Vec3::from_array([red, green, blue].map(|value| self.linear[usize::from(value)])) * (f32::from(alpha) / 255.0)
    }

    /// Rays pass through holes, so holes do not count.
    fn mean(&self, image: &Image) -> Vec3 {
        // An odd stride does not keep to the same columns.
        let texels = image.texels().iter().step_by((image.texels().len() / MOST_TEXELS) | 1);
        let (sum, cover) = texels.fold((Vec3::ZERO, 0.0), |(sum, cover), &texel| {
            (sum + self.light(texel), cover + (texel >> 24) as f32 / 255.0)
        });
        sum / cover.max(1.0)
    }
}

/// The picture of the light that a face gives: all of lava, and the glowing texels of anything else.
pub(super) fn glow<'a>(scene: &Scene<'a>, face: FaceId) -> Option<&'a Image> {
    let (texture, kind) = (scene.texture(face), scene.geometry.material(face).kind);
    match kind {
        _ if scene.keys(face).glow == 0.0 => None,
        MaterialKind::Sky => None,
        MaterialKind::Liquid if names::purpose(&texture.name) == Some(Purpose::Holds(Contents::Lava)) => {
            Some(&texture.image)
        }
        _ => texture.glow.as_ref(),
    }
}
