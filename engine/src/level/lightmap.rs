//! Lightmaps: the baked light on one face, as a grid of luxels for each light style.

use glam::{DVec2, IVec2, Vec3};
use serde::{Deserialize, Serialize};

/// A light style: how a light changes over time. 0 is steady, 1 to 11 flicker, and from 32 on they are switched by the
/// game: the compiler gives a switchable light's entity a `style` key with its number.
pub type LightStyle = u8;

/// The first of the styles that the game switches.
pub const FIRST_SWITCHED_STYLE: LightStyle = 32;

/// One sample of a lightmap: red, green and blue factors on the texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Luxel(pub [u16; 3]);

impl Luxel {
    /// The value that leaves a texture's colour unchanged. A channel is at most twice this.
    pub const FULLBRIGHT: u16 = 1024;

    /// The nearest luxel to `factor`, where 1 is fullbright.
    pub fn new(factor: Vec3) -> Self {
        Self(factor.to_array().map(|channel| (channel.clamp(0.0, 2.0) * f32::from(Self::FULLBRIGHT) + 0.5) as u16))
    }

    /// The factor on the texture, where 1 is fullbright.
    pub fn factor(self) -> Vec3 {
        Vec3::from_array(self.0.map(f32::from)) / f32::from(Self::FULLBRIGHT)
    }
}

/// Where a lightmap's samples lie in its face's texture space. The grid covers the face, and is filtered bilinearly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LuxelGrid {
    /// The texel coordinates of the first sample, each a multiple of the step.
    pub origin: IVec2,
    /// The log2 of the sample spacing in texels, across and down.
    pub shift: [u8; 2],
    /// Samples across and down, at least 2 each.
    pub size: [u16; 2],
}

impl LuxelGrid {
    /// The greatest `shift`.
    pub const MAX_SHIFT: u8 = 8;
    /// The most texels that a grid spans. Only a finely scaled texture takes it past 512.
    pub const MAX_TEXELS: u32 = 8192;

    /// Texels from one sample to the next.
    pub fn step(&self) -> DVec2 {
        DVec2::from_array(self.shift.map(|shift| f64::from(1u32 << shift)))
    }

    /// The number of samples.
    pub fn count(&self) -> usize {
        usize::from(self.size[0]) * usize::from(self.size[1])
    }

    /// The four samples around `texel`, each with its bilinear weight.
    pub fn bilinear_weights(&self, texel: DVec2) -> [(usize, f32); 4] {
        let last = DVec2::from_array(self.size.map(|side| f64::from(side - 1)));
        let position = ((texel - self.origin.as_dvec2()) / self.step()).max(DVec2::ZERO).min(last);
        let corner = position.floor().min(last - 1.0);
        let [x, y] = (position - corner).as_vec2().to_array();
        let width = usize::from(self.size[0]);
        let first = corner.y as usize * width + corner.x as usize;
        let below = first + width;
        [(first, (1.0 - x) * (1.0 - y)), (first + 1, x * (1.0 - y)), (below, (1.0 - x) * y), (below + 1, x * y)]
    }

    pub(super) fn is_valid(&self) -> bool {
        (0..2).all(|axis| {
            let shift = self.shift[axis];
            let side = u32::from(self.size[axis]);
            let origin = self.origin[axis];
            let is_in_range = shift <= Self::MAX_SHIFT && side >= 2 && (side - 1) << shift <= Self::MAX_TEXELS;
            is_in_range && origin.unsigned_abs() < 1 << 30 && origin % (1 << shift) == 0
        })
    }
}

/// The lightmap of one face.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lightmap {
    /// Where the samples lie.
    pub grid: LuxelGrid,
    /// The style of each layer. The first is 0.
    pub styles: Vec<LightStyle>,
    /// Each layer in turn, row by row.
    pub luxels: Vec<Luxel>,
    /// Empty, or for each of `luxels` where its light comes from: the luminance-weighted mean of the unit vectors
    /// towards its sources, in world space as built, times 127. It is short where light comes from all round. Files
    /// store these apart from the rest.
    #[serde(skip)]
    pub directions: Vec<[i8; 3]>,
}

impl Lightmap {
    /// Each layer's style and samples.
    pub fn layers(&self) -> impl Iterator<Item = (LightStyle, &[Luxel])> {
        self.styles.iter().copied().zip(self.luxels.chunks_exact(self.grid.count()))
    }

    /// The factor on the texture at `texel`, with every style at full brightness.
    pub fn factor_at(&self, texel: DVec2) -> Vec3 {
        let blend = self.grid.bilinear_weights(texel);
        self.layers().flat_map(|(_, layer)| blend.map(|(index, weight)| layer[index].factor() * weight)).sum()
    }
}
