//! Texture sampling with a perspective divide at every pixel: flat, clamped, tiled, turbulent liquid, sky and skybox.
//! Each step is a short loop over a tile's rows. A pixel's value comes from its screen position, and is never
//! accumulated.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, mask32x16, u32x16};
use glam::{DVec2, Vec2};

use super::fetch::fetch_texels;
use crate::render::raster::{Gradient, RIPPLE_LENGTH, Shader, mip_for};
use crate::render::simd::{ROUNDING_BIAS, TILE, Tile, floor_clamped, pack_low_halves, ramp, vectorized};
use crate::render::world::{DepthFog, MipChain, Sky, TextureView};

/// The amplitude of a liquid's ripples, in texels.
const RIPPLE_HEIGHT: f32 = 8.0;
const RIPPLE_TEXELS_A_SECOND: f64 = 20.0;
/// The sky is a dome, flattened to a third of its height, whose radius is this many repeats of its texture.
const SKY_RADIUS: f32 = 378.0 / 128.0;
pub(super) const SKY_FLATTENING: f64 = 3.0;
/// How fast the back of the sky drifts. The front drifts twice as fast.
const SKY_REPEATS_A_SECOND: f64 = 1.0 / 16.0;

/// The pixels of a tile that are to be shaded.
#[derive(Clone)]
pub(super) struct TileArea<S: Simd> {
    pub(super) x: f32x16<S>,
    /// The screen y of each row of the tile.
    pub(super) y: [f32; TILE],
    pub(super) rows: Range<usize>,
}

impl<S: Simd> TileArea<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, column: usize, band: usize, rows: Range<usize>) -> Self {
        Self { x: ramp(simd, (column * TILE) as f32), y: ramp(simd, (band * TILE) as f32).to_array(), rows }
    }

    #[inline(always)]
    pub(super) fn gradient(&self, gradient: Gradient) -> TileGradient<S> {
        let down = (f32x16::load_array(self.x.simd, self.y) * gradient.dy).to_array();
        TileGradient { across: gradient.on_top_row(self.x), down }
    }
}

/// A gradient over one tile.
pub(super) struct TileGradient<S: Simd> {
    across: f32x16<S>,
    down: [f32; TILE],
}

impl<S: Simd> TileGradient<S> {
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> f32x16<S> {
        self.across + self.down[row]
    }
}

/// A shader's 1/z, u/z and v/z over one tile.
struct Perspective<S: Simd>([TileGradient<S>; 3]);

impl<S: Simd> Perspective<S> {
    #[inline(always)]
    fn new(area: &TileArea<S>, shader: &Shader) -> Self {
        Self([area.gradient(shader.inv_depth), area.gradient(shader.uv[0]), area.gradient(shader.uv[1])])
    }

    /// Stores a row's depths in `depths`, and returns its u and v.
    #[inline(always)]
    fn row(&self, row: usize, depths: &mut Tile<f32>) -> (f32x16<S>, f32x16<S>) {
        let inv_depth = self.0[0].row(row);
        let depth = f32x16::splat(inv_depth.simd, 1.0) / inv_depth;
        depths.0[row] = depth.to_array();
        (self.0[1].row(row) * depth, self.0[2].row(row) * depth)
    }
}

/// Rounds to the nearest texel, as packed coordinates.
#[inline(always)]
fn rounded<S: Simd>(u: f32x16<S>, v: f32x16<S>) -> u32x16<S> {
    pack_low_halves(u + ROUNDING_BIAS, v + ROUNDING_BIAS)
}

/// The packed coordinates of a texture's last texel. If the sides are powers of two, this is also the mask that wraps
/// coordinates.
#[inline(always)]
fn last_texel(texture: TextureView) -> u32 {
    (texture.size[1] - 1) << 16 | (texture.size[0] - 1)
}

/// A wave between -1 and 1 that starts from 0, downward, at each whole number.
#[inline(always)]
fn wave<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    let turn = turns - ((turns + ROUNDING_BIAS) - ROUNDING_BIAS);
    turn * (turn.abs() * 16.0 - 8.0)
}

/// The colours and depths of the current tile.
#[derive(Default)]
pub(super) struct Samples {
    pub(super) colours: Tile<u32>,
    pub(super) depths: Tile<f32>,
    clouds: Tile<u32>,
}

impl Samples {
    #[inline(never)]
    pub(super) fn flat<S: Simd>(&mut self, area: &TileArea<S>, shader: &Shader, colour: u32) {
        vectorized!(area.x.simd, {
            let perspective = Perspective::new(area, shader);
            for row in area.rows.clone() {
                perspective.row(row, &mut self.depths);
                self.colours.0[row] = [colour; TILE];
            }
        })
    }

    /// Samples a texture with its coordinates clamped to the edge.
    #[inline(never)]
    pub(super) fn clamped<S: Simd>(&mut self, area: &TileArea<S>, shader: &Shader, texture: TextureView) {
        vectorized!(area.x.simd, {
            let simd = area.x.simd;
            let perspective = Perspective::new(area, shader);
            let last: i16x32<S> = u32x16::splat(simd, last_texel(texture)).bitcast();
            for row in area.rows.clone() {
                let (u, v) = perspective.row(row, &mut self.depths);
                let coords = rounded(u, v).bitcast::<i16x32<S>>().max(0).min(last);
                self.colours.0[row] = coords.bitcast::<u32x16<S>>().to_array();
            }
            fetch_texels(simd, texture, area.rows.clone(), &mut self.colours);
        })
    }

    /// Samples a texture of any size that repeats at each whole coordinate.
    #[inline(never)]
    pub(super) fn tiled<S: Simd>(&mut self, area: &TileArea<S>, shader: &Shader, texture: TextureView) {
        vectorized!(area.x.simd, {
            let perspective = Perspective::new(area, shader);
            let [width, height] = texture.size.map(|side| side as f32);
            for row in area.rows.clone() {
                let (u, v) = perspective.row(row, &mut self.depths);
                let u = floor_clamped((u - u.floor()) * width, width - 1.0);
                self.colours.0[row] = (u | (floor_clamped((v - v.floor()) * height, height - 1.0) << 16)).to_array();
            }
            fetch_texels(area.x.simd, texture, area.rows.clone(), &mut self.colours);
        })
    }

    /// Samples a rippling (turbulent) texture. Liquid faces are large, so each tile picks its own mip. The ripples hide
    /// the seams.
    #[inline(never)]
    pub(super) fn liquid<S: Simd>(&mut self, area: &TileArea<S>, shader: &Shader, liquid: &Liquid) {
        vectorized!(area.x.simd, {
            let inv_depth = shader.inv_depth.at(area.x[TILE / 2], area.y[TILE / 2]);
            let mip = liquid.chain.mip(mip_for(liquid.density / inv_depth.abs()).min(liquid.chain.coarsest()));
            let perspective = Perspective::new(area, shader);
            let texture = mip.view();
            let scale = mip.size.as_vec2() / liquid.size;
            let turns = 1.0 / RIPPLE_LENGTH as f32;
            let amplitude = scale * -RIPPLE_HEIGHT;
            let offset = scale * RIPPLE_HEIGHT - 0.5;
            for row in area.rows.clone() {
                let (u, v) = perspective.row(row, &mut self.depths);
                let rippled_u = u * scale.x + (wave(v * turns + liquid.phase) * amplitude.x + offset.x);
                let rippled_v = v * scale.y + (wave(u * turns + liquid.phase) * amplitude.y + offset.y);
                self.colours.0[row] = (rounded(rippled_u, rippled_v) & last_texel(texture)).to_array();
            }
            fetch_texels(area.x.simd, texture, area.rows.clone(), &mut self.colours);
        })
    }

    /// `rays` is the direction of each pixel, stretched upward by the sky's flattening.
    #[inline(never)]
    pub(super) fn sky<S: Simd>(&mut self, area: &TileArea<S>, rays: &[Gradient; 3], sky: &Sky, time: f64) {
        vectorized!(area.x.simd, {
            let simd = area.x.simd;
            let texture = sky.back.view();
            let size = sky.back.size.as_vec2();
            let rays = [area.gradient(rays[0]), area.gradient(rays[1]), area.gradient(rays[2])];
            let drift = size * (time * SKY_REPEATS_A_SECOND).fract() as f32;
            let back = drift - 0.5;
            let front = drift * 2.0 - 0.5;
            let radius = size * SKY_RADIUS;
            for row in area.rows.clone() {
                let x = rays[0].row(row);
                let y = rays[1].row(row);
                let z = rays[2].row(row);
                let scale = f32x16::splat(simd, 1.0) / (x * x + y * y + z * z).sqrt();
                let u = x * radius.x * scale;
                let v = y * radius.y * scale;
                self.colours.0[row] = (rounded(u + back.x, v + back.y) & last_texel(texture)).to_array();
                self.clouds.0[row] = (rounded(u + front.x, v + front.y) & last_texel(texture)).to_array();
            }
            fetch_texels(simd, texture, area.rows.clone(), &mut self.colours);
            let Some(front) = &sky.front else { return };
            fetch_texels(simd, front.view(), area.rows.clone(), &mut self.clouds);
            for row in area.rows.clone() {
                let back = u32x16::load_array(simd, self.colours.0[row]);
                let front = u32x16::load_array(simd, self.clouds.0[row]);
                self.colours.0[row] = (front & 0x00ff_ffff).simd_eq(0).select(back, front).to_array();
            }
        })
    }

    /// Samples a cube map, whose `sides` are stacked in the order of `SKYBOX_SIDES`. Each pixel picks its own side, so
    /// there is no seam.
    #[inline(never)]
    pub(super) fn skybox<S: Simd>(&mut self, area: &TileArea<S>, rays: &[Gradient; 3], sides: TextureView) {
        vectorized!(area.x.simd, {
            let simd = area.x.simd;
            let rays = [area.gradient(rays[0]), area.gradient(rays[1]), area.gradient(rays[2])];
            let size = sides.size[0];
            let last = (size - 1) as f32;
            let half = f32x16::splat(simd, size as f32 * 0.5);
            for row in area.rows.clone() {
                let x = rays[0].row(row);
                let y = rays[1].row(row);
                let z = rays[2].row(row);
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
                let coords = floor_clamped(u + half, last) | ((floor_clamped(v + half, last) + top) << 16);
                self.colours.0[row] = coords.to_array();
            }
            fetch_texels(simd, sides, area.rows.clone(), &mut self.colours);
        })
    }

    /// The sky has no depth of its own to be fogged by.
    #[inline(always)]
    pub(super) fn set_sky_depth(&mut self, fog: Option<DepthFog>) {
        if let Some(fog) = fog {
            self.depths.0.fill([fog.sky_depth(); TILE]);
        }
    }
}

/// For each lane, the value of its major axis.
#[inline(always)]
fn pick<S: Simd>(simd: S, [is_x, is_z]: [mask32x16<S>; 2], [x, y, z]: [u32; 3]) -> u32x16<S> {
    is_z.select(u32x16::splat(simd, z), is_x.select(u32x16::splat(simd, x), u32x16::splat(simd, y)))
}

/// A liquid's texture, and the phase of its ripples in this frame.
pub(super) struct Liquid<'a> {
    chain: &'a MipChain,
    /// The size of the original texture, which is the unit of the coordinates.
    size: Vec2,
    density: f32,
    phase: f32,
}

impl<'a> Liquid<'a> {
    pub(super) fn new(chain: &'a MipChain, size: DVec2, density: f32, time: f64) -> Self {
        Self {
            chain,
            size: size.as_vec2(),
            density,
            phase: (time * RIPPLE_TEXELS_A_SECOND / RIPPLE_LENGTH).fract() as f32,
        }
    }
}
