//! Sunlight and sky domes. A sun with a penumbra, or a dome, is divided into many suns.

use glam::Vec3;
use halfspace_engine::level::Entity;

use super::entity::{ANGLE_SCALE, LightEntity, angle_scale};
use super::source::{LightKind, LightSource, ShadowEdge};
use crate::light::keys::{self, UNIT_LIGHT};
use crate::light::quality::Quality;
use crate::light::sampling;

/// A penumbra of up to this many degrees needs fewer suns than a dome.
const NARROW_PENUMBRA: f32 = 15.0;

pub(super) fn from_worldspawn(world: &Entity, quality: &Quality) -> Vec<LightSource> {
    let sun = |values: &[&str], colours: &[&str], direction| {
        let value = keys::number(world, values).filter(|&value| value != 0.0)?;
        let colour = keys::colour(world, colours) * value / UNIT_LIGHT;
        let kind = LightKind::Sun(direction);
        let angle_scale = angle_scale(world).unwrap_or(ANGLE_SCALE);
        Some(LightSource { kind, colour, style: 0, angle_scale, edge: ShadowEdge::Sharp })
    };
    let towards_sun = |names: &[&str]| -keys::mangle(world, names).unwrap_or(Vec3::NEG_Z);
    let first = towards_sun(&["sun_mangle", "sunlight_mangle"]);
    let second = towards_sun(&["sun2_mangle"]);
    let penumbra = keys::number(world, &["sunlight_penumbra"]).unwrap_or(0.0);
    let parts = [
        sun(&["sunlight"], &["sunlight_color", "sun_color"], first).map(|sun| disc(sun, first, penumbra, quality)),
        sun(&["sun2"], &["sun2_color"], second).map(|sun| disc(sun, second, penumbra, quality)),
        sun(&["sunlight2"], &["sunlight2_color", "sunlight_color2"], Vec3::Z).map(|sun| dome(sun, 1.0, quality)),
        sun(&["sunlight3"], &["sunlight3_color", "sunlight_color3"], Vec3::Z).map(|sun| dome(sun, -1.0, quality)),
    ];
    parts.into_iter().flatten().flatten().collect()
}

/// `None` if the light is neither a sun nor a dome.
pub(super) fn from_entity(light: &LightEntity, quality: &Quality) -> Option<Vec<LightSource>> {
    let sun = |direction| light.source(LightKind::Sun(direction), light.value());
    if keys::is_set(light.entity, "sun") {
        let direction = -light.aim().unwrap_or(Vec3::NEG_Z);
        return Some(disc(sun(direction), direction, light.number("deviance").unwrap_or(0.0), quality));
    }
    let (_, up) =
        [("sunlight2", 1.0), ("sunlight3", -1.0)].into_iter().find(|(key, _)| keys::is_set(light.entity, key))?;
    Some(dome(sun(Vec3::Z), up, quality))
}

/// Spreads a sun over the directions within `penumbra` degrees of `centre`.
fn disc(sun: LightSource, centre: Vec3, penumbra: f32, quality: &Quality) -> Vec<LightSource> {
    if penumbra <= 0.0 {
        return vec![sun];
    }
    let count = if penumbra > NARROW_PENUMBRA { quality.suns } else { quality.narrow_suns };
    if count == 1 {
        return vec![sun];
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
