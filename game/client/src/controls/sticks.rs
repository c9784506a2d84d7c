//! An analogue stick's dead zone and response curve.

use glam::DVec2;

/// Many sticks stop short of the rim, so this deflection counts as full.
const FULL_DEFLECTION: f64 = 0.95;

/// Removes a radial dead zone, rescales the rest to 0 to 1, and raises it to the power `curve`. The direction is kept,
/// so a diagonal never snaps to an axis.
pub(super) fn apply_response(deflection: DVec2, dead_zone: f64, curve: f64) -> DVec2 {
    let magnitude = ((deflection.length() - dead_zone) / (FULL_DEFLECTION - dead_zone)).clamp(0.0, 1.0);
    deflection.normalize_or_zero() * libm::pow(magnitude, curve)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dead_zone_is_rescaled_and_keeps_direction() {
        let along = |deflection, curve| apply_response(DVec2::new(0.6, -0.8) * deflection, 0.15, curve);
        assert_eq!(along(0.14, 1.0), DVec2::ZERO);
        assert!(along(0.16, 1.0).abs_diff_eq(DVec2::new(0.6, -0.8) / 80.0, 1e-9));
        assert!(along(0.55, 2.0).abs_diff_eq(DVec2::new(0.15, -0.2), 1e-9));
        assert!(along(1.3, 2.0).abs_diff_eq(DVec2::new(0.6, -0.8), 1e-9));
    }
}
