//! A level's textures with their mip maps, in the forms that walls, liquids and skies read them.

use glam::UVec2;
use index_vec::IndexVec;

use super::fetch::Sheet;
use super::lanes::TILE;
use crate::asset::Image;
use crate::level::Level;
use crate::level::parts::{MaterialKind, TextureId};

/// One size of a picture. Each row goes on for a vector's length into its next repeat, so a load never wraps.
pub(super) struct Mip {
    pub(super) size: UVec2,
    texels: Vec<u32>,
}

impl Mip {
    fn new(size: UVec2, texel: impl Fn(u32, u32) -> u32) -> Self {
        let mut texels = Vec::with_capacity((size.x as usize + TILE) * size.y as usize);
        for y in 0..size.y {
            texels.extend((0..size.x).map(|x| texel(x, y)));
            (0..TILE).for_each(|_| texels.push(texels[texels.len() - size.x as usize]));
        }
        Self { size, texels }
    }

    /// The part of `image` from column `left` that is `width` wide, stretched to sides that are powers of two.
    fn rounded_up(image: &Image, left: u32, width: u32) -> Self {
        let size = UVec2::new(width.next_power_of_two(), image.height().next_power_of_two());
        Self::new(size, |x, y| image.tiled((left + x * width / size.x) as i32, (y * image.height() / size.y) as i32))
    }

    #[inline(always)]
    pub(super) fn row(&self, y: u32) -> &[u32] {
        let pitch = self.size.x as usize + TILE;
        &self.texels[y as usize * pitch..][..pitch]
    }

    #[inline(always)]
    pub(super) fn sheet(&self) -> Sheet<'_> {
        Sheet { texels: &self.texels, pitch: self.size.x as usize + TILE, size: self.size.to_array() }
    }

    /// Colours are weighed by their alpha, so that what is painted in a fence's holes does not bleed out.
    fn halved(&self) -> Option<Self> {
        let mean = |x: u32, y: u32| {
            let (mut sums, mut weights, mut alphas) = ([0; 3], 0, 0);
            for row in [self.row(2 * y), self.row((2 * y + 1) % self.size.y)] {
                for [alpha, colour @ ..] in [0, 1].map(|step| row[2 * x as usize + step].to_be_bytes().map(u32::from)) {
                    let weight = alpha.max(1);
                    sums = [0, 1, 2].map(|channel| sums[channel] + colour[channel] * weight);
                    (weights, alphas) = (weights + weight, alphas + alpha);
                }
            }
            sums.iter().fold((alphas + 2) / 4, |texel, sum| texel << 8 | ((sum + weights / 2) / weights))
        };
        (self.size != UVec2::ONE).then(|| Self::new((self.size + 1) / 2, mean))
    }
}

/// A picture at each size, down to one texel.
pub(super) struct Chain(Vec<Mip>);

impl Chain {
    fn new(finest: Mip) -> Self {
        Self(std::iter::successors(Some(finest), Mip::halved).collect())
    }

    fn of(image: &Image) -> Self {
        let size = UVec2::new(image.width(), image.height());
        Self::new(Mip::new(size, |x, y| image.texels()[(y * size.x + x) as usize]))
    }

    #[inline(always)]
    pub(super) fn mip(&self, mip: u8) -> &Mip {
        &self.0[usize::from(mip).min(self.0.len() - 1)]
    }

    pub(super) fn coarsest(&self) -> u8 {
        self.0.len() as u8 - 1
    }
}

/// A sky: clouds that are cut out where black, over a backdrop.
pub(super) struct Sky {
    pub(super) back: Mip,
    pub(super) front: Option<Mip>,
}

impl Sky {
    fn new(image: &Image) -> Self {
        match image.height() {
            side if side * 2 == image.width() => {
                Self { back: Mip::rounded_up(image, side, side), front: Some(Mip::rounded_up(image, 0, side)) }
            }
            _ => Self { back: Mip::rounded_up(image, 0, image.width()), front: None },
        }
    }
}

/// Each form of one texture that some material asks for.
#[derive(Default)]
pub(super) struct Forms {
    pub(super) wall: Option<Chain>,
    pub(super) glow: Option<Chain>,
    pub(super) liquid: Option<Chain>,
    pub(super) sky: Option<Sky>,
}

pub(super) fn prepare(level: &Level) -> IndexVec<TextureId, Forms> {
    let mut all: IndexVec<TextureId, Forms> = level.source().textures.iter().map(|_| Forms::default()).collect();
    for material in &level.geometry().materials {
        for &id in material.frames.iter().chain(&material.pressed) {
            let (forms, texture) = (&mut all[id], level.texture(id));
            let image = &texture.image;
            match material.kind {
                MaterialKind::Sky if forms.sky.is_none() => forms.sky = Some(Sky::new(image)),
                MaterialKind::Liquid if forms.liquid.is_none() => {
                    forms.liquid = Some(Chain::new(Mip::rounded_up(image, 0, image.width())));
                }
                kind if kind.is_lit() && forms.wall.is_none() => {
                    (forms.wall, forms.glow) = (Some(Chain::of(image)), texture.glow.as_ref().map(Chain::of));
                }
                _ => {}
            }
        }
    }
    all
}
