//! The shadow maps of a frame: which sides are asked for, drawing them, and looking points up in them.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::casters::Caster;
use super::depth_raster::{DepthRasterizer, DepthTarget};
use super::outline::Outline;
use super::projection::{MapPoints, Projection};
use crate::geometry::Bounds;
use crate::level::Effect;
use crate::render::jobs::PerThread;
use crate::render::simd::{Vectors, floor_clamped, gather, to_float, with_simd};
use crate::render::world::{FrameContext, MAX_LIGHTS, is_valid_radius};

/// Actors further than this from the camera keep their blobs, and so do those after this many.
const MAX_OUTLINE_DISTANCE: f64 = 1024.0;
const MAX_OUTLINES: usize = 64;
/// A point is in shadow only if a caster is nearer to the light by this share of its depth.
const DEPTH_BIAS: f32 = 1.0 / 1024.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum MapId {
    /// With its index in the frame's lights.
    Light(usize),
    /// With its index in [`ShadowMaps::outlines`].
    Outline(usize),
}

impl MapId {
    fn slot(self) -> usize {
        match self {
            Self::Light(index) => index,
            Self::Outline(index) => MAX_LIGHTS + index,
        }
    }
}

#[derive(Default)]
struct Slot {
    /// `None` until the map is asked for in this frame.
    projection: Option<Projection>,
    /// How far the world is drawn into it, if it is.
    radius: Option<f32>,
    casters: Range<usize>,
    /// A bit for each side.
    wanted: u8,
    drawn: u8,
    /// Side after side. The sides that were not drawn in this frame are stale.
    inv_depths: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct ShadowMaps {
    /// Those of each map in turn.
    casters: Vec<Caster>,
    pub(crate) outlines: Vec<Outline>,
    slots: Vec<Slot>,
    rasterizers: PerThread<DepthRasterizer>,
}

impl ShadowMaps {
    /// Starts a frame: finds the casters near each light, and the actors that have outlines.
    pub(crate) fn update(&mut self, context: &FrameContext) {
        self.casters.clear();
        self.outlines.clear();
        if context.effects.has(Effect::ModelShadows) {
            let scene = context.scene;
            let near = scene.actors.iter().enumerate().filter(|(_, actor)| {
                is_valid_radius(actor.shadow) && actor.position.distance(scene.camera.eye) < MAX_OUTLINE_DISTANCE
            });
            self.outlines.extend(near.filter_map(|(index, actor)| Outline::new(index, actor)).take(MAX_OUTLINES));
        }
        self.slots.resize_with(MAX_LIGHTS + MAX_OUTLINES, Slot::default);
        for slot in &mut self.slots {
            slot.projection = None;
            slot.wanted = 0;
            slot.drawn = 0;
        }
        for (light, slot) in context.lights.iter().zip(&mut self.slots).filter(|(light, _)| light.casts_shadows) {
            let first = self.casters.len();
            Caster::find(context, light.bounds(), &mut self.casters);
            slot.casters = first..self.casters.len();
            slot.radius = Some(light.radius);
        }
        for (outline, slot) in self.outlines.iter().zip(&mut self.slots[MAX_LIGHTS..]) {
            slot.casters = self.casters.len()..self.casters.len() + 1;
            self.casters.push(outline.caster);
        }
    }

    /// What is drawn into a map besides the world. A light must be one that casts shadows.
    pub(crate) fn casters(&self, id: MapId) -> &[Caster] {
        &self.casters[self.slots[id.slot()].casters.clone()]
    }

    /// Asks for the sides of a map that points in `bounds` are looked up in.
    pub(crate) fn request(&mut self, context: &FrameContext, id: MapId, bounds: Bounds) {
        let slot = &mut self.slots[id.slot()];
        let projection = slot.projection.get_or_insert_with(|| match id {
            MapId::Light(index) => Projection::of_light(&context.lights[index]),
            MapId::Outline(index) => *self.outlines[index].projection(context),
        });
        slot.wanted |= projection.sides_of(bounds);
    }

    /// Whether any side has been asked for and not yet drawn.
    pub(crate) fn has_requests(&self) -> bool {
        self.slots.iter().any(|slot| slot.wanted & !slot.drawn != 0)
    }

    pub(crate) fn draw_requested(&mut self, context: &FrameContext) {
        let slots = self.slots.iter_mut().filter_map(|slot| Some((slot.projection?, slot)));
        let jobs = slots.flat_map(|(projection, slot)| {
            let area = projection.size * projection.size;
            let length = area * if projection.is_cube { 6 } else { 1 };
            if slot.inv_depths.len() < length {
                slot.inv_depths = vec![0; length];
            }
            let missing = slot.wanted & !std::mem::replace(&mut slot.drawn, slot.wanted);
            let casters = &self.casters[slot.casters.clone()];
            let radius = slot.radius;
            let sides =
                slot.inv_depths.chunks_exact_mut(area).enumerate().filter(move |(side, _)| missing >> side & 1 == 1);
            sides.map(move |(side, inv_depths)| (projection.view(side), inv_depths, radius, casters))
        });
        context.workers.for_each(&mut self.rasterizers, jobs, |rasterizer, (view, inv_depths, radius, casters)| {
            inv_depths.fill(0);
            let target = &mut DepthTarget { context, view: &view, inv_depths };
            if let Some(radius) = radius {
                with_simd!(context.simd, simd => rasterizer.draw_world(simd, target, radius));
            }
            for caster in casters {
                with_simd!(context.simd, simd => rasterizer.draw_caster(simd, target, caster));
            }
        });
    }

    /// A map that has been asked for and drawn.
    pub(crate) fn map(&self, id: MapId) -> ShadowMap<'_> {
        let slot = &self.slots[id.slot()];
        ShadowMap { projection: slot.projection.as_ref().expect("the map was asked for"), inv_depths: &slot.inv_depths }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct ShadowMap<'a> {
    pub(crate) projection: &'a Projection,
    inv_depths: &'a [u32],
}

impl ShadowMap<'_> {
    /// The share of the light that reaches each point, by a bilinear filter of four depth tests (percentage-closer
    /// filtering). The points are offsets from the map's origin, along its axes. All that is outside a cone is lit.
    #[inline(always)]
    pub(crate) fn filtered<S: Simd>(&self, offsets: Vectors<S>) -> f32x16<S> {
        let MapPoints { side, position: [x, y], inv_depth } = self.projection.project(offsets);
        let size = self.projection.size as u32;
        let last = (size - 2) as f32;
        let left = floor_clamped(x, last);
        let top = floor_clamped(y, last);
        let across = x - to_float(left);
        let down = y - to_float(top);
        let first = (side * size + top) * size + left;
        let limit = inv_depth * (1.0 + DEPTH_BIAS);
        let mut rows = [limit; 2];
        for (row, &offset) in rows.iter_mut().zip(&[0, size]) {
            let before = self.test(first + offset, limit);
            *row = before + (self.test(first + (offset + 1), limit) - before) * across;
        }
        let is_inside = across.min(down).simd_ge(0.0) & across.max(down).simd_le(1.0);
        is_inside.select(rows[0] + (rows[1] - rows[0]) * down, f32x16::splat(x.simd, 1.0))
    }

    /// As [`filtered`](Self::filtered), by the nearest texel alone.
    #[inline(always)]
    pub(crate) fn nearest<S: Simd>(&self, offsets: Vectors<S>) -> f32x16<S> {
        let MapPoints { side, position: [x, y], inv_depth } = self.projection.project(offsets);
        let size = self.projection.size as u32;
        let last = (size - 1) as f32;
        self.test((side * size + floor_clamped(y + 0.5, last)) * size + floor_clamped(x + 0.5, last), inv_depth)
    }

    /// 1 where the texel at an index is no nearer than `limit`, and else 0.
    #[inline(always)]
    fn test<S: Simd>(&self, indices: u32x16<S>, limit: f32x16<S>) -> f32x16<S> {
        let stored: f32x16<S> = gather(self.inv_depths, indices).bitcast();
        stored.simd_le(limit).select(f32x16::splat(limit.simd, 1.0), f32x16::splat(limit.simd, 0.0))
    }
}
