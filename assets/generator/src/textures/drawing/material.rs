//! Texture materials: a tone on a colour ramp, and a grain, the noise that tells cast iron from plaster.

use glam::{IVec2, ivec2};

use super::noise::{Noise, linear_step};
use crate::palette::{IRON, Ramp};

#[derive(Clone, Copy)]
pub(crate) struct Material {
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
pub(crate) const VOID: Material = flat(IRON, 0.12);

/// Ink, rubber or glass: it has no grain and is not weathered.
pub(crate) const fn flat(ramp: Ramp, tone: f32) -> Material {
    Material { ramp, tone, grain: Grain::Flat }
}

pub(crate) const fn metal(ramp: Ramp, tone: f32) -> Material {
    Material { ramp, tone, grain: Grain::Metal }
}

/// A coat over metal, which chips.
pub(crate) const fn enamel(ramp: Ramp, tone: f32) -> Material {
    Material { ramp, tone, grain: Grain::Enamel }
}

pub(crate) const fn stone(ramp: Ramp, tone: f32) -> Material {
    Material { ramp, tone, grain: Grain::Stone }
}

impl Material {
    /// The same material, lighter or darker.
    pub(crate) fn lighter(self, by: f32) -> Material {
        Material { tone: self.tone + by, ..self }
    }

    /// The tone of texel `at` on a canvas of `size`.
    pub(super) fn tone_at(self, noise: Noise, at: IVec2, size: IVec2) -> f32 {
        let [mottle, streaks, scars, pits, specks] = match self.grain {
            Grain::Flat => return self.tone,
            Grain::Metal => [0.11, 0.04, 0.06, 0.14, 0.045],
            Grain::Enamel => [0.12, 0.05, 0.03, 0.06, 0.03],
            Grain::Stone => [0.12, 0.0, 0.06, 0.1, 0.07],
        };
        let fbm_at = |seed: u32, at: IVec2, feature: IVec2, octaves| {
            Noise(noise.0 ^ seed).fbm(at.as_vec2() / size.as_vec2(), (size / feature).max(IVec2::ONE), octaves, 0.8)
        };
        // Hollows with a lit lower lip read as relief, where plain speckle reads as noise.
        let scar = |at| linear_step(0.2, 0.32, fbm_at(1, at, ivec2(8, 6), 2));
        let pit = |at| 0.75 * fbm_at(2, at, ivec2(2, 2), 1);
        self.tone
            + mottle * fbm_at(3, at, ivec2(14, 14), 2)
            + streaks * fbm_at(4, at, ivec2(2, 24), 1)
            + scars * (scar(at - IVec2::Y) - 1.4 * scar(at))
            + pits * (pit(at) - 0.6 * pit(at - IVec2::Y))
            + specks * (noise.white(at) - 0.5)
    }
}
