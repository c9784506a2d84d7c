//! Evenly spread directions. Nothing in a bake is random: these spirals have less noise, and the same bits each time.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

/// The step round a circle that never comes back near an earlier one.
pub(super) const GOLDEN_TURN: f32 = 0.618_034;

/// The unit vector at a share of a full turn.
fn turned(share: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(share.fract() * TAU);
    Vec2::new(cosine, sine)
}

/// Pairs that cover a cylinder: a share that rises from 0 to 1, and a unit vector.
pub(super) fn golden(count: usize) -> impl ExactSizeIterator<Item = (f32, Vec2)> {
    (0..count).map(move |index| ((index as f32 + 0.5) / count as f32, turned(index as f32 * GOLDEN_TURN)))
}

/// Unit vectors that cover the sphere.
pub(super) fn sphere(count: usize) -> impl ExactSizeIterator<Item = Vec3> {
    golden(count).map(|(share, turn)| {
        let z = 1.0 - 2.0 * share;
        (turn * (1.0 - z * z).sqrt()).extend(z)
    })
}

/// Unit vectors around +z, as dense as the cosine of their angle to it, so that each carries the same form factor.
/// They come in order of bearing, which keeps a packet's rays together. Each of `sets` fills the gaps of the others.
pub(super) fn cosine_hemisphere(count: usize, set: usize, sets: usize) -> impl Iterator<Item = Vec3> {
    let offset = |step: usize| ((set * step % sets) as f32 + 0.5) / sets as f32;
    let (bearing_offset, area_offset) = (offset(1), offset(sets / 2));
    (0..count).map(move |index| {
        let area = (index as f32 * GOLDEN_TURN + area_offset).fract();
        (turned((index as f32 + bearing_offset) / count as f32) * area.sqrt()).extend((1.0 - area).sqrt())
    })
}
