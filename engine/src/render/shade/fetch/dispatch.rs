//! Picks the fastest texel fetch for a footprint: registers, byte planes, or a gather from memory.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32, u32x4, u32x16};

use super::byte_planes::{self, RowQuad, fetch_byte_planes};
use super::footprint::{Footprint, Lookup, pitch_weights, texel_offsets};
#[cfg(target_arch = "x86_64")]
use super::registers;
use crate::render::simd::{TILE, Tile, gather, vectorized};
use crate::render::world::TextureView;

/// A loop that is compiled once for each kind of [`Lookup`].
pub(crate) trait Reader<S: Simd> {
    /// How many rows of pixels the loop reads.
    fn rows(&self) -> usize;
    fn read(self, lookup: impl Lookup<S>);
    /// Runs the loop with the byte-plane fetch in place of a [`Lookup`].
    fn read_byte_planes(self, footprint: &Footprint);
}

impl Footprint<'_> {
    /// Runs `reader` with the fastest lookup that can hold the footprint.
    #[inline(always)]
    pub(crate) fn read_with<S: Simd>(self, simd: S, reader: impl Reader<S>) {
        // The conditions are constant, so each instruction set compiles only its own paths.
        #[cfg(target_arch = "x86_64")]
        if const { S::u32s::LEN == TILE } {
            match registers::avx512_count(&self) {
                0..=2 => return reader.read(registers::Avx512Registers::<S, 2>::load(simd, &self)),
                3..=4 => return reader.read(registers::Avx512Registers::<S, 4>::load(simd, &self)),
                5..=8 => return reader.read(registers::Avx512Registers::<S, 8>::load(simd, &self)),
                _ => {}
            }
        } else if const { S::u32s::LEN == TILE / 2 } {
            match registers::avx2_count(&self) {
                0..=2 => return reader.read(registers::Avx2Registers::<S, 2>::load(simd, &self)),
                3..=4 => return reader.read(registers::Avx2Registers::<S, 4>::load(simd, &self)),
                _ => {}
            }
        }
        if const { S::u32s::LEN == TILE } && byte_planes::is_worthwhile(&self, reader.rows()) {
            return reader.read_byte_planes(&self);
        }
        reader.read(Gathered { texels: self.texels, weights: pitch_weights(simd, self.pitch.into()) });
    }
}

/// The general lookup: a gather from memory.
struct Gathered<'a, S: Simd> {
    texels: &'a [u32],
    weights: i16x32<S>,
}

impl<S: Simd> Lookup<S> for Gathered<'_, S> {
    #[inline(always)]
    fn at(&self, coords: u32x16<S>) -> u32x16<S> {
        gather(self.texels, texel_offsets(coords, self.weights))
    }
}

/// Replaces each packed coordinate in `rows` of `tile` with the texel there.
#[inline(never)]
pub(crate) fn fetch_texels<S: Simd>(simd: S, texture: TextureView, rows: Range<usize>, tile: &mut Tile<u32>) {
    vectorized!(simd, {
        let mut low = u16x32::splat(simd, u16::MAX);
        let mut high = u16x32::splat(simd, 0);
        for row in &tile.0[rows.clone()] {
            let coords: u16x32<S> = u32x16::load_array(simd, *row).bitcast();
            low = low.min(coords);
            high = high.max(coords);
        }
        let corner = min_halves(low);
        Footprint::new(texture, corner, !min_halves(!high) - corner)
            .read_with(simd, InPlace { simd, tile, rows, corner });
    });
}

/// Reads a tile of packed coordinates, and overwrites them with their texels.
struct InPlace<'a, S> {
    simd: S,
    tile: &'a mut Tile<u32>,
    rows: Range<usize>,
    corner: u32,
}

impl<S: Simd> Reader<S> for InPlace<'_, S> {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    fn read(self, lookup: impl Lookup<S>) {
        for row in &mut self.tile.0[self.rows] {
            *row = lookup.at(u32x16::load_array(self.simd, *row) - self.corner).to_array();
        }
    }

    #[inline(always)]
    fn read_byte_planes(self, footprint: &Footprint) {
        let mut quads: [RowQuad<S>; 4] = [[u32x16::splat(self.simd, 0); 4]; 4];
        for (coords, row) in quads.as_flattened_mut().iter_mut().zip(&self.tile.0) {
            *coords = u32x16::load_array(self.simd, *row) - self.corner;
        }
        fetch_byte_planes::<S, 4>(self.simd, footprint, &mut quads);
        for (texels, row) in quads.as_flattened().iter().zip(&mut self.tile.0) {
            *row = texels.to_array();
        }
    }
}

/// The least low half and the least high half of sixteen pairs.
#[inline(always)]
fn min_halves<S: Simd>(pairs: u16x32<S>) -> u32 {
    let (first, second) = pairs.split();
    let (first, second) = first.min(second).split();
    let pairs = first.min(second);
    let pairs = pairs.min(pairs.slide::<4>(pairs));
    pairs.min(pairs.slide::<2>(pairs)).bitcast::<u32x4<S>>()[0]
}
