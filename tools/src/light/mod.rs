//! Bakes a level's light: lamps and suns first, then all that glows, then bounce after bounce until little is left.
//!
//! The result is the same to the bit at any number of threads: each luxel, patch and probe adds up its own light, in
//! an order that is fixed.

mod bake;
mod direct;
mod glow;
mod keys;
mod lattice;
mod layers;
mod links;
mod meter;
mod outline;
mod paint;
mod patches;
mod phong;
mod probes;
mod radiosity;
mod scene;
mod shadows;
mod sight;
mod sources;
mod spirals;
mod spread;
mod styles;
mod surface;
mod trace;

use std::ops::ControlFlow;

use halfspace_engine::level::Level;
use halfspace_engine::level::parts::Light;

use bake::Bake;
use meter::Meter;
use scene::Scene;
pub(crate) use styles::assign_styles;
use trace::Tracer;

/// Light has settled when less than this share of what was first reflected is unshot.
const SETTLED: f32 = 0.01;
/// The whitest closed room settles in 44 passes.
const MOST_BOUNCES: u32 = 100;

/// A line of the map, and what is wrong there.
type Warning = (u32, String);

pub(crate) struct Settings {
    /// Direct light only, and coarser.
    pub fast: bool,
    /// The most bounces.
    pub bounces: Option<u32>,
}

/// How far a bake has got.
pub(crate) struct Step {
    /// From 0 to 1.
    pub done: f32,
    /// The share of reflected light that has yet to arrive, once it is bouncing.
    pub unshot: Option<f32>,
}

#[derive(Default)]
pub(crate) struct Baked {
    /// `None` if the bake was stopped before direct light was done.
    pub light: Option<Light>,
    pub interrupted: bool,
    pub bounces: u32,
    pub unshot: f32,
    pub warnings: Vec<Warning>,
}

/// How finely light is sampled.
struct Quality {
    softens_edges: bool,
    /// How many suns stand for a dome.
    suns: usize,
    patch_size: f64,
    most_probes: usize,
}

impl Quality {
    const FULL: Self = Self { softens_edges: true, suns: 64, patch_size: 32.0, most_probes: 100_000 };
    const FAST: Self = Self { softens_edges: false, suns: 16, patch_size: 64.0, most_probes: 20_000 };
}

/// Lights `level`. If `report` breaks, the light so far is returned.
pub(crate) fn bake(level: &Level, settings: &Settings, report: &(dyn Fn(Step) -> ControlFlow<()> + Sync)) -> Baked {
    let quality = if settings.fast { &Quality::FAST } else { &Quality::FULL };
    let most_bounces = if settings.fast { 0 } else { settings.bounces.unwrap_or(MOST_BOUNCES) };
    let (scene, meter, mut baked) = (Scene::new(level), Meter::new(report), Baked::default());
    let tracer = Tracer::new(&scene);
    let sources = sources::read(&scene, &tracer, quality, &mut baked.warnings);
    if sources.is_empty() && !scene.outlines.indices().any(|face| gives_light(&scene, face)) {
        return Baked { light: Some(Light::default()), ..baked };
    }

    let direct_share = if most_bounces == 0 { 0.9 } else { 0.45 };
    let Some(mut bake) =
        Bake::direct(&scene, &tracer, sources, quality, meter.part(0.0..direct_share), &mut baked.warnings)
    else {
        return Baked { interrupted: true, ..baked };
    };
    baked.unshot = 1.0;
    baked.interrupted = most_bounces > 0 && bake.link(meter.part(direct_share..0.85)).is_none();
    while !baked.interrupted && baked.bounces < most_bounces && baked.unshot >= SETTLED {
        baked.unshot = bake.bounce();
        baked.bounces += 1;
        let step = Step { done: 0.9 - 0.05 * baked.unshot.min(1.0), unshot: Some(baked.unshot) };
        baked.interrupted = report(step).is_break();
    }
    Baked { light: Some(bake.light()), ..baked }
}

/// Whether a face has light even with no lamp or sun. If none has, the mapper has not got to lighting yet.
fn gives_light(scene: &Scene, face: halfspace_engine::level::parts::FaceId) -> bool {
    paint::glow(scene, face).is_some() || scene.keys(face).minimum != glam::Vec3::ZERO
}
