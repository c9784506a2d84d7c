//! Deferred model shading. A triangle covers only a few pixels of each row of a tile, so it just tests depth and writes
//! the G-buffer. Texels and light are then computed once for all the triangles of a skin, on full rows.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::pipeline::BandTarget;
use crate::render::raster::{Gradient, Shader, SpanTile};
use crate::render::simd::{
    TILE, WriteMask, floor_clamped, gather, pack_rgb, ramp, row_range, store_masked, to_float, unpack_rgb, vectorized,
};
use crate::render::world::TextureView;

impl BandTarget<'_> {
    /// Depth-tests one tile of a triangle, and writes the pixels that pass to the depth buffer and the G-buffer.
    #[inline(always)]
    pub(super) fn write_gbuffer<S: Simd>(&mut self, simd: S, shader: &Shader, light: &[Gradient; 3], tile: &SpanTile) {
        let column = tile.column as usize;
        let gbuffer = &mut self.buffers.gbuffer;
        let index = column - gbuffer.first;
        let depth_buffer = &mut self.buffers.inv_depth[column];
        let used = gbuffer.used.get_or_insert(index..index);
        *used = used.start.min(index)..used.end.max(index + 1);
        let x = ramp(simd, (column * TILE) as f32);
        let values = &mut gbuffer.tiles[index];
        let gradients = [shader.uv[0], shader.uv[1], light[0], light[1], light[2]];
        let mut tops = [shader.inv_depth.on_top_row(x); 6];
        for (top, gradient) in tops.iter_mut().zip(gradients) {
            *top = gradient.on_top_row(x);
        }
        for row in row_range(simd, tile.mask) {
            let y = (self.band * TILE + row) as f32;
            let row = row % TILE;
            let old = f32x16::load_array(simd, depth_buffer.0[row]);
            let inv_depth = tops[5] + shader.inv_depth.dy * y;
            let visible = tile.mask[row] & inv_depth.simd_gt(old).to_bitmask() as u16;
            let write_mask = WriteMask::new(simd, visible);
            values.mask[row] |= visible;
            write_mask.store(inv_depth, &mut depth_buffer.0[row]);
            for ((slot, top), gradient) in values.rows[row].iter_mut().zip(tops).zip(gradients) {
                write_mask.store(top + gradient.dy * y, slot);
            }
        }
    }

    /// Shades and empties the G-buffer. `skin` repeats at each whole coordinate. A texel's top byte is its fullbright
    /// share, which ignores the light.
    #[inline(never)]
    pub(super) fn shade_gbuffer<S: Simd>(&mut self, simd: S, skin: TextureView) {
        vectorized!(simd, {
            let gbuffer = &mut self.buffers.gbuffer;
            let one = f32x16::splat(simd, 1.0);
            for index in gbuffer.used.take().unwrap_or_default() {
                let column = gbuffer.first + index;
                let values = &mut gbuffer.tiles[index];
                let mask = std::mem::take(&mut values.mask);
                for row in row_range(simd, mask) {
                    let value = |which: usize| f32x16::load_array(simd, values.rows[row][which]);
                    let depth = one / f32x16::load_array(simd, self.buffers.inv_depth[column].0[row]);
                    let texels = skin_texels(skin, value(0) * depth, value(1) * depth);
                    let glowing = to_float(texels >> 24) * (1.0 / 255.0);
                    let share = depth * (one - glowing);
                    let mut lit = unpack_rgb(texels);
                    for (which, channel) in lit.iter_mut().enumerate() {
                        *channel = *channel * (value(2 + which) * share + glowing) + 0.5;
                    }
                    let mut lit = pack_rgb(lit);
                    if let Some(fog) = self.shading.fog {
                        lit = fog.apply(lit, depth);
                    }
                    store_masked(lit, mask[row], &mut self.pixels[row * self.width + column * TILE..]);
                }
            }
        })
    }
}

/// The nearest texels of a skin, which repeats at each whole coordinate.
#[inline(always)]
pub(super) fn skin_texels<S: Simd>(skin: TextureView, u: f32x16<S>, v: f32x16<S>) -> u32x16<S> {
    let width = skin.size[0] as f32;
    let height = skin.size[1] as f32;
    let u = floor_clamped((u - u.floor()) * width, width - 1.0);
    let v = floor_clamped((v - v.floor()) * height, height - 1.0);
    gather(skin.texels, v * skin.pitch as u32 + u)
}
