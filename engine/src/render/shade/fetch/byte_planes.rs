//! AVX-512 texel fetch for a footprint too large to hold in registers. Its texels are loaded 128 at a time, and split
//! into one byte plane for each channel, so that one permute fetches a channel for 64 pixels.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};

use super::footprint::{Footprint, pitch_weights, texel_offsets};
use crate::render::simd::TILE;

/// The number of texels whose values for one channel fill two registers.
const CHUNK: usize = 128;
/// Permuting one chunk takes about as long as gathering this many pixels.
const PIXELS_PER_CHUNK: usize = 24;

/// Four rows of a tile.
pub(crate) type RowQuad<S> = [u32x16<S>; 4];

#[inline(always)]
fn width(footprint: &Footprint) -> usize {
    (footprint.last[0] + 1).next_multiple_of(TILE)
}

/// Whether [`fetch_byte_planes`] can read `footprint`, and would be faster than gathering `rows` of pixels from it.
#[inline(always)]
pub(super) fn is_worthwhile(footprint: &Footprint, rows: usize) -> bool {
    let width = width(footprint);
    let down = footprint.last[1];
    (width * (down + 1) + CHUNK) * PIXELS_PER_CHUNK <= rows * TILE * CHUNK
        && down * usize::from(footprint.pitch) + width <= footprint.texels.len()
}

/// Replaces each packed coordinate with its texel, of which only the low `CHANNELS` bytes are kept.
#[inline(always)]
pub(crate) fn fetch_byte_planes<S: Simd, const CHANNELS: usize>(
    simd: S,
    footprint: &Footprint,
    tile: &mut [RowQuad<S>; 4],
) {
    let width = width(footprint);
    let pitch = usize::from(footprint.pitch);
    let zero = u8x64::splat(simd, 0);
    // Doubling an offset puts the number of its chunk in its second byte.
    let weights = pitch_weights(simd, width) << 1;
    let mut chunks = [zero; 4];
    let mut found = [[zero; CHANNELS]; 4];
    for quad in 0..4 {
        let [a, b, c, d] = tile[quad];
        let [low, high, ..] = split_planes([
            texel_offsets(a, weights),
            texel_offsets(b, weights),
            texel_offsets(c, weights),
            texel_offsets(d, weights),
        ]);
        chunks[quad] = high;
        found[quad] = [(low.bitcast::<u16x32<S>>() >> 1).bitcast(); CHANNELS];
    }
    let last = footprint.last[1] * pitch + width - TILE;
    let texels = &footprint.texels[..last + TILE];
    let mut start = 0;
    let mut row_end = width;
    for chunk in 0..(width * (footprint.last[1] + 1)).div_ceil(CHUNK) {
        let mut halves = [[u32x16::splat(simd, 0); 4]; 2];
        for vector in halves.as_flattened_mut() {
            *vector = u32x16::from_slice(simd, &texels[start.min(last)..][..TILE]);
            start += TILE;
            (start, row_end) =
                if start == row_end { (start + pitch - width, row_end + pitch) } else { (start, row_end) };
        }
        let first = split_planes(halves[0]);
        let second = split_planes(halves[1]);
        for quad in 0..4 {
            let is_here = chunks[quad].simd_eq(chunk as u8);
            for channel in 0..CHANNELS {
                // A byte holds an index until its chunk is loaded, and the texel's channel from then on.
                let bytes = &mut found[quad][channel];
                *bytes = is_here.select(first[channel].concat_swizzle_dyn(second[channel], *bytes), *bytes);
            }
        }
    }
    for quad in 0..4 {
        let mut planes = [zero; 4];
        planes[..CHANNELS].copy_from_slice(&found[quad]);
        tile[quad] = join_planes(planes);
    }
}

/// The lowest byte of each of 64 numbers, then the second, the third and the highest.
#[inline(always)]
fn split_planes<S: Simd>([a, b, c, d]: RowQuad<S>) -> [u8x64<S>; 4] {
    let a: u16x32<S> = a.bitcast();
    let b: u16x32<S> = b.bitcast();
    let c: u16x32<S> = c.bitcast();
    let d: u16x32<S> = d.bitcast();
    let low: [u8x64<S>; 2] = [a.unzip_low(b).bitcast(), c.unzip_low(d).bitcast()];
    let high: [u8x64<S>; 2] = [a.unzip_high(b).bitcast(), c.unzip_high(d).bitcast()];
    [low[0].unzip_low(low[1]), low[0].unzip_high(low[1]), high[0].unzip_low(high[1]), high[0].unzip_high(high[1])]
}

/// Undoes [`split_planes`].
#[inline(always)]
fn join_planes<S: Simd>([a, b, c, d]: [u8x64<S>; 4]) -> RowQuad<S> {
    let low: [u16x32<S>; 2] = [a.zip_low(b).bitcast(), a.zip_high(b).bitcast()];
    let high: [u16x32<S>; 2] = [c.zip_low(d).bitcast(), c.zip_high(d).bitcast()];
    [
        low[0].zip_low(high[0]).bitcast(),
        low[0].zip_high(high[0]).bitcast(),
        low[1].zip_low(high[1]).bitcast(),
        low[1].zip_high(high[1]).bitcast(),
    ]
}
