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
        let [mottle, streaks, scars, pits, specks] = match self.grain {
            Grain::Flat => return self.tone,
            Grain::Metal => [0.11, 0.04, 0.06, 0.14, 0.045],
            Grain::Enamel => [0.12, 0.05, 0.03, 0.06, 0.03],
            Grain::Stone => [0.12, 0.0, 0.06, 0.1, 0.07],
        };
        let field = |seed: u32, at: IVec2, feature: IVec2, layers| {
            Noise(noise.0 ^ seed).clouds(at.as_vec2() / size.as_vec2(), (size / feature).max(IVec2::ONE), layers, 0.8)
        };
        // Hollows with a lit lower lip read as relief, where plain speckle reads as noise.
        let scar = |at| rise(0.2, 0.32, field(1, at, ivec2(8, 6), 2));
        let pit = |at| 0.75 * field(2, at, ivec2(2, 2), 1);
        self.tone
            + mottle * field(3, at, ivec2(14, 14), 2)
            + streaks * field(4, at, ivec2(2, 24), 1)
            + scars * (scar(at - IVec2::Y) - 1.4 * scar(at))
            + pits * (pit(at) - 0.6 * pit(at - IVec2::Y))
            + specks * (noise.white(at) - 0.5)
    }
}
