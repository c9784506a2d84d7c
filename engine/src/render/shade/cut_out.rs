//! The alpha test of cut-out skins. It comes before the depth test, so that a hole hides nothing.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::deferred::skin_texels;
use crate::asset::model::Skin;
use crate::render::raster::{Shader, SpanTile};
use crate::render::simd::{TILE, ramp, row_range, vectorized};
use crate::render::world::TextureView;

/// Removes from `tile`, which is in `band`, the pixels at which `skin` has a hole.
#[inline(never)]
pub(super) fn remove_holes<S: Simd>(simd: S, shader: &Shader, skin: TextureView, band: usize, tile: &mut SpanTile) {
    vectorized!(simd, {
        let x = ramp(simd, (tile.column as usize * TILE) as f32);
        for row in row_range(simd, tile.mask) {
            let y = (band * TILE + row) as f32;
            let depth = f32x16::splat(simd, 1.0) / shader.inv_depth.on_row(x, y);
            let texels = skin_texels(skin, shader.uv[0].on_row(x, y) * depth, shader.uv[1].on_row(x, y) * depth);
            tile.mask[row] &= (texels & Skin::SOLID).simd_eq(Skin::SOLID).to_bitmask() as u16;
        }
    })
}
