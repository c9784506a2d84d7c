//! The shadow maps of a frame: which sides are asked for, and drawing them.

use std::ops::Range;

use super::casters::{ActorCasters, Caster};
use super::depth_raster::{DepthRasterizer, DepthTarget};
use super::lookup::ShadowMap;
use super::outline::Outline;
use super::projection::Projection;
use crate::geometry::Bounds;
use crate::level::Effect;
use crate::render::jobs::PerThread;
use crate::render::simd::with_simd;
use crate::render::visibility::View;
use crate::render::world::{FrameContext, InputHash, MAX_LIGHTS, is_valid_radius};

/// Actors further than this from the camera keep their blobs, and so do those after this many.
const MAX_OUTLINE_DISTANCE: f64 = 1024.0;
const MAX_OUTLINES: usize = 64;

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
    /// A hash of the projection and the radius that it was last drawn with.
    inputs: InputHash,
    /// For each side, the world's depths alone with those inputs, or nothing. They are kept once a light stands still.
    world_depths: [Vec<u32>; 6],
}

/// One side to draw.
struct SideJob<'a> {
    view: View,
    inv_depths: &'a mut [u32],
    radius: Option<f32>,
    /// If its light stands still.
    world_depths: Option<&'a mut Vec<u32>>,
    casters: &'a [Caster],
}

impl Slot {
    /// The sides that have been asked for and not yet drawn.
    fn take_jobs<'a>(&'a mut self, projection: Projection, casters: &'a [Caster]) -> impl Iterator<Item = SideJob<'a>> {
        let area = projection.size * projection.size;
        let length = area * if projection.is_cube { 6 } else { 1 };
        if self.inv_depths.len() < length {
            self.inv_depths = vec![0; length];
        }
        let mut inputs = InputHash(projection.is_cube.into());
        inputs.add_numbers(projection.origin.to_array().into_iter().chain(projection.axes.x_axis.to_array()));
        inputs.add_numbers(self.radius.into_iter().chain([projection.focal]));
        let is_still = std::mem::replace(&mut self.inputs, inputs) == inputs;
        if !is_still {
            self.world_depths.iter_mut().for_each(Vec::clear);
        }
        let missing = self.wanted & !std::mem::replace(&mut self.drawn, self.wanted);
        let casters = &casters[self.casters.clone()];
        let radius = self.radius;
        let sides = self.inv_depths.chunks_exact_mut(area).zip(&mut self.world_depths).enumerate();
        sides.filter(move |(side, _)| missing >> side & 1 == 1).map(move |(side, (inv_depths, world_depths))| SideJob {
            view: projection.view(side),
            inv_depths,
            radius,
            world_depths: is_still.then_some(world_depths),
            casters,
        })
    }
}

impl SideJob<'_> {
    fn run(self, context: &FrameContext, rasterizer: &mut DepthRasterizer) {
        let target = &mut DepthTarget { context, view: &self.view, inv_depths: self.inv_depths };
        match (self.radius, self.world_depths) {
            (None, _) => target.inv_depths.fill(0),
            (_, Some(kept)) if !kept.is_empty() => target.inv_depths.copy_from_slice(kept),
            (Some(radius), kept) => {
                target.inv_depths.fill(0);
                with_simd!(context.simd, simd => rasterizer.draw_world(simd, target, radius));
                if let Some(kept) = kept {
                    kept.extend_from_slice(target.inv_depths);
                }
            }
        }
        for caster in self.casters {
            with_simd!(context.simd, simd => rasterizer.draw_caster(simd, target, caster));
        }
    }
}

#[derive(Default)]
pub(crate) struct ShadowMaps {
    /// Those of each map in turn.
    casters: Vec<Caster>,
    pub(crate) outlines: Vec<Outline>,
    actors: ActorCasters,
    slots: Vec<Slot>,
    rasterizers: PerThread<DepthRasterizer>,
}

impl ShadowMaps {
    /// Starts a frame: finds the casters near each light, and the actors that have outlines.
    pub(crate) fn update(&mut self, context: &FrameContext) {
        self.casters.clear();
        self.outlines.clear();
        self.actors.clear();
        if context.effects.has(Effect::ModelShadows) {
            let scene = context.scene;
            let near = scene.actors.iter().enumerate().filter(|(_, actor)| {
                is_valid_radius(actor.shadow) && actor.position.distance(scene.camera.eye) < MAX_OUTLINE_DISTANCE
            });
            self.outlines.extend(
                near.filter_map(|(index, actor)| Outline::new(index, actor, &mut self.actors)).take(MAX_OUTLINES),
            );
        }
        self.slots.resize_with(MAX_LIGHTS + MAX_OUTLINES, Slot::default);
        for slot in &mut self.slots {
            slot.projection = None;
            slot.wanted = 0;
            slot.drawn = 0;
        }
        for (light, slot) in context.lights.iter().zip(&mut self.slots).filter(|(light, _)| light.casts_shadows) {
            let first = self.casters.len();
            Caster::find(context, light, &mut self.actors, &mut self.casters);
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
        let jobs = slots.flat_map(|(projection, slot)| slot.take_jobs(projection, &self.casters));
        context.workers.for_each(&mut self.rasterizers, jobs, |rasterizer, job| job.run(context, rasterizer));
    }

    /// A map that has been asked for and drawn.
    pub(crate) fn map(&self, id: MapId) -> ShadowMap<'_> {
        let slot = &self.slots[id.slot()];
        ShadowMap { projection: slot.projection.as_ref().expect("the map was asked for"), inv_depths: &slot.inv_depths }
    }
}
