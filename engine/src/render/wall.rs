//! The fast way to shade an opaque lit surface, which is most of any frame.
//!
//! A tile's top and bottom are exact, and the rows between are stepped in fixed point, straight from the surface to
//! the frame. Tiles are fixed to the screen, so a pixel still depends only on its face and its place.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, u16x32, u32x16};

use super::fetch::{Footprint, Lookup, Reader, Sheet};
use super::fog::Fog;
use super::lanes::{ROUNDER, TILE, counting, low_halves, prefetch, store_masked};
use super::paint::Paint;
use super::plan::{Plan, TILES_AHEAD};
use super::planes::{self, Quad};

/// Places count from the footprint's corner, in 16 bits with a sign and this many after the point.
const FRACTION_BITS: u32 = 10;
const ONE: f32 = (1 << FRACTION_BITS) as f32;
/// Rows are stepped this many at a time, and share their fog.
pub(super) const ROWS_AT_ONCE: usize = 4;

/// One face in one band.
pub(super) struct Wall<'a, S: Simd> {
    sheet: Sheet<'a>,
    fog: Option<Fog>,
    /// Of the nearness, and of the places across and down in fixed point: the change to the next pixel on a row.
    across: [f32; 3],
    /// Their values at the first 16 pixels of the band's top row, and of the row below its last.
    ends: [[f32x16<S>; 3]; 2],
}

impl<'a, S: Simd> Wall<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, paint: &Paint, sheet: Sheet<'a>, fog: Option<Fog>, band: usize) -> Self {
        let gradients = [paint.nearness, paint.place[0].times(ONE), paint.place[1].times(ONE)];
        let mut ends = [[f32x16::splat(simd, 0.0); 3]; 2];
        for (end, band) in ends.iter_mut().zip(band..) {
            for (values, gradient) in end.iter_mut().zip(gradients) {
                *values = gradient.along(counting(simd, 0.0)) + gradient.down * (band * TILE) as f32;
            }
        }
        Self { sheet, fog, across: gradients.map(|gradient| gradient.across), ends }
    }

    /// Shades the pixels in `mask` of the tile at `column`, whose plan must be steppable.
    #[inline(always)]
    pub(super) fn shade(&self, simd: S, column: usize, plan: &Plan, mask: &[u16; TILE], target: Target) {
        let Plan { corner, reach, .. } = *plan;
        let left = f32x16::splat(simd, (column * TILE) as f32);
        let shifts = [left * self.across[0], left * self.across[1], left * self.across[2]];
        let (mut places, mut clarity) = ([u16x32::splat(simd, 0); 2], [u16x32::splat(simd, 0); 2]);
        for (index, end) in self.ends.iter().enumerate() {
            let distance = f32x16::splat(simd, 1.0) / (shifts[0] + end[0]);
            let (across, down) = ((shifts[1] + end[1]) * distance, (shifts[2] + end[2]) * distance);
            places[index] = low_halves(across + (ROUNDER + ONE / 2.0), down + (ROUNDER + ONE / 2.0)).bitcast();
            if let Some(fog) = self.fog {
                let fixed = fog.clarity(distance) * 64.0 + ROUNDER;
                clarity[index] = low_halves(fixed, fixed).bitcast();
            }
        }
        let corner_place = u32x16::splat(simd, corner).bitcast::<u16x32<S>>() << FRACTION_BITS;
        let rows = Rows {
            top: places[0] - corner_place,
            step: divided(places[1] - places[0], TILE),
            last: u32x16::splat(simd, reach).bitcast(),
            fog: self.fog.map(|fog| (fog.colour, clarity)),
            mask,
            target,
        };
        Footprint::new(self.sheet, corner, reach).lend(simd, rows);
    }
}

/// Signed numbers over a power of two, to the nearest.
#[inline(always)]
fn divided<S: Simd>(numbers: u16x32<S>, by: usize) -> u16x32<S> {
    ((numbers + (by / 2) as u16).bitcast::<i16x32<S>>() >> by.ilog2()).bitcast()
}

/// Where a tile's pixels go.
pub(super) struct Target<'a> {
    /// From the tile's top left pixel on. A wall needs a whole number of `ROWS_AT_ONCE`.
    pub(super) pixels: &'a mut [u32],
    /// Small, so that the compiler can see that no sum of rows overflows.
    pub(super) pitch: u16,
    pub(super) rows: Range<usize>,
}

struct Rows<'a, S: Simd> {
    top: u16x32<S>,
    step: u16x32<S>,
    last: i16x32<S>,
    /// Its colour, and its clarity at the top and at the bottom with six bits after the point.
    fog: Option<(u32, [u16x32<S>; 2])>,
    mask: &'a [u16; TILE],
    target: Target<'a>,
}

impl<S: Simd> Rows<'_, S> {
    #[inline(always)]
    fn groups(&self) -> Range<usize> {
        self.target.rows.start / ROWS_AT_ONCE..self.target.rows.end.div_ceil(ROWS_AT_ONCE)
    }

    /// The whole places of the row that `places` is at, which moves on to the next.
    #[inline(always)]
    fn next(&self, places: &mut u16x32<S>) -> u32x16<S> {
        let whole = (places.bitcast::<i16x32<S>>() >> FRACTION_BITS).max(0).min(self.last);
        *places += self.step;
        whole.bitcast()
    }

    /// Fogs the texels of one group of rows, and stores them.
    #[inline(always)]
    fn finish(&mut self, group: usize, mut colours: Quad<S>) {
        let (simd, pitch) = (self.top.simd, usize::from(self.target.pitch));
        if let Some((fog, [top, bottom])) = self.fog {
            let half_groups = divided(bottom - top, 2 * TILE / ROWS_AT_ONCE);
            let clarity = (top + half_groups * (2 * group + 1) as u16 + 32) >> 6;
            let (fog, murk) = (u32x16::splat(simd, fog).bitcast::<u16x32<S>>(), u16x32::splat(simd, 256) - clarity);
            let (even_fog, odd_fog) = ((fog & 255) * murk, (fog >> 8) * murk);
            for colours in &mut colours {
                let halves: u16x32<S> = colours.bitcast();
                let (even, odd) = ((halves & 255) * clarity + even_fog, (halves >> 8) * clarity + odd_fog);
                *colours = ((even >> 8) | (odd & 0xff00)).bitcast();
            }
        }
        // The remainder changes nothing, but spares the loop its bounds checks.
        let group = group % (TILE / ROWS_AT_ONCE);
        let (first, masks) = (group * ROWS_AT_ONCE, self.mask.as_chunks::<ROWS_AT_ONCE>().0[group]);
        let pixels = &mut self.target.pixels[first * pitch..][..(ROWS_AT_ONCE - 1) * pitch + TILE];
        for (row, (colours, mask)) in colours.into_iter().zip(masks).enumerate() {
            prefetch(pixels, row * pitch + TILES_AHEAD * TILE);
            store_masked(colours, mask, &mut pixels[row * pitch..]);
        }
    }
}

impl<S: Simd> Reader<S> for Rows<'_, S> {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.groups().len() * ROWS_AT_ONCE
    }

    #[inline(always)]
    fn read(mut self, lookup: impl Lookup<S>) {
        let mut places = self.top + self.step * (self.groups().start * ROWS_AT_ONCE) as u16;
        for group in self.groups() {
            let mut colours = [u32x16::splat(places.simd, 0); ROWS_AT_ONCE];
            for colours in &mut colours {
                *colours = lookup.at(self.next(&mut places));
            }
            self.finish(group, colours);
        }
    }

    #[inline(always)]
    fn read_planes(mut self, footprint: &Footprint) {
        let (mut places, mut quads) = (self.top, [[u32x16::splat(self.top.simd, 0); ROWS_AT_ONCE]; 4]);
        for row in quads.as_flattened_mut() {
            *row = self.next(&mut places);
        }
        // An opaque surface has no alpha.
        planes::pick::<S, 3>(places.simd, footprint, &mut quads);
        for group in self.groups() {
            self.finish(group, quads[group]);
        }
    }
}
