//! Materials: a place on a colour ramp, and the grain that tells cast iron from plaster.

use glam::{IVec2, ivec2};

use super::noise::{Noise, rise};
use crate::textures::palette::{IRON, Ramp};

#[derive(Clone, Copy)]
pub(crate) struct Paint {
    pub(super) ramp: Ramp,
    tone: f32,
    pub(super) grain: Grain,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    Flat,
    Metal,
    Enamel,
    Stone,
}

/// The dark behind a grille.
pub(crate) const VOID: Paint = flat(IRON, 0.12);

/// Ink, rubber or glass: no grain, and the weather leaves it alone.
pub(crate) const fn flat(ramp: Ramp, tone: f32) -> Paint {
    Paint { ramp, tone, grain: Grain::Flat }
}

pub(crate) const fn metal(ramp: Ramp, tone: f32) -> Paint {
    Paint { ramp, tone, grain: Grain::Metal }
}

/// A coat over metal, which chips.
pub(crate) const fn enamel(ramp: Ramp, tone: f32) -> Paint {
    Paint { ramp, tone, grain: Grain::Enamel }
}

pub(crate) const fn stone(ramp: Ramp, tone: f32) -> Paint {
    Paint { ramp, tone, grain: Grain::Stone }
}

impl Paint {
    /// The same material, lighter or darker.
    pub(crate) fn lighter(self, by: f32) -> Paint {
        Paint { tone: self.tone + by, ..self }
    }

    /// The tone of texel `at` on a canvas of `size`.
    pub(super) fn tone_at(self, noise: Noise, at: IVec2, size: IVec2) -> f32 {
        let field = |seed: Noise, at: IVec2, feature: IVec2, layers, roughness| {
            seed.clouds(at.as_vec2() / size.as_vec2(), (size / feature).max(IVec2::ONE), layers, roughness)
        };
        let mottle = field(noise, at, ivec2(14, 14), 3, 0.8);
        let streaks = field(Noise(!noise.0), at, ivec2(3, 28), 2, 0.7);
        // Shallow scars with a lit lower lip read as relief, where plain speckle reads as noise.
        let scar = |at| rise(0.2, 0.32, field(Noise(noise.0 ^ 1), at, ivec2(9, 7), 3, 0.8));
        let relief = scar(at - IVec2::Y) - scar(at) * 1.4;
        let pit = |at| field(Noise(noise.0 ^ 2), at, ivec2(3, 3), 2, 0.6);
        let pits = pit(at) - 0.6 * pit(at - IVec2::Y);
        let speck = noise.white(at) - 0.5;
        self.tone
            + match self.grain {
                Grain::Flat => 0.0,
                Grain::Metal => 0.11 * mottle + 0.06 * streaks + 0.05 * relief + 0.11 * pits + 0.04 * speck,
                Grain::Enamel => 0.1 * mottle + 0.05 * streaks + 0.025 * relief + 0.05 * pits + 0.03 * speck,
                Grain::Stone => 0.12 * mottle + 0.06 * relief + 0.1 * pits + 0.07 * speck,
            }
    }
}
