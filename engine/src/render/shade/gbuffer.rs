//! The G-buffer of deferred model shading.

use std::ops::Range;

use crate::render::simd::TILE;

/// The interpolated values of one skin's triangles in one band, which are yet to be shaded.
#[derive(Default)]
pub(super) struct GBuffer {
    /// The tiles from the column `first` on. Each model starts at index 0, so the next finds them in the CPU's cache.
    pub(super) tiles: Vec<GBufferTile>,
    pub(super) first: usize,
    /// The tiles that were written.
    pub(super) used: Option<Range<usize>>,
}

#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct GBufferTile {
    /// For each row: u, v, and the red, green and blue light, each divided by z.
    pub(super) rows: [[[f32; TILE]; 5]; TILE],
    pub(super) mask: [u16; TILE],
}

impl GBuffer {
    /// Sizes the buffer for a model that lies within `columns`.
    pub(super) fn begin(&mut self, columns: Range<usize>) {
        self.first = columns.start;
        self.tiles.resize(self.tiles.len().max(columns.len()), GBufferTile::default());
    }
}
