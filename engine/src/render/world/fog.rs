//! Distance fog: the level's, and the fog inside a liquid.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use crate::level::{Contents, Level};
use crate::render::simd::{ROUNDING_BIAS, mix};

/// Mappers give fog's density for this many map units.
const DENSITY_UNIT: f64 = 64.0;
/// Each channel of the fog's colour, if the map gives none.
const DEFAULT_CHANNEL: f64 = 0.3;

/// Exponential-squared fog: it leaves about `exp(-(density * distance)^2)` of a colour.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fog {
    /// One over the distance at which the fog is opaque.
    inv_range: f32,
    pub(crate) colour: u32,
}

impl Fog {
    /// The fog of the world's `fog` or `_fog` key: a density, then red, green and blue.
    pub(super) fn of_level(level: &Level) -> Option<Self> {
        let world = level.entities().first()?;
        let mut numbers = world.numbers(if world.get("fog").is_some() { "fog" } else { "_fog" });
        let density = numbers.next().filter(|&density| density > 0.0)?.min(DENSITY_UNIT) / DENSITY_UNIT;
        let colour = (0..3)
            .fold(0, |colour, _| colour << 8 | u32::from((numbers.next().unwrap_or(DEFAULT_CHANNEL) * 255.0) as u8));
        Some(Self { inv_range: (density as f32 * 0.5).max(f32::EPSILON), colour })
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

    /// The depth used to fog the sky, which leaves half of its colour.
    pub(crate) fn sky_depth(self) -> f32 {
        0.4 / self.inv_range
    }

    /// How many 256ths of a colour are left at `depths`.
    #[inline(always)]
    pub(crate) fn transmittance<S: Simd>(self, depths: f32x16<S>) -> f32x16<S> {
        // 256 (1 - x²/4)⁴ follows 256 exp(-x²), and reaches 0.
        let optical_depth = depths * (self.inv_range * 2.0);
        let root = (f32x16::splat(depths.simd, 4.0) - optical_depth * optical_depth).max(0.0);
        (root * root) * (root * root)
    }

    /// Fogs `colours` for `depths`, and keeps their alpha.
    #[inline(always)]
    pub(crate) fn apply<S: Simd>(self, colours: u32x16<S>, depths: f32x16<S>) -> u32x16<S> {
        let transmittance = (self.transmittance(depths) + ROUNDING_BIAS).bitcast::<u32x16<S>>() & 0xffff;
        (mix(u32x16::splat(colours.simd, self.colour), colours, transmittance) & 0x00ff_ffff) | (colours & 0xff00_0000)
    }
}
