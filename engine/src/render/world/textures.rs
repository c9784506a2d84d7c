//! A level's textures and their mip maps, in the layouts that lit faces, liquids and skies read.

use glam::{UVec2, Vec3};
use index_vec::IndexVec;

use crate::asset::{Image, Texture, alpha_weighted_mean, weighted_mean};
use crate::level::Level;
use crate::level::parts::{MaterialKind, TextureId};
use crate::render::simd::TILE;

/// Borrowed rows of texels. Sides and pitch are below 2^15.
#[derive(Clone, Copy)]
pub(crate) struct TextureView<'a> {
    /// Never empty. It may go on past the last row.
    pub(crate) texels: &'a [u32],
    pub(crate) pitch: usize,
    pub(crate) size: [u32; 2],
}

impl TextureView<'_> {
    /// The packed coordinates of the last texel. If the sides are powers of two, they are also the mask that wraps
    /// coordinates.
    #[inline(always)]
    pub(crate) fn last_texel(&self) -> u32 {
        (self.size[1] - 1) << 16 | (self.size[0] - 1)
    }
}

/// One mip level. Each row is padded with a vector's length of its next repeat, so a load never has to wrap.
pub(crate) struct Mip {
    pub(crate) size: UVec2,
    texels: Vec<u32>,
}

impl Mip {
    fn new(size: UVec2, texel: impl Fn(u32, u32) -> u32) -> Self {
        let mut texels = Vec::with_capacity((size.x as usize + TILE) * size.y as usize);
        for y in 0..size.y {
            texels.extend((0..size.x).map(|x| texel(x, y)));
            for _ in 0..TILE {
                texels.push(texels[texels.len() - size.x as usize]);
            }
        }
        Self { size, texels }
    }

    /// The part of `image` from column `left` that is `width` wide, stretched to sides that are powers of two.
    fn power_of_two(image: &Image, left: u32, width: u32) -> Self {
        let size = UVec2::new(width.next_power_of_two(), image.height().next_power_of_two());
        Self::new(size, |x, y| {
            image.texel_wrapped((left + x * width / size.x) as i32, (y * image.height() / size.y) as i32)
        })
    }

    #[inline(always)]
    pub(crate) fn row(&self, y: u32) -> &[u32] {
        let pitch = self.size.x as usize + TILE;
        &self.texels[y as usize * pitch..][..pitch]
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> TextureView<'_> {
        TextureView { texels: &self.texels, pitch: self.size.x as usize + TILE, size: self.size.to_array() }
    }

    /// The next mip level, in which each texel is the `mean` of four.
    fn halved(&self, mean: fn([u32; 4]) -> u32) -> Option<Self> {
        let texel = |x: u32, y: u32| {
            let upper = &self.row(2 * y)[2 * x as usize..];
            let lower = &self.row((2 * y + 1) % self.size.y)[2 * x as usize..];
            mean([upper[0], upper[1], lower[0], lower[1]])
        };
        (self.size != UVec2::ONE).then(|| Self::new((self.size + 1) / 2, texel))
    }
}

/// A texture's mip levels, down to one texel.
pub(crate) struct MipChain(Vec<Mip>);

impl MipChain {
    fn new(finest: Mip) -> Self {
        Self::with_mean(finest, alpha_weighted_mean)
    }

    fn with_mean(finest: Mip, mean: fn([u32; 4]) -> u32) -> Self {
        Self(std::iter::successors(Some(finest), |mip| mip.halved(mean)).collect())
    }

    /// A texture's normal map and gloss map in one, if it has either. From the lowest, a texel's bytes are the normal's
    /// u plus 128, how much shorter than 1 the normal is out of the face, its v plus 128, and the gloss.
    fn of_relief(texture: &Texture) -> Option<Self> {
        let texel = |x: u32, y: u32| {
            let sample = |image: &Image| image.texel_wrapped(x as i32, y as i32).to_be_bytes();
            let [_, u, v, out] = texture.normal.as_ref().map_or([0, 128, 128, 255], sample);
            let normal = (Vec3::from_array([u, v, out.max(128)].map(f32::from)) - 128.0).normalize_or(Vec3::Z);
            let gloss = texture.gloss.as_ref().map_or(0, |gloss| sample(gloss)[2]);
            let biased = |part: f32| (part * 128.0 + 128.5) as u8;
            u32::from_le_bytes([biased(normal.x), ((1.0 - normal.z) * 256.0 + 0.5) as u8, biased(normal.y), gloss])
        };
        let size = UVec2::new(texture.image.width(), texture.image.height());
        let mean = |texels| weighted_mean(texels, |_| 1);
        (texture.normal.is_some() || texture.gloss.is_some()).then(|| Self::with_mean(Mip::new(size, texel), mean))
    }

    fn of(image: &Image) -> Self {
        let size = UVec2::new(image.width(), image.height());
        Self::new(Mip::new(size, |x, y| image.texels()[(y * size.x + x) as usize]))
    }

    #[inline(always)]
    pub(crate) fn mip(&self, mip: u8) -> &Mip {
        &self.0[usize::from(mip).min(self.0.len() - 1)]
    }
}

/// A two-layer sky: clouds in front, which are transparent where black, over an opaque back layer.
pub(crate) struct Sky {
    pub(crate) back: Mip,
    pub(crate) front: Option<Mip>,
}

impl Sky {
    fn new(image: &Image) -> Self {
        match image.height() {
            side if side * 2 == image.width() => {
                let mut front = Mip::power_of_two(image, 0, side);
                for texel in &mut front.texels {
                    *texel = if *texel & 0x00ff_ffff == 0 { 0 } else { *texel | 0xff00_0000 };
                }
                Self { back: Mip::power_of_two(image, side, side), front: Some(front) }
            }
            _ => Self { back: Mip::power_of_two(image, 0, image.width()), front: None },
        }
    }
}

/// One texture, in each layout that some material needs.
#[derive(Default)]
pub(crate) struct PreparedTexture {
    pub(crate) diffuse: Option<MipChain>,
    pub(crate) glow: Option<MipChain>,
    pub(crate) relief: Option<MipChain>,
    pub(crate) liquid: Option<MipChain>,
    pub(crate) sky: Option<Sky>,
}

pub(super) fn prepare_textures(level: &Level) -> IndexVec<TextureId, PreparedTexture> {
    let mut all: IndexVec<TextureId, PreparedTexture> =
        level.source().textures.iter().map(|_| PreparedTexture::default()).collect();
    for material in &level.geometry().materials {
        for &id in material.frames.iter().chain(&material.alternate_frames) {
            let prepared = &mut all[id];
            let texture = level.texture(id);
            let image = &texture.image;
            match material.kind {
                MaterialKind::Sky if prepared.sky.is_none() => prepared.sky = Some(Sky::new(image)),
                MaterialKind::Liquid if prepared.liquid.is_none() => {
                    prepared.liquid = Some(MipChain::new(Mip::power_of_two(image, 0, image.width())));
                }
                kind if kind.is_lit() && prepared.diffuse.is_none() => {
                    prepared.diffuse = Some(MipChain::of(image));
                    prepared.glow = texture.glow.as_ref().map(MipChain::of);
                    prepared.relief = MipChain::of_relief(texture);
                }
                _ => {}
            }
        }
    }
    all
}
