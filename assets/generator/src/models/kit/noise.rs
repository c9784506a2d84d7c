//! Smooth noise through space, so that stains run on across the edges of faces.

use glam::DVec3;
use halfspace_engine::math::Random;

/// From -1 to 1, with hills about one unit apart.
pub(super) fn noise(point: DVec3) -> f64 {
    let (cell, within) = (point.floor().as_ivec3(), (point - point.floor()).map(ease));
    let corner = |x: i32, y: i32, z: i32| {
        let key = [cell.x + x, cell.y + y, cell.z + z].iter().fold(0, |key, &lane| key << 16 | u64::from(lane as u16));
        Random::new(key).between(-1.0..1.0)
    };
    let mix = |share: f64, of: &dyn Fn(i32) -> f64| of(0) * (1.0 - share) + of(1) * share;
    mix(within.z, &|z| mix(within.y, &|y| mix(within.x, &|x| corner(x, y, z))))
}

/// From 0 to 1, starting and ending gently.
pub(super) fn ease(share: f64) -> f64 {
    share * share * (3.0 - 2.0 * share)
}
