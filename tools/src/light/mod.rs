//! Bakes a level's light: lamps and suns first, then all that glows, then bounce after bounce until little is left.
//!
//! The result is the same to the bit at any number of threads: each luxel, patch and probe adds up its own light, in
//! an order that is fixed.

mod bake;
mod direct;
mod gamma;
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

use glam::Vec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{FaceId, Light};

use crate::diagnostic::{Error, Remark};
use crate::progress::{Drafts, Progress, Stage, Watcher};
use bake::Bake;
use meter::Meter;
use scene::Scene;
pub(crate) use styles::assign_styles;
use trace::Tracer;

/// Light has settled when less than this share of what was first reflected is unshot.
const SETTLED: f32 = 0.01;
/// The whitest closed room settles in 44 passes.
const MOST_BOUNCES: u32 = 100;
/// The ordinary fast light takes about a second of one core for this many faces.
const MANY_FACES: usize = 12_000;

pub(crate) struct Settings<'a> {
    /// Direct light only, and coarser.
    pub fast: bool,
    /// The most bounces.
    pub bounces: Option<u32>,
    pub on_draft: Option<&'a Drafts<'a>>,
}

#[derive(Default)]
pub(crate) struct Baked {
    pub light: Light,
    /// Whether the watcher stopped the bouncing.
    pub interrupted: bool,
    pub bounces: u32,
    /// The share of the light that was first reflected that has yet to arrive anywhere.
    pub unshot: f32,
}

/// How finely light is sampled.
struct Quality {
    softens_edges: bool,
    /// How many suns stand for a dome, and for a narrow penumbra.
    suns: usize,
    narrow_suns: usize,
    /// A factor on the distance between luxels.
    coarseness: f64,
    /// How many rays tell how much of what glows a patch can see.
    glow_rays: usize,
    /// Whether a luxel takes light only from the patches that it can see.
    looks_at_patches: bool,
    patch_size: f64,
    most_probes: usize,
}

impl Quality {
    const FULL: Self = Self {
        softens_edges: true,
        suns: 64,
        narrow_suns: 32,
        coarseness: 1.0,
        glow_rays: glow::MOST_RAYS,
        looks_at_patches: true,
        patch_size: 32.0,
        most_probes: 100_000,
    };
    const FAST: Self =
        Self { softens_edges: false, suns: 16, narrow_suns: 8, patch_size: 64.0, most_probes: 20_000, ..Self::FULL };
    /// For a fast compile of a large level, which would otherwise keep its player waiting.
    const HASTY: Self = Self {
        suns: 8,
        narrow_suns: 1,
        coarseness: 2.0,
        glow_rays: 3,
        looks_at_patches: false,
        most_probes: 6_000,
        ..Self::FAST
    };

    fn of(level: &Level, fast: bool) -> &'static Self {
        match fast {
            false => &Self::FULL,
            true if level.geometry().faces.len() < MANY_FACES => &Self::FAST,
            true => &Self::HASTY,
        }
    }
}

/// Lights `level`. Once direct light is done, a watcher that breaks gets the light so far.
pub(crate) fn bake(
    level: &Level,
    settings: Settings,
    watcher: &Watcher,
    remarks: &mut Vec<Remark>,
) -> Result<Baked, Error> {
    let quality = Quality::of(level, settings.fast);
    let most_bounces = if settings.fast { 0 } else { settings.bounces.unwrap_or(u32::MAX).min(MOST_BOUNCES) };
    let (scene, meter) = (Scene::new(level), Meter::new(watcher));
    let tracer = Tracer::new(&scene);
    let sources = sources::read(&scene, &tracer, quality, remarks);
    if sources.is_empty() && !scene.outlines.indices().any(|face| gives_light(&scene, face)) {
        return Ok(Baked::default());
    }

    let direct_share = if most_bounces == 0 { 0.9 } else { 0.45 };
    let mut bake = Bake::direct(&scene, &tracer, sources, quality, meter.part(0.0..direct_share), remarks)?;
    let show = |bake: &Bake| {
        if let Some(on_draft) = settings.on_draft {
            level.with_light(bake.light()).into_iter().for_each(on_draft);
        }
    };
    if most_bounces > 0 {
        show(&bake);
    }
    let mut interrupted = most_bounces > 0 && bake.link(meter.part(direct_share..0.85)).is_err();
    let (mut bounces, mut unshot) = (0, 1.0);
    while !interrupted && bounces < most_bounces && unshot >= SETTLED {
        // Each bounce adds less than the last, and takes less time than showing it.
        if bounces.is_power_of_two() {
            show(&bake);
        }
        (bounces, unshot) = (bounces + 1, bake.bounce());
        let progress = Progress::new(Stage::Light, 0.9 - 0.05 * unshot.min(1.0));
        interrupted = watcher(Progress { unshot: Some(unshot), ..progress }).is_break();
    }
    Ok(Baked { light: bake.light(), interrupted, bounces, unshot })
}

/// Whether a face has light even with no lamp or sun. If none has, the mapper has not got to lighting yet.
fn gives_light(scene: &Scene, face: FaceId) -> bool {
    paint::glow(scene, face).is_some() || scene.keys(face).minimum != Vec3::ZERO
}
