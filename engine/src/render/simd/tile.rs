//! Tiles and blocks of pixels in memory.

use fearless_simd::prelude::*;
use fearless_simd::{u32x4, u32x16};

/// The side of a tile in pixels, and the lanes of a vector.
pub(crate) const TILE: usize = 16;

/// The index of each row of a tile.
pub(crate) const ROWS: [u16; TILE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// A value for each pixel of a tile.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Tile<T>(pub(crate) [[T; TILE]; TILE]);

impl Tile<u32> {
    /// The values of `tiles`, one tile after another.
    #[inline(always)]
    pub(crate) fn flatten(tiles: &mut [Self]) -> &mut [u32] {
        // SAFETY: a tile is nothing but its values, with no padding, as their size is a multiple of its alignment.
        unsafe { std::slice::from_raw_parts_mut(tiles.as_mut_ptr().cast(), tiles.len() * TILE * TILE) }
    }

    #[inline(always)]
    pub(crate) fn rows(&mut self) -> TileRows<'_> {
        TileRows::new(self.0.as_flattened_mut(), TILE as u16)
    }
}

/// The pixels of one tile, in a frame or in a [`Tile`].
pub(crate) struct TileRows<'a> {
    /// From the tile's first pixel to its last.
    pixels: &'a mut [u32],
    pitch: u16,
}

impl<'a> TileRows<'a> {
    /// The tile at the start of `pixels`, whose rows are `pitch` apart.
    #[inline(always)]
    pub(crate) fn new(pixels: &'a mut [u32], pitch: u16) -> Self {
        Self { pixels: &mut pixels[..(TILE - 1) * usize::from(pitch) + TILE], pitch }
    }

    /// A copy that the compiler can keep in registers.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> TileRows<'_> {
        TileRows { pixels: self.pixels, pitch: self.pitch }
    }

    /// Fills each of `pairs` of rows in turn.
    #[inline(always)]
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn for_each_pair(&mut self, pairs: std::ops::Range<usize>, mut next: impl FnMut() -> [[u32; TILE]; 2]) {
        let pitch = usize::from(self.pitch);
        let mut row = self.pixels.as_mut_ptr().wrapping_add(2 * pairs.start * pitch);
        for _ in pairs.start..pairs.end.min(TILE / 2) {
            for &pixels in &next() {
                // SAFETY: `new` has checked that the last row ends within `pixels`.
                unsafe { row.cast::<[u32; TILE]>().write(pixels) };
                row = row.wrapping_add(pitch);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn row(&mut self, row: usize) -> &mut [u32; TILE] {
        // SAFETY: `new` has checked that the last row ends within `pixels`.
        unsafe { &mut *self.pixels.as_mut_ptr().add(row % TILE * usize::from(self.pitch)).cast() }
    }
}

/// The side of a block in pixels. A block is one vector, row by row.
pub(crate) const BLOCK: usize = 4;

/// Loads the block at the start of `rows`, which are `pitch` apart.
#[inline(always)]
pub(crate) fn load_block<S: Simd>(simd: S, rows: &[u32], pitch: u16) -> u32x16<S> {
    let pitch = usize::from(pitch);
    let rows = &rows[..3 * pitch + BLOCK];
    let upper = u32x4::from_slice(simd, &rows[..BLOCK]).combine(u32x4::from_slice(simd, &rows[pitch..][..BLOCK]));
    let third = u32x4::from_slice(simd, &rows[2 * pitch..][..BLOCK]);
    upper.combine(third.combine(u32x4::from_slice(simd, &rows[3 * pitch..][..BLOCK])))
}

/// Undoes [`load_block`].
#[inline(always)]
pub(crate) fn store_block<S: Simd>(block: u32x16<S>, rows: &mut [u32], pitch: u16) {
    let pitch = usize::from(pitch);
    let rows = &mut rows[..3 * pitch + BLOCK];
    let (upper, lower) = block.split();
    upper.split().0.store_slice(&mut rows[..BLOCK]);
    upper.split().1.store_slice(&mut rows[pitch..][..BLOCK]);
    lower.split().0.store_slice(&mut rows[2 * pitch..][..BLOCK]);
    lower.split().1.store_slice(&mut rows[3 * pitch..][..BLOCK]);
}
