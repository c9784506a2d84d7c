//! Affine texture stepping: the fast path for an opaque cached surface, which is most of any frame.
//!
//! A tile's top and bottom are perspective-correct, and the rows between are stepped in fixed point, straight from the
//! surface to the frame. Tiles are fixed to the screen, so a pixel still depends only on its face and its position.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, u16x32, u32x16};

use super::fetch::{Footprint, Lookup, Reader, RowQuad, fetch_byte_planes};
use super::tile_setup::{TILES_AHEAD, TileSetup};
use crate::render::raster::Shader;
use crate::render::simd::{ROUNDING_BIAS, TILE, pack_low_halves, prefetch, ramp, store_masked};
use crate::render::world::{DepthFog, TextureView};

/// Coordinates are relative to the footprint's corner, in signed 16-bit fixed point with this many fraction bits.
const FRACTION_BITS: u32 = 10;
const ONE: f32 = (1 << FRACTION_BITS) as f32;
/// Rows are stepped this many at a time, and share their fog.
pub(super) const ROWS_AT_ONCE: usize = 4;

/// The stepping state of one face in one band.
pub(super) struct AffineStepper<'a, S: Simd> {
    texture: TextureView<'a>,
    fog: Option<DepthFog>,
    /// The change from one pixel to the next on a row, of 1/z and of u/z and v/z in fixed point.
    dx: [f32; 3],
    /// The same three values at the first 16 pixels of the band's top row, and of the next band's.
    ends: [[f32x16<S>; 3]; 2],
}

impl<'a, S: Simd> AffineStepper<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, shader: &Shader, texture: TextureView<'a>, fog: Option<DepthFog>, band: usize) -> Self {
        let gradients = [shader.inv_depth, shader.uv[0].scaled(ONE), shader.uv[1].scaled(ONE)];
        let mut ends = [[f32x16::splat(simd, 0.0); 3]; 2];
        for (end, band) in ends.iter_mut().zip(band..) {
            for (values, gradient) in end.iter_mut().zip(gradients) {
                *values = gradient.on_top_row(ramp(simd, 0.0)) + gradient.dy * (band * TILE) as f32;
            }
        }
        Self { texture, fog, dx: gradients.map(|gradient| gradient.dx), ends }
    }

    /// Shades the pixels in `mask` of the tile at `column`. `setup.is_affine` must be true.
    #[inline(always)]
    pub(super) fn shade(&self, simd: S, column: usize, setup: &TileSetup, mask: &[u16; TILE], target: TileTarget) {
        let TileSetup { corner, last, .. } = *setup;
        let left = f32x16::splat(simd, (column * TILE) as f32);
        let shifts = [left * self.dx[0], left * self.dx[1], left * self.dx[2]];
        let mut coords = [u16x32::splat(simd, 0); 2];
        let mut transmittance = [u16x32::splat(simd, 0); 2];
        for (index, end) in self.ends.iter().enumerate() {
            let depth = f32x16::splat(simd, 1.0) / (shifts[0] + end[0]);
            let u = (shifts[1] + end[1]) * depth;
            let v = (shifts[2] + end[2]) * depth;
            coords[index] = pack_low_halves(u + (ROUNDING_BIAS + ONE / 2.0), v + (ROUNDING_BIAS + ONE / 2.0)).bitcast();
            if let Some(fog) = self.fog {
                let fixed = fog.transmittance(depth) * 64.0 + ROUNDING_BIAS;
                transmittance[index] = pack_low_halves(fixed, fixed).bitcast();
            }
        }
        let fixed_corner = u32x16::splat(simd, corner).bitcast::<u16x32<S>>() << FRACTION_BITS;
        let rows = SteppedRows {
            top: coords[0] - fixed_corner,
            step: divided(coords[1] - coords[0], TILE),
            last: u32x16::splat(simd, last).bitcast(),
            fog: self.fog.map(|fog| (fog.colour, transmittance)),
            mask,
            target,
        };
        Footprint::new(self.texture, corner, last).read_with(simd, rows);
    }
}

/// Divides signed numbers by a power of two, rounding to the nearest.
#[inline(always)]
fn divided<S: Simd>(numbers: u16x32<S>, by: usize) -> u16x32<S> {
    ((numbers + (by / 2) as u16).bitcast::<i16x32<S>>() >> by.ilog2()).bitcast()
}

/// Where a tile's pixels go.
pub(super) struct TileTarget<'a> {
    /// The frame from the tile's top left pixel on. The number of rows must be a multiple of `ROWS_AT_ONCE`.
    pub(super) pixels: &'a mut [u32],
    /// A `u16`, so that the compiler can see that no row offset overflows.
    pub(super) pitch: u16,
    pub(super) rows: Range<usize>,
}

struct SteppedRows<'a, S: Simd> {
    top: u16x32<S>,
    step: u16x32<S>,
    last: i16x32<S>,
    /// The fog's colour, and its transmittance at the tile's top and bottom with six fraction bits.
    fog: Option<(u32, [u16x32<S>; 2])>,
    mask: &'a [u16; TILE],
    target: TileTarget<'a>,
}

impl<S: Simd> SteppedRows<'_, S> {
    #[inline(always)]
    fn groups(&self) -> Range<usize> {
        self.target.rows.start / ROWS_AT_ONCE..self.target.rows.end.div_ceil(ROWS_AT_ONCE)
    }

    /// Returns the packed coordinates of the current row, and steps `coords` to the next row.
    #[inline(always)]
    fn next(&self, coords: &mut u16x32<S>) -> u32x16<S> {
        let whole = (coords.bitcast::<i16x32<S>>() >> FRACTION_BITS).max(0).min(self.last);
        *coords += self.step;
        whole.bitcast()
    }

    /// Fogs the texels of one group of rows, and stores them.
    #[inline(always)]
    fn fog_and_store(&mut self, group: usize, mut colours: RowQuad<S>) {
        let simd = self.top.simd;
        let pitch = usize::from(self.target.pitch);
        if let Some((fog, [top, bottom])) = self.fog {
            let half_groups = divided(bottom - top, 2 * TILE / ROWS_AT_ONCE);
            let transmittance = (top + half_groups * (2 * group + 1) as u16 + 32) >> 6;
            let fog = u32x16::splat(simd, fog).bitcast::<u16x32<S>>();
            let opacity = u16x32::splat(simd, 256) - transmittance;
            let even_fog = (fog & 255) * opacity;
            let odd_fog = (fog >> 8) * opacity;
            for colours in &mut colours {
                let halves: u16x32<S> = colours.bitcast();
                let even = (halves & 255) * transmittance + even_fog;
                let odd = (halves >> 8) * transmittance + odd_fog;
                *colours = ((even >> 8) | (odd & 0xff00)).bitcast();
            }
        }
        // The remainder changes nothing, but spares the loop its bounds checks.
        let group = group % (TILE / ROWS_AT_ONCE);
        let first = group * ROWS_AT_ONCE;
        let masks = self.mask.as_chunks::<ROWS_AT_ONCE>().0[group];
        let pixels = &mut self.target.pixels[first * pitch..][..(ROWS_AT_ONCE - 1) * pitch + TILE];
        for (row, (colours, mask)) in colours.into_iter().zip(masks).enumerate() {
            prefetch(pixels, row * pitch + TILES_AHEAD * TILE);
            store_masked(colours, mask, &mut pixels[row * pitch..]);
        }
    }
}

impl<S: Simd> Reader<S> for SteppedRows<'_, S> {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.groups().len() * ROWS_AT_ONCE
    }

    #[inline(always)]
    fn read(mut self, lookup: impl Lookup<S>) {
        let mut coords = self.top + self.step * (self.groups().start * ROWS_AT_ONCE) as u16;
        for group in self.groups() {
            let mut colours = [u32x16::splat(coords.simd, 0); ROWS_AT_ONCE];
            for colours in &mut colours {
                *colours = lookup.at(self.next(&mut coords));
            }
            self.fog_and_store(group, colours);
        }
    }

    #[inline(always)]
    fn read_byte_planes(mut self, footprint: &Footprint) {
        let mut coords = self.top;
        let mut quads = [[u32x16::splat(self.top.simd, 0); ROWS_AT_ONCE]; 4];
        for row in quads.as_flattened_mut() {
            *row = self.next(&mut coords);
        }
        // An opaque surface has no alpha.
        fetch_byte_planes::<S, 3>(coords.simd, footprint, &mut quads);
        for group in self.groups() {
            self.fog_and_store(group, quads[group]);
        }
    }
}
