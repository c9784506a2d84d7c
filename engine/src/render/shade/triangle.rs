//! Rasterises one triangle of a model by its edge functions, in blocks of 4 by 4 pixels.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x4, i32x16, mask32x8};

use super::fetch::{pitch_weights, texel_offsets};
use super::sample::tiled;
use crate::asset::model::Skin;
use crate::render::models::{INV_DEPTH, SUBPIXELS, SkinId, Triangle, U, V, X, Y};
use crate::render::simd::{
    BLOCK, TILE, Tile, gather, lane_mask, load_block, set_bits, store_block, to_bits, vectorized,
};
use crate::render::visibility::Rect;
use crate::render::world::TextureView;

/// The column and the row of each pixel in a block, or of each block in a tile.
pub(super) const LANE_X: [i32; TILE] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
pub(super) const LANE_Y: [i32; TILE] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// The pixels of one triangle in one block that were the nearest so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Fragment {
    pub(super) planes: u32,
    /// Blocks are numbered down each column of the band.
    pub(super) block: u16,
    pub(super) mask: u16,
}

/// The attributes of a triangle as planes over the band, in the lanes of its corners.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct AttributePlanes {
    /// All but the last are divided by depth.
    pub(super) at_origin: [f32; 8],
    pub(super) dx: [f32; 8],
    pub(super) dy: [f32; 8],
    /// The origin is at this column of the band's top row.
    pub(super) left: u32,
    pub(super) skin: SkinId,
}

impl AttributePlanes {
    #[inline(always)]
    pub(super) fn new<S: Simd>(simd: S, triangle: &Triangle, [left, top]: [i32; 2], skin: SkinId) -> Self {
        let is_over_depth = mask32x8::from_bitmask(simd, !(1 << INV_DEPTH));
        let mut corners = [f32x8::splat(simd, 0.0); 3];
        for (values, corner) in corners.iter_mut().zip(&triangle.0) {
            let plain = f32x8::load_array(simd, *corner);
            *values = is_over_depth.select(plain * corner[INV_DEPTH], plain);
        }
        let [a, b, c] = &triangle.0;
        // The area of a sliver is the small difference of two large products.
        let cross = |p: f32, q: f32| f64::from(p) * f64::from(q);
        let scale = SUBPIXELS as f32 / (cross(b[X] - a[X], c[Y] - a[Y]) - cross(b[Y] - a[Y], c[X] - a[X])) as f32;
        let first = corners[1] - corners[0];
        let second = corners[2] - corners[0];
        let dx = (first * (c[Y] - a[Y]) - second * (b[Y] - a[Y])) * scale;
        let dy = (second * (b[X] - a[X]) - first * (c[X] - a[X])) * scale;
        let across = left as f32 - a[X] / SUBPIXELS as f32;
        let down = top as f32 - a[Y] / SUBPIXELS as f32;
        let at_origin = corners[0] + dx * across + dy * down;
        Self { at_origin: at_origin.to_array(), dx: dx.to_array(), dy: dy.to_array(), left: left as u32, skin }
    }

    /// An attribute at positions relative to the origin.
    #[inline(always)]
    fn at<S: Simd>(&self, attribute: usize, x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
        x * self.dx[attribute] + (y * self.dy[attribute] + self.at_origin[attribute])
    }
}

/// A triangle that is set up for one band.
pub(super) struct BandTriangle<'a, S: Simd> {
    pub(super) edges: EdgeFunctions<S>,
    pub(super) planes: &'a AttributePlanes,
    pub(super) planes_index: u32,
    pub(super) max_inv_depth: f32,
    pub(super) bounds: Rect,
    /// The band's first row.
    pub(super) top: i32,
}

impl<S: Simd> BandTriangle<'_, S> {
    /// Tests and writes depth, and returns how many `fragments` it has filled.
    #[inline(always)]
    pub(super) fn rasterize(
        mut self,
        simd: S,
        cut_out: Option<&TextureView>,
        inv_depth: &mut [Tile<u32>],
        fragments: &mut [Fragment],
    ) -> usize {
        let Self { planes, bounds, top, .. } = self;
        let first_block = usize::from(bounds.left) / BLOCK;
        let end_block = usize::from(bounds.right).div_ceil(BLOCK);
        // A row of blocks has as many bits as it has rows of pixels.
        let first_row = (i32::from(bounds.top) - top).max(0) as u32 & !3;
        let end_row = (i32::from(bounds.bottom) - top + 3).min(TILE as i32) as u32 & !3;
        let in_rows = (1u32 << end_row) - (1 << first_row);
        let pixel_x: f32x16<S> = i32x16::load_array(simd, LANE_X).to_float();
        let pixel_y: f32x16<S> = i32x16::load_array(simd, LANE_Y).to_float();
        let depth_steps = pixel_x * planes.dx[INV_DEPTH] + pixel_y * planes.dy[INV_DEPTH];
        // Rounding in a sliver's steep planes must not bring a pixel nearer than culling took it to be.
        let nearest = self.max_inv_depth.to_bits() as i32;
        let rows = i32x16::load_array(simd, LANE_Y);
        let inv_depth = Tile::flatten(inv_depth);
        let mut count = 0;
        let mut across = 0.0;
        // Sixteen blocks are tested against the edges at once.
        for start in (first_block..end_block).step_by(BLOCK) {
            let in_columns = ((1 << (end_block - start).min(BLOCK)) - 1) * 0x1111;
            let at_start = planes.at_origin[INV_DEPTH] + planes.dx[INV_DEPTH] * across;
            let block_depths = (depth_steps * BLOCK as f32 + at_start).to_array();
            let (touched, block_edges) = self.edges.next_blocks();
            let columns = i32x16::load_array(simd, LANE_X) + start as i32;
            let ids = ((columns << 2) + rows).to_array();
            let offsets = (((columns & !3) << 6) + (rows << 6) + ((columns & 3) << 2)).to_array();
            for block in set_bits((u32::from(touched) & in_rows & in_columns).into()).map(|block| block % TILE) {
                let offset = offsets[block] as u32 as usize;
                let depths = &mut inv_depth[offset..offset + 3 * TILE + BLOCK];

                let old: i32x16<S> = load_block(simd, depths, TILE as u16).bitcast();
                let mut outside =
                    self.edges.pixels([block_edges[0][block], block_edges[1][block], block_edges[2][block]]);
                if let Some(texels) = cut_out {
                    let place = [across + (block % BLOCK * BLOCK) as f32, (block / BLOCK * BLOCK) as f32];
                    outside |= lane_mask(simd, !solid_pixels(simd, planes, texels, place)).bitcast::<i32x16<S>>();
                }
                // The bits of positive floats are in their order, and the sign puts a pixel outside behind them all.
                let new =
                    (depth_steps + block_depths[block]).bitcast::<i32x16<S>>().min(nearest) | (outside & i32::MIN);

                let mask = to_bits(simd, new.simd_gt(old));
                store_block(new.max(old).bitcast(), depths, TILE as u16);
                // Branchless: the fragment is always written, and kept only if it has a pixel.
                fragments[count] = Fragment { planes: self.planes_index, block: ids[block] as u16, mask };
                count += usize::from(mask != 0);
            }
            across += TILE as f32;
        }
        count
    }
}

/// A triangle's three edge functions, which are not negative inside it. They are exact, and a pixel on an edge belongs
/// to the triangle on its right or below it, so triangles that share an edge leave no crack and never overlap.
pub(super) struct EdgeFunctions<S: Simd> {
    /// The values at the first pixel of the next sixteen blocks.
    at_origin: [i32; 3],
    dx: [i32; 3],
    /// How much more each is at each pixel of a block than at the first, and the most of those.
    steps: [i32x16<S>; 3],
    most: [i32; 3],
}

impl<S: Simd> EdgeFunctions<S> {
    /// `None` if the triangle has no area.
    #[inline(always)]
    pub(super) fn new(simd: S, triangle: &Triangle, [left, top]: [i32; 2]) -> Option<Self> {
        let mut corners = [[0; 2]; 3];
        for (whole, corner) in corners.iter_mut().zip(&triangle.0) {
            let subpixels = f32x8::load_array(simd, *corner).split().0.to_int::<i32x4<S>>();
            *whole = [i64::from(subpixels[X] - left * SUBPIXELS), i64::from(subpixels[Y] - top * SUBPIXELS)];
        }
        let mut edges = Self { at_origin: [0; 3], dx: [0; 3], steps: [i32x16::splat(simd, 0); 3], most: [0; 3] };
        let mut area = 0;
        for edge in 0..3 {
            let from = corners[edge];
            let to = corners[(edge + 1) % 3];
            let dx = (from[1] - to[1]) as i32;
            let dy = (to[0] - from[0]) as i32;
            let at_origin = from[0] * to[1] - from[1] * to[0];
            let is_top_left = (dx > 0) | ((dx == 0) & (dy > 0));
            area += at_origin;
            edges.at_origin[edge] = ((at_origin - i64::from(!is_top_left)) >> SUBPIXELS.ilog2()) as i32;
            edges.dx[edge] = dx;
            edges.steps[edge] = i32x16::load_array(simd, LANE_X) * dx + i32x16::load_array(simd, LANE_Y) * dy;
            edges.most[edge] = (dx.max(0) + dy.max(0)) * (BLOCK as i32 - 1);
        }

        (area > 0).then_some(edges)
    }

    /// Returns which of the next 4 by 4 blocks the triangle may touch, and the values at their first pixels.
    #[inline(always)]
    fn next_blocks(&mut self) -> (u16, [[i32; TILE]; 3]) {
        let mut values = [[0; TILE]; 3];
        let mut outside = i32x16::splat(self.steps[0].simd, 0);
        for (edge, values) in values.iter_mut().enumerate() {
            let at_blocks = (self.steps[edge] << 2) + self.at_origin[edge];
            outside |= at_blocks + self.most[edge];
            *values = at_blocks.to_array();
            self.at_origin[edge] = self.at_origin[edge].wrapping_add(self.dx[edge] * TILE as i32);
        }
        (!to_bits(outside.simd, outside.simd_lt(0)), values)
    }

    /// Negative for the pixels of a block that are outside, given the values at its first pixel.
    #[inline(always)]
    fn pixels(&self, first: [i32; 3]) -> i32x16<S> {
        (self.steps[0] + first[0]) | (self.steps[1] + first[1]) | (self.steps[2] + first[2])
    }
}

/// The alpha test of a cut-out skin, for the block at `place`. It comes before the depth test, so a hole hides nothing.
#[inline(never)]
fn solid_pixels<S: Simd>(simd: S, planes: &AttributePlanes, skin: &TextureView, place: [f32; 2]) -> u16 {
    vectorized!(simd, {
        let x = i32x16::load_array(simd, LANE_X).to_float::<f32x16<S>>() + place[0];
        let y = i32x16::load_array(simd, LANE_Y).to_float::<f32x16<S>>() + place[1];
        let depth = f32x16::splat(simd, 1.0) / planes.at(INV_DEPTH, x, y);
        let coords = tiled([planes.at(U, x, y) * depth, planes.at(V, x, y) * depth], *skin);
        let texels = gather(skin.texels, texel_offsets(coords, pitch_weights(simd, skin.pitch)));
        (texels & Skin::SOLID).simd_eq(Skin::SOLID).to_bitmask() as u16
    })
}
