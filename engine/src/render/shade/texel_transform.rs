//! The colour operations that are the same for a whole tile: a tint, even fog, and premultiplying by alpha. A magnified
//! tile has far fewer texels than pixels, so they are applied to its texels before the fetch, with the same result.

use crate::render::simd::pairs;
use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u16x32, u32x16};

use crate::render::raster::BlendMode;

/// A factor, opacity or transmittance of 1.
pub(super) const UNIT: u16 = 256;
pub(super) const NO_TINT: u32 = 0x00ff_ffff;

/// Turns texels into the premultiplied colours that [`blend_tile`](super::blend::blend_tile) takes.
#[derive(Clone, Copy)]
pub(crate) struct TexelTransform {
    /// A factor in 256ths on blue and red, and on green and alpha, each pair as two halves.
    scale: [u32; 2],
    /// What is added after that, in 256ths.
    bias: [u32; 2],
    alpha: AlphaUse,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum AlphaUse {
    Ignored,
    /// It is rounded to 0 or 1, and then blends.
    Tested,
    Blends,
    /// It only dims the colour.
    Adds,
}

impl TexelTransform {
    /// Changes nothing but a texel's alpha, which it clears.
    pub(super) const OPAQUE: Self =
        Self { scale: [0x0100_0100, 0x0100], bias: [0x0080_0080, 0x0080], alpha: AlphaUse::Ignored };
    pub(super) const IDENTITY: Self = Self { scale: [0x0100_0100; 2], ..Self::OPAQUE };

    #[inline(always)]
    pub(super) fn new(tint: u32, blend: BlendMode) -> Self {
        let (opacity, alpha_scale, alpha) = match blend {
            BlendMode::Replace => return Self::OPAQUE,
            BlendMode::Constant(opacity) => (opacity, 0, AlphaUse::Ignored),
            BlendMode::Alpha(opacity) => (UNIT, opacity, AlphaUse::Blends),
            BlendMode::AlphaTest(opacity) => (UNIT, opacity, AlphaUse::Tested),
            BlendMode::Add => (UNIT, UNIT, AlphaUse::Adds),
        };
        let factor = |shift: u32| (((tint >> shift & 255) + (tint >> (shift + 7) & 1)) * u32::from(opacity)) >> 8;
        let scale = [factor(16) << 16 | factor(0), u32::from(alpha_scale) << 16 | factor(8)];
        Self { scale, alpha, ..Self::OPAQUE }
    }

    /// The same, after fog of `colour` that leaves `transmittance` 256ths.
    #[inline(always)]
    pub(super) fn with_fog(self, colour: u32, transmittance: u32) -> Self {
        let [even, odd] = self.scale;
        // Only a sprite has a tint, and it has an alpha, so without one the factor is the opacity.
        let opacity = if self.alpha == AlphaUse::Ignored { odd & 0xffff } else { UNIT.into() };
        let share = ((u32::from(UNIT) - transmittance) * opacity) >> 8;
        let dimmed = |factor: u32| (factor * transmittance) >> 8;
        Self {
            scale: [dimmed(even >> 16) << 16 | dimmed(even & 0xffff), odd & 0xffff_0000 | dimmed(odd & 0xffff)],
            bias: [self.bias[0] + (colour & 0x00ff_00ff) * share, self.bias[1] + (colour >> 8 & 255) * share],
            alpha: self.alpha,
        }
    }

    /// Whether the top byte of a texel matters. If not, that of a result is 0.
    #[inline(always)]
    pub(super) fn reads_alpha(&self) -> bool {
        self.scale[1] >> 16 != 0 || self.is_premultiplied()
    }

    /// Whether colours are multiplied by alpha, so that a result of 0 is transparent.
    #[inline(always)]
    pub(super) fn is_premultiplied(&self) -> bool {
        self.alpha != AlphaUse::Ignored
    }

    /// The mask that does all that it does, if there is one.
    #[inline(always)]
    pub(super) fn as_mask(&self) -> Option<u32> {
        let mask = if self.reads_alpha() { u32::MAX } else { 0x00ff_ffff };
        (!self.is_premultiplied() && (self.scale == Self::OPAQUE.scale || self.scale == Self::IDENTITY.scale))
            .then_some(mask)
    }

    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, texels: u32x16<S>) -> u32x16<S> {
        if self.is_premultiplied() { self.premultiply(texels) } else { self.apply_linear(texels) }
    }

    /// [`apply`](Self::apply), for a transform that is not premultiplied.
    #[inline(always)]
    pub(super) fn apply_linear<S: Simd>(&self, texels: u32x16<S>) -> u32x16<S> {
        let [even, odd] = self.scaled(texels);
        ((even >> 8) | (odd & 0xff00)).bitcast()
    }

    #[inline(always)]
    fn premultiply<S: Simd>(&self, mut texels: u32x16<S>) -> u32x16<S> {
        if self.alpha == AlphaUse::Tested {
            texels = (texels | 0xff00_0000) & (texels.bitcast::<i32x16<S>>() >> 31).bitcast::<u32x16<S>>();
        }
        let [even, odd] = self.scaled(texels);
        let share = alpha_share(odd.bitcast());
        let colours: u32x16<S> = ((((even >> 8) * share + 128) >> 8) | (((odd >> 8) * share + 128) & 0xff00)).bitcast();
        (colours & 0x00ff_ffff)
            | (odd.bitcast::<u32x16<S>>() & if self.alpha == AlphaUse::Adds { 0 } else { 0xff00_0000 })
    }

    /// Blue and red, and green and alpha, in 256ths.
    #[inline(always)]
    fn scaled<S: Simd>(&self, texels: u32x16<S>) -> [u16x32<S>; 2] {
        let simd = texels.simd;
        let halves: u16x32<S> = texels.bitcast();
        [
            (halves & 255) * pairs(simd, self.scale[0]) + pairs(simd, self.bias[0]),
            (halves >> 8) * pairs(simd, self.scale[1]) + pairs(simd, self.bias[1]),
        ]
    }
}

impl Default for TexelTransform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// The top byte of each colour in 256ths, in both halves of its lane.
#[inline(always)]
pub(super) fn alpha_share<S: Simd>(colours: u32x16<S>) -> u16x32<S> {
    let alpha: u16x32<S> = ((colours >> 24) | ((colours >> 8) & 0x00ff_0000)).bitcast();
    alpha + (alpha >> 7)
}
