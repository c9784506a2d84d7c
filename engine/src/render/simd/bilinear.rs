//! Bilinear enlargement of a grid of samples, a row at a time. A sample has three channels of ten bits.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u16x32, u32x16};
use glam::Vec2;

use super::arithmetic::{doubled, floor_clamped, mul_high, ramp, to_float};
use super::dispatch::vectorized;
use super::gather::{NEIGHBOUR_PADDING, gather, gather_neighbours};
use super::tile::TILE;

/// The greatest value of a sample's channel.
pub(crate) const MAX_CHANNEL: u32 = 1023;
/// An unpacked channel has this many more fraction bits, which makes sixteen.
pub(crate) const CHANNEL_SHIFT: u32 = 6;
/// A grid's samples must go on for this many after its last.
pub(crate) const GRID_PADDING: usize = NEIGHBOUR_PADDING;

/// The last channel with the first, and the middle one, in the halves of a lane. For red, green and blue that is the
/// layout of a pixel's even and odd bytes.
pub(crate) type Channels<S> = [u16x32<S>; 2];

/// Rows of samples, and where the pixels of an enlargement lie among them.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub(crate) samples: &'a [u32],
    pub(crate) pitch: usize,
    /// At least 2 each way.
    pub(crate) size: [usize; 2],
    /// The position of the first pixel, and the step to the next, which is a power of two.
    pub(crate) start: Vec2,
    pub(crate) step: Vec2,
}

impl Grid<'_> {
    /// The position of a pixel along `axis`, and the sample before it.
    #[inline(always)]
    fn locate(&self, axis: usize, pixel: usize) -> (f32, usize) {
        let position = (self.start[axis] + pixel as f32 * self.step[axis]).clamp(0.0, (self.size[axis] - 1) as f32);
        (position, (position as usize).min(self.size[axis] - 2))
    }

    /// The samples along `axis` that `pixels` are interpolated from.
    pub(crate) fn samples_under(&self, axis: usize, pixels: Range<usize>) -> Range<usize> {
        self.locate(axis, pixels.start).1..self.locate(axis, pixels.end - 1).1 + 2
    }
}

/// Enlarges some columns of one grid, from the top down.
#[derive(Default)]
pub(crate) struct BilinearRows {
    /// The rows of samples above and below the current row, interpolated to the enlargement's width.
    rows: [Vec<[[u32; TILE]; 2]>; 2],
    above: Option<usize>,
    vectors: Range<usize>,
}

/// One row of an enlargement.
#[derive(Clone, Copy)]
pub(crate) struct BilinearRow<'a, S: Simd> {
    rows: [&'a [[[u32; TILE]; 2]]; 2],
    weights: [u16x32<S>; 2],
}

impl BilinearRows {
    /// Starts on a grid. Only these vectors of each row will be made.
    #[inline(always)]
    pub(crate) fn begin(&mut self, vectors: Range<usize>) {
        self.above = None;
        self.vectors = vectors;
    }

    #[inline(always)]
    pub(crate) fn row<S: Simd>(&mut self, simd: S, grid: &Grid, y: usize) -> BilinearRow<'_, S> {
        let (position, above) = grid.locate(1, y);
        if self.above != Some(above) {
            self.rows.swap(0, 1);
            for which in usize::from(self.above.is_some_and(|last| last + 1 == above))..2 {
                interpolate_across(simd, grid, above + which, self.vectors.clone(), &mut self.rows[which]);
            }
            self.above = Some(above);
        }
        let down = ((position - above as f32) * 65535.0) as u16;
        let count = self.vectors.len();
        BilinearRow {
            rows: [&self.rows[0][..count], &self.rows[1][..count]],
            weights: [u16x32::splat(simd, !down), u16x32::splat(simd, down)],
        }
    }
}

impl<S: Simd> BilinearRow<'_, S> {
    /// `index` counts from the first of the vectors.
    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> Channels<S> {
        let simd = self.weights[0].simd;
        let mut channels = self.weights;
        for (which, channel) in channels.iter_mut().enumerate() {
            *channel = mul_high(u32x16::load_array(simd, self.rows[0][index][which]).bitcast(), self.weights[0])
                + mul_high(u32x16::load_array(simd, self.rows[1][index][which]).bitcast(), self.weights[1]);
        }
        channels
    }
}

#[inline(never)]
fn interpolate_across<S: Simd>(
    simd: S,
    grid: &Grid,
    row: usize,
    vectors: Range<usize>,
    out: &mut Vec<[[u32; TILE]; 2]>,
) {
    vectorized!(simd, {
        if out.len() < vectors.len() {
            out.resize(vectors.len(), [[0; TILE]; 2]);
        }
        let samples = &grid.samples[row * grid.pitch..];
        let last = (grid.size[0] - 1) as f32;
        let start = grid.start.x;
        let step = grid.step.x;
        for (index, out) in vectors.zip(out) {
            let positions = (ramp(simd, (index * TILE) as f32) * step + start).max(0.0).min(last);
            let before = floor_clamped(positions, last - 1.0);
            let [left, right] = if step <= 1.0 {
                gather_neighbours(samples, before)
            } else {
                [gather(samples, before), gather(samples, before + 1)]
            };
            let share = doubled(floor_clamped((positions - to_float(before)) * 65535.0, 65535.0));
            for ((out, &left), &right) in out.iter_mut().zip(&unpack_channels(left)).zip(&unpack_channels(right)) {
                *out = (mul_high(left, !share) + mul_high(right, share)).bitcast::<u32x16<S>>().to_array();
            }
        }
    })
}

/// Each channel is rounded up, by as much as interpolating it twice rounds down.
#[inline(always)]
pub(crate) fn unpack_channels<S: Simd>(samples: u32x16<S>) -> Channels<S> {
    let outer = (samples & MAX_CHANNEL) | ((samples >> 4) & (MAX_CHANNEL << 16));
    let middle = (samples >> 10) & MAX_CHANNEL;
    [((outer << CHANNEL_SHIFT) | 0x0003_0003).bitcast(), ((middle << CHANNEL_SHIFT) | 3).bitcast()]
}

/// The three channels, in the units of a sample.
#[inline(always)]
pub(crate) fn channels_to_float<S: Simd>([outer, middle]: Channels<S>) -> [f32x16<S>; 3] {
    let outer: u32x16<S> = outer.bitcast();
    let scale = 1.0 / (1 << CHANNEL_SHIFT) as f32;
    [to_float(outer >> 16) * scale, to_float(middle.bitcast()) * scale, to_float(outer & 0xffff) * scale]
}

/// Rounds each channel, clamps it to the range from 0 to `most`, and packs them.
#[inline(always)]
pub(crate) fn pack_channels<S: Simd>([a, b, c]: [f32x16<S>; 3], most: u32) -> u32x16<S> {
    let most = most as f32;
    (floor_clamped(a + 0.5, most) << 20) | (floor_clamped(b + 0.5, most) << 10) | floor_clamped(c + 0.5, most)
}
