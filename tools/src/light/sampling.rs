//! Low-discrepancy sampling of directions, by golden-ratio (Fibonacci) spirals. Nothing in a bake is random: these have
//! less noise, and give the same bits each time.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

/// The golden ratio as a fraction of a turn. Its multiples spread evenly round a circle.
pub(super) const GOLDEN_RATIO_STEP: f32 = 0.618_034;

/// The unit vector at a fraction of a full turn.
fn unit_vector(fraction: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(fraction.fract() * TAU);
    Vec2::new(cosine, sine)
}

/// Pairs that cover a cylinder: a fraction that rises from 0 to 1, and a unit vector.
pub(super) fn golden_spiral(count: usize) -> impl ExactSizeIterator<Item = (f32, Vec2)> {
    (0..count).map(move |index| ((index as f32 + 0.5) / count as f32, unit_vector(index as f32 * GOLDEN_RATIO_STEP)))
}

/// Unit vectors that cover the sphere.
pub(super) fn sphere(count: usize) -> impl ExactSizeIterator<Item = Vec3> {
    golden_spiral(count).map(|(fraction, turn)| {
        let z = 1.0 - 2.0 * fraction;
        (turn * (1.0 - z * z).sqrt()).extend(z)
    })
}

/// Cosine-weighted unit vectors around +z, so that each carries the same form factor. They come in order of bearing,
/// which keeps a packet's rays coherent. Each of `sets` fills the gaps of the others.
pub(super) fn cosine_hemisphere(count: usize, set: usize, sets: usize) -> impl Iterator<Item = Vec3> {
    let offset = |step: usize| ((set * step % sets) as f32 + 0.5) / sets as f32;
    let bearing_offset = offset(1);
    let area_offset = offset(sets / 2);
    (0..count).map(move |index| {
        let area = (index as f32 * GOLDEN_RATIO_STEP + area_offset).fract();
        (unit_vector((index as f32 + bearing_offset) / count as f32) * area.sqrt()).extend((1.0 - area).sqrt())
    })
}
