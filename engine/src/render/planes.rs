//! Picks the texels of a tile that shows too many to hold in AVX-512's registers at once. They pass through 128 at a
//! time, split into a plane for each channel, so that one instruction picks a channel for 64 pixels.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};

use super::fetch::{Footprint, offsets, weights};
use super::lanes::TILE;

/// The texels that two registers hold one channel of.
const CHUNK: usize = 128;
/// Picking from one chunk takes about as long as gathering this many pixels.
const PIXELS_TO_A_CHUNK: usize = 24;

/// Four rows of a tile.
pub(super) type Quad<S> = [u32x16<S>; 4];

#[inline(always)]
fn width(footprint: &Footprint) -> usize {
    (footprint.reach[0] + 1).next_multiple_of(TILE)
}

/// Whether [`pick`] can read `footprint`, and would be faster than gathering `rows` of pixels from it.
#[inline(always)]
pub(super) fn suits(footprint: &Footprint, rows: usize) -> bool {
    let (width, down) = (width(footprint), footprint.reach[1]);
    (width * (down + 1) + CHUNK) * PIXELS_TO_A_CHUNK <= rows * TILE * CHUNK
        && down * usize::from(footprint.pitch) + width <= footprint.texels.len()
}

/// Replaces each place with its texel, of which only the low `CHANNELS` bytes are kept.
#[inline(always)]
pub(super) fn pick<S: Simd, const CHANNELS: usize>(simd: S, footprint: &Footprint, tile: &mut [Quad<S>; 4]) {
    let (width, pitch, zero) = (width(footprint), usize::from(footprint.pitch), u8x64::splat(simd, 0));
    // Doubling an offset puts the number of its chunk in its second byte.
    let weights = weights(simd, width) << 1;
    let (mut chunks, mut found) = ([zero; 4], [[zero; CHANNELS]; 4]);
    for quad in 0..4 {
        let [a, b, c, d] = tile[quad];
        let [low, high, ..] =
            split([offsets(a, weights), offsets(b, weights), offsets(c, weights), offsets(d, weights)]);
        (chunks[quad], found[quad]) = (high, [(low.bitcast::<u16x32<S>>() >> 1).bitcast(); CHANNELS]);
    }
    let last = footprint.reach[1] * pitch + width - TILE;
    let texels = &footprint.texels[..last + TILE];
    let (mut start, mut row_end) = (0, width);
    for chunk in 0..(width * (footprint.reach[1] + 1)).div_ceil(CHUNK) {
        let mut halves = [[u32x16::splat(simd, 0); 4]; 2];
        for vector in halves.as_flattened_mut() {
            *vector = u32x16::from_slice(simd, &texels[start.min(last)..][..TILE]);
            start += TILE;
            (start, row_end) =
                if start == row_end { (start + pitch - width, row_end + pitch) } else { (start, row_end) };
        }
        let (first, second) = (split(halves[0]), split(halves[1]));
        for quad in 0..4 {
            let is_here = chunks[quad].simd_eq(chunk as u8);
            for channel in 0..CHANNELS {
                // A byte is an index until its chunk comes by, and a texel's channel from then on.
                let bytes = &mut found[quad][channel];
                *bytes = is_here.select(first[channel].concat_swizzle_dyn(second[channel], *bytes), *bytes);
            }
        }
    }
    for quad in 0..4 {
        let mut planes = [zero; 4];
        planes[..CHANNELS].copy_from_slice(&found[quad]);
        tile[quad] = join(planes);
    }
}

/// The lowest byte of each of 64 numbers, then the second, the third and the highest.
#[inline(always)]
fn split<S: Simd>([a, b, c, d]: Quad<S>) -> [u8x64<S>; 4] {
    let (a, b, c, d): (u16x32<S>, u16x32<S>, u16x32<S>, u16x32<S>) =
        (a.bitcast(), b.bitcast(), c.bitcast(), d.bitcast());
    let low: [u8x64<S>; 2] = [a.unzip_low(b).bitcast(), c.unzip_low(d).bitcast()];
    let high: [u8x64<S>; 2] = [a.unzip_high(b).bitcast(), c.unzip_high(d).bitcast()];
    [low[0].unzip_low(low[1]), low[0].unzip_high(low[1]), high[0].unzip_low(high[1]), high[0].unzip_high(high[1])]
}

/// Undoes [`split`].
#[inline(always)]
fn join<S: Simd>([a, b, c, d]: [u8x64<S>; 4]) -> Quad<S> {
    let low: [u16x32<S>; 2] = [a.zip_low(b).bitcast(), a.zip_high(b).bitcast()];
    let high: [u16x32<S>; 2] = [c.zip_low(d).bitcast(), c.zip_high(d).bitcast()];
    [
        low[0].zip_low(high[0]).bitcast(),
        low[0].zip_high(high[0]).bitcast(),
        low[1].zip_low(high[1]).bitcast(),
        low[1].zip_high(high[1]).bitcast(),
    ]
}
