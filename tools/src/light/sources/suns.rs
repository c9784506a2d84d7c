//! Sunlight and sky domes. A sun with a penumbra, or a dome, is divided into many suns.

use glam::Vec3;
use halfspace_engine::level::parts::{MaterialKind, TextureId};

use super::entity::{ANGLE_SCALE, LightEntity, angle_scale};
use super::source::{LightKind, LightSource, ShadowEdge};
use crate::light::keys::{self, UNIT_LIGHT};
use crate::light::quality::Quality;
use crate::light::sampling;
use crate::light::scene::LightScene;

/// A penumbra of up to this many degrees needs fewer suns than a dome.
const NARROW_PENUMBRA: f32 = 15.0;

pub(super) fn from_worldspawn(scene: &LightScene, quality: &Quality) -> Vec<LightSource> {
    let world = scene.world;
    let sun = |values: &[&str], colours: &[&str], dirt_key: &str| {
        let value = keys::number(world, values).filter(|&value| value != 0.0)?;
        Some(LightSource {
            kind: LightKind::Sun(Vec3::Z),
            colour: keys::colour(world, colours) * value / UNIT_LIGHT * scene.world_keys.brightness,
            style: 0,
            angle_scale: angle_scale(world).unwrap_or(ANGLE_SCALE),
            edge: ShadowEdge::Sharp,
            dirt: scene.world_keys.dirt.switched_by(world, dirt_key),
            bounce_scale: 1.0,
            bleeds: false,
            sky: None,
        })
    };
    let penumbra = keys::number(world, &["sunlight_penumbra"]).unwrap_or(0.0);
    let aimed =
        |sun, mangles: &[&str]| disc(sun, -keys::mangle(world, mangles).unwrap_or(Vec3::NEG_Z), penumbra, quality);
    let first = sun(&["sunlight", "sun_light"], &["sunlight_color", "sun_color"], "sunlight_dirt");
    let second = sun(&["sun2"], &["sun2_color"], "sunlight_dirt");
    let upper = sun(&["sunlight2"], &["sunlight2_color", "sunlight_color2"], "sunlight2_dirt");
    let lower = sun(&["sunlight3"], &["sunlight3_color", "sunlight_color3"], "sunlight2_dirt");
    let parts = [
        first.map(|sun| aimed(sun, &["sun_mangle", "sunlight_mangle", "sun_angle"])),
        second.map(|sun| aimed(sun, &["sun2_mangle"])),
        upper.map(|sun| dome(sun, 1.0, quality)),
        lower.map(|sun| dome(sun, -1.0, quality)),
    ];
    parts.into_iter().flatten().flatten().collect()
}

/// `None` if the light is neither a sun nor a dome.
pub(super) fn from_entity(
    light: &LightEntity,
    quality: &Quality,
    warn: &mut dyn FnMut(String),
) -> Option<Vec<LightSource>> {
    let kind = ["sun", "sunlight2", "sunlight3"].into_iter().find(|key| keys::is_set(light.entity, key))?;
    let sun = LightSource { sky: sky_texture(light, warn), ..light.source(LightKind::Sun(Vec3::Z), light.value()) };
    Some(match kind {
        "sun" => disc(sun, -light.aim().unwrap_or(Vec3::NEG_Z), light.number("deviance").unwrap_or(0.0), quality),
        "sunlight2" => dome(sun, 1.0, quality),
        _ => dome(sun, -1.0, quality),
    })
}

/// The sky that `_suntexture` names.
fn sky_texture(light: &LightEntity, warn: &mut dyn FnMut(String)) -> Option<TextureId> {
    let name = keys::text(light.entity, "suntexture")?;
    let skies = light.scene.geometry.materials.iter().filter(|material| material.kind == MaterialKind::Sky);
    let has_name = |&texture: &TextureId| light.scene.level.texture(texture).name.eq_ignore_ascii_case(name);
    let sky = skies.map(|material| material.frames[0]).find(has_name);
    if sky.is_none() {
        warn(format!("`_suntexture` names `{name}`, which is no sky of this map, so the light comes from every sky"));
    }
    sky
}

/// Spreads a sun over the directions within `penumbra` degrees of `centre`.
fn disc(sun: LightSource, centre: Vec3, penumbra: f32, quality: &Quality) -> Vec<LightSource> {
    let count = if penumbra > NARROW_PENUMBRA { quality.suns } else { quality.narrow_suns };
    if penumbra <= 0.0 || count == 1 {
        return vec![LightSource { kind: LightKind::Sun(centre), ..sun }];
    }
    let (across, along) = centre.any_orthonormal_pair();
    let direction = |(fraction, turn): (f32, glam::Vec2)| {
        let (sine, cosine) = libm::sincosf(penumbra.min(180.0).to_radians() * fraction.sqrt());
        (across * turn.x + along * turn.y) * sine + centre * cosine
    };
    divide(sun, sampling::golden_spiral(count).map(direction), ShadowEdge::Blurred)
}

/// Spreads a sun evenly over all elevations, as ericw-tools does, so that a dome is brightest at its pole.
fn dome(sun: LightSource, up: f32, quality: &Quality) -> Vec<LightSource> {
    let direction = |(fraction, turn): (f32, glam::Vec2)| {
        let (sine, cosine) = libm::sincosf(fraction * std::f32::consts::FRAC_PI_2);
        (turn * cosine).extend(sine * up)
    };
    divide(sun, sampling::golden_spiral(quality.suns).map(direction), |_| ShadowEdge::Diffuse)
}

fn divide(
    sun: LightSource,
    directions: impl ExactSizeIterator<Item = Vec3>,
    edge: fn(usize) -> ShadowEdge,
) -> Vec<LightSource> {
    let colour = sun.colour / directions.len() as f32;
    let part = |(index, direction)| LightSource { kind: LightKind::Sun(direction), colour, edge: edge(index), ..sun };
    directions.enumerate().map(part).collect()
}
