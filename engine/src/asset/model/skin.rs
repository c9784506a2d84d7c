//! Folds a glTF material into one image: its colour, with how much each texel glows in the top byte.

use glam::Vec3;
use gltf::json::texture::Info;
use gltf::json::{self, Index, Material};

use super::gltf_file::{File, at_most};
use crate::asset::{AssetError, Image};
use crate::math::colour::to_shown;

/// A larger texture is scaled down to this.
const MAX_SIDE: u32 = 2048;
/// In all of a model's skins: 32 of the largest.
const MAX_KEPT_TEXELS: usize = 1 << 27;
/// A picture is decoded for each skin that is made from it, so a small file could otherwise take a great deal of time.
const MAX_READ_TEXELS: usize = 1 << 29;

/// The skins of one model. Materials that look the same share one.
#[derive(Default)]
pub(super) struct Skins {
    pub(super) images: Vec<Image>,
    /// The base colour and the emitted light of each.
    recipes: Vec<[Layer; 2]>,
    kept: usize,
    read: usize,
}

/// A picture, or white, times a colour.
#[derive(Clone, Copy, PartialEq)]
struct Layer {
    picture: Option<Index<json::Image>>,
    tint: Vec3,
}

impl Skins {
    /// The number of the skin for `material`.
    pub(super) fn add(&mut self, file: &File, material: &Material) -> Result<usize, AssetError> {
        let surface = &material.pbr_metallic_roughness;
        let recipe = [
            Layer::of(file, surface.base_color_texture.as_ref(), &surface.base_color_factor.0)?,
            Layer::of(file, material.emissive_texture.as_ref(), &material.emissive_factor.0)?,
        ];
        if let Some(known) = self.recipes.iter().position(|&known| known == recipe) {
            return Ok(known);
        }
        let image = self.fold(file, recipe)?;
        self.images.push(image);
        self.recipes.push(recipe);
        Ok(self.images.len() - 1)
    }

    fn fold(&mut self, file: &File, layers: [Layer; 2]) -> Result<Image, AssetError> {
        let pictures = [self.picture(file, layers[0])?, self.picture(file, layers[1])?];
        let width = pictures[0].width().max(pictures[1].width()).min(MAX_SIDE);
        let height = pictures[0].height().max(pictures[1].height()).min(MAX_SIDE);
        self.kept += (width * height) as usize;
        at_most(MAX_KEPT_TEXELS, self.kept, "texels in its materials")?;
        let texels = (0..width * height).map(|index| {
            let u = ((index % width) as f32 + 0.5) / width as f32;
            let v = ((index / width) as f32 + 0.5) / height as f32;
            let [base, emitted] = [0, 1].map(|layer| colour_at(&pictures[layer], u, v) * layers[layer].tint);
            let colour = base.max(emitted);
            let glow = 255.0 * emitted.max_element() / colour.max_element().max(1.0);
            u32::from_be_bytes([glow, colour.x, colour.y, colour.z].map(|channel| (channel + 0.5) as u8))
        });
        Image::new(width, height, texels.collect())
    }

    fn picture(&mut self, file: &File, layer: Layer) -> Result<Image, AssetError> {
        let Some(source) = layer.picture else { return Image::new(1, 1, vec![u32::MAX]) };
        let mut decode = |bytes: &[u8]| {
            // A file may be long though its picture is small.
            Image::decode(bytes).inspect(|image| self.read += image.texels().len().max(bytes.len() / 4))
        };
        let entry = file.get("image", source)?;
        let image = match (entry.buffer_view, &entry.uri) {
            (Some(view), _) => decode(file.bytes(view)?),
            (None, Some(uri)) => file.fetch(uri).and_then(|bytes| decode(&bytes)),
            (None, None) => Err(AssetError::new("it has no data")),
        };
        at_most(MAX_READ_TEXELS, self.read, "texels in its pictures")?;
        image.map_err(|cause| AssetError::new(format!("image {source}: {cause}")))
    }
}

impl Layer {
    fn of(file: &File, texture: Option<&Info>, factor: &[f32]) -> Result<Layer, AssetError> {
        let picture = texture.map(|info| file.get("texture", info.index)).transpose()?.map(|texture| texture.source);
        Ok(Layer { picture, tint: to_shown(Vec3::from_slice(factor).min(Vec3::ONE)) })
    }
}

fn colour_at(picture: &Image, u: f32, v: f32) -> Vec3 {
    let x = u * picture.width() as f32;
    let y = v * picture.height() as f32;
    let [_, red, green, blue] = picture.tiled(x as i32, y as i32).to_be_bytes().map(f32::from);
    Vec3::new(red, green, blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_texels_of_all_skins_together_are_bounded() {
        let file = File::open(br#"{"asset": {"version": "2.0"}}"#, &|_| Ok(Vec::new())).unwrap();
        let add = |kept| Skins { kept, ..Skins::default() }.add(&file, &Material::default());
        assert_eq!(add(MAX_KEPT_TEXELS - 1), Ok(0));
        assert_eq!(add(MAX_KEPT_TEXELS), Err(AssetError::new("more than 134217728 texels in its materials")));
    }
}
