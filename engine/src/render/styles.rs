//! How bright each light style is at a moment. Styles change in steps, so lit surfaces last for many frames.

use crate::level::parts::{FIRST_SWITCHED_STYLE, Style};
use crate::math::Random;

const STEPS_A_SECOND: f64 = 10.0;

/// A factor on each style's light.
pub(super) struct Styles([f32; 256]);

impl Styles {
    pub(super) fn new(time: f64, off: &[Style]) -> Self {
        let step = (time * STEPS_A_SECOND) as u64;
        let mut factors = [1.0; 256];
        (1..FIRST_SWITCHED_STYLE).for_each(|style| factors[usize::from(style)] = animated(style, step));
        off.iter().filter(|&&style| style >= FIRST_SWITCHED_STYLE).for_each(|&style| factors[usize::from(style)] = 0.0);
        Self(factors)
    }

    #[inline(always)]
    pub(super) fn factor(&self, style: Style) -> f32 {
        self.0[usize::from(style)]
    }
}

/// The styles mean what mappers expect of their numbers.
fn animated(style: Style, step: u64) -> f32 {
    let chance = |step: u64| Random::new(step << 8 | u64::from(style)).unit() as f32;
    let pulse = |steps: u64| (2.0 * ((step + steps / 4) % steps) as f32 / steps as f32 - 1.0).abs();
    let strobe = |steps: u64| if step % steps < steps / 2 { 1.0 } else { 0.0 };
    match style {
        1 | 6 => 0.9 + 0.35 * chance(step),
        2 => 2.0 * pulse(50),
        3 | 7 | 8 => 0.3 + 0.5 * chance(step / 3) + 0.25 * chance(step),
        4 => strobe(2),
        5 => 0.2 + 1.6 * pulse(34),
        9 => strobe(16),
        10 if chance(step) < 0.35 => 0.0,
        11 => 0.3 + 1.1 * pulse(36),
        _ => 1.0,
    }
}
