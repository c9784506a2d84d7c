//! The light compiler: bakes lightmaps and the light grid. Direct light from point lights and suns comes first, then
//! area lights, then radiosity bounces until little light is unshot.
//!
//! The result is the same to the bit at any number of threads: each luxel, patch and probe adds up its own light, in a
//! fixed order.

mod area_lights;
mod bake;
mod bounce;
mod brush_keys;
mod culling;
mod direct;
mod directions;
mod dirt;
mod face_planes;
mod gamma;
mod interpolation;
mod keys;
mod luxel_layout;
mod patches;
mod phong;
mod probes;
mod progress;
mod quality;
mod radiosity;
mod reflectivity;
mod sampling;
mod scene;
mod shadow_brushes;
mod shadows;
mod sources;
mod style_layers;
mod styles;
mod surface;
mod surface_sums;
#[cfg(test)]
mod tests;
mod tone_map;
mod trace;
mod transfers;
mod vector_packet;
mod world_keys;

use bake::Bake;
pub(crate) use brush_keys::MINLIGHT_EXCLUDE_KEYS;
use glam::Vec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{BakedLighting, FaceId};
use progress::ProgressRange;
use quality::Quality;
use scene::LightScene;
pub(crate) use shadow_brushes::ShadowBrushes;
pub(crate) use styles::{assign_shadow_styles, assign_styles};
use trace::ShadowCasters;

use crate::diagnostic::{Error, Remark};
use crate::progress::{PreviewCallback, Progress, Stage, Watcher};

/// Bouncing stops when less than this fraction of the first reflected light is unshot.
const CONVERGED: f32 = 0.01;
/// ericw-tools' bounce can gain light with each pass. Bouncing stops at this gain, long before an `f32` overflows.
const DIVERGED: f32 = 1e6;

pub(crate) struct Settings<'a> {
    /// Direct light only, and coarser.
    pub fast: bool,
    /// The most bounces.
    pub bounces: Option<u32>,
    pub on_preview: Option<&'a PreviewCallback<'a>>,
}

#[derive(Default)]
pub(crate) struct Baked {
    pub light: BakedLighting,
    /// Whether the watcher stopped the bouncing.
    pub interrupted: bool,
    pub bounces: u32,
    /// The fraction of the first reflected light that is still unshot.
    pub unshot: f32,
}

/// Lights `level`. If the watcher interrupts after direct light is done, the result is the light so far.
pub(crate) fn bake(
    level: &Level,
    shadow_brushes: &ShadowBrushes,
    settings: Settings,
    watcher: &Watcher,
    remarks: &mut Vec<Remark>,
) -> Result<Baked, Error> {
    let quality = Quality::of(level, settings.fast);
    let scene = LightScene::new(level, shadow_brushes);
    let bounce_limit = if settings.fast { 0 } else { settings.bounces.unwrap_or(u32::MAX) };
    let max_bounces = scene.world_keys.bounce.max_bounces.min(bounce_limit);
    let progress = ProgressRange::new(watcher);
    let casters = ShadowCasters::new(&scene, remarks);
    let tracer = casters.tracer();
    let sources = sources::read(&scene, &tracer, quality, remarks);
    if sources.is_empty() && !scene.face_planes.indices().any(|face| is_self_lit(&scene, face)) {
        return Ok(Baked::default());
    }

    let direct_fraction = if max_bounces == 0 { 0.9 } else { 0.45 };
    let mut bake = Bake::direct(&scene, &tracer, sources, quality, progress.part(0.0..direct_fraction), remarks)?;
    let send_preview = |bake: &Bake| {
        if let Some(on_preview) = settings.on_preview
            && let Ok(preview) = level.with_light(bake.light())
            && let Ok(preview) = preview.try_into()
        {
            on_preview(preview);
        }
    };
    if max_bounces > 0 {
        send_preview(&bake);
    }
    let mut interrupted = max_bounces > 0 && bake.trace_transfers(progress.part(direct_fraction..0.85)).is_err();
    let mut bounces = 0;
    let mut unshot = 1.0;
    while !interrupted && bounces < max_bounces && (CONVERGED..DIVERGED).contains(&unshot) {
        // A preview costs more than a bounce, and each bounce adds less than the last, so previews get rarer.
        if bounces.is_power_of_two() {
            send_preview(&bake);
        }
        bounces += 1;
        unshot = bake.bounce();
        let report = Progress::new(Stage::Light, 0.9 - 0.05 * unshot.min(1.0));
        interrupted = watcher(Progress { unshot: Some(unshot), ..report }).is_break();
    }
    Ok(Baked { light: bake.light(), interrupted, bounces, unshot })
}

/// Whether a face has light without any light source. A level with no source and no such face gets no lightmaps, since
/// its mapper has not lit it yet.
fn is_self_lit(scene: &LightScene, face: FaceId) -> bool {
    reflectivity::glow_image(scene, face).is_some() || scene.keys(face).tone_map.minimum != Vec3::ZERO
}
