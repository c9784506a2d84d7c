//! Placed lights: the dynamic lights that a mapper places. The sim only switches them, as it does any level effect.

use glam::{DVec3, Vec3};
use halfspace_engine::level::parts::{BrushModelId, FIRST_SWITCHED_STYLE, LightStyle};
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{DynamicLight, Spotlight};

const NO_SHADOWS: u32 = 2;
/// The value of `light` that shows a texture as painted, as for baked lights.
const UNIT_LIGHT: f64 = 256.0;
/// The keys that are numbers, each with its default, its least value and its greatest.
const LIGHT: Limited = ("light", 300.0, 0.0, 2048.0);
const RADIUS: Limited = ("radius", 400.0, 1.0, 4096.0);
const CONE: Limited = ("cone", 60.0, 1.0, 170.0);
const SHAFTS: Limited = ("shafts", 0.0, 0.0, 16.0);
const STYLE: Limited = ("style", 0.0, 0.0, (FIRST_SWITCHED_STYLE - 1) as f64);

type Limited = (&'static str, f64, f64, f64);

/// A `misc_dynamic_light`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedLight {
    /// The light at full brightness, with its parent where that was built.
    pub light: DynamicLight,
    /// How it flickers.
    pub style: LightStyle,
    /// The mover that carries it.
    pub parent: Option<BrushModelId>,
}

impl PlacedLight {
    /// Its class. The name of a baked light's class begins with `light`.
    pub const CLASS: &str = "misc_dynamic_light";

    pub(crate) fn of(entity: &Entity, level: &Level) -> Self {
        let number = |(key, default, least, most): Limited| entity.number_or(key, default).clamp(least, most);
        let colour = entity.colour("_color").map_or(Vec3::ONE, |colour| colour.as_vec3());
        let colour = colour * (number(LIGHT) / UNIT_LIGHT) as f32;
        let mut light = DynamicLight::new(entity.origin(), number(RADIUS) as f32, colour);
        light.spotlight = aim(entity, level).map(|direction| {
            let mut cone = Spotlight::new(direction, Degrees(number(CONE)));
            cone.core_angle =
                entity.number("core").map_or(cone.core_angle, |core| Degrees(core.clamp(0.0, cone.angle.0)));
            cone
        });
        light.casts_shadows = !entity.has_flag(NO_SHADOWS);
        light.shafts = number(SHAFTS) as f32;
        let is_mover = |other: &&Entity| other.model.is_some() && !other.class().starts_with("trigger_");
        let parent = named_by(entity, "parent", level).find(is_mover).and_then(|mover| mover.model);
        Self { light, style: number(STYLE) as LightStyle, parent }
    }

    /// What is wrong with the keys of `entity`. Each is the rest of a sentence about it.
    pub(crate) fn faults(entity: &Entity, level: &Level) -> Vec<String> {
        let out_of_range = |(key, default, least, most): Limited| {
            let value = Some(entity.number_or(key, default)).filter(|value| !(least..=most).contains(value))?;
            Some(format!("has a `{key}` of {value}, which is taken as {}", value.clamp(least, most)))
        };
        let mut faults: Vec<_> = [LIGHT, RADIUS, CONE, SHAFTS, STYLE].into_iter().filter_map(out_of_range).collect();
        let placed = Self::of(entity, level);
        if entity.get("parent").is_some() && placed.parent.is_none() {
            faults.push("has a `parent` that is no mover, so it is not attached".into());
        }
        if placed.light.spotlight.is_none() && entity.get("cone").or(entity.get("core")).is_some() {
            faults.push("shines all round: a cone needs a `mangle` or a `target`".into());
        }
        faults
    }
}

/// Where a spotlight points: at its `target`, or else along its `mangle`.
fn aim(entity: &Entity, level: &Level) -> Option<DVec3> {
    let target = named_by(entity, "target", level).next();
    let to_target = target.and_then(|target| (target.origin() - entity.origin()).try_normalize());
    to_target.or_else(|| entity.vector("mangle").map(|mangle| Angles::new(mangle.y, mangle.x).forward()))
}

/// The entities whose `targetname` is the value of `key`.
fn named_by<'a>(entity: &'a Entity, key: &str, level: &'a Level) -> impl Iterator<Item = &'a Entity> {
    let name = entity.get(key);
    let candidates = if name.is_some() { level.entities() } else { &[] };
    candidates.iter().filter(move |other| other.get("targetname") == name)
}
