//! The texture coordinates of a tile whose rows are stepped in fixed point.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, u16x32, u32x16};

use super::palette::PaletteLayout;
use crate::render::simd::{TILE, pairs};
use crate::render::world::TextureView;

/// Coordinates are relative to the footprint's corner, in signed 16-bit fixed point with this many fraction bits.
pub(crate) const FRACTION_BITS: u32 = 10;

/// The u and v of each pixel of a tile's first row, and their change from one row to the next.
#[derive(Clone, Copy)]
pub(crate) struct Steps<S: Simd> {
    pub(crate) top: u16x32<S>,
    pub(crate) step: u16x32<S>,
    /// The footprint's first texel, and its last relative to that, as packed coordinates.
    pub(crate) corner: u32,
    pub(crate) last: u32,
}

/// [`Steps`] in memory. Several tiles are prepared before any is fetched, so that their divisions and their cache
/// misses overlap.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct SteppedTile {
    top: [u16; 2 * TILE],
    step: [u16; 2 * TILE],
    pub(super) palette: PaletteLayout,
    pub(super) corner: u32,
    pub(super) last: u32,
    /// A mask on packed coordinates.
    pub(super) wrap: u32,
}

impl SteppedTile {
    #[inline(always)]
    pub(crate) fn prepare<S: Simd>(&mut self, steps: Steps<S>, texture: TextureView, is_repeating: bool) {
        let Steps { top, step, corner, last } = steps;
        self.top = top.to_array();
        self.step = step.to_array();
        self.corner = corner;
        self.last = last;
        self.wrap = if is_repeating { texture.last_texel() } else { u32::MAX };
        self.palette.update(top.simd, texture, self.wrap, corner, last);
    }

    /// The fixed-point coordinates of a row.
    #[inline(always)]
    pub(super) fn row<S: Simd>(&self, simd: S, row: usize) -> u16x32<S> {
        u16x32::load_array(simd, self.top) + self.step(simd) * row as u16
    }

    #[inline(always)]
    pub(super) fn step<S: Simd>(&self, simd: S) -> u16x32<S> {
        u16x32::load_array(simd, self.step)
    }

    /// Returns the packed coordinates of the row at `coords`, within the footprint, and steps to the next row.
    #[inline(always)]
    pub(super) fn next<S: Simd>(&self, coords: &mut u16x32<S>) -> u32x16<S> {
        let last: i16x32<S> = pairs(coords.simd, self.last).bitcast();
        let whole = (coords.bitcast::<i16x32<S>>() >> FRACTION_BITS).max(0).min(last);
        *coords += self.step(coords.simd);
        whole.bitcast()
    }
}
