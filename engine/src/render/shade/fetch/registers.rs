//! Texel fetch from registers, for AVX-512. Mip-mapping keeps texels larger than pixels, so most tiles sample
//! few texels. Those fit in registers, and a permute is several times as fast as a gather from memory.

use fearless_simd::prelude::*;
use fearless_simd::{Avx512, i16x32, u32x8, u32x16};

use super::footprint::{Footprint, Lookup, pitch_weights, texel_offsets};

use crate::render::simd::TILE;

/// The padded width of a footprint's rows under AVX-512: half a register, one, or two.
#[inline(always)]
fn avx512_width(footprint: &Footprint) -> usize {
    2 << (footprint.last[0] | 7).ilog2()
}

/// How many AVX-512 registers a footprint would fill.
#[inline(always)]
pub(super) fn avx512_count(footprint: &Footprint) -> usize {
    let width = avx512_width(footprint);
    let down = footprint.last[1];
    let can_load = width <= 2 * TILE && down * usize::from(footprint.pitch) + width <= footprint.texels.len();
    if can_load { ((down + 1) * width).div_ceil(TILE) } else { usize::MAX }
}

/// A footprint in at most eight AVX-512 registers.
pub(super) struct Avx512Registers<S: Simd, const COUNT: usize> {
    registers: [u32x16<S>; COUNT],
    weights: i16x32<S>,
}

impl<S: Simd, const COUNT: usize> Avx512Registers<S, COUNT> {
    #[inline(always)]
    pub(super) fn load(simd: S, footprint: &Footprint) -> Self {
        let mut registers = [u32x16::splat(simd, 0); COUNT];
        let width = avx512_width(footprint);
        let pitch = usize::from(footprint.pitch);
        let last = footprint.last[1] * usize::from(footprint.pitch);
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
        Self { registers, weights: pitch_weights(simd, width) }
    }

    #[inline(always)]
    pub(super) fn of_palette(simd: S, chunks: &[u32x16<S>], width: usize) -> Self {
        let mut registers = [u32x16::splat(simd, 0); COUNT];
        registers[..chunks.len()].copy_from_slice(chunks);
        Self { registers, weights: pitch_weights(simd, width) }
    }
}

impl<S: Simd, const COUNT: usize> Lookup<S> for Avx512Registers<S, COUNT> {
    /// Permutes each pair of registers by an index's low five bits, then selects among the pairs by each higher bit.
    #[inline(always)]
    fn at(&self, coords: u32x16<S>) -> u32x16<S> {
        let indices = texel_offsets(coords, self.weights);
        let mut found = self.registers;
        for pair in 0..COUNT / 2 {
            found[pair] = avx512_permute(found[2 * pair], found[2 * pair + 1], indices);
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
fn avx512_permute<S: Simd>(first: u32x16<S>, second: u32x16<S>, indices: u32x16<S>) -> u32x16<S> {
    fearless_simd::kernel!(
        #[inline(always)]
        fn permute(simd: Avx512, first: [u32; TILE], second: [u32; TILE], indices: [u32; TILE]) -> [u32; TILE] {
            let first = u32x16::load_array(simd, first).into();
            let second = u32x16::load_array(simd, second).into();
            let found =
                std::arch::x86_64::_mm512_permutex2var_epi32(first, u32x16::load_array(simd, indices).into(), second);
            u32x16::<Avx512>::simd_from(simd, found).to_array()
        }
    );
    let avx512 = first.simd.level().as_avx512().expect("only AVX-512 has sixteen lanes");
    u32x16::load_array(first.simd, permute(avx512, *first, *second, *indices))
}
