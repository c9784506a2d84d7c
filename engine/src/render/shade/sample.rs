//! Texture mappings: the texel that each pixel of a row shows, for clamped and tiled textures, turbulent liquids, skies
//! and skyboxes. A tile that cannot be stepped calls them for each of its rows.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, mask32x16, u32x16};
use glam::{DVec2, Vec2};

use super::affine::RowCoords;
use crate::render::raster::{Gradient, RIPPLE_LENGTH, mip_for};
use crate::render::simd::{ROUNDING_BIAS, TILE, floor_clamped, pack_low_halves, ramp};
use crate::render::world::{MipChain, TextureView};

/// The amplitude of a liquid's ripples, in texels.
const RIPPLE_HEIGHT: f32 = 8.0;
const RIPPLE_TEXELS_A_SECOND: f64 = 20.0;
/// The sky is a dome, flattened to a third of its height, whose radius is this many repeats of its texture.
const SKY_RADIUS: f32 = 378.0 / 128.0;
pub(super) const SKY_FLATTENING: f64 = 3.0;
const MIN_STEPPED_SKY_FOCAL: f64 = 300.0;
/// How fast the back of the sky drifts.
const SKY_REPEATS_A_SECOND: f64 = 1.0 / 16.0;

/// The nearest texels as packed coordinates, clamped to the texture's edge.
#[inline(always)]
pub(super) fn clamped<S: Simd>([u, v]: RowCoords<S>, texture: TextureView) -> u32x16<S> {
    let last: i16x32<S> = u32x16::splat(u.simd, texture.last_texel()).bitcast();
    pack_low_halves(u + ROUNDING_BIAS, v + ROUNDING_BIAS).bitcast::<i16x32<S>>().max(0).min(last).bitcast()
}

/// The coordinates of the row `y`, each moved by up to half a texel in a pattern of 2 by 2 pixels. From a little way
/// off, that looks like a bilinear filter.
#[inline(always)]
pub(super) fn dithered<S: Simd>([u, v]: RowCoords<S>, y: f32) -> RowCoords<S> {
    const OFFSETS: [[[f32; 2]; 2]; 2] = [[[-0.125, 0.125], [-0.375, 0.375]], [[0.375, -0.375], [0.125, -0.125]]];
    let [across, down] = OFFSETS[y as usize % 2];
    let [across, down] = [[across; TILE / 2], [down; TILE / 2]];
    [u + f32x16::from_slice(u.simd, across.as_flattened()), v + f32x16::from_slice(u.simd, down.as_flattened())]
}

/// The nearest texels as packed coordinates, wrapped round a texture whose sides are powers of two.
#[inline(always)]
pub(super) fn wrapped<S: Simd>([u, v]: RowCoords<S>, texture: TextureView) -> u32x16<S> {
    pack_low_halves(u + ROUNDING_BIAS, v + ROUNDING_BIAS) & texture.last_texel()
}

/// The same for a texture of any size that repeats at each whole coordinate.
#[inline(always)]
pub(super) fn tiled<S: Simd>([u, v]: RowCoords<S>, texture: TextureView) -> u32x16<S> {
    let width = texture.size[0] as f32;
    let height = texture.size[1] as f32;
    floor_clamped((u - u.floor()) * width, width - 1.0) | (floor_clamped((v - v.floor()) * height, height - 1.0) << 16)
}

/// A liquid's texture, and the phase of its ripples in this frame.
#[derive(Clone, Copy)]
pub(super) struct Liquid<'a> {
    chain: &'a MipChain,
    /// One over the size of the original texture, which is the unit of the coordinates.
    inv_size: Vec2,
    density: f32,
    phase: f32,
}

impl<'a> Liquid<'a> {
    pub(super) fn new(chain: &'a MipChain, size: DVec2, density: f32, time: f64) -> Self {
        let phase = (time * RIPPLE_TEXELS_A_SECOND / RIPPLE_LENGTH).fract() as f32;
        Self { chain, inv_size: size.recip().as_vec2(), density, phase }
    }

    /// The mip to sample at an inverse depth. Liquid faces are large, so each tile picks its own. The ripples hide the
    /// seams.
    #[inline(always)]
    pub(super) fn mip_at(&self, inv_depth: f32) -> TextureView<'a> {
        self.chain.mip(mip_for(self.density / inv_depth.abs())).view()
    }

    /// Ripples the coordinates, and scales them to `mip`.
    #[inline(always)]
    pub(super) fn ripple<S: Simd>(&self, [u, v]: RowCoords<S>, mip: TextureView) -> RowCoords<S> {
        let scale = Vec2::new(mip.size[0] as f32, mip.size[1] as f32) * self.inv_size;
        let turns = 1.0 / RIPPLE_LENGTH as f32;
        let amplitude = scale * -RIPPLE_HEIGHT;
        let offset = scale * RIPPLE_HEIGHT - 0.5;
        [
            u * scale.x + (wave(v * turns + self.phase) * amplitude.x + offset.x),
            v * scale.y + (wave(u * turns + self.phase) * amplitude.y + offset.y),
        ]
    }
}

/// A wave between -1 and 1 that starts from 0, downward, at each whole number.
#[inline(always)]
fn wave<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    let turn = turns - ((turns + ROUNDING_BIAS) - ROUNDING_BIAS);
    turn * (turn.abs() * 16.0 - 8.0)
}

/// The direction through each pixel of the row `y`, from the pixel `left` on.
#[inline(always)]
pub(super) fn row_rays<S: Simd>(simd: S, rays: &[Gradient; 3], left: f32, y: f32) -> [f32x16<S>; 3] {
    let x = ramp(simd, left);
    [rays[0].on_row(x, y), rays[1].on_row(x, y), rays[2].on_row(x, y)]
}

/// One layer of a sky, and how far it has drifted in this frame.
#[derive(Clone, Copy)]
pub(super) struct SkyLayer<'a> {
    pub(super) texture: TextureView<'a>,
    /// Whether the dome bends so little down a tile that stepping is within half a pixel.
    pub(super) can_step: bool,
    radius: Vec2,
    offset: Vec2,
}

impl<'a> SkyLayer<'a> {
    /// `speed` is 1 for the back of the sky, and `focal` is the view's focal length in pixels.
    pub(super) fn new(texture: TextureView<'a>, time: f64, speed: f32, focal: f64) -> Self {
        let size = Vec2::new(texture.size[0] as f32, texture.size[1] as f32);
        let drift = size * (time * SKY_REPEATS_A_SECOND).fract() as f32;
        Self {
            texture,
            can_step: focal >= MIN_STEPPED_SKY_FOCAL,
            radius: size * SKY_RADIUS,
            offset: drift * speed - 0.5,
        }
    }

    /// The coordinates in directions that are stretched upward by the sky's flattening.
    #[inline(always)]
    pub(super) fn coords<S: Simd>(&self, [x, y, z]: [f32x16<S>; 3]) -> RowCoords<S> {
        let scale = f32x16::splat(x.simd, 1.0) / (x * x + y * y + z * z).sqrt();
        [x * self.radius.x * scale + self.offset.x, y * self.radius.y * scale + self.offset.y]
    }
}

/// The packed coordinates in a cube map, whose `sides` are stacked in the order of `SKYBOX_SIDES`. Each pixel picks its
/// own side, so there is no seam.
#[inline(always)]
pub(super) fn cube_mapped<S: Simd>([x, y, z]: [f32x16<S>; 3], sides: TextureView) -> u32x16<S> {
    let simd = x.simd;
    let size = sides.size[0];
    let last = (size - 1) as f32;
    let half = f32x16::splat(simd, size as f32 * 0.5);
    let is_x = x.abs().simd_gt(y.abs());
    let level = is_x.select(x, y);
    let is_z = z.abs().simd_gt(level.abs());
    let major = is_z.select(z, level);
    let scale = half / major;
    let u = is_z.select(-y * scale.abs(), is_x.select(-y, x) * scale);
    let v = is_z.select(x * scale, -z * scale.abs());
    // The top row of the side that faces along the axis, and of the one that faces against it.
    let along = pick(simd, [is_x, is_z], [0, size, 4 * size]);
    let against = pick(simd, [is_x, is_z], [2 * size, 3 * size, 5 * size]);
    let top = major.simd_lt(0.0).select(against, along);
    floor_clamped(u + half, last) | ((floor_clamped(v + half, last) + top) << 16)
}

/// For each lane, the value of its major axis.
#[inline(always)]
fn pick<S: Simd>(simd: S, [is_x, is_z]: [mask32x16<S>; 2], [x, y, z]: [u32; 3]) -> u32x16<S> {
    is_z.select(u32x16::splat(simd, z), is_x.select(u32x16::splat(simd, x), u32x16::splat(simd, y)))
}
