//! Sums a face's light styles and point lights on its luxels (Quake's `R_BuildLightMap`), with where the light comes from.

use glam::{DVec2, Mat3, Vec3};

use super::inputs::Surface;
use super::mark_lights::EffectKind;
use super::texel_to_world::TexelToWorld;
use super::turned_light::GridSamples;
use crate::level::parts::{Lightmap, Luxel, LuxelGrid};
use crate::render::simd::{GRID_PADDING, MAX_CHANNEL};
use crate::render::world::falloff;

/// The value of a packed channel that leaves a texture's colour unchanged on a plain surface, which can be twice as
/// bright. On any other it is half this, so that light can be four times as bright.
const UNIT_LIGHT: f32 = 512.0;
pub(super) const WIDE_UNIT_LIGHT: f32 = UNIT_LIGHT / 2.0;
/// A packed direction's channel is its part times the first of these, plus the second.
pub(super) const UNIT_DIRECTION: f32 = 256.0;
pub(super) const ZERO_DIRECTION: f32 = 512.0;

/// One thread's scratch for summing light.
#[derive(Default)]
pub(super) struct LuxelSums {
    sums: Vec<Vec3>,
    /// The sums of directions in tangent space, each times its light's brightness. Empty if directions do not count.
    direction_sums: Vec<Vec3>,
    /// Red, green and blue, packed.
    pub(super) colours: Vec<u32>,
    /// The mean directions, packed as v, out of the face, and u.
    pub(super) directions: Vec<u32>,
}

impl LuxelSums {
    #[inline(always)]
    pub(super) fn update(&mut self, surface: &Surface, grid: &LuxelGrid) {
        let Surface { context, face, features, .. } = *surface;
        let lightmap = surface.lightmap();
        self.sums.clear();
        self.sums.resize(grid.count(), Vec3::splat(if lightmap.is_some() { 0.0 } else { UNIT_LIGHT }));
        self.direction_sums.clear();
        for (style, layer) in lightmap.iter().flat_map(|lightmap| lightmap.layers()) {
            let factor = context.styles.factor(style) * UNIT_LIGHT / f32::from(Luxel::FULLBRIGHT);
            for (sum, luxel) in self.sums.iter_mut().zip(layer) {
                *sum += Vec3::from_array(luxel.0.map(f32::from)) * factor;
            }
        }
        if features.is_directional() {
            self.direction_sums.resize(grid.count(), Vec3::ZERO);
            if let Some((lightmap, to_world)) = lightmap.zip(TexelToWorld::new(context, face)) {
                self.add_baked_directions(surface, lightmap, to_world.tangent_axes(face).transpose().as_mat3());
            }
        }
        if let Some(samples) = surface.turned.on(context, surface.id) {
            self.blend_grid_light(samples, surface, grid);
        }
        self.add_point_lights(surface, grid);
        if features.is_plain() {
            pack(self.sums.iter().copied(), &mut self.colours);
            return;
        }
        let scale = context.exposure * (WIDE_UNIT_LIGHT / UNIT_LIGHT);
        pack(self.sums.iter().map(|&sum| sum * scale + 0.5), &mut self.colours);
        let means =
            self.direction_sums.iter().zip(&self.sums).map(|(&direction, sum)| direction / sum.element_sum().max(1.0));
        let means = means.map(|mean| Vec3::new(mean.y, mean.z, mean.x) * UNIT_DIRECTION + (ZERO_DIRECTION + 0.5));
        pack(means, &mut self.directions);
    }

    #[inline(always)]
    fn add_baked_directions(&mut self, surface: &Surface, lightmap: &Lightmap, to_tangent: Mat3) {
        for ((style, layer), directions) in
            lightmap.layers().zip(lightmap.directions.chunks_exact(lightmap.grid.count()))
        {
            let factor = surface.context.styles.factor(style) * UNIT_LIGHT / f32::from(Luxel::FULLBRIGHT) / 127.0;
            for ((sum, luxel), direction) in self.direction_sums.iter_mut().zip(layer).zip(directions) {
                let brightness = f32::from(luxel.0[0] + luxel.0[1] + luxel.0[2]) * factor;
                *sum += to_tangent * Vec3::from_array(direction.map(f32::from)) * brightness;
            }
        }
    }

    /// The baked directions turn with the mover.
    fn blend_grid_light(&mut self, samples: &GridSamples, surface: &Surface, grid: &LuxelGrid) {
        let width = usize::from(grid.size[0]);
        for (index, sum) in self.sums.iter_mut().enumerate() {
            let texel =
                grid.origin.as_dvec2() + DVec2::new((index % width) as f64, (index / width) as f64) * grid.step();
            let baked = *sum;
            *sum =
                baked * (1.0 - samples.share) + samples.factor_at(surface.face, texel) * (UNIT_LIGHT * samples.share);
            if let Some(direction) = self.direction_sums.get_mut(index) {
                *direction *= sum.element_sum() / baked.element_sum().max(1.0);
            }
        }
    }

    #[inline(always)]
    fn add_point_lights(&mut self, &Surface { context, face, effects, .. }: &Surface, grid: &LuxelGrid) {
        let width = usize::from(grid.size[0]);
        for effect in effects {
            let EffectKind::Light(colour) = effect.kind else { continue };
            let Some(to_world) = TexelToWorld::new(context, face) else { continue };
            let corner = (to_world.point(grid.origin.as_dvec2()) - effect.centre).as_vec3();
            let [across, down] = [0, 1].map(|axis| (to_world.steps[axis] * grid.step()[axis]).as_vec3());
            let plane_distance = face.plane.height(effect.centre) as f32;
            // The offset from the light to a luxel, its length, and the light there.
            let light_at = |x: usize, y: usize| {
                let offset = corner + down * y as f32 + across * x as f32;
                let distance = offset.length().max(1.0);
                // Incidence counts for half, as it does in baked light.
                (
                    offset,
                    distance,
                    UNIT_LIGHT * falloff(distance, effect.radius) * (0.5 + 0.5 * plane_distance / distance),
                )
            };
            for (y, row) in self.sums.chunks_exact_mut(width).enumerate() {
                for (x, sum) in row.iter_mut().enumerate() {
                    *sum += colour * light_at(x, y).2;
                }
            }
            if self.direction_sums.is_empty() {
                continue;
            }
            let to_tangent = to_world.tangent_axes(face).transpose().as_mat3() * -colour.element_sum();
            for (y, row) in self.direction_sums.chunks_exact_mut(width).enumerate() {
                for (x, sum) in row.iter_mut().enumerate() {
                    let (offset, distance, light) = light_at(x, y);
                    *sum += to_tangent * offset * (light / distance);
                }
            }
        }
    }
}

#[inline(always)]
fn pack(samples: impl Iterator<Item = Vec3>, packed: &mut Vec<u32>) {
    packed.clear();
    packed.extend(
        samples
            .map(|sample| sample.to_array().iter().fold(0, |word, &part| word << 10 | (part as u32).min(MAX_CHANNEL))),
    );
    packed.extend([0; GRID_PADDING]);
}
