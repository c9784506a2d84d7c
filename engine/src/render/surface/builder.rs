//! Surface builder (Quake's `R_BuildLightMap` and `R_DrawSurface`): sums a face's light styles and dynamic lights on
//! its lightmap, multiplies the texture by the result, and draws decals and blob shadows over it.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16};
use glam::{DVec2, DVec3, IVec2, Vec3};

use super::mark_lights::{EffectKind, SurfaceEffect};
use super::texel_to_world::TexelToWorld;
use super::turned_light::{GridSamples, TurnedLight};
use crate::level::parts::{FaceId, Luxel, LuxelGrid};
use crate::render::raster::debug_colour;
use crate::render::settings::Show;
use crate::render::simd::{TILE, floor_clamped, gather, mix, mul_high, ramp, to_float, vectorized};
use crate::render::world::{Face, FrameContext, falloff};

/// How fast a conveyor's texture slides.
const CONVEYOR_TEXELS_A_SECOND: f64 = 64.0;
/// Summed light has ten bits a channel, and this value leaves a texture's colour unchanged.
const UNIT_LIGHT: f32 = 512.0;
const MAX_LIGHT: u32 = 1023;
/// Samples along each side of a face that has no lightmap, for dynamic lights to fall on.
const FALLBACK_LUXELS: i32 = 16;
/// A larger lightmap is ignored: no surface has enough texels to show it, and every thread would keep a buffer for it.
const MAX_LUXELS: usize = 1 << 21;

/// Interpolated light has this many more fraction bits.
const LIGHT_SHIFT: u32 = 6;

/// Blue and red light, and green light, for a vector of texels: 16 bits each, laid out as a texel's even and odd bytes.
type LightVector = [[u32; TILE]; 2];

/// One thread's scratch for building surfaces.
#[derive(Default)]
pub(super) struct SurfaceBuilder {
    sums: Vec<Vec3>,
    luxels: Vec<u32>,
    /// The luxel rows above and below the current texel row, interpolated to the surface's width.
    light_rows: [Vec<LightVector>; 2],
    /// Where each vector of a row starts in the texture.
    columns: Vec<usize>,
}

/// The light on a surface that changes from frame to frame, besides light styles.
#[derive(Clone, Copy)]
pub(super) struct SurfaceLighting<'a> {
    /// Those on the face.
    pub(super) effects: &'a [SurfaceEffect],
    pub(super) turned: &'a TurnedLight,
}

impl SurfaceBuilder {
    /// How many whole texels of `mip` a face's texture has scrolled, as a conveyor's and with its mover.
    #[inline(always)]
    pub(super) fn scroll(context: &FrameContext, face: &Face, mip: u8) -> [i64; 2] {
        let own = if context.movers.scrolls_by_itself(face) { context.time * CONVEYOR_TEXELS_A_SECOND } else { 0.0 };
        (context.texture_slide(face) + DVec2::X * own).to_array().map(|texels| texels as i64 >> mip)
    }

    /// Builds a face's surface at `mip` into `texels`, whose pitch is a whole number of vectors.
    #[inline(never)]
    pub(super) fn build<S: Simd>(
        &mut self,
        simd: S,
        context: &FrameContext,
        lighting: SurfaceLighting,
        id: FaceId,
        mip: u8,
        texels: &mut [u32],
    ) {
        vectorized!(simd, {
            let face = &context.world.bsp.faces[id];
            let grid = self.sum_light(context, lighting, id);
            let prepared = &context.world.textures[context.texture(face)];
            let Some(diffuse) = &prepared.diffuse else { return };
            let (first, size) = face.surface_extents(mip);
            let tiling = diffuse.mip(0).size;
            let pitch = texels.len() / size.y as usize;
            let wrap = |texel: i64, side: u32| ((texel << mip).rem_euclid(side.into()) >> mip) as usize;
            let scroll = Self::scroll(context, face, mip);
            let left = i64::from(first.x) - scroll[0];
            let top = i64::from(first.y) - scroll[1];
            self.columns.clear();
            self.columns.extend((0..pitch).step_by(TILE).map(|x| wrap(left + x as i64, tiling.x)));
            let flat = matches!(context.settings.show, Show::Light | Show::Cells)
                .then(|| debug_colour(context.settings.show, face));
            // An opaque surface has no alpha, so that its texels can be stored as pixels unchanged.
            let alpha = if face.is_translucent { 0xff00_0000 } else { 0 };
            let glow = prepared.glow.as_ref().filter(|_| flat.is_none());

            // The first texel's centre, and the step between texels, in luxel coordinates.
            let side = f64::from(1u32 << mip);
            let start = (((first.as_dvec2() + 0.5) * side - grid.origin.as_dvec2()) / grid.step()).as_vec2();
            let step = (side / grid.step()).as_vec2();
            let [width, height] = grid.size.map(usize::from);
            let mut current_row = None;
            let mut finest_row = (top << mip).rem_euclid(tiling.y.into()) as u32;
            for (y, row) in texels.chunks_exact_mut(pitch).enumerate() {
                let position = (start.y + y as f32 * step.y).clamp(0.0, (height - 1) as f32);
                let above = (position as usize).min(height - 2);
                if current_row != Some(above) {
                    self.light_rows.swap(0, 1);
                    for which in usize::from(current_row.is_some_and(|current_row| current_row + 1 == above))..2 {
                        let luxels = &self.luxels[(above + which) * width..][..width];
                        interpolate_luxels(simd, luxels, [start.x, step.x], pitch, &mut self.light_rows[which]);
                    }
                    current_row = Some(above);
                }
                let down = ((position - above as f32) * 65535.0) as u16;
                let weights = [u16x32::splat(simd, !down), u16x32::splat(simd, down)];
                let texture_row = diffuse.mip(mip).row(finest_row >> mip);
                let glowing = glow.map(|glow| glow.mip(mip).row(finest_row >> mip));
                let lights = self.light_rows[0].iter().zip(&self.light_rows[1]);
                for ((out, &column), (above, below)) in row.as_chunks_mut().0.iter_mut().zip(&self.columns).zip(lights)
                {
                    let mut texture = u32x16::from_slice(simd, &texture_row[column..][..TILE]);
                    if let Some(flat) = flat {
                        texture = (texture & 0xff00_0000) | (flat & 0x00ff_ffff);
                    }
                    let halves: u16x32<S> = texture.bitcast();
                    let mut channels = [halves << 8, halves & 0xff00];
                    for (which, channel) in channels.iter_mut().enumerate() {
                        let light = mul_high(u32x16::load_array(simd, above[which]).bitcast(), weights[0])
                            + mul_high(u32x16::load_array(simd, below[which]).bitcast(), weights[1]);
                        // The product has seven fraction bits.
                        *channel = ((mul_high(*channel, light) + 64) >> 7).min(255);
                    }
                    let mut lit: u32x16<S> = (channels[0] | (channels[1] << 8)).bitcast();

                    if let Some(glowing) = glowing {
                        let glow = u32x16::from_slice(simd, &glowing[column..][..TILE]) & 0x00ff_ffff;
                        lit = lit.bitcast::<u8x64<S>>().max(glow.bitcast::<u8x64<S>>()).bitcast();
                    }
                    *out = (lit | (texture & alpha)).to_array();
                }
                finest_row += 1 << mip;
                if finest_row >= tiling.y {
                    finest_row %= tiling.y;
                }
            }
            draw_decals(simd, context, lighting.effects, id, mip, texels);
        })
    }

    /// Sums a face's light into `luxels`, and returns their grid.
    #[inline(always)]
    fn sum_light(&mut self, context: &FrameContext, lighting: SurfaceLighting, id: FaceId) -> LuxelGrid {
        let face = &context.world.bsp.faces[id];
        let lightmap = context.world.level.light().lightmap(id);
        let lightmap = lightmap.filter(|lightmap| lightmap.grid.count() <= MAX_LUXELS);
        let grid = lightmap.map_or_else(|| fallback_grid(face), |lightmap| lightmap.grid);
        self.sums.clear();
        self.sums.resize(grid.count(), Vec3::splat(if lightmap.is_some() { 0.0 } else { UNIT_LIGHT }));
        for (style, layer) in lightmap.iter().flat_map(|lightmap| lightmap.layers()) {
            let factor = context.styles.factor(style) * UNIT_LIGHT / f32::from(Luxel::FULLBRIGHT);
            for (sum, luxel) in self.sums.iter_mut().zip(layer) {
                *sum += Vec3::from_array(luxel.0.map(f32::from)) * factor;
            }
        }
        if let Some(samples) = lighting.turned.on(context, id) {
            self.blend_grid_light(samples, face, &grid);
        }
        self.add_dynamic_lights(context, lighting.effects, id, &grid);
        let pack =
            |sum: &Vec3| sum.to_array().iter().fold(0, |packed, &part| packed << 10 | (part as u32).min(MAX_LIGHT));
        self.luxels.clear();
        self.luxels.extend(self.sums.iter().map(pack));
        grid
    }

    fn blend_grid_light(&mut self, samples: &GridSamples, face: &Face, grid: &LuxelGrid) {
        for (y, row) in self.sums.chunks_exact_mut(grid.size[0].into()).enumerate() {
            for (x, sum) in row.iter_mut().enumerate() {
                let texel = grid.origin.as_dvec2() + DVec2::new(x as f64, y as f64) * grid.step();
                *sum = *sum * (1.0 - samples.share) + samples.factor_at(face, texel) * (UNIT_LIGHT * samples.share);
            }
        }
    }

    fn add_dynamic_lights(&mut self, context: &FrameContext, effects: &[SurfaceEffect], id: FaceId, grid: &LuxelGrid) {
        let face = &context.world.bsp.faces[id];
        for effect in effects {
            let EffectKind::Light(colour) = effect.kind else { continue };
            let Some(to_world) = TexelToWorld::new(context, face) else { continue };
            let corner = (to_world.point(grid.origin.as_dvec2()) - effect.centre).as_vec3();
            let [across, down] = [0, 1].map(|axis| (to_world.steps[axis] * grid.step()[axis]).as_vec3());
            let plane_distance = face.plane.height(effect.centre) as f32;
            for (y, row) in self.sums.chunks_exact_mut(grid.size[0].into()).enumerate() {
                for (x, sum) in row.iter_mut().enumerate() {
                    let distance = (corner + down * y as f32 + across * x as f32).length().max(1.0);
                    // Incidence counts for half, as it does in baked light.
                    *sum += colour
                        * (UNIT_LIGHT * falloff(distance, effect.radius) * (0.5 + 0.5 * plane_distance / distance));
                }
            }
        }
    }
}

/// A coarse luxel grid for a face that has no lightmap.
fn fallback_grid(face: &Face) -> LuxelGrid {
    let span = face.texel_bounds[1] - face.texel_bounds[0] + 1;
    let shift = span.to_array().map(|span| (span / FALLBACK_LUXELS).max(8).ilog2() as u8 + 1);
    let size = [0, 1].map(|axis| (span[axis] >> shift[axis]) as u16 + 2);
    LuxelGrid { origin: face.texel_bounds[0], shift, size }
}

/// Interpolates a row of luxels for `count` texels. The first texel is at luxel coordinate `start`, and each is `step`
/// further on.
#[inline(never)]
fn interpolate_luxels<S: Simd>(
    simd: S,
    luxels: &[u32],
    [start, step]: [f32; 2],
    count: usize,
    out: &mut Vec<LightVector>,
) {
    vectorized!(simd, {
        out.resize(count / TILE, LightVector::default());
        let last = (luxels.len() - 1) as f32;
        for (index, out) in out.iter_mut().enumerate() {
            let positions = (ramp(simd, (index * TILE) as f32) * step + start).max(0.0).min(last);
            let before = floor_clamped(positions, last - 1.0);
            let fraction = positions - to_float(before);
            let left = gather(luxels, before);
            let right = gather(luxels, before + 1);
            let share: u32x16<S> = floor_clamped(fraction * 65535.0, 65535.0);
            let share: u16x32<S> = (share | (share << 16)).bitcast();
            for ((out, &left), &right) in out.iter_mut().zip(&unpack_luxels(left)).zip(&unpack_luxels(right)) {
                *out = (mul_high(left, !share) + mul_high(right, share)).bitcast::<u32x16<S>>().to_array();
            }
        }
    })
}

/// As in a [`LightVector`]. Each is rounded up, by as much as interpolating it twice rounds down.
#[inline(always)]
fn unpack_luxels<S: Simd>(luxels: u32x16<S>) -> [u16x32<S>; 2] {
    let blue_and_red = (luxels & MAX_LIGHT) | ((luxels >> 4) & (MAX_LIGHT << 16));
    let green = (luxels >> 10) & MAX_LIGHT;
    [((blue_and_red << LIGHT_SHIFT) | 0x0003_0003).bitcast(), ((green << LIGHT_SHIFT) | 3).bitcast()]
}

/// Darkens a built surface with its decals and blob shadows.
#[inline(always)]
fn draw_decals<S: Simd>(
    simd: S,
    context: &FrameContext,
    effects: &[SurfaceEffect],
    id: FaceId,
    mip: u8,
    texels: &mut [u32],
) {
    let face = &context.world.bsp.faces[id];
    let (first, size) = face.surface_extents(mip);
    let side = f64::from(1u32 << mip);
    let pitch = texels.len() / size.y as usize;
    for effect in effects {
        let EffectKind::Decal(darkness) = effect.kind else { continue };
        let Some(to_world) = TexelToWorld::new(context, face) else { continue };
        let mapping = context.texturing(face).0;
        let radius = f64::from(effect.radius);
        let centre = mapping.texel(effect.centre) / side - first.as_dvec2();
        let span = DVec2::from_array(mapping.axes.map(DVec3::length)) * (radius / side);
        let low = (centre - span).as_ivec2().max(IVec2::ZERO);
        let high = (centre + span).as_ivec2().min(size - 1);
        let corner = ((to_world.point((first.as_dvec2() + 0.5) * side) - effect.centre) / radius).as_vec3();
        let [across, down] = to_world.steps.map(|step| (step * (side / radius)).as_vec3());
        for y in low.y..=high.y {
            let row = texels[y as usize * pitch..][..pitch].as_chunks_mut().0;
            let start = corner + down * y as f32;
            for index in low.x / TILE as i32..=high.x.div_euclid(TILE as i32) {
                let x = ramp(simd, (index * TILE as i32) as f32);
                let vector = &mut row[index as usize];
                let a = x * across.x + start.x;
                let b = x * across.y + start.y;
                let c = x * across.z + start.z;
                let inside = (-(a * a + b * b + c * c) + 1.0).max(0.0);
                let share = floor_clamped(inside * inside * (inside * -2.0 + 3.0) * darkness * 255.0, 255.0);
                let old = u32x16::load_array(simd, *vector);
                let dark = mix(old, u32x16::splat(simd, 0), share + (share >> 7));
                *vector = ((dark & 0x00ff_ffff) | (old & 0xff00_0000)).to_array();
            }
        }
    }
}
