//! Texture reflectivity (albedo) and emission.

use glam::Vec3;
use halfspace_engine::asset::{Image, Texture};
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{FaceId, MaterialKind, TextureId};
use halfspace_engine::math::colour::to_linear;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::LightScene;
use crate::textures::names::{self, SpecialTexture};

/// Fresh snow reflects this much. With more, radiosity in a closed room would converge too slowly.
const MAX_ALBEDO: f32 = 0.9;
/// A texture's mean is taken over about this many texels at most.
const MAX_TEXELS: usize = 1 << 16;

pub(super) struct Reflectivity {
    /// The linear light of each 8-bit value.
    linear: [f32; 256],
    albedos: IndexVec<TextureId, Vec3>,
}

impl Reflectivity {
    pub(super) fn new(textures: &[Texture]) -> Self {
        let linear = std::array::from_fn(|value| to_linear(Vec3::splat(value as f32 / 255.0)).x);
        let mut reflectivity = Self { linear, albedos: IndexVec::new() };
        reflectivity.albedos =
            textures.par_iter().map(|texture| reflectivity.mean(&texture.image)).collect::<Vec<_>>().into();
        reflectivity
    }

    /// The fraction of linear light that a face reflects.
    pub(super) fn albedo(&self, scene: &LightScene, face: FaceId) -> Vec3 {
        self.albedos[scene.geometry.material(face).frames[0]].min(Vec3::splat(MAX_ALBEDO))
    }

    /// The linear light of a texel, times its alpha.
    pub(super) fn linear_colour(&self, texel: u32) -> Vec3 {
        let [alpha, red, green, blue] = texel.to_be_bytes();
        Vec3::from_array([red, green, blue].map(|value| self.linear[usize::from(value)])) * (f32::from(alpha) / 255.0)
    }

    /// The mean linear colour. Rays pass through transparent texels, so those do not count.
    fn mean(&self, image: &Image) -> Vec3 {
        // An odd stride does not keep to the same columns.
        let texels = image.texels().iter().step_by((image.texels().len() / MAX_TEXELS) | 1);
        let (sum, coverage) = texels.fold((Vec3::ZERO, 0.0), |(sum, coverage), &texel| {
            (sum + self.linear_colour(texel), coverage + (texel >> 24) as f32 / 255.0)
        });
        sum / coverage.max(1.0)
    }
}

/// The image of the light that a face emits: the whole texture for lava, and the glowing texels of anything else.
pub(super) fn glow_image<'a>(scene: &LightScene<'a>, face: FaceId) -> Option<&'a Image> {
    let texture = scene.texture(face);
    let kind = scene.geometry.material(face).kind;
    match kind {
        _ if scene.keys(face).glow == 0.0 => None,
        MaterialKind::Sky => None,
        MaterialKind::Liquid if names::special(&texture.name) == Some(SpecialTexture::Contents(Contents::Lava)) => {
            Some(&texture.image)
        }
        _ => texture.glow.as_ref(),
    }
}
