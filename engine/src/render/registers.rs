//! Mip-mapping keeps texels larger than pixels, so most tiles show few of them. Those fit in registers, and picking
//! from registers is several times as fast as gathering from memory.

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, i16x32, i32x8, u32x4, u32x8, u32x16};

use super::fetch::{Footprint, Lookup, offsets, weights};
use super::lanes::TILE;

/// The width that a footprint's rows are held at: half a register, one, or two.
#[inline(always)]
fn width(footprint: &Footprint) -> usize {
    2 << (footprint.reach[0] | 7).ilog2()
}

/// How many registers a footprint would fill.
#[inline(always)]
pub(super) fn needed(footprint: &Footprint) -> usize {
    let (width, down) = (width(footprint), footprint.reach[1]);
    let can_load = width <= 2 * TILE && down * usize::from(footprint.pitch) + width <= footprint.texels.len();
    if can_load { ((down + 1) * width).div_ceil(TILE) } else { usize::MAX }
}

/// At most eight of AVX-512's registers.
pub(super) struct Held<S: Simd, const COUNT: usize> {
    registers: [u32x16<S>; COUNT],
    weights: i16x32<S>,
}

impl<S: Simd, const COUNT: usize> Held<S, COUNT> {
    #[inline(always)]
    pub(super) fn load(simd: S, footprint: &Footprint) -> Self {
        let (mut registers, width) = ([u32x16::splat(simd, 0); COUNT], width(footprint));
        let (pitch, last) = (usize::from(footprint.pitch), footprint.reach[1] * usize::from(footprint.pitch));
        let texels = &footprint.texels[..last + width];
        // SAFETY: a row starts at `last` at the latest, and `texels` goes on for `width` from there.
        let row = |row: usize| unsafe { texels.get_unchecked((row * pitch).min(last)..).get_unchecked(..width) };
        if width < TILE {
            for (index, register) in registers.iter_mut().enumerate() {
                let upper = u32x8::from_slice(simd, &row(2 * index)[..TILE / 2]);
                *register = upper.combine(u32x8::from_slice(simd, &row(2 * index + 1)[..TILE / 2]));
            }
        } else if width == TILE {
            for (index, register) in registers.iter_mut().enumerate() {
                *register = u32x16::from_slice(simd, &row(index)[..TILE]);
            }
        } else {
            for (index, register) in registers.iter_mut().enumerate() {
                *register = u32x16::from_slice(simd, &row(index / 2)[index % 2 * TILE..][..TILE]);
            }
        }
        Self { registers, weights: weights(simd, width) }
    }
}

impl<S: Simd, const COUNT: usize> Lookup<S> for Held<S, COUNT> {
    /// Picks from each pair of registers by an index's low five bits, then among the pairs by each higher bit.
    #[inline(always)]
    fn at(&self, places: u32x16<S>) -> u32x16<S> {
        let (indices, mut found) = (offsets(places, self.weights), self.registers);
        for pair in 0..COUNT / 2 {
            found[pair] = pick(found[2 * pair], found[2 * pair + 1], indices);
        }
        for bit in 0..COUNT.ilog2() - 1 {
            let is_first = (indices & (32 << bit)).simd_eq(0);
            for pair in 0..COUNT >> (bit + 2) {
                found[pair] = is_first.select(found[2 * pair], found[2 * pair + 1]);
            }
        }
        found[0]
    }
}

#[inline(always)]
fn pick<S: Simd>(first: u32x16<S>, second: u32x16<S>, indices: u32x16<S>) -> u32x16<S> {
    fearless_simd::kernel!(
        #[inline(always)]
        fn permute(simd: Avx512, first: [u32; TILE], second: [u32; TILE], indices: [u32; TILE]) -> [u32; TILE] {
            let (first, second) = (u32x16::load_array(simd, first).into(), u32x16::load_array(simd, second).into());
            let found =
                std::arch::x86_64::_mm512_permutex2var_epi32(first, u32x16::load_array(simd, indices).into(), second);
            u32x16::<Avx512>::simd_from(simd, found).to_array()
        }
    );
    let avx512 = first.simd.level().as_avx512().expect("only AVX-512 holds texels in registers");
    u32x16::load_array(first.simd, permute(avx512, *first, *second, *indices))
}

/// The texels in one of AVX2's registers.
const NARROW: usize = 8;

/// The width that a footprint's rows are held at under AVX2: half a register, or one.
#[inline(always)]
fn narrow_width(footprint: &Footprint) -> usize {
    2 << (footprint.reach[0] | 3).ilog2()
}

/// How many of AVX2's registers a footprint would fill.
#[inline(always)]
pub(super) fn narrow_needed(footprint: &Footprint) -> usize {
    let (width, down) = (narrow_width(footprint), footprint.reach[1]);
    let can_load = width <= NARROW && down * usize::from(footprint.pitch) + width <= footprint.texels.len();
    if can_load { ((down + 1) * width).div_ceil(NARROW) } else { usize::MAX }
}

/// A few of AVX2's registers.
pub(super) struct NarrowHeld<S: Simd, const COUNT: usize> {
    registers: [u32x8<S>; COUNT],
    weights: i16x32<S>,
}

impl<S: Simd, const COUNT: usize> NarrowHeld<S, COUNT> {
    #[inline(always)]
    pub(super) fn load(simd: S, footprint: &Footprint) -> Self {
        let (mut registers, width) = ([u32x8::splat(simd, 0); COUNT], narrow_width(footprint));
        let row = |row: usize| &footprint.texels[row.min(footprint.reach[1]) * usize::from(footprint.pitch)..];
        for (index, register) in registers.iter_mut().enumerate() {
            *register = if width < NARROW {
                let upper = u32x4::from_slice(simd, &row(2 * index)[..NARROW / 2]);
                upper.combine(u32x4::from_slice(simd, &row(2 * index + 1)[..NARROW / 2]))
            } else {
                u32x8::from_slice(simd, &row(index)[..NARROW])
            };
        }
        Self { registers, weights: weights(simd, width) }
    }

    #[inline(always)]
    fn half_at(&self, indices: u32x8<S>) -> u32x8<S> {
        let mut found = narrow_pick(self.registers[0], indices);
        for register in 1..COUNT {
            let is_reached = indices.bitcast::<i32x8<S>>().simd_gt((register * NARROW - 1) as i32);
            found = is_reached.select(narrow_pick(self.registers[register], indices), found);
        }
        found
    }
}

impl<S: Simd, const COUNT: usize> Lookup<S> for NarrowHeld<S, COUNT> {
    #[inline(always)]
    fn at(&self, places: u32x16<S>) -> u32x16<S> {
        let (left, right) = offsets(places, self.weights).split();
        self.half_at(left).combine(self.half_at(right))
    }
}

/// Picks by each index's low three bits.
#[inline(always)]
fn narrow_pick<S: Simd>(texels: u32x8<S>, indices: u32x8<S>) -> u32x8<S> {
    fearless_simd::kernel!(
        #[inline(always)]
        fn permute(simd: Avx2, texels: [u32; NARROW], indices: [u32; NARROW]) -> [u32; NARROW] {
            let (texels, indices) = (u32x8::load_array(simd, texels).into(), u32x8::load_array(simd, indices).into());
            u32x8::<Avx2>::simd_from(simd, std::arch::x86_64::_mm256_permutevar8x32_epi32(texels, indices)).to_array()
        }
    );
    let avx2 = texels.simd.level().as_avx2().expect("only AVX2 holds texels in narrow registers");
    u32x8::load_array(texels.simd, permute(avx2, *texels, *indices))
}
