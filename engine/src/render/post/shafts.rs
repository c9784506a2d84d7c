//! Shafts of light (volumetric light): marches each glow cell's ray through the beams, as far as the cell's depth.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::Vec3;

use super::glow::{BandCells, CELL, MAX_SHARE, WHITE};
use crate::render::raster::Gradient;
use crate::render::shade::ShadeScratch;
use crate::render::shadow::{MapId, Projection, ShadowMaps};
use crate::render::simd::{TILE, Vectors, add_scaled, dot, pack_channels, ramp, splat_vector, vectorized, with_simd};
use crate::render::visibility::{Rect, View};
use crate::render::world::{CullBox, DepthFog, FrameContext, Light};

/// Samples along each ray. The four cells of a square sample between each other's, and are blurred together.
const STEPS: usize = 14;
const STEP_OFFSETS: [[f32; 2]; 2] = [[0.125, 0.625], [0.875, 0.375]];

/// One light's beam in one view, along the axes of its shadow map and from its position.
struct Beam {
    /// With its colour in glow for each map unit.
    light: Light,
    map: Option<MapId>,
    /// Of the cone, if the first axis is the cone's.
    tangent: Option<f32>,
    rect: Rect,
    eye: Vec3,
    /// The ray through each pixel, to a depth of 1.
    rays: [Gradient; 3],
}

/// The beams of the main view.
#[derive(Default)]
pub(crate) struct Shafts {
    beams: Vec<Beam>,
    /// The pixels whose depths they need.
    pub(crate) rect: Rect,
}

impl Shafts {
    /// Finds the beams that are in the frustum, and asks for their shadow maps. Without fog there are none.
    pub(crate) fn begin(
        &mut self,
        context: &FrameContext,
        view: &View,
        fog: Option<DepthFog>,
        shadows: &mut ShadowMaps,
    ) {
        self.beams.clear();
        self.rect = Rect::EMPTY;
        let Some(fog) = fog else { return };
        for (index, light) in context.lights.iter().enumerate().filter(|(_, light)| light.shafts > 0.0) {
            let rect =
                with_simd!(context.simd, simd => view.screen_bounds(simd, &CullBox::new(light.bounds()), view.frame));
            if rect.is_empty() {
                continue;
            }
            let projection = Projection::of_light(light);
            let map = light.casts_shadows.then_some(MapId::Light(index));
            if let Some(map) = map {
                shadows.request(context, map, light.bounds().grown(1.0));
            }
            let eye = projection.axes.transpose_mul_vec3(view.eye - light.position).as_vec3();
            let rays = [0, 1, 2].map(|axis| Gradient::new(view.gradient(projection.axes.col(axis))));
            let tangent = light.cone.filter(|_| !projection.is_cube()).map(|cone| cone.tangent());
            let mut light = *light;
            light.colour = light.colour.max(Vec3::ZERO) * (light.shafts * fog.scattering() * context.exposure * WHITE);
            if let Some(cone) = &mut light.cone {
                cone.axis = projection.rotation() * cone.axis;
            }
            self.rect = self.rect.union(rect);
            self.beams.push(Beam { light, map, tangent, rect, eye, rays });
        }
    }

    /// Fills the cells of a band that has just been shaded with `depths`.
    #[inline(never)]
    pub(crate) fn march<S: Simd>(
        &self,
        simd: S,
        shadows: &ShadowMaps,
        band: usize,
        depths: &ShadeScratch,
        cells: &mut BandCells,
    ) {
        vectorized!(simd, {
            if !self.rect.bands().contains(&band) {
                return;
            }
            let columns = self.rect.columns().start * TILE / CELL..self.rect.columns().end * TILE / CELL;
            for (row, cells) in cells.shafts.chunks_exact_mut(cells.pitch).enumerate() {
                // The last band may end before the middle of its cells.
                let y = (band * TILE + row * CELL + CELL / 2).min(usize::from(self.rect.bottom) - 1).max(band * TILE);
                let step_offsets = f32x16::from_slice(simd, [STEP_OFFSETS[row % 2]; TILE / 2].as_flattened());
                for first in (columns.start / TILE * TILE..columns.end).step_by(TILE) {
                    let mut inv_depths = [f32::INFINITY; TILE];
                    for column in first.max(columns.start)..(first + TILE).min(columns.end) {
                        inv_depths[column % TILE] =
                            depths.inv_depth((column * CELL + CELL / 2).min(usize::from(self.rect.right) - 1), y);
                    }
                    let depths = f32x16::splat(simd, 1.0) / f32x16::load_array(simd, inv_depths).max(1e-6);
                    let x = ramp(simd, first as f32) * CELL as f32 + (CELL / 2) as f32;
                    let mut colour = splat_vector(simd, Vec3::ZERO);
                    for beam in &self.beams {
                        let Rect { left, right, .. } = beam.rect;
                        if beam.rect.bands().contains(&band)
                            && first * CELL < usize::from(right)
                            && (first + TILE) * CELL > usize::from(left)
                        {
                            let rays = [
                                beam.rays[0].on_row(x, y as f32),
                                beam.rays[1].on_row(x, y as f32),
                                beam.rays[2].on_row(x, y as f32),
                            ];
                            let lit = beam.lit_lengths(shadows, rays, depths, step_offsets);
                            colour = add_scaled(colour, splat_vector(simd, beam.light.colour), lit);
                        }
                    }
                    roll_off(colour).store_slice(&mut cells[first..][..TILE]);
                }
            }
        })
    }
}

/// Packs a glow, which nears its limit smoothly.
#[inline(always)]
fn roll_off<S: Simd>(mut colour: Vectors<S>) -> u32x16<S> {
    for channel in &mut colour {
        *channel /= *channel * (1.0 / MAX_SHARE as f32) + 1.0;
    }
    pack_channels(colour, MAX_SHARE)
}

impl Beam {
    /// The integral of the light's share along each ray, in map units.
    #[inline(always)]
    fn lit_lengths<S: Simd>(
        &self,
        shadows: &ShadowMaps,
        rays: Vectors<S>,
        depths: f32x16<S>,
        step_offsets: f32x16<S>,
    ) -> f32x16<S> {
        let zero = f32x16::splat(depths.simd, 0.0);
        let eye = splat_vector(depths.simd, self.eye);
        let [start, end] = self.clip(rays, depths);
        let is_inside = start.simd_lt(end);
        if !is_inside.any_true() {
            return zero;
        }
        let step = is_inside.select(end - start, zero) * (1.0 / STEPS as f32);
        let mut depth = is_inside.select(start, zero) + step * step_offsets;
        let map = self.map.map(|map| shadows.map(map));
        let mut sum = zero;
        for _ in 0..STEPS {
            let points = add_scaled(eye, rays, depth);
            let shares = self.light.shares_at(points, dot(points, points).sqrt().max(1.0));
            sum += if let Some(map) = &map { shares * map.nearest(points) } else { shares };
            depth += step;
        }
        sum * step * dot(rays, rays).sqrt()
    }

    /// The depths between which each ray is in the light's sphere, in the pyramid round its cone, and before `depths`.
    #[inline(always)]
    fn clip<S: Simd>(&self, rays: Vectors<S>, depths: f32x16<S>) -> [f32x16<S>; 2] {
        let squares = dot(rays, rays);
        let middle = -dot(rays, splat_vector(depths.simd, self.eye)) / squares;
        let outside = f32x16::splat(depths.simd, self.eye.length_squared() - self.light.radius * self.light.radius);
        let half = (middle * middle - outside / squares).max(0.0).sqrt();
        let mut start = (middle - half).max(0.0);
        let mut end = (middle + half).min(depths);
        let Some(tangent) = self.tangent else { return [start, end] };
        for &(axis, sign) in &[(1, 1.0), (1, -1.0), (2, 1.0), (2, -1.0)] {
            let rate = rays[0] * tangent + rays[axis] * sign;
            let crossing = f32x16::splat(depths.simd, -(self.eye.x * tangent + self.eye[axis] * sign)) / rate;
            start = (rate.simd_gt(0.0) & crossing.simd_gt(start)).select(crossing, start);
            end = (rate.simd_lt(0.0) & crossing.simd_lt(end)).select(crossing, end);
        }
        [start, end]
    }
}
