//! A level's textures and their mip maps, in the layouts that lit faces, liquids and skies read.

use glam::UVec2;
use index_vec::IndexVec;

use crate::asset::Image;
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

    /// The next mip level. Colours are weighted by alpha, so that the colour in a fence's holes does not bleed out.
    fn halved(&self) -> Option<Self> {
        let mean = |x: u32, y: u32| {
            let mut sums = [0; 3];
            let mut weights = 0;
            let mut alphas = 0;
            for row in [self.row(2 * y), self.row((2 * y + 1) % self.size.y)] {
                for [alpha, colour @ ..] in [0, 1].map(|step| row[2 * x as usize + step].to_be_bytes().map(u32::from)) {
                    let weight = alpha.max(1);
                    sums = [0, 1, 2].map(|channel| sums[channel] + colour[channel] * weight);
                    weights += weight;
                    alphas += alpha;
                }
            }
            sums.iter().fold((alphas + 2) / 4, |texel, sum| texel << 8 | ((sum + weights / 2) / weights))
        };
        (self.size != UVec2::ONE).then(|| Self::new((self.size + 1) / 2, mean))
    }
}

/// A texture's mip levels, down to one texel.
pub(crate) struct MipChain(Vec<Mip>);

impl MipChain {
    fn new(finest: Mip) -> Self {
        Self(std::iter::successors(Some(finest), Mip::halved).collect())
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
                }
                _ => {}
            }
        }
    }
    all
}
