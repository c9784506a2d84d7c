//! What a glTF material asks for: its colour, its cut-out, and how its texture is mapped.

use glam::{Affine2, Vec2};
use gltf::json::Material;
use gltf::json::material::AlphaMode;
use gltf::json::texture::{Info, WrappingMode};
use gltf::json::validation::Checked;

use super::gltf_file::GltfFile;
use crate::asset::AssetError;

const DEFAULT_ALPHA_CUTOFF: f32 = 0.5;
/// Texture coordinates may pass an edge by this much before its wrapping mode shows.
const EDGE_MARGIN: f32 = 0.01;

/// The base colour's texture and factor. Older exporters put them in an extension.
pub(super) fn base_colour(material: &Material) -> (Option<&Info>, [f32; 4]) {
    let surface = &material.pbr_metallic_roughness;
    match material.extensions.as_ref().and_then(|it| it.pbr_specular_glossiness.as_ref()) {
        Some(older) if surface.base_color_texture.is_none() => (older.diffuse_texture.as_ref(), older.diffuse_factor.0),
        _ => (surface.base_color_texture.as_ref(), surface.base_color_factor.0),
    }
}

/// The alpha, from 0 to 1, below which a texel of the base colour is a hole; `None` if the material has no holes.
pub(super) fn alpha_cutoff(file: &GltfFile, material: &Material) -> Option<f32> {
    let [.., opacity] = base_colour(material).1;
    match material.alpha_mode {
        Checked::Valid(AlphaMode::Mask) => {
            Some(material.alpha_cutoff.map_or(DEFAULT_ALPHA_CUTOFF, |cutoff| cutoff.0) / opacity.max(f32::EPSILON))
        }
        // Blender exports foliage and hair as blended unless it is told otherwise.
        Checked::Valid(AlphaMode::Blend) => {
            if opacity < 1.0 {
                file.warn("a translucent material is drawn opaque, since models are not blended");
            }
            Some(DEFAULT_ALPHA_CUTOFF)
        }
        _ => None,
    }
}

/// A set of texture coordinates, and the transform that a material puts on it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct UvMapping {
    pub(super) set: u32,
    transform: Option<Affine2>,
}

impl UvMapping {
    /// A skin is one image, so all of it is mapped as the base colour texture is.
    pub(super) fn of(file: &GltfFile, material: &Material) -> Self {
        let mapping = main_texture(material).map_or(Self { set: 0, transform: None }, Self::of_texture);
        if material.emissive_texture.as_ref().is_some_and(|emissive| Self::of_texture(emissive) != mapping) {
            file.warn("an emissive texture is mapped as its material's base colour is, and not as it asks");
        }
        mapping
    }

    fn of_texture(texture: &Info) -> Self {
        let Some(extension) = texture.extensions.as_ref().and_then(|it| it.texture_transform.as_ref()) else {
            return Self { set: texture.tex_coord, transform: None };
        };
        // The angle is anticlockwise in the picture, whose v runs down.
        let angle = -extension.rotation.0;
        let transform =
            Affine2::from_scale_angle_translation(extension.scale.0.into(), angle, extension.offset.0.into());
        Self {
            set: extension.tex_coord.unwrap_or(texture.tex_coord),
            transform: Some(transform).filter(|&transform| transform != Affine2::IDENTITY),
        }
    }

    pub(super) fn apply(self, uv: [f32; 2]) -> Vec2 {
        self.transform.map_or(uv.into(), |transform| transform.transform_point2(uv.into()))
    }
}

/// Warns if `uvs` pass an edge of the material's texture, and it asks not to repeat there.
pub(super) fn check_wrapping(file: &GltfFile, material: &Material, uvs: &[Vec2]) -> Result<(), AssetError> {
    let Some(texture) = main_texture(material) else { return Ok(()) };
    let Some(sampler) = file.get("texture", texture.index)?.sampler.and_then(|index| file.root.get(index)) else {
        return Ok(());
    };
    for (axis, mode) in [sampler.wrap_s, sampler.wrap_t].into_iter().enumerate() {
        let passes_edge = |uv: &Vec2| !(-EDGE_MARGIN..=1.0 + EDGE_MARGIN).contains(&uv[axis]);
        if mode != Checked::Valid(WrappingMode::Repeat) && uvs.iter().any(passes_edge) {
            file.warn("a texture repeats past its edge, where it asks to be clamped or mirrored");
        }
    }
    Ok(())
}

fn main_texture(material: &Material) -> Option<&Info> {
    base_colour(material).0.or(material.emissive_texture.as_ref())
}
