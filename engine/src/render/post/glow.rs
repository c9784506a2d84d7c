//! The glow buffer: bloom and shafts of light, at one cell for 8 by 8 pixels. Each band fills its cells as it is shaded.
//! They are then blurred, enlarged and screened over the frame.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};
use glam::Vec2;

use crate::render::simd::{
    BilinearRows, CHANNEL_SHIFT, Grid, MAX_CHANNEL, TILE, mul_high, unpack_channels, vectorized,
};
use crate::render::visibility::Rect;

/// The side of a cell in pixels.
pub(super) const CELL: usize = 8;
/// A cell's channel for a white glow. Bloom and shafts each give at most half of it.
pub(super) const WHITE: f32 = 1024.0;
pub(super) const MAX_SHARE: u32 = MAX_CHANNEL / 2;
/// Each channel of a pixel blooms by how far it is over this.
const BLOOM_THRESHOLD: u8 = 168;
/// The radius of bloom, as a share of the frame's height.
const BLOOM_RADIUS: f32 = 1.0 / 16.0;
/// It evens out the pattern in which neighbouring cells sample a shaft.
const SHAFT_BLUR: [u16; 3] = [0x4000, 0x7fff, 0x4000];
/// Empty cells all round the frame's, which is the widest blur.
const MARGIN: usize = TILE;

#[derive(Default)]
pub(crate) struct GlowBuffer {
    /// Cells across and down, and the pitch of the lists, which have margins.
    size: [usize; 2],
    pitch: usize,
    bloom: Vec<u32>,
    shafts: Vec<u32>,
    blurred_across: Vec<u32>,
}

/// The two rows of cells of one band.
pub(crate) struct BandCells<'a> {
    bloom: &'a mut [u32],
    pub(super) shafts: &'a mut [u32],
    pub(super) pitch: usize,
}

impl GlowBuffer {
    /// Empties it for a frame.
    pub(crate) fn begin(&mut self, frame: Rect) {
        self.size = [frame.columns().end, frame.bands().end].map(|tiles| tiles * TILE / CELL);
        self.pitch = self.size[0].next_multiple_of(TILE) + MARGIN;
        for cells in [&mut self.bloom, &mut self.shafts, &mut self.blurred_across] {
            cells.clear();
            cells.resize(self.pitch * (self.size[1] + 2 * MARGIN), 0);
        }
    }

    pub(crate) fn bands(&mut self) -> impl Iterator<Item = BandCells<'_>> {
        let pitch = self.pitch;
        let [bloom, shafts] = [&mut self.bloom, &mut self.shafts]
            .map(|cells| cells[MARGIN * pitch..].chunks_exact_mut(pitch * TILE / CELL));
        bloom.zip(shafts).map(move |(bloom, shafts)| BandCells { bloom, shafts, pitch })
    }

    /// Blurs the bloom widely and the shafts slightly, and sums them.
    pub(crate) fn blur<S: Simd>(&mut self, simd: S, height: u16) {
        let radius = (f32::from(height) * BLOOM_RADIUS / CELL as f32).clamp(1.5, MARGIN as f32);
        let mut weights = [0; 2 * MARGIN + 1];
        let weights = &mut weights[..2 * radius as usize + 1];
        let bell = |tap: usize| {
            let offset = (tap as f32 - radius.floor()) / (radius + 1.0);
            (1.0 - offset * offset) * (1.0 - offset * offset)
        };
        let total: f32 = (0..weights.len()).map(bell).sum();
        for (tap, weight) in weights.iter_mut().enumerate() {
            *weight = (bell(tap) / total * 65535.0) as u16;
        }
        let Self { size: [columns, rows], pitch, .. } = *self;
        convolve(simd, &self.bloom, &mut self.blurred_across, weights, 1, pitch);
        convolve(simd, &self.blurred_across, &mut self.bloom, weights, pitch, pitch);

        // A shaft goes on past the frame, so its outermost cells are repeated.
        let [first, end] = [MARGIN, MARGIN + rows].map(|row| row * pitch);
        for start in (first..end).step_by(pitch) {
            self.shafts[start - 1] = self.shafts[start];
            self.shafts[start + columns] = self.shafts[start + columns - 1];
        }
        convolve(simd, &self.shafts, &mut self.blurred_across, &SHAFT_BLUR, 1, pitch);
        self.blurred_across.copy_within(first..first + pitch, first - pitch);
        self.blurred_across.copy_within(end - pitch..end, end);
        convolve(simd, &self.blurred_across, &mut self.shafts, &SHAFT_BLUR, pitch, pitch);
        for (bloom, shafts) in self.bloom.iter_mut().zip(&self.shafts) {
            *bloom += shafts;
        }
    }

    /// Screens the glow over the rows of a band.
    #[inline(never)]
    pub(crate) fn apply<S: Simd>(
        &self,
        simd: S,
        band: usize,
        pixels: &mut [u32],
        width: usize,
        scratch: &mut GlowScratch,
    ) {
        vectorized!(simd, {
            let samples = &self.bloom[MARGIN * self.pitch..];
            let step = Vec2::splat(1.0 / CELL as f32);
            let grid = &Grid { samples, pitch: self.pitch, size: self.size, start: step * 0.5 - 0.5, step };
            let rows = grid.samples_under(1, band * TILE..(band + 1) * TILE);
            let is_lit = |vector: usize| {
                let columns = grid.samples_under(0, vector * TILE..(vector + 1) * TILE);
                rows.clone().any(|row| samples[row * self.pitch + columns.start..][..4] != [0; 4])
            };
            let vectors = width.div_ceil(TILE);
            let mut start = 0;
            while start < vectors {
                let end = (start..vectors).find(|&vector| !is_lit(vector)).unwrap_or(vectors);
                scratch.0.begin(start..end);
                for (y, row) in (band * TILE..).zip(pixels.chunks_exact_mut(width)).filter(|_| start < end) {
                    let glow = scratch.0.row(simd, grid, y);
                    let (whole, rest) = row[start * TILE..width.min(end * TILE)].as_chunks_mut();
                    for (index, vector) in whole.iter_mut().enumerate() {
                        *vector = screened(u32x16::load_array(simd, *vector), glow.at(index)).to_array();
                    }
                    if !rest.is_empty() {
                        let mut last = [0; TILE];
                        last[..rest.len()].copy_from_slice(rest);
                        last = screened(u32x16::load_array(simd, last), glow.at(whole.len())).to_array();
                        rest.copy_from_slice(&last[..rest.len()]);
                    }
                }
                start = end + 1;
            }
        })
    }
}

/// One thread's scratch for applying the glow.
#[derive(Default)]
pub(crate) struct GlowScratch(BilinearRows);

impl BandCells<'_> {
    /// Sums what is over the threshold in every second row of each cell. Pixels past the last whole vector are left out.
    #[inline(never)]
    pub(crate) fn find_bloom<S: Simd>(&mut self, simd: S, pixels: &[u32], width: usize) {
        // A cell blooms fully when a third of it is white, so that a small lamp glares too.
        const MOST: u32 = (255 - BLOOM_THRESHOLD) as u32 * (CELL * CELL / 2) as u32 / 3;
        vectorized!(simd, {
            for (rows, cells) in pixels.chunks_exact(width * CELL).zip(self.bloom.chunks_exact_mut(self.pitch)) {
                for (vector, cells) in cells.as_chunks_mut::<2>().0.iter_mut().enumerate().take(width / TILE) {
                    let mut sums = [u16x32::splat(simd, 0); 2];
                    for row in 0..CELL / 2 {
                        let colours = u32x16::from_slice(simd, &rows[(2 * row + 1) * width + vector * TILE..][..TILE]);
                        let over: u16x32<S> = colours.bitcast::<u8x64<S>>().saturating_sub(BLOOM_THRESHOLD).bitcast();
                        sums = [sums[0] + (over & 255), sums[1] + (over >> 8)];
                    }
                    if (sums[0] | sums[1]).simd_eq(0).all_true() {
                        continue;
                    }
                    let outer = sums[0].bitcast::<u32x16<S>>().split();
                    let green = sums[1].bitcast::<u32x16<S>>().split();
                    let totals =
                        [(outer.0.reduce_sum(), green.0.reduce_sum()), (outer.1.reduce_sum(), green.1.reduce_sum())];
                    for (cell, &(outer, green)) in cells.iter_mut().zip(&totals) {
                        let share = |sum: u32| (sum & 0xffff).min(MOST) * MAX_SHARE / MOST;
                        *cell = share(outer >> 16) << 20 | share(green) << 10 | share(outer);
                    }
                }
            }
        })
    }
}

/// Blurs along one axis, on which cells are `stride` apart. The margins are neither read past nor written.
#[inline(never)]
fn convolve<S: Simd>(simd: S, from: &[u32], to: &mut [u32], weights: &[u16], stride: usize, pitch: usize) {
    vectorized!(simd, {
        for row in MARGIN..from.len() / pitch - MARGIN {
            for at in (row * pitch..(row + 1) * pitch - MARGIN).step_by(TILE) {
                let taps = &from[at - weights.len() / 2 * stride..];
                let mut any = u32x16::splat(simd, 0);
                for tap in 0..weights.len() {
                    any |= u32x16::from_slice(simd, &taps[tap * stride..][..TILE]);
                }
                if !any.simd_eq(0).all_true() {
                    let mut sums = [u16x32::splat(simd, 1 << (CHANNEL_SHIFT - 1)); 2];
                    for (tap, &weight) in weights.iter().enumerate() {
                        let [outer, middle] = unpack_channels(u32x16::from_slice(simd, &taps[tap * stride..][..TILE]));
                        let weight = u16x32::splat(simd, weight);
                        sums = [sums[0] + mul_high(outer, weight), sums[1] + mul_high(middle, weight)];
                    }
                    let outer: u32x16<S> = (sums[0] >> CHANNEL_SHIFT).bitcast();
                    let middle: u32x16<S> = (sums[1] >> CHANNEL_SHIFT).bitcast();
                    any = (outer & MAX_CHANNEL) | (middle << 10) | ((outer >> 16) << 20);
                }
                any.store_slice(&mut to[at..][..TILE]);
            }
        }
    })
}

/// The screen blend: each channel goes the glow's share of the way to white, so nothing clips.
#[inline(always)]
fn screened<S: Simd>(pixels: u32x16<S>, glow: [u16x32<S>; 2]) -> u32x16<S> {
    let left: u16x32<S> = (pixels ^ 0x00ff_ffff).bitcast();
    let even = (mul_high(left << 8, glow[0]) + 128) >> 8;
    let odd = (mul_high(left & 0xff00, glow[1]) + 128) & 0xff00;
    pixels + (even | odd).bitcast::<u32x16<S>>()
}
