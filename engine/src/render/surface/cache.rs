//! Surface cache (Quake's `D_CacheSurface`): each face's texture times its light, at the mip that it is seen at. A
//! surface depends only on the inputs that its hash covers, so the state of the cache never changes a picture.

use std::ops::Range;

use glam::DVec3;

use super::builder::SurfaceBuilder;
use super::inputs::{Features, Surface, SurfaceInputs};
use super::mark_lights::{EffectKind, Emitters, SurfaceEffect};
use super::turned_light::TurnedLight;
use crate::level::parts::FaceId;
use crate::render::framebuffer::touch_pages;
use crate::render::jobs::{PerThread, Workers};
use crate::render::raster::Regions;
use crate::render::shadow::{MapId, Projection, ShadowMaps};
use crate::render::simd::{TILE, with_simd};
use crate::render::world::{Bsp, FrameContext, TextureView};

/// The cache's initial size in texels. Memory that is never written costs nothing.
const INITIAL_SIZE: usize = 1 << 23;
/// The cache's largest size in texels, many times what the largest frame shows. Faces that do not fit are drawn grey.
const MAX_SIZE: usize = 1 << 27;
const RESERVED_TEXELS_A_PIXEL: usize = 4;
/// With fewer texels than this to build, one thread does them all: waking another would take longer.
const MIN_PARALLEL_TEXELS: usize = 1 << 15;

/// Where a surface lies in the cache.
#[derive(Clone, Copy, Default)]
pub(crate) struct CachedSurface {
    pub(crate) start: u32,
    pub(crate) pitch: u16,
    pub(crate) size: [u16; 2],
}

impl CachedSurface {
    fn new(bsp: &Bsp, face: FaceId, mip: u8, start: usize) -> Self {
        let size = bsp.faces[face].surface_extents(mip).1.to_array().map(|side| side as u16);
        Self { start: start as u32, pitch: size[0].next_multiple_of(TILE as u16), size }
    }

    fn length(self) -> usize {
        usize::from(self.pitch) * usize::from(self.size[1])
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// What the surface was last asked for with, and the regions that have not been built from that.
    inputs: SurfaceInputs,
    stale: Regions,
    surface: CachedSurface,
    /// The slot is empty unless this is the cache's generation.
    generation: u32,
    /// The number of the last view that asked for the surface.
    view: u32,
    mip: u8,
}

/// A surface that a view shows.
#[derive(Clone, Copy)]
pub(crate) struct SurfaceRequest {
    pub(crate) face: FaceId,
    pub(crate) mip: u8,
    pub(crate) regions: Regions,
}

/// What the surfaces of one view are planned from.
#[derive(Clone, Copy)]
struct PlanInputs<'a> {
    context: &'a FrameContext<'a>,
    emitters: &'a Emitters,
    shadows: &'a ShadowMaps,
    eye: DVec3,
}

struct BuildJob {
    face: FaceId,
    mip: u8,
    start: usize,
    length: usize,
    regions: Regions,
    features: Features,
    /// Where its effects are in the cache's list.
    effects: Range<usize>,
}

/// A bump allocator of surfaces. When it is full a new generation begins, and the visible surfaces are built again.
pub(crate) struct SurfaceCache {
    texels: Vec<u32>,
    used: usize,
    /// Two for each face, for even and odd mips, so that a face keeps one surface while it is seen at the next mip.
    slots: Vec<Slot>,
    generation: u32,
    view: u32,
    turned_light: TurnedLight,
    jobs: Vec<BuildJob>,
    effects: Vec<SurfaceEffect>,
    builders: PerThread<SurfaceBuilder>,
}

fn slot_of(face: FaceId, mip: u8) -> usize {
    face.index() * 2 + usize::from(mip % 2)
}

impl SurfaceCache {
    pub(crate) fn new(faces: usize) -> Self {
        Self {
            texels: Vec::new(),
            used: 0,
            slots: vec![Slot::default(); faces * 2],
            generation: 1,
            view: 0,
            turned_light: TurnedLight::default(),
            jobs: Vec::new(),
            effects: Vec::new(),
            builders: PerThread::default(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.generation = self.generation.wrapping_add(1).max(1);
        // Starting on a cache line keeps every row on one.
        self.used = self.texels.as_ptr().addr().wrapping_neg() % (TILE * 4) / 4;
    }

    /// Makes the memory that frames of `pixels` will soon fill, and writes to it. The system maps a page when it is first
    /// written, which would otherwise hold up the frames that show much that is new.
    pub(crate) fn reserve(&mut self, pixels: usize) {
        if self.texels.is_empty() {
            self.texels = vec![0; INITIAL_SIZE];
            touch_pages(&mut self.texels[..(pixels * RESERVED_TEXELS_A_PIXEL).min(INITIAL_SIZE)]);
            self.clear();
        }
    }

    /// The surface of a face that the last [`plan`](Self::plan) asked for, if there was room for it.
    #[inline(always)]
    pub(crate) fn find(&self, face: FaceId, mip: u8) -> Option<CachedSurface> {
        let slot = &self.slots[slot_of(face, mip)];
        (slot.generation == self.generation).then_some(slot.surface)
    }

    #[inline(always)]
    pub(crate) fn view(&self, CachedSurface { start, pitch, size }: CachedSurface) -> TextureView<'_> {
        TextureView { texels: &self.texels[start as usize..], pitch: pitch.into(), size: size.map(u32::from) }
    }

    /// Finds what is missing or stale of the `wanted` surfaces, which are seen from `eye`, and asks for the shadow maps
    /// that building it will take.
    pub(crate) fn plan(
        &mut self,
        context: &FrameContext,
        emitters: &Emitters,
        shadows: &mut ShadowMaps,
        eye: DVec3,
        wanted: impl Iterator<Item = SurfaceRequest> + Clone,
    ) {
        let inputs = PlanInputs { context, emitters, shadows, eye };
        if !self.allocate(inputs, wanted.clone()) {
            let length =
                |request: SurfaceRequest| CachedSurface::new(&context.world.bsp, request.face, request.mip, 0).length();
            let needed: usize = wanted.clone().map(length).sum();
            // New memory costs a long frame, so the cache grows only if one view would nearly fill it.
            if needed > self.texels.len() / 4 * 3 && self.texels.len() < MAX_SIZE {
                self.texels = vec![0; needed.saturating_mul(3).min(MAX_SIZE).next_power_of_two()];
            }
            self.clear();
            self.allocate(inputs, wanted);
        }
        for job in &self.jobs {
            for effect in &self.effects[job.effects.clone()] {
                let surface = job.surface(context, &self.effects, &self.turned_light, shadows);
                let bounds = context.movers.bounds(surface.face);
                match effect.kind {
                    EffectKind::SharpLight(index) if context.lights[index].casts_shadows => {
                        let margin =
                            surface.lookup_margin(&Projection::of_light(&context.lights[index]), effect.radius.into());
                        shadows.request(context, MapId::Light(index), bounds.grown(margin));
                    }
                    EffectKind::Outline(index) if surface.outline_texels(index).is_some() => {
                        shadows.request(context, MapId::Outline(index), bounds);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Builds what was planned, and returns how many texels that took.
    pub(crate) fn build(&mut self, context: &FrameContext, shadows: &ShadowMaps) -> usize {
        self.jobs.sort_unstable_by_key(|job| job.start);
        let rects = self
            .jobs
            .iter()
            .flat_map(|job| job.regions.rects(context.world.bsp.faces[job.face].surface_extents(job.mip).1));
        let total = rects.map(|rect| rect.vectors.len() * TILE * rect.rows.len()).sum();
        let mut rest = &mut self.texels[..];
        let mut passed = 0;
        let jobs = self.jobs.iter().map(|job| {
            let (texels, after) = std::mem::take(&mut rest)[job.start - passed..].split_at_mut(job.length);
            rest = after;
            passed = job.start + job.length;
            (job, texels)
        });
        let workers = if total < MIN_PARALLEL_TEXELS { Workers::ONE } else { context.workers };
        workers.for_each(&mut self.builders, jobs, |builder, (job, texels)| {
            let surface = &job.surface(context, &self.effects, &self.turned_light, shadows);
            with_simd!(context.simd, simd => builder.build(simd, surface, job.regions, texels));
        });
        total
    }

    /// Allocates the missing surfaces, queues a job for each that has stale regions in view, and returns whether all of
    /// them fit.
    fn allocate(&mut self, inputs: PlanInputs, wanted: impl Iterator<Item = SurfaceRequest>) -> bool {
        let PlanInputs { context, emitters, shadows, eye } = inputs;
        self.jobs.clear();
        self.effects.clear();
        self.view = self.view.wrapping_add(1);
        let mut fits = true;
        for SurfaceRequest { face: id, mip, regions } in wanted {
            let slot = &mut self.slots[slot_of(id, mip)];
            let is_cached = slot.generation == self.generation && slot.mip == mip;
            if std::mem::replace(&mut slot.view, self.view) == self.view && is_cached {
                continue;
            }
            if !is_cached {
                let surface = CachedSurface::new(&context.world.bsp, id, mip, self.used);
                if self.used + surface.length() > self.texels.len() {
                    fits = false;
                    slot.generation = 0;
                    continue;
                }
                *slot = Slot { surface, generation: self.generation, mip, stale: Regions::ALL, ..*slot };
                self.used += surface.length();
            }
            let face = &context.world.bsp.faces[id];
            self.turned_light.update(context, id);
            let first_effect = self.effects.len();
            with_simd!(context.simd, simd => emitters.mark(simd, context, face, &mut self.effects));
            let effects = &self.effects[first_effect..];
            let features = Features::of(context, face, effects, eye);
            let inputs =
                Surface { context, id, face, mip, features, effects, turned: &self.turned_light, shadows }.inputs();
            let stale = slot.stale | inputs.changes_since(&slot.inputs);
            slot.inputs = inputs;
            slot.stale = stale & !regions;
            if stale & regions != Regions::NONE {
                self.jobs.push(BuildJob {
                    face: id,
                    mip,
                    start: slot.surface.start as usize,
                    length: slot.surface.length(),
                    regions: stale & regions,
                    features,
                    effects: first_effect..self.effects.len(),
                });
            }
        }
        fits
    }
}

impl BuildJob {
    fn surface<'a>(
        &self,
        context: &'a FrameContext,
        effects: &'a [SurfaceEffect],
        turned: &'a TurnedLight,
        shadows: &'a ShadowMaps,
    ) -> Surface<'a> {
        let Self { face: id, mip, features, .. } = *self;
        let effects = &effects[self.effects.clone()];
        Surface { context, id, face: &context.world.bsp.faces[id], mip, features, effects, turned, shadows }
    }
}
