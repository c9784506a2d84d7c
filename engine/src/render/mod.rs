//! The software renderer: a [`Level`] and a [`Scene`] in, a [`Framebuffer`] out.
//!
//! A frame goes from visibility to spans, lit surfaces, shading and grading. The same level, scene and settings give
//! the same pixels on any CPU, at any thread count, and whatever was drawn before.
//!
//! ```
//! use halfspace_engine::math::{Angles, DVec3};
//! use halfspace_engine::render::{Camera, Framebuffer, Renderer, Scene, Settings};
//!
//! # fn demo(level: &halfspace_engine::level::Level) {
//! let scene = Scene::new(Camera::new(DVec3::new(0.0, 0.0, 46.0), Angles::new(90.0, 0.0)));
//! let mut frame = Framebuffer::new(1280, 720);
//! Renderer::new(level).draw(&scene, &Settings::default(), &mut frame);
//! let picture = frame.to_rgb();
//! # }
//! ```

mod actors;
mod ambience;
mod band;
mod batch;
mod canvas;
mod coverage;
mod crew;
mod fetch;
mod finish;
mod fog;
mod framebuffer;
mod lanes;
mod lighter;
mod moment;
mod outline;
mod overlay;
mod paint;
mod palette;
mod pass;
mod plan;
mod planes;
#[cfg(target_arch = "x86_64")]
mod registers;
mod sample;
mod scene;
mod settings;
mod skin;
mod spots;
mod styles;
mod surfaces;
mod tables;
mod textures;
mod things;
mod view;
mod walk;
mod wall;
mod windows;

pub use framebuffer::Framebuffer;
pub use scene::{Actor, Blend, Camera, DynamicLight, Mark, Mover, Particle, Parts, Scene, Sprite};
pub use settings::{Culling, Order, Settings, Show, Simd, Stats};

use std::fmt;

use crate::level::Level;
use crew::Crew;
use finish::{Enlarger, Grade};
use fog::Fog;
use moment::{Moment, Placements, Stage};
use pass::{Bench, Pass, Task, Workshop};
use spots::Spots;
use styles::Styles;
use surfaces::Surfaces;
use view::View;
use walk::{Question, Strip};

const MAX_PIXEL_SIZE: u32 = 16;

/// Draws one level. It keeps its threads, its lit surfaces and its memory, so a frame like the last allocates nothing.
///
/// ```
/// use halfspace_engine::render::{Framebuffer, Renderer, Scene, Settings};
///
/// # fn demo(level: &halfspace_engine::level::Level, mut scene: Scene) {
/// let (mut renderer, mut frame) = (Renderer::new(level), Framebuffer::new(1280, 720));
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
    stage: Stage,
    crew: Crew,
    placements: Placements,
    spots: Spots,
    workshop: Workshop,
    pass: Pass,
    /// What the frozen camera sees.
    frozen: Strip,
    /// Drawn into when the picture has yet to be swayed or enlarged.
    draft: Framebuffer,
    enlarger: Enlarger,
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Renderer").finish_non_exhaustive()
    }
}

impl Renderer {
    /// Prepares to draw `level`, which takes some milliseconds.
    pub fn new(level: &Level) -> Self {
        let faces = level.geometry().faces.len();
        Self {
            stage: Stage::new(level),
            crew: Crew::alone(),
            placements: Placements::new(level.geometry()),
            spots: Spots::new(faces),
            workshop: Workshop { surfaces: Surfaces::new(faces), benches: Vec::new(), stats: Stats::default() },
            pass: Pass::default(),
            frozen: Strip::default(),
            draft: Framebuffer::default(),
            enlarger: Enlarger::default(),
        }
    }

    /// The level that it draws.
    pub fn level(&self) -> &Level {
        &self.stage.level
    }

    /// Forgets every lit surface, so that a benchmark can start cold.
    pub fn clear_caches(&mut self) {
        self.workshop.surfaces.clear();
    }

    /// Draws `scene` over the whole of `frame`.
    pub fn draw(&mut self, scene: &Scene, settings: &Settings, frame: &mut Framebuffer) -> Stats {
        let Self { stage, crew, placements, spots, workshop, pass, frozen, draft, enlarger } = self;
        if frame.pixels().is_empty() {
            return Stats::default();
        }
        crew.resize(settings.threads);
        workshop.benches.resize_with(crew.size(), Bench::default);
        workshop.stats = Stats::default();
        placements.update(stage.level.geometry(), scene);
        spots.update(stage, placements, scene);
        let (time, simd) = (moment::time_of(scene), lanes::level(settings.simd));
        let styles = Styles::new(time, &scene.styles_off);
        let moment = &Moment { stage, scene, settings, simd, time, styles, placements, spots };

        let pixel_size = settings.pixel_size.clamp(1, MAX_PIXEL_SIZE);
        let size = [frame.width(), frame.height()].map(|side| side.div_ceil(pixel_size));
        let (view, geometry) = (&View::new(&scene.camera, size, 1.0), moment.geometry());
        let frozen = scene.frozen_camera.map(|camera| {
            let view = &View::new(&camera, size, 1.0);
            frozen.survey(Question { moment, view, opening: None, frozen: None }, view.frame);
            &*frozen
        });
        let is_lit = settings.show == Show::Lit;
        let contents = geometry.leaves[geometry.leaf_at(geometry.world().root, view.eye)].contents;
        let liquid = Fog::of_liquid(contents).filter(|_| is_lit);
        let grade = Grade::new(settings, liquid, scene.flash);
        let question = Question { moment, view, opening: None, frozen };
        let task = Task { question, fog: liquid.or(moment.fog()), grade: Some(&grade) };
        crew.lead(|| {
            if pixel_size == 1 && liquid.is_none() {
                return pass.draw(task, 0, workshop, frame);
            }
            draft.resize(size[0], size[1]);
            pass.draw(task, 0, workshop, draft);
            enlarger.copy(draft, frame, pixel_size as usize, liquid.map(|_| time), &mut workshop.benches);
        });
        workshop.stats
    }
}
