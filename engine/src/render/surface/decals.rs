//! Darkens a built surface with its decals, blob shadows and outline shadows.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::{DVec2, DVec3};

use super::lit_face::Surface;
use super::mark_lights::{EffectKind, SHADOW_DARKNESS};
use super::texel_to_world::TexelToWorld;
use crate::render::raster::TexelRect;
use crate::render::shadow::MapId;
use crate::render::simd::{TILE, Vectors, add_scaled, dot, floor_clamped, mix, ramp, splat_vector, vectorized};

/// An outline shadow fades on a face that its light meets at a smaller sine than this.
const MIN_FULL_INCIDENCE: f64 = 0.25;

/// Part of a surface.
struct Target<'a> {
    surface: &'a Surface<'a>,
    to_world: TexelToWorld,
    rect: &'a TexelRect,
    texels: &'a mut [u32],
}

#[inline(never)]
pub(super) fn draw_decals<S: Simd>(simd: S, surface: &Surface, rect: &TexelRect, texels: &mut [u32]) {
    vectorized!(simd, {
        let Some(to_world) = TexelToWorld::new(surface.context, surface.face) else { return };
        let target = &mut Target { surface, to_world, rect, texels };
        for effect in surface.effects {
            match effect.kind {
                EffectKind::Decal(darkness) => {
                    target.draw_disc(simd, effect.centre, effect.radius.into(), darkness);
                }
                EffectKind::Outline(index) => target.draw_outline(simd, index),
                EffectKind::Light(_) | EffectKind::SharpLight(_) => {}
            }
        }
    })
}

impl Target<'_> {
    #[inline(always)]
    fn draw_disc<S: Simd>(&mut self, simd: S, centre: DVec3, radius: f64, darkness: f32) {
        let mapping = self.surface.context.texturing(self.surface.face).0;
        let span = DVec2::from_array(mapping.axes.map(DVec3::length)) * radius;
        let [corner, across, down] = self.texel_centres();
        self.darken(
            simd,
            [mapping.texel(centre) - span, mapping.texel(centre) + span],
            [(corner - centre) / radius, across / radius, down / radius],
            #[inline(always)]
            |offsets| {
                let inside = (-dot(offsets, offsets) + 1.0).max(0.0);
                inside * inside * (inside * -2.0 + 3.0) * darkness
            },
        );
    }

    #[inline(always)]
    fn draw_outline<S: Simd>(&mut self, simd: S, index: usize) {
        let Surface { context, face, shadows, .. } = *self.surface;
        let outline = &shadows.outlines[index];
        let Some(bounds) = self.surface.outline_texels(outline) else { return };
        let map = shadows.map(MapId::Outline(index));
        let pose = &context.movers.of(face).pose;
        let in_map = |direction: DVec3| map.projection.axes.transpose_mul_vec3(direction);
        let [corner, across, down] = self.texel_centres();
        let corner = in_map(pose.transform_point(corner) - map.projection.origin);
        let incidence = -in_map(pose.transform_vector(face.plane.normal)).x;
        let darkness = (SHADOW_DARKNESS * (incidence / MIN_FULL_INCIDENCE).clamp(0.0, 1.0)) as f32;
        let end = (map.projection.origin.distance(outline.centre) + outline.length()) as f32;
        let fade = (2.0 / outline.length()) as f32;
        self.darken(
            simd,
            bounds,
            [corner, in_map(pose.transform_vector(across)), in_map(pose.transform_vector(down))],
            #[inline(always)]
            |offsets| ((-offsets[0] + end) * fade).min(1.0).max(0.0) * (-map.filtered(offsets) + 1.0) * darkness,
        );
    }

    /// The centre of the first texel, and the steps across and down, where the face was built.
    #[inline(always)]
    fn texel_centres(&self) -> [DVec3; 3] {
        let side = self.surface.texel_side();
        let corner = self.to_world.point((self.surface.extents().0.as_dvec2() + 0.5) * side);
        [corner, self.to_world.steps[0] * side, self.to_world.steps[1] * side]
    }

    /// Darkens the texels within `bounds`, which are in those of mip 0. `darkness_at` is given their points, which
    /// start at `corner` and go on by `across` and `down`.
    #[inline(always)]
    fn darken<S: Simd>(
        &mut self,
        simd: S,
        bounds: [DVec2; 2],
        [corner, across, down]: [DVec3; 3],
        darkness_at: impl Fn(Vectors<S>) -> f32x16<S>,
    ) {
        let (first, size) = self.surface.extents();
        let pitch = self.texels.len() / size.y as usize;
        let [low, high] = bounds.map(|texel| texel / self.surface.texel_side() - first.as_dvec2());
        let [low, end] = [low, high + 1.0].map(|texel| texel.as_uvec2().to_array().map(|at| at as usize));
        let TexelRect { vectors, rows } = self.rect;
        let columns = (low[0] / TILE).max(vectors.start)..end[0].div_ceil(TILE).min(vectors.end);
        let across = splat_vector(simd, across.as_vec3());
        for y in low[1].max(rows.start)..end[1].min(rows.end) {
            let row = self.texels[y * pitch..][..pitch].as_chunks_mut().0;
            let start = splat_vector(simd, corner.as_vec3() + down.as_vec3() * y as f32);
            for (index, vector) in row.iter_mut().enumerate().take(columns.end).skip(columns.start) {
                let points = add_scaled(start, across, ramp(simd, (index * TILE) as f32));
                let share = floor_clamped(darkness_at(points) * 255.0, 255.0);
                let old = u32x16::load_array(simd, *vector);
                let dark = mix(old, u32x16::splat(simd, 0), share + (share >> 7));
                *vector = ((dark & 0x00ff_ffff) | (old & 0xff00_0000)).to_array();
            }
        }
    }
}
