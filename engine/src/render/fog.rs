//! Fog: a level's own, and the murk inside a liquid.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::lanes::{ROUNDER, mix};
use crate::level::{Contents, Level};

/// Mappers give fog's density for this many map units.
const DENSITY_UNIT: f64 = 64.0;
/// The colour of fog that a map gives none for.
const GREY: f64 = 0.3;

/// Leaves about `exp(-(density * distance)^2)` of a colour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fog {
    /// One over the distance at which nothing is left.
    thickness: f32,
    pub(super) colour: u32,
}

impl Fog {
    /// The fog of the world's `fog` or `_fog` key: a density, then red, green and blue.
    pub(super) fn of_level(level: &Level) -> Option<Self> {
        let world = level.entities().first()?;
        let mut numbers = world.numbers(if world.get("fog").is_some() { "fog" } else { "_fog" });
        let density = numbers.next().filter(|&density| density > 0.0)?.min(DENSITY_UNIT) / DENSITY_UNIT;
        let colour =
            (0..3).fold(0, |colour, _| colour << 8 | u32::from((numbers.next().unwrap_or(GREY) * 255.0) as u8));
        Some(Self { thickness: (density as f32 * 0.5).max(f32::EPSILON), colour })
    }

    pub(super) fn of_liquid(contents: Contents) -> Option<Self> {
        let (reach, colour) = match contents {
            Contents::Water => (1400.0, 0x12_3c44),
            Contents::Slime => (700.0, 0x24_4410),
            Contents::Lava => (250.0, 0xc8_4408),
            _ => return None,
        };
        Some(Self { thickness: 1.0 / reach, colour })
    }

    pub(super) fn black(self) -> Self {
        Self { colour: 0, ..self }
    }

    /// The distance that the sky is fogged as, which leaves half of it.
    pub(super) fn sky_distance(self) -> f32 {
        0.4 / self.thickness
    }

    /// How many 256ths of a colour are left at `distances`.
    #[inline(always)]
    pub(super) fn clarity<S: Simd>(self, distances: f32x16<S>) -> f32x16<S> {
        // 256 (1 - x²/4)⁴ follows 256 exp(-x²), and reaches 0.
        let depth = distances * (self.thickness * 2.0);
        let root = (f32x16::splat(distances.simd, 4.0) - depth * depth).max(0.0);
        (root * root) * (root * root)
    }

    /// `colours` as they look from `distances` away, with their alpha as it was.
    #[inline(always)]
    pub(super) fn cover<S: Simd>(self, colours: u32x16<S>, distances: f32x16<S>) -> u32x16<S> {
        let clarity = (self.clarity(distances) + ROUNDER).bitcast::<u32x16<S>>() & 0xffff;
        (mix(u32x16::splat(colours.simd, self.colour), colours, clarity) & 0x00ff_ffff) | (colours & 0xff00_0000)
    }
}
