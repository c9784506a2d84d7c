//! The engine's curve between shown and linear light, from tables. A bake takes millions of these powers.

use std::sync::LazyLock;

use glam::Vec3;
use halfspace_engine::math::colour;

const STEPS: usize = 1024;

/// A curve at equal steps from 0 to 2. Past that it goes straight on.
struct Table([f32; STEPS + 1]);

impl Table {
    const STEPS_PER_UNIT: f32 = STEPS as f32 / 2.0;

    fn new(curve: fn(Vec3) -> Vec3) -> Self {
        Self(std::array::from_fn(|step| curve(Vec3::splat(step as f32 / Self::STEPS_PER_UNIT)).x))
    }

    #[inline]
    fn at(&self, value: f32) -> f32 {
        let place = value * Self::STEPS_PER_UNIT;
        let step = (place as usize).min(STEPS - 1);
        self.0[step] + (self.0[step + 1] - self.0[step]) * (place - step as f32)
    }
}

/// The linear light of a shown value from 0 to 2.
#[inline]
pub(super) fn to_linear(shown: Vec3) -> Vec3 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(colour::to_linear));
    shown.map(|channel| TABLE.at(channel))
}

/// The shown value of linear light. The curve is upright at 0, so its table is by the fourth root.
#[inline]
pub(super) fn to_shown(linear: Vec3) -> Vec3 {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(|root| colour::to_shown(root * root * root * root)));
    linear.map(|channel| TABLE.at(channel.sqrt().sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_follow_the_curve_to_well_under_a_luxels_step() {
        for shown in (0..=20_000).map(|step| Vec3::splat(step as f32 / 10_000.0)) {
            assert!(to_linear(shown).abs_diff_eq(colour::to_linear(shown), 1e-5));
            assert!(to_shown(colour::to_linear(shown)).abs_diff_eq(shown, 1e-5));
        }
    }
}
