//! Reads the texels of a tile. It is the costliest step of a frame, and has ways for particular CPUs;
//! every way gives the same texels. A place is a column in the low half of a lane, and a row in the high half.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32, u32x4, u32x16};

use super::lanes::{TILE, Tile, vectorized};
use super::planes::{self, Quad};
#[cfg(target_arch = "x86_64")]
use super::registers;

/// Rows of texels. Sides and pitch are below 2^15.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    /// Never empty. It may go on past the last row.
    pub(super) texels: &'a [u32],
    pub(super) pitch: usize,
    pub(super) size: [u32; 2],
}

/// A way to look up the texels of a [`Footprint`], by places that count from its corner.
pub(super) trait Lookup<S: Simd> {
    fn at(&self, places: u32x16<S>) -> u32x16<S>;
}

/// A loop that is compiled once for each kind of [`Lookup`].
pub(super) trait Reader<S: Simd> {
    /// How many rows of pixels it reads.
    fn rows(&self) -> usize;
    fn read(self, lookup: impl Lookup<S>);
    /// Reads by [`planes::pick`].
    fn read_planes(self, footprint: &Footprint);
}

/// The part of a sheet that a tile shows.
#[derive(Clone, Copy)]
pub(super) struct Footprint<'a> {
    /// From its top left corner on.
    pub(super) texels: &'a [u32],
    /// Small, so that the compiler can see that no sum of rows overflows.
    pub(super) pitch: u16,
    /// Its last column and row.
    pub(super) reach: [usize; 2],
}

impl<'a> Footprint<'a> {
    /// The texels from the place `corner` to `reach` beyond it.
    #[inline(always)]
    pub(super) fn new(sheet: Sheet<'a>, corner: u32, reach: u32) -> Self {
        let texels = &sheet.texels[(corner >> 16) as usize * sheet.pitch + (corner & 0xffff) as usize..];
        Self { texels, pitch: sheet.pitch as u16, reach: [(reach & 0xffff) as usize, (reach >> 16) as usize] }
    }

    /// Runs `reader` with the fastest lookup that will do.
    #[inline(always)]
    pub(super) fn lend<S: Simd>(self, simd: S, reader: impl Reader<S>) {
        // Constant tests, so that each instruction set compiles only its own ways.
        #[cfg(target_arch = "x86_64")]
        if const { S::u32s::LEN == TILE } {
            match registers::needed(&self) {
                0..=2 => return reader.read(registers::Held::<S, 2>::load(simd, &self)),
                3..=4 => return reader.read(registers::Held::<S, 4>::load(simd, &self)),
                5..=8 => return reader.read(registers::Held::<S, 8>::load(simd, &self)),
                _ => {}
            }
        } else if const { S::u32s::LEN == TILE / 2 } {
            match registers::narrow_needed(&self) {
                0..=2 => return reader.read(registers::NarrowHeld::<S, 2>::load(simd, &self)),
                3..=4 => return reader.read(registers::NarrowHeld::<S, 4>::load(simd, &self)),
                _ => {}
            }
        }
        if const { S::u32s::LEN == TILE } && planes::suits(&self, reader.rows()) {
            return reader.read_planes(&self);
        }
        reader.read(Gathered { texels: self.texels, weights: weights(simd, self.pitch.into()) });
    }
}

struct Gathered<'a, S: Simd> {
    texels: &'a [u32],
    weights: i16x32<S>,
}

impl<S: Simd> Lookup<S> for Gathered<'_, S> {
    #[inline(always)]
    fn at(&self, places: u32x16<S>) -> u32x16<S> {
        gather(self.texels, offsets(places, self.weights))
    }
}

#[inline(always)]
pub(super) fn weights<S: Simd>(simd: S, pitch: usize) -> i16x32<S> {
    u32x16::splat(simd, (pitch as u32) << 16 | 1).bitcast()
}

/// The column plus the row times the pitch.
#[inline(always)]
pub(super) fn offsets<S: Simd>(places: u32x16<S>, weights: i16x32<S>) -> u32x16<S> {
    places.bitcast::<i16x32<S>>().pairwise_dot_product(weights).bitcast()
}

/// Replaces each place in `rows` of `tile` with the texel there.
#[inline(never)]
pub(super) fn fetch<S: Simd>(simd: S, sheet: Sheet, rows: Range<usize>, tile: &mut Tile<u32>) {
    vectorized!(simd, {
        let (mut low, mut high) = (u16x32::splat(simd, u16::MAX), u16x32::splat(simd, 0));
        for row in &tile.0[rows.clone()] {
            let places: u16x32<S> = u32x16::load_array(simd, *row).bitcast();
            (low, high) = (low.min(places), high.max(places));
        }
        let corner = least_halves(low);
        Footprint::new(sheet, corner, !least_halves(!high) - corner).lend(simd, InPlace { simd, tile, rows, corner });
    });
}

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
    fn read_planes(self, footprint: &Footprint) {
        let mut quads: [Quad<S>; 4] = [[u32x16::splat(self.simd, 0); 4]; 4];
        for (places, row) in quads.as_flattened_mut().iter_mut().zip(&self.tile.0) {
            *places = u32x16::load_array(self.simd, *row) - self.corner;
        }
        planes::pick::<S, 4>(self.simd, footprint, &mut quads);
        for (texels, row) in quads.as_flattened().iter().zip(&mut self.tile.0) {
            *row = texels.to_array();
        }
    }
}

/// The least low half and the least high half of sixteen pairs.
#[inline(always)]
fn least_halves<S: Simd>(pairs: u16x32<S>) -> u32 {
    let (first, second) = pairs.split();
    let (first, second) = first.min(second).split();
    let pairs = first.min(second);
    let pairs = pairs.min(pairs.slide::<4>(pairs));
    pairs.min(pairs.slide::<2>(pairs)).bitcast::<u32x4<S>>()[0]
}

/// The entries of `table` at `indices`. An index past the end gives the last.
#[inline(always)]
pub(super) fn gather<S: Simd>(table: &[u32], indices: u32x16<S>) -> u32x16<S> {
    let last = table.len().min(i32::MAX as usize).checked_sub(1).expect("tables are never empty");
    let (simd, indices) = (indices.simd, indices.min(last as u32).to_array());
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let indices = u32x16::load_array(avx512, indices).into();
        // SAFETY: the token proves that the CPU has the instruction, and every index is in `table`.
        let found = unsafe { std::arch::x86_64::_mm512_i32gather_epi32::<4>(indices, table.as_ptr().cast()) };
        return u32x16::load_array(simd, u32x16::simd_from(avx512, found).to_array());
    }
    let mut found = [0; TILE];
    for (found, index) in found.iter_mut().zip(indices) {
        // SAFETY: every index is at most `last`, which is in `table`.
        *found = unsafe { *table.get_unchecked(index as usize) };
    }
    u32x16::load_array(simd, found)
}
