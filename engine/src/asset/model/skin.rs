//! Folds a glTF material into one image: its colour, with how much each texel glows in the top byte.

use glam::Vec3;
use gltf::json::texture::Info;
use gltf::json::{Index, Material};

use super::file::File;
use super::{AssetError, Image};
use crate::math::colour::to_shown;

/// A larger texture is scaled down to this.
const MAX_SIDE: u32 = 2048;

pub(super) fn read(file: &File, material: Option<Index<Material>>) -> Result<Image, AssetError> {
    let plain = Material::default();
    let material = material.map_or(Ok(&plain), |material| file.get("material", material))?;
    let surface = &material.pbr_metallic_roughness;
    let base = Layer::read(file, surface.base_color_texture.as_ref(), &surface.base_color_factor.0)?;
    let emitted = Layer::read(file, material.emissive_texture.as_ref(), &material.emissive_factor.0)?;

    let width = base.image.width().max(emitted.image.width()).min(MAX_SIDE);
    let height = base.image.height().max(emitted.image.height()).min(MAX_SIDE);
    let texels = (0..width * height).map(|index| {
        let (u, v) = ((index % width) as f32 + 0.5, (index / width) as f32 + 0.5);
        let [base, emitted] = [&base, &emitted].map(|layer| layer.at(u / width as f32, v / height as f32));
        let colour = base.max(emitted);
        let glow = 255.0 * emitted.max_element() / colour.max_element().max(1.0);
        u32::from_be_bytes([glow, colour.x, colour.y, colour.z].map(|channel| (channel + 0.5) as u8))
    });
    Image::new(width, height, texels.collect())
}

/// A texture times a colour.
struct Layer {
    image: Image,
    tint: Vec3,
}

impl Layer {
    fn read(file: &File, texture: Option<&Info>, factor: &[f32]) -> Result<Layer, AssetError> {
        let tint = to_shown(Vec3::from_slice(factor).min(Vec3::ONE));
        let Some(texture) = texture else { return Ok(Layer { image: Image::new(1, 1, vec![u32::MAX])?, tint }) };
        let source = file.get("texture", texture.index)?.source;
        let entry = file.get("image", source)?;
        let image = match (entry.buffer_view, &entry.uri) {
            (Some(view), _) => Image::decode(file.bytes(view)?),
            (None, Some(uri)) => file.fetch(uri).and_then(|bytes| Image::decode(&bytes)),
            (None, None) => Err(AssetError::new("it has no data")),
        };
        let image = image.map_err(|cause| AssetError::new(format!("image {source}: {cause}")))?;
        Ok(Layer { image, tint })
    }

    fn at(&self, u: f32, v: f32) -> Vec3 {
        let (x, y) = (u * self.image.width() as f32, v * self.image.height() as f32);
        let [_, red, green, blue] = self.image.tiled(x as i32, y as i32).to_be_bytes().map(f32::from);
        Vec3::new(red, green, blue) * self.tint
    }
}
