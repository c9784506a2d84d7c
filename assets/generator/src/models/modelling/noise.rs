//! 3D value noise, so that stains continue across the edges of faces.

use glam::DVec3;
use halfspace_engine::math::Random;

/// From -1 to 1, on a lattice of one unit.
pub(super) fn value_noise(point: DVec3) -> f64 {
    let cell = point.floor().as_ivec3();
    let within = (point - point.floor()).map(smoothstep);
    let corner = |x: i32, y: i32, z: i32| {
        let key = [cell.x + x, cell.y + y, cell.z + z].iter().fold(0, |key, &lane| key << 16 | u64::from(lane as u16));
        Random::new(key).between(-1.0..1.0)
    };
    let mix = |fraction: f64, of: &dyn Fn(i32) -> f64| of(0) * (1.0 - fraction) + of(1) * fraction;
    mix(within.z, &|z| mix(within.y, &|y| mix(within.x, &|x| corner(x, y, z))))
}

/// Cubic ease-in and ease-out, from 0 to 1.
pub(super) fn smoothstep(fraction: f64) -> f64 {
    fraction * fraction * (3.0 - 2.0 * fraction)
}
