//! Texture reflectivity (albedo) and emission.

use glam::Vec3;
use halfspace_engine::asset::Image;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{FaceId, MaterialKind, TextureId};
use halfspace_engine::math::colour::to_linear;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::LightScene;
use super::world_keys::BounceModel;
use crate::textures::names::{self, SpecialTexture};

/// Fresh snow reflects this much. With more, radiosity in a closed room would converge too slowly.
const MAX_ALBEDO: f32 = 0.9;
/// A texture's mean is taken over about this many texels at most.
const MAX_TEXELS: usize = 1 << 16;

pub(super) struct Reflectivity {
    /// The linear light of each 8-bit value.
    linear: [f32; 256],
    /// The mean colour of each texture, in the colour space of the level's bounces.
    mean_colours: IndexVec<TextureId, Vec3>,
}

impl Reflectivity {
    pub(super) fn new(scene: &LightScene) -> Self {
        let gamma: [f32; 256] = std::array::from_fn(|value| value as f32 / 255.0);
        let linear = gamma.map(|value| to_linear(Vec3::splat(value)).x);
        let values = match scene.world_keys.bounce.model {
            BounceModel::Physical => &linear,
            BounceModel::Ericw => &gamma,
        };
        let textures = scene.level.source().textures.par_iter();
        let mean_colours: Vec<_> = textures.map(|texture| mean(&texture.image, values)).collect();
        Self { linear, mean_colours: mean_colours.into() }
    }

    pub(super) fn mean_colour(&self, scene: &LightScene, face: FaceId) -> Vec3 {
        self.mean_colours[scene.geometry.material(face).frames[0]]
    }

    /// The fraction of linear light that a face reflects in the physical model.
    pub(super) fn albedo(&self, scene: &LightScene, face: FaceId) -> Vec3 {
        self.mean_colour(scene, face).min(Vec3::splat(MAX_ALBEDO))
    }

    /// The linear light of a texel, times its alpha.
    pub(super) fn linear_colour(&self, texel: u32) -> Vec3 {
        premultiplied(texel, &self.linear)
    }
}

/// A texel's colour times its alpha. `values` holds the meaning of each 8-bit value.
fn premultiplied(texel: u32, values: &[f32; 256]) -> Vec3 {
    let [alpha, red, green, blue] = texel.to_be_bytes();
    Vec3::from_array([red, green, blue].map(|value| values[usize::from(value)])) * (f32::from(alpha) / 255.0)
}

/// An image's mean colour. Rays pass through transparent texels, so those do not count.
fn mean(image: &Image, values: &[f32; 256]) -> Vec3 {
    // An odd stride does not keep to the same columns.
    let texels = image.texels().iter().step_by((image.texels().len() / MAX_TEXELS) | 1);
    let (sum, coverage) = texels.fold((Vec3::ZERO, 0.0), |(sum, coverage), &texel| {
        (sum + premultiplied(texel, values), coverage + (texel >> 24) as f32 / 255.0)
    });
    sum / coverage.max(1.0)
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
