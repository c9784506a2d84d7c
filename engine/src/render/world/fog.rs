//! Distance fog: the level's or the scene's, and the fog inside a liquid.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use crate::level::Contents;
use crate::render::scene::Fog;
use crate::render::simd::{ROUNDING_BIAS, mix};

/// Mappers give fog's density for this many map units.
const DENSITY_UNIT: f64 = 64.0;

/// Exponential-squared fog: it leaves about `exp(-(density * distance)^2)` of a colour.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DepthFog {
    /// One over the distance at which the fog is opaque.
    inv_range: f32,
    pub(crate) colour: u32,
}

impl DepthFog {
    /// `None` if `fog` has no density, or a number that is not finite.
    pub(super) fn new(fog: Fog) -> Option<Self> {
        let density = fog.density.min(DENSITY_UNIT) / DENSITY_UNIT;
        let colour =
            fog.colour.to_array().iter().fold(0, |colour, channel| colour << 8 | u32::from((channel * 255.0) as u8));
        let is_drawn = fog.density > 0.0 && fog.density.is_finite() && fog.colour.is_finite();
        is_drawn.then_some(Self { inv_range: (density as f32 * 0.5).max(f32::EPSILON), colour })
    }

    pub(super) fn of_liquid(contents: Contents) -> Option<Self> {
        let (range, colour) = match contents {
            Contents::Water => (1400.0, 0x12_3c44),
            Contents::Slime => (700.0, 0x24_4410),
            Contents::Lava => (250.0, 0xc8_4408),
            _ => return None,
        };
        Some(Self { inv_range: 1.0 / range, colour })
    }

    /// The same fog with no colour of its own, for additive blending.
    pub(crate) fn black(self) -> Self {
        Self { colour: 0, ..self }
    }

    /// The share of a beam of light that one map unit of the fog scatters towards the eye.
    pub(crate) fn scattering(self) -> f32 {
        self.inv_range * 4.0
    }

    /// How many 256ths of the sky's colour are left, which is about half. The sky has no depth to be fogged by.
    pub(crate) const SKY_TRANSMITTANCE: u32 = 127;

    /// How many 256ths of a colour are left at `depths`.
    #[inline(always)]
    pub(crate) fn transmittance<S: Simd>(self, depths: f32x16<S>) -> f32x16<S> {
        // 256 (1 - x²/4)⁴ follows 256 exp(-x²), and reaches 0.
        let optical_depth = depths * (self.inv_range * 2.0);
        let root = (f32x16::splat(depths.simd, 4.0) - optical_depth * optical_depth).max(0.0);
        (root * root) * (root * root)
    }

    /// The [transmittance](Self::transmittance), rounded.
    #[inline(always)]
    pub(crate) fn whole_transmittance<S: Simd>(self, depths: f32x16<S>) -> u32x16<S> {
        (self.transmittance(depths) + ROUNDING_BIAS).bitcast::<u32x16<S>>() & 0xffff
    }

    /// Fogs `colours` by a whole transmittance, and keeps their alpha.
    #[inline(always)]
    pub(crate) fn apply<S: Simd>(self, colours: u32x16<S>, transmittance: u32x16<S>) -> u32x16<S> {
        (mix(u32x16::splat(colours.simd, self.colour), colours, transmittance) & 0x00ff_ffff) | (colours & 0xff00_0000)
    }
}
