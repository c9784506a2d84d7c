//! Light styles (Quake's `R_AnimateLight`): the brightness of each style in a frame. Styles change in steps, so cached
//! surfaces stay valid for many frames.

use crate::level::parts::{FIRST_SWITCHED_STYLE, LightStyle};
use crate::math::Random;

const STEPS_A_SECOND: f64 = 10.0;

/// A factor on each style's light.
pub(crate) struct LightStyles {
    factors: [f32; 256],
    /// A hash of all that the factors depend on.
    pub(crate) digest: u64,
}

impl LightStyles {
    pub(crate) fn new(time: f64, off: &[LightStyle]) -> Self {
        let step = (time * STEPS_A_SECOND) as u64;
        let mut factors = [1.0; 256];
        for style in 1..FIRST_SWITCHED_STYLE {
            factors[usize::from(style)] = animated(style, step);
        }
        for &style in off.iter().filter(|&&style| style >= FIRST_SWITCHED_STYLE) {
            factors[usize::from(style)] = 0.0;
        }
        let digest =
            off.iter().fold(Random::new(step).bits(), |hash, &style| Random::new(hash ^ u64::from(style)).bits());
        Self { factors, digest }
    }

    #[inline(always)]
    pub(crate) fn factor(&self, style: LightStyle) -> f32 {
        self.factors[usize::from(style)]
    }
}

/// The brightness of an animated style. The numbers follow Quake's, as mappers expect.
fn animated(style: LightStyle, step: u64) -> f32 {
    let noise = |step: u64| Random::new(step << 8 | u64::from(style)).unit() as f32;
    let pulse = |steps: u64| (2.0 * ((step + steps / 4) % steps) as f32 / steps as f32 - 1.0).abs();
    let strobe = |steps: u64| if step % steps < steps / 2 { 1.0 } else { 0.0 };
    match style {
        1 | 6 => 0.9 + 0.35 * noise(step),
        2 => 2.0 * pulse(50),
        3 | 7 | 8 => 0.3 + 0.5 * noise(step / 3) + 0.25 * noise(step),
        4 => strobe(2),
        5 => 0.2 + 1.6 * pulse(34),
        9 => strobe(16),
        10 if noise(step) < 0.35 => 0.0,
        11 => 0.3 + 1.1 * pulse(36),
        _ => 1.0,
    }
}
