//! Looks points up in a shadow map.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::projection::{MapPoints, Projection};
use crate::render::simd::{Vectors, floor_clamped, gather, gather_pairs, to_float};

/// A point is in shadow only if a caster is nearer to the light by this share of its depth.
const DEPTH_BIAS: f32 = 1.0 / 1024.0;

#[derive(Clone, Copy)]
pub(crate) struct ShadowMap<'a> {
    pub(crate) projection: &'a Projection,
    pub(super) inv_depths: &'a [u32],
}

impl ShadowMap<'_> {
    /// The share of the light that reaches each point, by a bilinear filter of four depth tests (percentage-closer
    /// filtering). The points are offsets from the map's origin, along its axes. All that is outside a cone is lit.
    #[inline(always)]
    pub(crate) fn filtered<S: Simd>(&self, offsets: Vectors<S>) -> f32x16<S> {
        let MapPoints { side, position: [x, y], inv_depth } = self.projection.project(offsets);
        let size = self.projection.size as u32;
        let last = (size - 2) as f32;
        let left = floor_clamped(x, last);
        let top = floor_clamped(y, last);
        let across = x - to_float(left);
        let down = y - to_float(top);
        let is_inside = across.min(down).simd_ge(0.0) & across.max(down).simd_le(1.0);
        let one = f32x16::splat(x.simd, 1.0);
        if !is_inside.any_true() {
            return one;
        }
        let first = (side * size + top) * size + left;
        let limit = inv_depth * (1.0 + DEPTH_BIAS);
        let mut rows = [limit; 2];
        for (row, &offset) in rows.iter_mut().zip(&[0, size]) {
            let [before, after] = gather_pairs(self.inv_depths, first + offset);
            let before = depth_test(before, limit);
            *row = before + (depth_test(after, limit) - before) * across;
        }
        is_inside.select(rows[0] + (rows[1] - rows[0]) * down, one)
    }

    /// As [`filtered`](Self::filtered), by the nearest texel alone.
    #[inline(always)]
    pub(crate) fn nearest<S: Simd>(&self, offsets: Vectors<S>) -> f32x16<S> {
        let MapPoints { side, position: [x, y], inv_depth } = self.projection.project(offsets);
        let size = self.projection.size as u32;
        let last = (size - 1) as f32;
        let indices = (side * size + floor_clamped(y + 0.5, last)) * size + floor_clamped(x + 0.5, last);
        depth_test(gather(self.inv_depths, indices), inv_depth)
    }
}

/// 1 where a texel is no nearer than `limit`, and else 0.
#[inline(always)]
fn depth_test<S: Simd>(texels: u32x16<S>, limit: f32x16<S>) -> f32x16<S> {
    texels.bitcast::<f32x16<S>>().simd_le(limit).select(f32x16::splat(limit.simd, 1.0), f32x16::splat(limit.simd, 0.0))
}
