//! Tile setup: finds the texels that each tile of a polygon samples, and its fog, sixteen tiles at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use super::texel_transform::UNIT;
use crate::render::raster::{Shader, SpanTile};
use crate::render::simd::{TILE, floor_clamped, prefetch, ramp, vectorized};
use crate::render::world::{DepthFog, TextureView};

/// The most that 1/z may change down an affine tile, as a share of itself. The error against true perspective is then
/// at most four times this in pixels, which is half a pixel.
const MAX_AFFINE_DEPTH_CHANGE: f32 = 1.0 / 8.0;
/// The most texels that an affine tile may span: the range of its fixed point.
pub(super) const MAX_AFFINE_TEXELS: f32 = 30.0;
/// A tile's fog is even if its transmittance varies by less than this many 256ths.
const MAX_EVEN_FOG_CHANGE: f32 = 2.0;

/// A smaller footprint shares its cache lines with its neighbours.
const MIN_PREFETCH_SIDE: usize = 8;
/// A tile that spans more rows or columns than this skips most of their texels.
const MAX_PREFETCH_SIDE: usize = 48;

/// The setups of up to sixteen tiles.
#[derive(Default)]
pub(super) struct TileSetups {
    /// The first texel of each footprint, and the last relative to it, as packed coordinates.
    pub(super) corners: [u32; TILE],
    pub(super) lasts: [u32; TILE],
    /// In 256ths, if the tile's fog is even.
    pub(super) transmittances: [u32; TILE],
    /// A bit for each tile whose perspective is weak enough for affine stepping.
    pub(super) affine: u16,
    /// A bit for each tile whose footprint is small enough for it.
    pub(super) small: u16,
    /// A bit for each tile whose fog is even.
    pub(super) evenly_fogged: u16,
}

impl TileSetups {
    /// Prefetches the footprints of the first `count` tiles. An open view reads more texels than the CPU's caches hold.
    #[inline(always)]
    pub(super) fn prefetch(&self, texture: TextureView, count: usize) {
        for (&corner, &last) in self.corners.iter().zip(&self.lasts).take(count) {
            let across = (last & 0xffff) as usize;
            let down = (last >> 16) as usize;
            let mut start = (corner >> 16) as usize * texture.pitch + (corner & 0xffff) as usize;
            if (MIN_PREFETCH_SIDE..MAX_PREFETCH_SIDE).contains(&across.max(down)) {
                for _ in 0..=down / 4 {
                    for _ in 0..4 {
                        prefetch(texture.texels, start);
                        prefetch(texture.texels, start + across);
                        start += texture.pitch;
                    }
                }
            }
        }
    }

    /// Works from the coordinates at the tiles' corners. Footprints are clamped to a texture of `size`.
    #[inline(never)]
    pub(super) fn update<S: Simd>(
        &mut self,
        simd: S,
        shader: &Shader,
        size: [u32; 2],
        fog: Option<DepthFog>,
        band: usize,
        tiles: &[SpanTile],
    ) {
        vectorized!(simd, {
            let min_inv_depth = shader.inv_depth.dy.abs() * (TILE as f32 / MAX_AFFINE_DEPTH_CHANGE) + f32::EPSILON;
            let first = tiles[0].column;
            let mut left = ramp(simd, first as f32);
            if tiles[tiles.len() - 1].column - first >= tiles.len() as u32 {
                left.iter_mut().zip(tiles).for_each(|(left, tile)| *left = tile.column as f32);
            }
            left *= TILE as f32;
            // Of u, v and the depth.
            let mut low = [f32x16::splat(simd, f32::MAX); 3];
            let mut high = [f32x16::splat(simd, f32::MIN); 3];
            let mut least = f32x16::splat(simd, f32::MAX);
            let top = f32::from((band * TILE) as u16);
            for &y in &[top, top + TILE as f32] {
                for &x in &[left, left + (TILE - 1) as f32] {
                    let inv_depth = shader.inv_depth.on_row(x, y);
                    let depth = f32x16::splat(simd, 1.0) / inv_depth;
                    least = least.min(inv_depth);
                    let values = [shader.uv[0].on_row(x, y) * depth, shader.uv[1].on_row(x, y) * depth, depth];
                    for which in 0..3 {
                        low[which] = low[which].min(values[which]);
                        high[which] = high[which].max(values[which]);
                    }
                }
            }
            let mut corners = u32x16::splat(simd, 0);
            let mut lasts = u32x16::splat(simd, 0);
            let mut small = mask32x16::splat(simd, true);
            for axis in 0..2 {
                let limit = (size[axis] - 1) as f32;
                small &= (high[axis] - low[axis]).simd_lt(MAX_AFFINE_TEXELS);
                corners |= floor_clamped(low[axis] + 0.5, limit) << (16 * axis as u32);
                lasts |= floor_clamped(high[axis] + 0.5, limit) << (16 * axis as u32);
            }
            self.corners = corners.to_array();
            self.lasts = (lasts - corners).to_array();
            self.affine = least.simd_gt(min_inv_depth).to_bitmask() as u16;
            self.small = small.to_bitmask() as u16;
            self.evenly_fogged = u16::MAX;
            self.transmittances = [UNIT.into(); TILE];
            if let Some(fog) = fog {
                let nearest = fog.transmittance(low[2]);
                let furthest = fog.transmittance(high[2]);
                let is_even = (nearest - furthest).simd_lt(MAX_EVEN_FOG_CHANGE) & least.simd_gt(0.0);
                self.evenly_fogged = is_even.to_bitmask() as u16;
                self.transmittances = floor_clamped((nearest + furthest) * 0.5 + 0.5, UNIT.into()).to_array();
            }
        })
    }
}
