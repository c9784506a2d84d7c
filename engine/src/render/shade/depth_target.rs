//! The depth buffer that a band's models are rasterised into, and occlusion tests against it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::shading_context::ShadingContext;
use crate::render::simd::{BLOCK, TILE, Tile, to_bits};
use crate::render::visibility::Rect;

/// Where a band's models are rasterised.
pub(super) struct DepthTarget<'a> {
    pub(super) shading: &'a ShadingContext<'a>,
    pub(super) band: usize,
    pub(super) inv_depth: &'a mut [Tile<u32>],
}

impl DepthTarget<'_> {
    /// Whether all of `rect` that is in the band has been drawn to at `max_inv_depth` or nearer.
    #[inline(always)]
    pub(super) fn hides<S: Simd>(&self, simd: S, rect: Rect, max_inv_depth: f32) -> bool {
        let rows = self.rows_of(rect);
        for column in rect.columns() {
            let mut furthest = i32x16::splat(simd, i32::MAX);
            for &row in &self.inv_depth[column].0[rows.clone()] {
                furthest = furthest.min(u32x16::load_array(simd, row).bitcast::<i32x16<S>>());
            }
            if behind(furthest, max_inv_depth) & rect.column_mask(column) != 0 {
                return false;
            }
        }
        true
    }

    /// As [`hides`](Self::hides), with no branch. It is false unless `rect` has at most four rows, in one tile.
    #[inline(always)]
    pub(super) fn hides_small<S: Simd>(&self, simd: S, rect: Rect, max_inv_depth: f32) -> bool {
        let rows = self.rows_of(rect);
        let column = rect.columns().start;
        let depths = &self.inv_depth[column].0;
        let mut furthest = i32x16::splat(simd, i32::MAX);
        for step in 0..BLOCK {
            let row = (rows.start + step).min(rows.end - 1) % TILE;
            furthest = furthest.min(u32x16::load_array(simd, depths[row]).bitcast::<i32x16<S>>());
        }
        let is_small = (rows.end - rows.start <= BLOCK) & (rect.columns().end == column + 1);
        is_small & (behind(furthest, max_inv_depth) & rect.column_mask(column) == 0)
    }

    #[inline(always)]
    fn rows_of(&self, rect: Rect) -> Range<usize> {
        let top = self.band * TILE;
        usize::from(rect.top).saturating_sub(top)..(usize::from(rect.bottom) - top).min(TILE)
    }
}

/// A bit for each of the depths that is further away than `inv_depth`.
#[inline(always)]
fn behind<S: Simd>(depths: i32x16<S>, inv_depth: f32) -> u16 {
    to_bits(depths.simd, depths.simd_lt(inv_depth.to_bits() as i32))
}
