//! Light sources: the point lights and suns that a mapper places.
//!
//! They follow Quake's formulas, which add up as factors on gamma-space colours rather than as energy, so that existing
//! maps keep the look that their authors gave them.

mod entity;
mod point_lights;
mod source;
mod suns;
mod surface_lights;

use entity::LightEntity;
use halfspace_engine::level::Entity;
use rustc_hash::FxHashMap;
use source::MAX_SOURCES;
pub(super) use source::{LightKind, LightSource, ShadowEdge};

use super::quality::Quality;
use super::scene::LightScene;
use super::styles::is_light;
use super::trace::Tracer;
use super::world_keys::BounceModel;
use crate::diagnostic::Remark;

/// Every source of a level.
pub(super) fn read(
    scene: &LightScene,
    tracer: &Tracer,
    quality: &Quality,
    remarks: &mut Vec<Remark>,
) -> Vec<LightSource> {
    let named = scene.level.entities().iter().rev().filter_map(|entity| Some((entity.get("targetname")?, entity)));
    let named: FxHashMap<&str, &Entity> = named.collect();
    let mut sources = suns::from_worldspawn(scene, quality);
    for entity in scene.level.entities().iter().filter(|entity| is_light(entity)) {
        let mut warn = |text: String| remarks.push(Remark::new(entity.line, text));
        let light =
            LightEntity { entity, scene, target: entity.get("target").and_then(|name| named.get(name).copied()) };
        if light.is_ignored() {
            continue;
        }
        let has_bounce_scale = light.number("bouncescale").is_some_and(|scale| scale != 1.0);
        if has_bounce_scale && scene.world_keys.bounce.model == BounceModel::Physical {
            warn("`_bouncescale` on a light is not supported unless worldspawn has `_bounce`".into());
        }
        match suns::from_entity(&light, quality, &mut warn) {
            Some(suns) => sources.extend(suns),
            None => sources.extend(point_lights::from_entity(&light, tracer, &mut warn)),
        }
        if sources.len() > MAX_SOURCES {
            warn(format!("there are over {MAX_SOURCES} sources of light; those from here on are left out"));
            sources.truncate(MAX_SOURCES);
            break;
        }
    }
    sources
}
