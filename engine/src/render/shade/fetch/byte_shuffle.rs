//! Texel fetch from a palette with AVX2. Each chunk of the palette is split into one byte plane for each channel, so
//! that one shuffle looks up a channel for two rows of pixels.

use std::arch::x86_64::{
    __m256i, _mm256_add_epi8, _mm256_add_epi16, _mm256_and_si256, _mm256_min_epu8, _mm256_mullo_epi16,
    _mm256_packus_epi16, _mm256_packus_epi32, _mm256_permutevar8x32_epi32, _mm256_set1_epi8, _mm256_set1_epi16,
    _mm256_set1_epi32, _mm256_setr_epi32, _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_srai_epi16,
    _mm256_srli_epi32, _mm256_sub_epi8, _mm256_unpackhi_epi8, _mm256_unpackhi_epi16, _mm256_unpackhi_epi32,
    _mm256_unpacklo_epi8, _mm256_unpacklo_epi16, _mm256_unpacklo_epi32, _mm256_xor_si256,
};
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Avx2, u16x32, u32x8, u32x16};

use super::stepped_tile::{FRACTION_BITS, SteppedTile};
use crate::render::simd::{TILE, TileRows};

/// The left and the right half of a row, or of a chunk.
type Halves = [__m256i; 2];

/// Fetches `rows` of a tile, and perhaps the row before and the row after them. Only the low `CHANNELS` bytes of each
/// texel are kept. `S` must be AVX2.
#[inline(always)]
pub(super) fn fetch<S: Simd, const CHUNKS: usize, const CHANNELS: usize>(
    chunks: &[u32x16<S>; CHUNKS],
    tile: &SteppedTile,
    rows: Range<usize>,
    mut out: TileRows,
) {
    let token = chunks[0].simd;
    let simd = token.level().as_avx2().expect("only AVX2 has eight lanes");
    // A shuffle gives 0 for a negative index, and ignores the higher bits of any other. So an index less each chunk's
    // start finds a byte in every chunk up to its own, and if each holds its difference from the last, they add up.
    let mut planes = [[u32x8::splat(simd, 0).into(); 4]; CHUNKS];
    let mut before = u32x16::splat(token, 0);
    for (planes, &chunk) in planes.iter_mut().zip(chunks) {
        *planes = split_planes(simd, halves(simd, chunk ^ before));
        before = chunk;
    }
    let pairs = rows.start / 2..rows.end.div_ceil(2);
    let mut coords = split_axes(simd, fixed_halves(simd, tile.row(token, 2 * pairs.start)));
    let steps = split_axes(simd, fixed_halves(simd, tile.step(token)));
    let last = tile.last;
    let width = tile.palette.width;
    out.for_each_pair(
        pairs,
        #[inline(always)]
        || {
            let indices = next_indices(simd, &mut coords, steps, last, width);
            let [a, b, c, d] = look_up::<CHUNKS, CHANNELS>(simd, &planes, indices);
            [
                u32x8::simd_from(simd, a).combine(u32x8::simd_from(simd, b)).to_array(),
                u32x8::simd_from(simd, c).combine(u32x8::simd_from(simd, d)).to_array(),
            ]
        },
    );
}

#[inline(always)]
fn halves<S: Simd>(simd: Avx2, vector: u32x16<S>) -> Halves {
    let (left, right) = u32x16::load_array(simd, vector.to_array()).split();
    [left.into(), right.into()]
}

#[inline(always)]
fn fixed_halves<S: Simd>(simd: Avx2, vector: u16x32<S>) -> Halves {
    halves::<S>(simd, vector.bitcast())
}

fearless_simd::kernel!(
    /// The sixteen bytes of each channel of a chunk, in both halves of a register.
    #[inline(always)]
    fn split_planes(_simd: Avx2, chunk: Halves) -> [__m256i; 4] {
        let [blue, green, red, alpha] = [0x0c08_0400, 0x0d09_0501, 0x0e0a_0602, 0x0f0b_0703];
        let by_channel = _mm256_setr_epi32(blue, green, red, alpha, blue, green, red, alpha);
        let first = _mm256_shuffle_epi8(chunk[0], by_channel);
        let second = _mm256_shuffle_epi8(chunk[1], by_channel);
        let low = _mm256_unpacklo_epi32(first, second);
        let high = _mm256_unpackhi_epi32(first, second);
        let even = _mm256_setr_epi32(0, 4, 1, 5, 0, 4, 1, 5);
        let odd = _mm256_setr_epi32(2, 6, 3, 7, 2, 6, 3, 7);
        [
            _mm256_permutevar8x32_epi32(low, even),
            _mm256_permutevar8x32_epi32(low, odd),
            _mm256_permutevar8x32_epi32(high, even),
            _mm256_permutevar8x32_epi32(high, odd),
        ]
    }
);

fearless_simd::kernel!(
    /// The sixteen u's and the sixteen v's of a row. Packing reorders the pixels, and unpacking in [`look_up`] puts
    /// them back.
    #[inline(always)]
    fn split_axes(_simd: Avx2, row: Halves) -> [__m256i; 2] {
        let low = _mm256_set1_epi32(0xffff);
        [
            _mm256_packus_epi32(_mm256_and_si256(row[0], low), _mm256_and_si256(row[1], low)),
            _mm256_packus_epi32(_mm256_srli_epi32::<16>(row[0]), _mm256_srli_epi32::<16>(row[1])),
        ]
    }
);

fearless_simd::kernel!(
    /// Returns the palette indices of the next two rows, a byte each, and steps `coords` past them.
    #[inline(always)]
    fn next_indices(_simd: Avx2, coords: &mut [__m256i; 2], steps: [__m256i; 2], last: u32, width: u16) -> __m256i {
        const SHIFT: i32 = FRACTION_BITS as i32;
        let mut whole = *coords;
        for axis in 0..2 {
            let second = _mm256_add_epi16(coords[axis], steps[axis]);
            let both =
                _mm256_packus_epi16(_mm256_srai_epi16::<SHIFT>(coords[axis]), _mm256_srai_epi16::<SHIFT>(second));
            whole[axis] = _mm256_min_epu8(both, _mm256_set1_epi8((last >> (16 * axis)) as i8));
            coords[axis] = _mm256_add_epi16(second, steps[axis]);
        }
        _mm256_add_epi8(whole[0], _mm256_mullo_epi16(whole[1], _mm256_set1_epi16(width as i16)))
    }
);

fearless_simd::kernel!(
    /// The texels at 32 indices.
    #[inline(always)]
    fn look_up<const CHUNKS: usize, const CHANNELS: usize>(
        _simd: Avx2,
        planes: &[[__m256i; 4]; CHUNKS],
        indices: __m256i,
    ) -> [__m256i; 4] {
        let mut found = [_mm256_setzero_si256(); 4];
        let mut indices = indices;
        for planes in planes {
            for channel in 0..CHANNELS {
                found[channel] = _mm256_xor_si256(found[channel], _mm256_shuffle_epi8(planes[channel], indices));
            }
            indices = _mm256_sub_epi8(indices, _mm256_set1_epi8(TILE as i8));
        }
        let first = [_mm256_unpacklo_epi8(found[0], found[1]), _mm256_unpacklo_epi8(found[2], found[3])];
        let second = [_mm256_unpackhi_epi8(found[0], found[1]), _mm256_unpackhi_epi8(found[2], found[3])];
        [
            _mm256_unpacklo_epi16(first[0], first[1]),
            _mm256_unpackhi_epi16(first[0], first[1]),
            _mm256_unpacklo_epi16(second[0], second[1]),
            _mm256_unpackhi_epi16(second[0], second[1]),
        ]
    }
);
