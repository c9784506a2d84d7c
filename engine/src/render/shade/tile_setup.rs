//! Tile setup: finds the texels that each tile of a cached surface samples, before any tile is shaded. An open view
//! reads more texels than the CPU's caches hold, so they are prefetched, across the boundaries between faces.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

use crate::render::raster::{Shader, SpanTile};
use crate::render::simd::{TILE, floor_clamped, prefetch, ramp, vectorized};
use crate::render::surface::CachedSurface;

/// The most that 1/z may change down an affine tile, as a share of itself. The error against true perspective is then
/// at most four times this in pixels, which is half a pixel.
const MAX_AFFINE_DEPTH_CHANGE: f32 = 1.0 / 8.0;
/// The most texels that an affine tile may span: the range of its fixed point.
const MAX_AFFINE_TEXELS: f32 = 30.0;
/// Texels are prefetched this many tiles before they are needed.
pub(super) const TILES_AHEAD: usize = 3;
/// A tile that spans more rows or columns than this skips most of their texels, so they are not prefetched.
const MAX_PREFETCH_SIDE: usize = 48;
/// A tile that spans fewer texels than this shares cache lines with its neighbours, so a rough prefetch will do.
const FEW_TEXELS: usize = 4;

/// The rectangle of a cached surface that one tile samples.
#[derive(Clone, Copy, Default)]
pub(super) struct TileSetup {
    /// The first texel, and the last relative to it, as packed coordinates.
    pub(super) corner: u32,
    pub(super) last: u32,
    /// The index of the first texel in the surface cache.
    start: u32,
    pitch: u16,
    /// Whether the perspective is weak enough for affine stepping.
    pub(super) is_affine: bool,
}

impl TileSetup {
    /// Prefetches the tile's texels from the surface cache.
    #[inline(always)]
    pub(super) fn prefetch(&self, cache: &[u32]) {
        let across = (self.last & 0xffff) as usize;
        let down = (self.last >> 16) as usize;
        let start = self.start as usize;
        let pitch = usize::from(self.pitch);
        if across.max(down) < FEW_TEXELS {
            (0..FEW_TEXELS).for_each(|row| prefetch(cache, start + row * pitch + across / 2));
        } else if across.max(down) < MAX_PREFETCH_SIDE {
            // Rows are loaded in whole vectors, or halves of them.
            let end = across | if across < TILE / 2 { TILE / 2 - 1 } else { TILE - 1 };
            for first in (0..=down / 2).map(|pair| start + 2 * pair * pitch) {
                [0, end, pitch, pitch + end].into_iter().for_each(|offset| prefetch(cache, first + offset));
                if end > TILE {
                    [TILE, pitch + TILE].into_iter().for_each(|offset| prefetch(cache, first + offset));
                }
            }
        }
    }
}

/// Appends a setup for each of a face's `tiles` in a band, sixteen at a time, from the coordinates at the tiles'
/// corners.
#[inline(never)]
pub(super) fn set_up_tiles<S: Simd>(
    simd: S,
    shader: &Shader,
    surface: CachedSurface,
    band: usize,
    tiles: &[SpanTile],
    setups: &mut Vec<TileSetup>,
) {
    vectorized!(simd, {
        let min_inv_depth = shader.inv_depth.dy.abs() * (TILE as f32 / MAX_AFFINE_DEPTH_CHANGE) + f32::EPSILON;
        for tiles in tiles.chunks(TILE) {
            let first = tiles[0].column;
            let mut left = ramp(simd, first as f32);
            if tiles[tiles.len() - 1].column - first >= tiles.len() as u32 {
                left.iter_mut().zip(tiles).for_each(|(left, tile)| *left = tile.column as f32);
            }
            left *= TILE as f32;
            let mut low = [f32x16::splat(simd, f32::MAX); 2];
            let mut high = [f32x16::splat(simd, f32::MIN); 2];
            let mut affine = mask32x16::splat(simd, true);
            for y in [(band * TILE) as f32, ((band + 1) * TILE) as f32] {
                for x in [left, left + (TILE - 1) as f32] {
                    let inv_depth = shader.inv_depth.on_row(x, y);
                    let depth = f32x16::splat(simd, 1.0) / inv_depth;
                    affine &= inv_depth.simd_gt(min_inv_depth);
                    for axis in 0..2 {
                        let uv = shader.uv[axis].on_row(x, y) * depth;
                        low[axis] = low[axis].min(uv);
                        high[axis] = high[axis].max(uv);
                    }
                }
            }
            let mut corners = u32x16::splat(simd, 0);
            let mut lasts = u32x16::splat(simd, 0);
            for axis in 0..2 {
                let limit = f32::from(surface.size[axis] - 1);
                affine &= (high[axis] - low[axis]).simd_lt(MAX_AFFINE_TEXELS);
                corners |= floor_clamped(low[axis] + 0.5, limit) << (16 * axis as u32);
                lasts |= floor_clamped(high[axis] + 0.5, limit) << (16 * axis as u32);
            }
            let starts = (corners >> 16) * u32::from(surface.pitch) + (corners & 0xffff) + surface.start;
            let relative_lasts = (lasts - corners).to_array();
            let corners = corners.to_array();
            let starts = starts.to_array();
            let affine = affine.to_bitmask();
            setups.extend((0..tiles.len()).map(|index| TileSetup {
                corner: corners[index],
                last: relative_lasts[index],
                start: starts[index],
                pitch: surface.pitch,
                is_affine: affine >> index & 1 == 1,
            }));
        }
    })
}
