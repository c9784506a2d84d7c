//! Model skins: bakes a glTF material into one image, with its colour and, in the top byte, how much each texel glows.

use glam::Vec3;
use gltf::json::texture::Info;
use gltf::json::{self, Index, Material};

use super::gltf_file::{GltfFile, check_limit};
use super::material::{alpha_cutoff, base_colour};
use crate::asset::weighted_mean;
use crate::asset::{AssetError, Image};
use crate::math::colour::to_gamma;

/// A larger texture is scaled down to this.
const MAX_SIDE: u32 = 2048;
/// The most texels in all of a model's skins: 32 of the largest.
const MAX_KEPT_TEXELS: usize = 1 << 27;
/// An image is decoded for each skin that is made from it, so a small file could otherwise take a great deal of time.
const MAX_READ_TEXELS: usize = 1 << 29;

/// The texture of some of a model's triangles.
#[derive(Clone, Debug)]
pub(crate) struct Skin {
    /// In place of alpha, the top byte is the glow: 0 takes the scene's light, and 255 is fullbright.
    pub(crate) image: Image,
    /// Whether the texels without [`Skin::SOLID`] are holes.
    pub(crate) is_cut_out: bool,
}

impl Skin {
    /// The lowest bit of blue. No byte is left for alpha, and that bit cannot be seen.
    pub(crate) const SOLID: u32 = 1;
    /// Coarser mips would mix the separate patches of a skin.
    pub(crate) const MAX_MIP: u8 = 4;

    /// Holes have no say in a mip's colours.
    #[inline]
    pub(crate) fn mip(&self, level: u8) -> &Image {
        if self.is_cut_out {
            return self.image.mip(level, |texels| weighted_mean(texels, |texel| 1 + (texel & Self::SOLID) * 255));
        }
        self.image.mip(level, |texels| weighted_mean(texels, |_| 1))
    }

    pub(super) fn without_glow(image: &Image, is_cut_out: bool) -> Self {
        let texels = image.texels().iter().map(|&texel| texel & 0x00ff_ffff & !Self::SOLID | texel >> 31);
        let image = Image::new(image.width(), image.height(), texels.collect()).expect("it has an image's size");
        Self { image, is_cut_out }
    }
}

/// The skins of one model. Materials that look the same share one.
#[derive(Default)]
pub(super) struct Skins {
    pub(super) skins: Vec<Skin>,
    /// The base colour and emissive inputs of each, and its alpha cutoff.
    keys: Vec<([MaterialInput; 2], Option<f32>)>,
    kept_texels: usize,
    read_texels: usize,
}

/// An image, or white, multiplied by a tint.
#[derive(Clone, Copy, PartialEq)]
struct MaterialInput {
    image: Option<Index<json::Image>>,
    tint: Vec3,
}

impl Skins {
    /// The index of the skin for `material`.
    pub(super) fn add(&mut self, file: &GltfFile, material: &Material) -> Result<usize, AssetError> {
        let (texture, factor) = base_colour(material);
        let cutoff = alpha_cutoff(file, material);
        let inputs = [
            MaterialInput::of(file, texture, &factor)?,
            MaterialInput::of(file, material.emissive_texture.as_ref(), &material.emissive_factor.0)?,
        ];
        if let Some(known) = self.keys.iter().position(|&known| known == (inputs, cutoff)) {
            return Ok(known);
        }
        let skin = self.bake(file, inputs, cutoff)?;
        self.skins.push(skin);
        self.keys.push((inputs, cutoff));
        Ok(self.skins.len() - 1)
    }

    fn bake(&mut self, file: &GltfFile, inputs: [MaterialInput; 2], cutoff: Option<f32>) -> Result<Skin, AssetError> {
        let images = [self.decode_image(file, inputs[0])?, self.decode_image(file, inputs[1])?];
        let width = images[0].width().max(images[1].width()).min(MAX_SIDE);
        let height = images[0].height().max(images[1].height()).min(MAX_SIDE);
        self.kept_texels += (width * height) as usize;
        check_limit(MAX_KEPT_TEXELS, self.kept_texels, "texels in its materials")?;
        let is_hole = |texel: u32| cutoff.is_some_and(|cutoff| ((texel >> 24) as f32) < cutoff * 255.0);
        let is_cut_out = cutoff.is_some() && images[0].texels().iter().any(|&texel| is_hole(texel));
        let sources = images.each_ref().map(|image| stretched(image, width, height));
        let texels = sources[0].iter().zip(&sources[1]).map(|(&source, &emissive)| {
            let base = channels(source) * inputs[0].tint;
            let emitted = channels(emissive) * inputs[1].tint;

            let colour = base.max(emitted);
            let glow = 255.0 * emitted.max_element() / colour.max_element().max(1.0);
            let byte = |channel: f32| (channel + 0.5) as u8;
            let texel = u32::from_be_bytes([byte(glow), byte(colour.x), byte(colour.y), byte(colour.z)]);
            match is_cut_out {
                true if is_hole(source) => texel & !Skin::SOLID,
                true => texel | Skin::SOLID,
                false => texel,
            }
        });
        Ok(Skin { image: Image::new(width, height, texels.collect())?, is_cut_out })
    }

    fn decode_image(&mut self, file: &GltfFile, input: MaterialInput) -> Result<Image, AssetError> {
        let Some(source) = input.image else { return Image::new(1, 1, vec![u32::MAX]) };
        let mut decode = |bytes: &[u8]| {
            // A file may be long though its image is small.
            Image::decode(bytes).inspect(|image| self.read_texels += image.texels().len().max(bytes.len() / 4))
        };
        let entry = file.get("image", source)?;
        let image = match (entry.buffer_view, &entry.uri) {
            (Some(view), _) => decode(file.bytes(view)?),
            (None, Some(uri)) => file.fetch(uri).and_then(|bytes| decode(&bytes)),
            (None, None) => Err(AssetError::new("it has no data")),
        };
        check_limit(MAX_READ_TEXELS, self.read_texels, "texels in its pictures")?;
        image.map_err(|cause| AssetError::new(format!("image {source}: {cause}")))
    }
}

impl MaterialInput {
    fn of(file: &GltfFile, texture: Option<&Info>, factor: &[f32]) -> Result<MaterialInput, AssetError> {
        let image = texture.map(|info| file.get("texture", info.index)).transpose()?.map(|texture| texture.source);
        Ok(MaterialInput { image, tint: to_gamma(Vec3::from_slice(factor).min(Vec3::ONE)) })
    }
}

/// The nearest texel of `image` for each of `width` by `height`.
fn stretched(image: &Image, width: u32, height: u32) -> Vec<u32> {
    let nearest = |at: u32, side: u32, own_side: u32| ((2 * at + 1) * own_side / (2 * side)) as usize;
    let columns: Vec<usize> = (0..width).map(|x| nearest(x, width, image.width())).collect();
    let mut texels = Vec::with_capacity((width * height) as usize);
    for y in 0..height {
        let row = &image.texels()[nearest(y, height, image.height()) * image.width() as usize..];
        texels.extend(columns.iter().map(|&x| row[x]));
    }
    texels
}

#[inline]
fn channels(texel: u32) -> Vec3 {
    let [_, red, green, blue] = texel.to_be_bytes();
    Vec3::new(red.into(), green.into(), blue.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_texels_of_all_skins_together_are_bounded() {
        let file = GltfFile::open(br#"{"asset": {"version": "2.0"}}"#, &|_| Ok(Vec::new())).unwrap();
        let add = |kept_texels| Skins { kept_texels, ..Skins::default() }.add(&file, &Material::default());
        assert_eq!(add(MAX_KEPT_TEXELS - 1), Ok(0));
        assert_eq!(add(MAX_KEPT_TEXELS), Err(AssetError::new("more than 134217728 texels in its materials")));
    }
}
