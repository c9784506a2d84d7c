//! The light samples of a surface that is not plain. They add sharp lights to the luxels' light, on a finer grid, and
//! give each texel its light's direction and the halfway vector of its highlight. All is in the face's tangent space.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::{DMat3, DVec2, DVec3, Mat3A, Vec3};
use smallvec::SmallVec;

use super::lit_face::Surface;
use super::luxel_sums::{LuxelSums, UNIT_DIRECTION, WIDE_UNIT_LIGHT, ZERO_DIRECTION};
use super::mark_lights::EffectKind;
use super::texel_to_world::TexelToWorld;

use crate::level::parts::LuxelGrid;
use crate::render::shadow::{MapId, ShadowMap};
use crate::render::simd::{
    BilinearRows, GRID_PADDING, Grid, MAX_CHANNEL, TILE, Vectors, add_scaled, channels_to_float, dot, pack_channels,
    ramp, scaled, set_bits, splat_vector, transform, vectorized,
};
use crate::render::world::Light;

/// A sample looks its shadow up from this many of the map's texels off its face, and off the walls at the face's edges.
/// That is more than the filter's reach, so neither shadows it (normal offset shadows).
const NORMAL_OFFSET: f32 = 1.5;
/// The brightness of a highlight on full gloss, as a share of its light's.
const HIGHLIGHT: f32 = 1.5;

/// The view of samples on `grid` for an enlargement whose first pixel is at the texel `first` of mip 0, and whose
/// pixels are `step` texels apart.
pub(super) fn grid_view<'a>(samples: &'a [u32], pitch: usize, grid: &LuxelGrid, first: DVec2, step: DVec2) -> Grid<'a> {
    let start = ((first - grid.origin.as_dvec2()) / grid.step()).as_vec2();
    Grid { samples, pitch, size: grid.size.map(usize::from), start, step: (step / grid.step()).as_vec2() }
}

/// A face's sample grid, its eye and its sharp lights, in tangent space from the first sample.
pub(super) struct TangentScene<'a> {
    pub(super) grid: LuxelGrid,
    /// From one sample to the next, across and down.
    steps: [Vec3; 2],
    eye: Option<Vec3>,
    lights: SmallVec<[TangentLight<'a>; 8]>,
    /// The edges at which a wall rises from the face, each as its inward normal and its distance along that.
    walls: SmallVec<[Vec3; 16]>,
}

struct TangentLight<'a> {
    position: Vec3,
    /// With its cone turned to tangent space, and its colour in the units of a sample.
    light: Light,
    /// With the rotation to its axes.
    shadow: Option<(ShadowMap<'a>, Mat3A)>,
}

impl<'a> TangentScene<'a> {
    pub(super) fn new(surface: &Surface<'a>) -> Self {
        let Surface { context, face, features, .. } = *surface;
        let grid = surface.sample_grid();
        let mut scene =
            Self { grid, steps: [Vec3::ZERO; 2], eye: None, lights: SmallVec::new(), walls: SmallVec::new() };
        let Some(to_world) = TexelToWorld::new(context, face) else { return scene };
        let pose = &context.movers.of(face).pose;
        let built_axes = to_world.tangent_axes(face);
        let [x, y, z] = [0, 1, 2].map(|axis| pose.transform_vector(built_axes.col(axis)));
        let axes = DMat3::from_cols(x, y, z);
        let origin = pose.transform_point(to_world.point(grid.origin.as_dvec2()));
        let local = |point: DVec3| axes.transpose_mul_vec3(point - origin).as_vec3();
        scene.steps = [0, 1]
            .map(|axis| built_axes.transpose_mul_vec3(to_world.steps[axis] * grid.step()[axis]).as_vec3().with_z(0.0));
        scene.eye = features.gloss_eye.map(local);
        for effect in surface.effects {
            let EffectKind::SharpLight(index) = effect.kind else { continue };
            let mut light = context.lights[index];
            light.colour *= context.exposure * WIDE_UNIT_LIGHT;
            if let Some(cone) = &mut light.cone {
                cone.axis = axes.as_mat3().transpose_mul_vec3(cone.axis);
            }
            let map = light.casts_shadows.then(|| surface.shadows.map(MapId::Light(index)));
            let shadow = map.map(|map| (map, map.projection.rotation() * Mat3A::from(axes.as_mat3())));
            scene.lights.push(TangentLight { position: local(light.position), light, shadow });
        }
        if scene.lights.iter().any(|light| light.shadow.is_some()) {
            let vertices = context.world.bsp.vertices(face);
            for edge in set_bits(context.wall_edges(surface.id).into()) {
                let [from, to] =
                    [edge, (edge + 1) % vertices.len()].map(|vertex| pose.transform_point(vertices[vertex]));
                let inward = axes.transpose_mul_vec3(z.cross(to - from).normalize_or_zero()).as_vec3().truncate();
                scene.walls.push(inward.extend(inward.dot(local(from).truncate())));
            }
        }
        scene
    }
}

/// One thread's scratch for light samples. Each list has packed samples, of which only those last asked for are valid.
#[derive(Default)]
pub(super) struct LightSamples {
    pub(super) pitch: usize,
    pub(super) colours: Vec<u32>,
    /// How much the light changes with each part of a texel's normal: v, out of the face, and u.
    pub(super) directions: Vec<u32>,
    /// The halfway vector's v, the highlight's strength, and the halfway vector's u.
    pub(super) halfways: Vec<u32>,
    luxel_rows: [BilinearRows; 2],
}

impl LightSamples {
    /// Makes room for the samples of `grid`.
    pub(super) fn begin(&mut self, grid: &LuxelGrid) {
        self.pitch = usize::from(grid.size[0]).next_multiple_of(TILE);
        let length = self.pitch * usize::from(grid.size[1]) + GRID_PADDING;
        for samples in [&mut self.colours, &mut self.directions, &mut self.halfways] {
            samples.resize(samples.len().max(length), 0);
        }
    }

    /// Finds the samples in `columns` and `rows`.
    #[inline(never)]
    pub(super) fn fill<S: Simd>(
        &mut self,
        simd: S,
        surface: &Surface,
        scene: &TangentScene,
        luxels: &LuxelSums,
        [columns, rows]: [Range<usize>; 2],
    ) {
        vectorized!(simd, {
            let luxel_grid = surface.luxel_grid();
            let first = scene.grid.origin.as_dvec2();
            let colours = grid_view(&luxels.colours, luxel_grid.size[0].into(), &luxel_grid, first, scene.grid.step());
            let directions = Grid { samples: &luxels.directions, ..colours };
            let vectors = columns.start / TILE..columns.end.div_ceil(TILE);
            let [colour_rows, direction_rows] = &mut self.luxel_rows;
            colour_rows.begin(vectors.clone());
            direction_rows.begin(vectors.clone());
            let most = if surface.features.rolls_off { MAX_CHANNEL } else { 2 * WIDE_UNIT_LIGHT as u32 };
            for y in rows {
                let colour_row = colour_rows.row(simd, &colours, y);
                let direction_row = if surface.features.is_directional() {
                    Some(direction_rows.row(simd, &directions, y))
                } else {
                    None
                };
                let row_start = splat_vector(simd, scene.steps[1] * y as f32);
                for (index, x) in vectors.clone().map(|vector| vector * TILE).enumerate() {
                    let points = add_scaled(row_start, splat_vector(simd, scene.steps[0]), ramp(simd, x as f32));
                    let mut sums = Sums {
                        colour: channels_to_float(colour_row.at(index)),
                        direction: splat_vector(simd, Vec3::ZERO),
                    };
                    if let Some(row) = &direction_row {
                        let [v, out, u] = channels_to_float(row.at(index));
                        let mean = [u - ZERO_DIRECTION, v - ZERO_DIRECTION, out - ZERO_DIRECTION];
                        sums.direction = scaled(mean, sums.brightness() * (1.0 / UNIT_DIRECTION));
                    }
                    for light in &scene.lights {
                        sums.add(light, points, &scene.walls);
                    }
                    let at = y * self.pitch + x;
                    pack_channels(sums.colour, most).store_slice(&mut self.colours[at..][..TILE]);
                    if direction_row.is_none() {
                        continue;
                    }
                    let mean = scaled(sums.direction, f32x16::splat(simd, 1.0) / sums.brightness().max(1.0));
                    // As a share of the light on the flat face, on which incidence counts for half.
                    let change = scaled(mean, f32x16::splat(simd, 2.0) / (mean[2].max(0.0) + 1.0));
                    pack_direction(change).store_slice(&mut self.directions[at..][..TILE]);
                    if let Some(eye) = scene.eye {
                        pack_direction(highlight(mean, points, eye)).store_slice(&mut self.halfways[at..][..TILE]);
                    }
                }
            }
        })
    }
}

/// The light at sixteen samples.
struct Sums<S: Simd> {
    colour: Vectors<S>,
    /// The sum of the directions towards each light, times its brightness.
    direction: Vectors<S>,
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn brightness(&self) -> f32x16<S> {
        self.colour[0] + self.colour[1] + self.colour[2]
    }

    #[inline(always)]
    fn add(&mut self, TangentLight { position, light, shadow }: &TangentLight, points: Vectors<S>, walls: &[Vec3]) {
        let simd = points[0].simd;
        let offsets = [points[0] - position.x, points[1] - position.y, f32x16::splat(simd, -position.z)];
        let squares = dot(offsets, offsets);
        if !squares.simd_lt(light.radius * light.radius).any_true() {
            return;
        }
        let distances = squares.sqrt().max(1.0);
        let mut shares = light.shares_at(offsets, distances);
        if !shares.simd_gt(0.0).any_true() {
            return;
        }
        if let Some((map, rotation)) = shadow {
            let clearance = distances * (NORMAL_OFFSET / map.projection.focal);
            let [mut x, mut y, _] = points;
            for wall in walls {
                let push = (clearance + wall.z - (x * wall.x + y * wall.y)).max(0.0);
                x += push * wall.x;
                y += push * wall.y;
            }
            shares *= map.filtered(transform(rotation, [x - position.x, y - position.y, clearance - position.z]));
        }
        let inv_distances = f32x16::splat(simd, 1.0) / distances;
        // Incidence counts for half, as it does in baked light.
        shares *= inv_distances * (0.5 * position.z) + 0.5;
        self.colour = add_scaled(self.colour, splat_vector(simd, light.colour), shares);
        self.direction = add_scaled(self.direction, offsets, shares * inv_distances * -light.colour.element_sum());
    }
}

/// The u and v of the halfway vector between the light's `mean` direction and the eye, and the highlight's strength.
#[inline(always)]
fn highlight<S: Simd>(mean: Vectors<S>, points: Vectors<S>, eye: Vec3) -> Vectors<S> {
    let simd = mean[0].simd;
    let one = f32x16::splat(simd, 1.0);
    let to_eye = [-points[0] + eye.x, -points[1] + eye.y, f32x16::splat(simd, eye.z.max(1.0))];
    let directness = dot(mean, mean).sqrt();
    let halfway = add_scaled(mean, to_eye, directness / dot(to_eye, to_eye).sqrt());
    let halfway = scaled(halfway, one / dot(halfway, halfway).sqrt().max(1e-4));
    [halfway[0], halfway[1], directness * HIGHLIGHT]
}

#[inline(always)]
fn pack_direction<S: Simd>([u, v, out]: Vectors<S>) -> u32x16<S> {
    let channels = [
        v * UNIT_DIRECTION + ZERO_DIRECTION,
        out * UNIT_DIRECTION + ZERO_DIRECTION,
        u * UNIT_DIRECTION + ZERO_DIRECTION,
    ];
    pack_channels(channels, MAX_CHANNEL)
}
