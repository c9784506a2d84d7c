//! The depth buffer (z-buffer), which holds the bits of 1/z, and nothing negative. Only tiles in which something is depth-tested have one.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use crate::render::raster::Gradient;
use crate::render::simd::{TILE, Tile, lane_mask, merge, ramp, to_bits, vectorized};

/// A polygon's 1/z over one tile.
#[derive(Clone, Copy)]
pub(super) struct TileDepth<S: Simd> {
    top_row: f32x16<S>,
    dy: f32,
}

impl<S: Simd> TileDepth<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, inv_depth: Gradient, column: usize, band: usize) -> Self {
        let top_row = inv_depth.on_row(ramp(simd, f32::from((column * TILE) as u16)), f32::from((band * TILE) as u16));
        Self { top_row, dy: inv_depth.dy }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> f32x16<S> {
        self.top_row + self.dy * f32::from(row as u8)
    }

    /// Stores every pixel's depth.
    #[inline(always)]
    pub(super) fn fill(&self, buffer: &mut Tile<u32>) {
        for (row, depths) in buffer.0.iter_mut().enumerate() {
            *depths = self.row(row).max(0.0).bitcast::<u32x16<S>>().to_array();
        }
    }

    /// Stores the depths of the pixels in `mask`.
    #[inline(never)]
    pub(super) fn write(&self, mask: &[u16; TILE], rows: Range<usize>, buffer: &mut Tile<u32>) {
        let simd = self.top_row.simd;
        vectorized!(simd, {
            let steps = (ramp(simd, 0.0) * self.dy).to_array();
            for row in rows.map(|row| row % TILE) {
                let old = u32x16::load_array(simd, buffer.0[row]);
                buffer.0[row] =
                    merge(lane_mask(simd, mask[row]), (self.top_row + steps[row]).max(0.0).bitcast(), old).to_array();
            }
        })
    }

    /// The pixels of each row that are nearer than those in `buffer`.
    #[inline(always)]
    pub(super) fn test(&self, buffer: &Tile<u32>) -> [u16; TILE] {
        let mut nearer = [0; TILE];
        for (row, nearer) in nearer.iter_mut().enumerate() {
            let old: f32x16<S> = u32x16::load_array(self.top_row.simd, buffer.0[row]).bitcast();
            *nearer = to_bits(old.simd, self.row(row).simd_gt(old));
        }
        nearer
    }
}
