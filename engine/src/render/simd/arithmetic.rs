//! Arithmetic on vectors of numbers and of colours.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u16x32, u32x16};

use super::tile::TILE;
use glam::{Mat3A, Vec3};

/// `first`, and the fifteen whole numbers after it.
#[inline(always)]
pub(crate) fn ramp<S: Simd>(simd: S, first: f32) -> f32x16<S> {
    const STEPS: [f32; TILE] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
    f32x16::load_array(simd, STEPS) + first
}

/// Red, green and blue from 0 to 255.
#[inline(always)]
pub(crate) fn unpack_rgb<S: Simd>(colours: u32x16<S>) -> [f32x16<S>; 3] {
    [to_float((colours >> 16) & 255), to_float((colours >> 8) & 255), to_float(colours & 255)]
}

/// Packs channels into colours, with each channel clamped to 0 to 255, and an alpha of 0.
#[inline(always)]
pub(crate) fn pack_rgb<S: Simd>([red, green, blue]: [f32x16<S>; 3]) -> u32x16<S> {
    (floor_clamped(red, 255.0) << 16) | (floor_clamped(green, 255.0) << 8) | floor_clamped(blue, 255.0)
}

/// Numbers below 2^31 as floats.
#[inline(always)]
pub(crate) fn to_float<S: Simd>(numbers: u32x16<S>) -> f32x16<S> {
    numbers.bitcast::<i32x16<S>>().to_float()
}

/// Clamps to the range from 0 to `most`, and rounds down. Instruction sets differ in how they convert floats that are
/// out of range, so the clamp comes first.
#[inline(always)]
pub(crate) fn floor_clamped<S: Simd>(numbers: f32x16<S>, most: f32) -> u32x16<S> {
    numbers.max(0.0).min(most).to_int::<i32x16<S>>().bitcast()
}

/// Adding this leaves the nearest whole number in a float's low bits, in the same way on every CPU.
pub(crate) const ROUNDING_BIAS: f32 = 12_582_912.0;

/// The low 16 bits of each float, those of `low` below those of `high`.
#[inline(always)]
pub(crate) fn pack_low_halves<S: Simd>(low: f32x16<S>, high: f32x16<S>) -> u32x16<S> {
    (low.bitcast::<u32x16<S>>() & 0xffff) | (high.bitcast::<u32x16<S>>() << 16)
}

/// Interpolates each byte from `from` to `to`, by `share` 256ths.
#[inline(always)]
pub(crate) fn mix<S: Simd>(from: u32x16<S>, to: u32x16<S>, share: u32x16<S>) -> u32x16<S> {
    let share = doubled(share);
    let from: u16x32<S> = from.bitcast();
    let to: u16x32<S> = to.bitcast();
    let even = ((to & 255) - (from & 255)) * share + (from << 8);
    let odd = ((to >> 8) - (from >> 8)) * share + (from & 0xff00);
    ((even >> 8) | (odd & 0xff00)).bitcast()
}

/// A lane of two halves, sixteen times.
#[inline(always)]
pub(crate) fn pairs<S: Simd>(simd: S, pair: u32) -> u16x32<S> {
    u32x16::splat(simd, pair).bitcast()
}

/// The high half of each product.
#[inline(always)]
pub(crate) fn mul_high<S: Simd>(a: u16x32<S>, b: u16x32<S>) -> u16x32<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = a.simd.level().as_avx512() {
        let [left, right] = [u16x32::load_array(avx512, *a), u16x32::load_array(avx512, *b)];
        // SAFETY: the token proves that the CPU has the instruction.
        let products = unsafe { std::arch::x86_64::_mm512_mulhi_epu16(left.into(), right.into()) };
        return u16x32::load_array(a.simd, *u16x32::simd_from(avx512, products));
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        use std::arch::x86_64::_mm256_mulhi_epu16;

        use fearless_simd::u16x16;
        let (a_low, a_high) = u16x32::load_array(avx2, *a).split();
        let (b_low, b_high) = u16x32::load_array(avx2, *b).split();
        // SAFETY: the token proves that the CPU has the instruction.
        let [low, high] = unsafe {
            [_mm256_mulhi_epu16(a_low.into(), b_low.into()), _mm256_mulhi_epu16(a_high.into(), b_high.into())]
        };
        return u16x32::load_array(a.simd, *u16x16::simd_from(avx2, low).combine(u16x16::simd_from(avx2, high)));
    }
    let a: u32x16<S> = a.bitcast();
    let b: u32x16<S> = b.bitcast();
    ((((a & 0xffff) * (b & 0xffff)) >> 16) | (((a >> 16) * (b >> 16)) & 0xffff_0000)).bitcast()
}

/// The low half of each lane, in both of its halves. The high half must be 0.
#[inline(always)]
pub(crate) fn doubled<S: Simd>(numbers: u32x16<S>) -> u16x32<S> {
    (numbers | (numbers << 16)).bitcast()
}

/// Sixteen points or directions.
pub(crate) type Vectors<S> = [f32x16<S>; 3];

#[inline(always)]
pub(crate) fn dot<S: Simd>(a: Vectors<S>, b: Vectors<S>) -> f32x16<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(crate) fn splat_vector<S: Simd>(simd: S, vector: Vec3) -> Vectors<S> {
    [f32x16::splat(simd, vector.x), f32x16::splat(simd, vector.y), f32x16::splat(simd, vector.z)]
}

#[inline(always)]
pub(crate) fn scaled<S: Simd>([x, y, z]: Vectors<S>, factor: f32x16<S>) -> Vectors<S> {
    [x * factor, y * factor, z * factor]
}

/// `base + step * factor`.
#[inline(always)]
pub(crate) fn add_scaled<S: Simd>(base: Vectors<S>, step: Vectors<S>, factor: f32x16<S>) -> Vectors<S> {
    [base[0] + step[0] * factor, base[1] + step[1] * factor, base[2] + step[2] * factor]
}

#[inline(always)]
pub(crate) fn transform<S: Simd>(matrix: &Mat3A, [x, y, z]: Vectors<S>) -> Vectors<S> {
    let Mat3A { x_axis, y_axis, z_axis } = *matrix;
    [
        x * x_axis.x + y * y_axis.x + z * z_axis.x,
        x * x_axis.y + y * y_axis.y + z * z_axis.y,
        x * x_axis.z + y * y_axis.z + z * z_axis.z,
    ]
}

/// Tone mapping of channels that have four fraction bits: they are unchanged up to a knee at 170, and then bend to reach
/// 255 from 426.
#[inline(always)]
pub(crate) fn roll_off<S: Simd>(channels: u16x32<S>) -> u16x32<S> {
    const RANGE: u16 = 1 << 12;
    // A cubic that rises by a third of its range starts with a slope of 1.
    const RISE: u16 = RANGE / 3;
    let below = channels.min(255 * 16 - RISE);
    let left = !((channels - below).min(RANGE - 1) << 4);
    below + (RISE - 1) - mul_high(mul_high(mul_high(left, left), left), u16x32::splat(channels.simd, RISE))
}
