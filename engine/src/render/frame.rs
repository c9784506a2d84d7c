//! The frame: [`Renderer::draw`] sets it up, and [`ViewPass::draw`] runs the stages in order for each of its views.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::framebuffer::{Framebuffer, touch_pages};
use super::jobs::{PerThread, ThreadPool};
use super::models::{EntityBatches, ModelScratch};
use super::post::{ColourGrade, GlowBuffer, GlowScratch, Shafts, Upscaler};
use super::raster::{ColourSource, Shader, Strip, ViewParams, WorldSpans};
use super::scene::Scene;
use super::settings::{Settings, Show, Stage, Stats};
use super::shade::{BandSource, ShadeScratch, ShadingContext, draw_band};
use super::shadow::ShadowMaps;
use super::simd::{TILE, with_simd};
use super::surface::{Emitters, MAX_SUBVIEWS_AT_DEPTH, Subviews, SurfaceCache, SurfaceRequest};
use super::visibility::View;
use super::world::{DepthFog, FrameContext, MoverStates, RenderWorld};
use crate::level::{Effect, Level};

const MAX_PIXEL_SIZE: u32 = 16;

/// Draws one level. It keeps its threads, surface cache and buffers, so a frame like the last allocates nothing.
///
/// ```
/// use halfspace_engine::render::{Framebuffer, Renderer, Scene, Settings};
///
/// # fn demo(level: &halfspace_engine::level::Level, mut scene: Scene) {
/// let mut renderer = Renderer::new(level);
/// let mut frame = Framebuffer::new(1280, 720);
/// let mut settings = Settings::default();
/// settings.pixel_size = 2;
/// for degrees in 0..360 {
///     scene.camera.angles.yaw.0 = f64::from(degrees);
///     let stats = renderer.draw(&scene, &settings, &mut frame);
///     println!("{} faces in {} cells", stats.faces, stats.cells);
/// }
/// # }
/// ```
pub struct Renderer {
    world: RenderWorld,
    pool: ThreadPool,
    movers: MoverStates,
    resources: FrameResources,
    main_pass: ViewPass,
    /// The walk for the frozen camera.
    frozen: Strip,
    /// The render target when the image has yet to be warped or upscaled.
    unscaled: Framebuffer,
    upscaler: Upscaler,
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Renderer").finish_non_exhaustive()
    }
}

impl Renderer {
    /// Prepares to draw `level`, which takes some milliseconds.
    pub fn new(level: &Level) -> Self {
        Self {
            world: RenderWorld::new(level),
            pool: ThreadPool::single_threaded(),
            movers: MoverStates::new(level.geometry()),
            resources: FrameResources::new(level.geometry().faces.len()),
            main_pass: ViewPass::default(),
            frozen: Strip::default(),
            unscaled: Framebuffer::default(),
            upscaler: Upscaler::default(),
        }
    }

    /// The level that it draws.
    pub fn level(&self) -> &Level {
        &self.world.level
    }

    /// Empties the surface cache, so that a benchmark can start cold.
    #[doc(alias = "flush surface cache")]
    pub fn clear_caches(&mut self) {
        self.resources.surfaces.clear();
    }

    /// Draws `scene` over the whole of `frame`.
    #[doc(alias = "render")]
    pub fn draw(&mut self, scene: &Scene, settings: &Settings, frame: &mut Framebuffer) -> Stats {
        self.draw_frame(scene, settings, frame, &|_| {}, &mut || {})
    }

    /// As [`draw`](Self::draw), while the calling thread runs `meanwhile` once: to show the last frame in a window, say.
    /// With one thread, `meanwhile` runs first.
    pub fn draw_while(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        frame: &mut Framebuffer,
        mut meanwhile: impl FnMut(),
    ) -> Stats {
        self.draw_frame(scene, settings, frame, &|_| {}, &mut meanwhile)
    }

    /// As [`draw`](Self::draw), and calls `on_stage` as each stage begins, so that a caller with a clock can time them.
    /// The stages of each mirror and screen are reported too.
    pub fn draw_profiled(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        frame: &mut Framebuffer,
        on_stage: &(dyn Fn(Stage) + Sync),
    ) -> Stats {
        self.draw_frame(scene, settings, frame, on_stage, &mut || {})
    }

    fn draw_frame(
        &mut self,
        scene: &Scene,
        settings: &Settings,
        frame: &mut Framebuffer,
        on_stage: &(dyn Fn(Stage) + Sync),
        meanwhile: &mut dyn FnMut(),
    ) -> Stats {
        let Self { world, pool, movers, resources, main_pass, frozen, unscaled, upscaler } = self;
        if frame.pixels().is_empty() {
            meanwhile();
            return Stats::default();
        }
        on_stage(Stage::World);
        resources.stats = Stats::default();
        pool.resize(settings.threads);
        movers.update(world.level.geometry(), scene);

        let pixel_size = settings.pixel_size.clamp(1, MAX_PIXEL_SIZE);
        let size = [frame.width(), frame.height()].map(|side| side.div_ceil(pixel_size));
        resources.surfaces.reserve((size[0] * size[1]) as usize);
        if world.has_liquid && unscaled.pixels().is_empty() {
            // The first dive would otherwise wait for its pages.
            unscaled.resize(size[0], size[1]);
            touch_pages(unscaled.pixels_mut());
        }
        let view = &View::new(&scene.camera, size, 1.0);
        let draw = |workers| {
            let context = &FrameContext::new(world, scene, settings, movers, workers);
            resources.shadows.update(context);
            resources.emitters.update(context, &resources.shadows.outlines);
            let frozen = scene.frozen_camera.map(|camera| {
                let view = &View::new(&camera, size, 1.0);
                frozen.rasterize(ViewParams { context, view, opening: None, frozen: None }, view.frame);
                &*frozen
            });
            let liquid = context.liquid_fog(view.eye);
            let grade = ColourGrade::new(settings, liquid, scene.flash);
            let params = ViewParams { context, view, opening: None, frozen };
            let task = ViewTask { params, fog: liquid.or(context.fog()), grade: Some(&grade), recursion: 0, on_stage };
            if pixel_size == 1 && liquid.is_none() {
                main_pass.draw(task, resources, frame);
            } else {
                unscaled.resize(size[0], size[1]);
                main_pass.draw(task, resources, unscaled);
                on_stage(Stage::PostProcessing);
                upscaler.copy(unscaled, frame, pixel_size as usize, liquid.map(|_| context.time), workers);
            }
        };
        pool.install(draw, meanwhile);
        resources.stats
    }
}

/// What the views of a frame use in turn. Each stage is handed only its own part.
struct FrameResources {
    model_scratch: PerThread<ModelScratch>,
    emitters: Emitters,
    shadows: ShadowMaps,
    surfaces: SurfaceCache,
    shade_scratch: PerThread<ShadeScratch>,
    glow: GlowBuffer,
    glow_scratch: PerThread<GlowScratch>,
    stats: Stats,
}

impl FrameResources {
    fn new(faces: usize) -> Self {
        Self {
            model_scratch: PerThread::default(),
            emitters: Emitters::default(),
            shadows: ShadowMaps::default(),
            surfaces: SurfaceCache::new(faces),
            shade_scratch: PerThread::default(),
            glow: GlowBuffer::default(),
            glow_scratch: PerThread::default(),
            stats: Stats::default(),
        }
    }
}

/// A view to draw.
#[derive(Clone, Copy)]
struct ViewTask<'a> {
    params: ViewParams<'a>,
    fog: Option<DepthFog>,
    /// Only the main view is graded.
    grade: Option<&'a ColourGrade>,
    /// 0 for the main view, 1 for its subviews, and so on.
    recursion: usize,
    on_stage: &'a (dyn Fn(Stage) + Sync),
}

impl ViewTask<'_> {
    fn blooms(&self) -> bool {
        let context = self.params.context;
        self.recursion == 0 && context.effects.has(Effect::Bloom) && context.settings.show == Show::Lit
    }
}

/// What is done to each band straight after it is shaded, while its pixels are in the CPU's cache.
#[derive(Clone, Copy, PartialEq)]
enum BandFinish {
    Grade,
    FindGlow,
}

/// The results that one view's stages hand on to each other. Their memory is kept from frame to frame.
#[derive(Default)]
struct ViewPass {
    spans: WorldSpans,
    entities: EntityBatches,
    subviews: Subviews,
    shafts: Shafts,
    subview_images: Vec<Framebuffer>,
    /// Draws each of the subviews in turn.
    subview_pass: Option<Box<ViewPass>>,
}

impl ViewPass {
    fn draw(&mut self, task: ViewTask, resources: &mut FrameResources, frame: &mut Framebuffer) {
        (task.on_stage)(Stage::Rasterisation);
        self.spans.rasterize(task.params, &mut resources.stats);
        (task.on_stage)(Stage::Models);
        self.project_entities(task, resources);
        self.draw_subviews(task, resources);
        (task.on_stage)(Stage::Surfaces);
        self.plan_surfaces_and_shafts(task, resources);
        let context = task.params.context;
        if resources.shadows.has_requests() {
            (task.on_stage)(Stage::Shadows);
            resources.shadows.draw_requested(context);
            (task.on_stage)(Stage::Surfaces);
        }
        resources.stats.texels_lit += resources.surfaces.build(context, &resources.shadows);
        (task.on_stage)(Stage::Shading);
        if task.blooms() || !self.shafts.rect.is_empty() {
            resources.glow.begin(task.params.view.frame);
            self.shade(task, resources, frame, BandFinish::FindGlow);
            (task.on_stage)(Stage::PostProcessing);
            add_glow_and_grade(task, resources, frame);
        } else {
            self.shade(task, resources, frame, BandFinish::Grade);
        }
    }

    fn project_entities(&mut self, task: ViewTask, resources: &mut FrameResources) {
        let culler = self.spans.entity_culler(task.params);
        self.entities.build(&culler, task.recursion == 0, &mut resources.model_scratch);
        resources.stats.triangles += self.entities.triangle_count();
    }

    /// Draws each chosen mirror and screen through all the stages, and points its faces at the image.
    fn draw_subviews(&mut self, task: ViewTask, resources: &mut FrameResources) {
        let ViewParams { context, view, .. } = task.params;
        if !context.world.has_subviews || context.settings.show == Show::Overdraw {
            return;
        }
        let shaders = face_shaders(&self.spans, &self.entities);
        let count = self.subviews.choose(context, view, shaders, MAX_SUBVIEWS_AT_DEPTH[task.recursion]);
        self.subview_images.resize_with(self.subview_images.len().max(count), Framebuffer::default);
        for (index, image) in self.subview_images[..count].iter_mut().enumerate() {
            let (view, opening) = self.subviews.view(context, view, &self.spans, index);
            // Whole tiles, so that those at the edge are written and read like any other.
            image.resize((view.frame.columns().end * TILE) as u32, (view.frame.bands().end * TILE) as u32);
            let params = ViewParams { context, view: &view, opening, frozen: None };
            let fog = if opening.is_some() { task.fog } else { context.fog() };
            let task = ViewTask { params, fog, grade: None, recursion: task.recursion + 1, ..task };
            self.subview_pass.get_or_insert_default().draw(task, resources, image);
        }
        for shader in self.spans.shaders_mut().chain(self.entities.face_shaders_mut()) {
            self.subviews.bind(context, view, shader);
        }
    }

    /// Only the main view has shafts.
    fn plan_surfaces_and_shafts(&mut self, task: ViewTask, resources: &mut FrameResources) {
        let ViewParams { context, view, .. } = task.params;
        let wanted = face_shaders(&self.spans, &self.entities).filter_map(|shader| match shader.source {
            ColourSource::Surface { face, mip, regions } => Some(SurfaceRequest { face, mip, regions }),
            _ => None,
        });
        resources.surfaces.plan(context, &resources.emitters, &mut resources.shadows, view.eye, wanted);
        self.shafts.begin(context, view, task.fog.filter(|_| task.recursion == 0), &mut resources.shadows);
    }

    fn shade(&self, task: ViewTask, resources: &mut FrameResources, frame: &mut Framebuffer, finish: BandFinish) {
        let ViewParams { context, view, .. } = task.params;
        let FrameResources { surfaces, shadows, shade_scratch, glow, stats, .. } = resources;
        let shading = &ShadingContext::new(context, view, surfaces, &self.subview_images, task.fog);
        let width = frame.width() as usize;
        let triangles = AtomicUsize::new(0);
        let mut cells = (finish == BandFinish::FindGlow).then(|| glow.bands());
        let bands = self.spans.bands().zip(frame.pixels_mut().chunks_mut(width * TILE));
        let jobs = bands.map(|band| (band, cells.as_mut().and_then(Iterator::next)));
        context.workers.for_each(shade_scratch, jobs, |scratch, (((strip, number), pixels), cells)| {
            let source = BandSource { shading, strip, entities: &self.entities, number, depth_rect: self.shafts.rect };
            let projected = with_simd!(context.simd, simd => draw_band(simd, source, pixels, width, scratch));
            triangles.fetch_add(projected, Ordering::Relaxed);
            if let Some(mut cells) = cells {
                with_simd!(context.simd, simd => self.shafts.march(simd, shadows, number, scratch, &mut cells));
                if task.blooms() {
                    with_simd!(context.simd, simd => cells.find_bloom(simd, pixels, width));
                }
            } else if let Some(grade) = task.grade {
                with_simd!(context.simd, simd => grade.apply(simd, pixels, width));
            }
        });
        stats.triangles += triangles.into_inner();
    }
}

fn add_glow_and_grade(task: ViewTask, resources: &mut FrameResources, frame: &mut Framebuffer) {
    let ViewParams { context, view, .. } = task.params;
    let FrameResources { glow, glow_scratch, .. } = resources;
    with_simd!(context.simd, simd => glow.blur(simd, view.frame.bottom));
    let width = frame.width() as usize;
    let bands = frame.pixels_mut().chunks_mut(width * TILE).enumerate();
    context.workers.for_each(glow_scratch, bands, |scratch, (band, pixels)| {
        with_simd!(context.simd, simd => glow.apply(simd, band, pixels, width, scratch));
        if let Some(grade) = task.grade {
            with_simd!(context.simd, simd => grade.apply(simd, pixels, width));
        }
    });
}

/// The shaders of every face in the view, world and movers. Those of sprites and particles are mixed in.
fn face_shaders<'a>(spans: &'a WorldSpans, entities: &'a EntityBatches) -> impl Iterator<Item = &'a Shader> + Clone {
    spans.shaders().chain(entities.face_shaders())
}
