//! From how a stick leans to what the player means by it.

use glam::DVec2;

/// Many sticks stop short of the rim, so this lean is already all the way.
const FULL_LEAN: f64 = 0.95;

/// Cuts out a round dead zone, spreads what is left over 0 to 1, and raises it to the power `curve`.
/// The direction is kept, so a diagonal never snaps to an axis.
pub(super) fn shape(lean: DVec2, dead_zone: f64, curve: f64) -> DVec2 {
    let live = ((lean.length() - dead_zone) / (FULL_LEAN - dead_zone)).clamp(0.0, 1.0);
    lean.normalize_or_zero() * libm::pow(live, curve)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stick_starts_from_nothing_at_the_dead_zone_and_keeps_its_direction() {
        let along = |lean, curve| shape(DVec2::new(0.6, -0.8) * lean, 0.15, curve);
        assert_eq!(along(0.14, 1.0), DVec2::ZERO);
        assert!(along(0.16, 1.0).abs_diff_eq(DVec2::new(0.6, -0.8) / 80.0, 1e-9));
        assert!(along(0.55, 2.0).abs_diff_eq(DVec2::new(0.15, -0.2), 1e-9));
        assert!(along(1.3, 2.0).abs_diff_eq(DVec2::new(0.6, -0.8), 1e-9));
    }
}
