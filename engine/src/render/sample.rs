//! Fills a tile with a paint's own colours. Each step is a short loop over the tile's rows, and each pixel's value is
//! worked out afresh from its place on the screen.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, u32x16};
use glam::{DVec2, Vec2};

use super::fetch::{Sheet, fetch};
use super::lanes::{ROUNDER, TILE, Tile, counting, low_halves, vectorized, whole};
use super::paint::{Paint, RIPPLE_LENGTH, mip_for};
use super::textures::{Chain, Sky};
use super::view::Gradient;

/// How far a liquid's texels sway each way.
const RIPPLE_HEIGHT: f32 = 8.0;
const RIPPLE_TEXELS_A_SECOND: f64 = 20.0;
/// The sky is a dome, flattened to a third of its height, whose radius is this many repeats of its texture.
const SKY_RADIUS: f32 = 378.0 / 128.0;
pub(super) const SKY_FLATTENING: f64 = 3.0;
/// How fast the back of the sky drifts. The front drifts twice as fast.
const SKY_REPEATS_A_SECOND: f64 = 1.0 / 16.0;

/// The pixels of a tile that are to be shaded.
#[derive(Clone)]
pub(super) struct Area<S: Simd> {
    pub(super) x: f32x16<S>,
    /// The place of each of the tile's rows on the screen.
    pub(super) y: [f32; TILE],
    pub(super) rows: Range<usize>,
}

impl<S: Simd> Area<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, column: usize, band: usize, rows: Range<usize>) -> Self {
        Self { x: counting(simd, (column * TILE) as f32), y: counting(simd, (band * TILE) as f32).to_array(), rows }
    }

    #[inline(always)]
    pub(super) fn slope(&self, gradient: Gradient) -> Slope<S> {
        let down = (f32x16::load_array(self.x.simd, self.y) * gradient.down).to_array();
        Slope { across: gradient.along(self.x), down }
    }
}

/// A gradient over one tile.
pub(super) struct Slope<S: Simd> {
    across: f32x16<S>,
    down: [f32; TILE],
}

impl<S: Simd> Slope<S> {
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> f32x16<S> {
        self.across + self.down[row]
    }
}

/// A paint's places over one tile.
struct Perspective<S: Simd>([Slope<S>; 3]);

impl<S: Simd> Perspective<S> {
    #[inline(always)]
    fn new(area: &Area<S>, paint: &Paint) -> Self {
        Self([area.slope(paint.nearness), area.slope(paint.place[0]), area.slope(paint.place[1])])
    }

    /// Notes a row's distances, and gives its places across and down.
    #[inline(always)]
    fn row(&self, row: usize, distances: &mut Tile<f32>) -> (f32x16<S>, f32x16<S>) {
        let nearness = self.0[0].row(row);
        let distance = f32x16::splat(nearness.simd, 1.0) / nearness;
        distances.0[row] = distance.to_array();
        (self.0[1].row(row) * distance, self.0[2].row(row) * distance)
    }
}

/// The nearest whole places, as `fetch` takes them.
#[inline(always)]
fn rounded<S: Simd>(across: f32x16<S>, down: f32x16<S>) -> u32x16<S> {
    low_halves(across + ROUNDER, down + ROUNDER)
}

/// The last place of a sheet. If its sides are powers of two, it is also the mask that tiles it.
#[inline(always)]
fn last_place(sheet: Sheet) -> u32 {
    (sheet.size[1] - 1) << 16 | (sheet.size[0] - 1)
}

/// A wave between -1 and 1 that starts from 0, downward, at each whole number.
#[inline(always)]
fn wave<S: Simd>(turns: f32x16<S>) -> f32x16<S> {
    let turn = turns - ((turns + ROUNDER) - ROUNDER);
    turn * (turn.abs() * 16.0 - 8.0)
}

/// What has been worked out for the pixels of the tile at hand.
#[derive(Default)]
pub(super) struct Samples {
    pub(super) colours: Tile<u32>,
    pub(super) distances: Tile<f32>,
    clouds: Tile<u32>,
}

impl Samples {
    #[inline(never)]
    pub(super) fn flat<S: Simd>(&mut self, area: &Area<S>, paint: &Paint, colour: u32) {
        vectorized!(area.x.simd, {
            let perspective = Perspective::new(area, paint);
            for row in area.rows.clone() {
                perspective.row(row, &mut self.distances);
                self.colours.0[row] = [colour; TILE];
            }
        })
    }

    /// A sheet whose edge texels go on for ever.
    #[inline(never)]
    pub(super) fn clamped<S: Simd>(&mut self, area: &Area<S>, paint: &Paint, sheet: Sheet) {
        vectorized!(area.x.simd, {
            let (simd, perspective) = (area.x.simd, Perspective::new(area, paint));
            let last: i16x32<S> = u32x16::splat(simd, last_place(sheet)).bitcast();
            for row in area.rows.clone() {
                let (across, down) = perspective.row(row, &mut self.distances);
                let places = rounded(across, down).bitcast::<i16x32<S>>().max(0).min(last);
                self.colours.0[row] = places.bitcast::<u32x16<S>>().to_array();
            }
            fetch(simd, sheet, area.rows.clone(), &mut self.colours);
        })
    }

    /// A sheet of any size that repeats at each whole place.
    #[inline(never)]
    pub(super) fn tiled<S: Simd>(&mut self, area: &Area<S>, paint: &Paint, sheet: Sheet) {
        vectorized!(area.x.simd, {
            let (perspective, [width, height]) = (Perspective::new(area, paint), sheet.size.map(|side| side as f32));
            for row in area.rows.clone() {
                let (across, down) = perspective.row(row, &mut self.distances);
                let across = whole((across - across.floor()) * width, width - 1.0);
                self.colours.0[row] = (across | (whole((down - down.floor()) * height, height - 1.0) << 16)).to_array();
            }
            fetch(area.x.simd, sheet, area.rows.clone(), &mut self.colours);
        })
    }

    /// A liquid's faces are large, so each tile picks its own mip. The ripples hide the joins.
    #[inline(never)]
    pub(super) fn liquid<S: Simd>(&mut self, area: &Area<S>, paint: &Paint, liquid: &Liquid) {
        vectorized!(area.x.simd, {
            let nearness = paint.nearness.at(area.x[TILE / 2], area.y[TILE / 2]);
            let mip = liquid.chain.mip(mip_for(liquid.density / nearness.abs()).min(liquid.chain.coarsest()));
            let (perspective, sheet) = (Perspective::new(area, paint), mip.sheet());
            let (scale, turns) = (mip.size.as_vec2() / liquid.size, 1.0 / RIPPLE_LENGTH as f32);
            let (sway, rest) = (scale * -RIPPLE_HEIGHT, scale * RIPPLE_HEIGHT - 0.5);
            for row in area.rows.clone() {
                let (across, down) = perspective.row(row, &mut self.distances);
                let swayed_across = across * scale.x + (wave(down * turns + liquid.phase) * sway.x + rest.x);
                let swayed_down = down * scale.y + (wave(across * turns + liquid.phase) * sway.y + rest.y);
                self.colours.0[row] = (rounded(swayed_across, swayed_down) & last_place(sheet)).to_array();
            }
            fetch(area.x.simd, sheet, area.rows.clone(), &mut self.colours);
        })
    }

    /// `rays` is the direction of each pixel, stretched upward by the sky's flattening.
    #[inline(never)]
    pub(super) fn sky<S: Simd>(&mut self, area: &Area<S>, rays: &[Gradient; 3], sky: &Sky, time: f64) {
        vectorized!(area.x.simd, {
            let (simd, sheet, size) = (area.x.simd, sky.back.sheet(), sky.back.size.as_vec2());
            let rays = [area.slope(rays[0]), area.slope(rays[1]), area.slope(rays[2])];
            let drift = size * (time * SKY_REPEATS_A_SECOND).fract() as f32;
            let (back, front, radius) = (drift - 0.5, drift * 2.0 - 0.5, size * SKY_RADIUS);
            for row in area.rows.clone() {
                let (x, y, z) = (rays[0].row(row), rays[1].row(row), rays[2].row(row));
                let scale = f32x16::splat(simd, 1.0) / (x * x + y * y + z * z).sqrt();
                let (across, down) = (x * radius.x * scale, y * radius.y * scale);
                self.colours.0[row] = (rounded(across + back.x, down + back.y) & last_place(sheet)).to_array();
                self.clouds.0[row] = (rounded(across + front.x, down + front.y) & last_place(sheet)).to_array();
            }
            fetch(simd, sheet, area.rows.clone(), &mut self.colours);
            let Some(front) = &sky.front else { return };
            fetch(simd, front.sheet(), area.rows.clone(), &mut self.clouds);
            for row in area.rows.clone() {
                let (back, front) =
                    (u32x16::load_array(simd, self.colours.0[row]), u32x16::load_array(simd, self.clouds.0[row]));
                self.colours.0[row] = (front & 0x00ff_ffff).simd_eq(0).select(back, front).to_array();
            }
        })
    }
}

/// A liquid's texture at one moment.
pub(super) struct Liquid<'a> {
    chain: &'a Chain,
    /// As it was painted, which is what places count in.
    size: Vec2,
    density: f32,
    phase: f32,
}

impl<'a> Liquid<'a> {
    pub(super) fn new(chain: &'a Chain, size: DVec2, density: f32, time: f64) -> Self {
        Self {
            chain,
            size: size.as_vec2(),
            density,
            phase: (time * RIPPLE_TEXELS_A_SECOND / RIPPLE_LENGTH).fract() as f32,
        }
    }
}
