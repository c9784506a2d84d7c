//! Affine texture stepping, which draws most of any frame. A tile's texture coordinates are exact along its top and
//! bottom, and the rows between are stepped in fixed point. Tiles are fixed to the screen, so a pixel still depends
//! only on its polygon and its position.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, u16x32};

use super::fetch::{FRACTION_BITS, Steps};
use super::tile_setup::MAX_AFFINE_TEXELS;
use crate::render::raster::Shader;
use crate::render::simd::{ROUNDING_BIAS, TILE, pack_low_halves, pairs, ramp};

const ONE: f32 = (1 << FRACTION_BITS) as f32;

/// The u and v of a row's pixels. Whole coordinates are texel centres.
pub(super) type RowCoords<S> = [f32x16<S>; 2];

/// The perspective-correct coordinates of a polygon on the row `y`, from the pixel `left` on.
#[inline(always)]
pub(super) fn project_row<S: Simd>(simd: S, shader: &Shader, left: f32, y: f32) -> RowCoords<S> {
    let x = ramp(simd, left);
    let depth = f32x16::splat(simd, 1.0) / shader.inv_depth.on_row(x, y);
    [shader.uv[0].on_row(x, y) * depth, shader.uv[1].on_row(x, y) * depth]
}

/// The stepping state of one polygon in one band.
pub(super) struct AffineStepper<S: Simd> {
    /// The change from one pixel to the next on a row, of 1/z and of u/z and v/z in fixed point.
    dx: [f32; 3],
    /// The same three values at the first 16 pixels of the band's top row, and of the next band's.
    ends: [[f32x16<S>; 3]; 2],
}

impl<S: Simd> AffineStepper<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, shader: &Shader, top: f32) -> Self {
        let gradients = [shader.inv_depth, shader.uv[0].scaled(ONE), shader.uv[1].scaled(ONE)];
        let mut ends = [[f32x16::splat(simd, 0.0); 3]; 2];
        for (end, &y) in ends.iter_mut().zip(&[top, top + TILE as f32]) {
            for (values, gradient) in end.iter_mut().zip(&gradients) {
                *values = gradient.on_row(ramp(simd, 0.0), y);
            }
        }
        Self { dx: [gradients[0].dx, gradients[1].dx, gradients[2].dx], ends }
    }

    /// Steps down the tile that starts at the pixel `left`, within a known footprint.
    #[inline(always)]
    pub(super) fn step(&self, simd: S, left: f32, corner: u32, last: u32) -> Steps<S> {
        let left = f32x16::splat(simd, left);
        let shifts = [left * self.dx[0], left * self.dx[1], left * self.dx[2]];
        let mut coords = [u16x32::splat(simd, 0); 2];
        for (coords, end) in coords.iter_mut().zip(&self.ends) {
            let depth = f32x16::splat(simd, 1.0) / (shifts[0] + end[0]);
            *coords = packed([(shifts[1] + end[1]) * depth, (shifts[2] + end[2]) * depth]);
        }
        Steps {
            top: coords[0] - (pairs(simd, corner) << FRACTION_BITS),
            step: row_step(coords[0], coords[1]),
            corner,
            last,
        }
    }
}

/// Steps any mapping of a texture that repeats, from `top` to `bottom`, which is the next band's first row.
/// `None` if the footprint is too large.
#[inline(always)]
pub(super) fn step_repeating<S: Simd>(mut top: RowCoords<S>, mut bottom: RowCoords<S>) -> Option<Steps<S>> {
    let mut corner = 0;
    let mut last = 0;
    for axis in 0..2 {
        let low = (top[axis].min(bottom[axis]).reduce_min() + ROUNDING_BIAS) - ROUNDING_BIAS;
        let span = top[axis].max(bottom[axis]).reduce_max() - low;
        if !(-1.0..MAX_AFFINE_TEXELS).contains(&span) {
            return None;
        }
        top[axis] = (top[axis] - low) * ONE;
        bottom[axis] = (bottom[axis] - low) * ONE;
        corner |= ((low + ROUNDING_BIAS).to_bits() & 0x7fff) << (16 * axis);
        last |= ((span + 0.5) as u32) << (16 * axis);
    }
    let top = packed(top);
    Some(Steps { top, step: row_step(top, packed(bottom)), corner, last })
}

/// Packs coordinates that are scaled for fixed point. They wrap at 16 bits, and their whole parts are the nearest texels.
#[inline(always)]
fn packed<S: Simd>([u, v]: RowCoords<S>) -> u16x32<S> {
    pack_low_halves(u + (ROUNDING_BIAS + ONE / 2.0), v + (ROUNDING_BIAS + ONE / 2.0)).bitcast()
}

#[inline(always)]
fn row_step<S: Simd>(top: u16x32<S>, bottom: u16x32<S>) -> u16x32<S> {
    ((bottom - top + (TILE / 2) as u16).bitcast::<i16x32<S>>() >> TILE.ilog2()).bitcast()
}
