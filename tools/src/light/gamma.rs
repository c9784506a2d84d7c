//! Gamma conversion: the engine's curve between gamma-space and linear light, from tables, since a bake converts
//! millions of values.

use std::sync::LazyLock;

use glam::Vec3;
use halfspace_engine::math::colour;

const STEPS: usize = 1024;

/// A curve sampled at equal steps from 0 to 2, and extrapolated linearly past that.
struct Table([f32; STEPS + 1]);

impl Table {
    const STEPS_PER_UNIT: f32 = STEPS as f32 / 2.0;

    fn new(curve: fn(Vec3) -> Vec3) -> Self {
        Self(std::array::from_fn(|step| curve(Vec3::splat(step as f32 / Self::STEPS_PER_UNIT)).x))
    }

    #[inline]
    fn at(&self, value: f32) -> f32 {
        let position = value * Self::STEPS_PER_UNIT;
        let step = (position as usize).min(STEPS - 1);
        self.0[step] + (self.0[step + 1] - self.0[step]) * (position - step as f32)
    }
}

/// Converts a gamma-space value from 0 to 2 to linear light.
#[inline]
pub(super) fn to_linear(gamma: Vec3) -> Vec3 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(colour::to_linear));
    gamma.map(|channel| TABLE.at(channel))
}

/// Converts linear light to gamma space. The curve is vertical at 0, so its table is indexed by the fourth root.
#[inline]
pub(super) fn to_gamma(linear: Vec3) -> Vec3 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(|root| colour::to_gamma(root * root * root * root)));
    linear.map(|channel| TABLE.at(channel.sqrt().sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_follow_the_curve_to_well_under_a_luxels_step() {
        for gamma in (0..=20_000).map(|step| Vec3::splat(step as f32 / 10_000.0)) {
            assert!(to_linear(gamma).abs_diff_eq(colour::to_linear(gamma), 1e-5));
            assert!(to_gamma(colour::to_linear(gamma)).abs_diff_eq(gamma, 1e-5));
        }
    }
}
