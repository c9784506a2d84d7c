//! Light from the sky. A sun with a penumbra, or a dome, is shared out over many suns.

use glam::Vec3;
use halfspace_engine::level::Entity;

use super::{ANGLE_SCALE, Edge, LightEntity, Shape, Source, angle_scale};
use crate::light::keys::{self, PAINTED};
use crate::light::{Quality, spirals};

/// A penumbra of up to this many degrees needs fewer suns than a dome.
const NARROW_PENUMBRA: f32 = 15.0;

pub(super) fn of_world(world: &Entity, quality: &Quality) -> Vec<Source> {
    let sun = |values: &[&str], colours: &[&str], direction| {
        let value = keys::number(world, values).filter(|&value| value != 0.0)?;
        let (colour, angle_scale) = (keys::colour(world, colours) * value / PAINTED, angle_scale(world));
        let (shape, angle_scale) = (Shape::Sun(direction), angle_scale.unwrap_or(ANGLE_SCALE));
        Some(Source { shape, colour, style: 0, angle_scale, edge: Edge::Sharp })
    };
    let way = |names: &[&str]| -keys::mangle(world, names).unwrap_or(Vec3::NEG_Z);
    let (first, second) = (way(&["sun_mangle", "sunlight_mangle"]), way(&["sun2_mangle"]));
    let penumbra = keys::number(world, &["sunlight_penumbra"]).unwrap_or(0.0);
    let parts = [
        sun(&["sunlight"], &["sunlight_color", "sun_color"], first).map(|sun| disc(sun, first, penumbra, quality)),
        sun(&["sun2"], &["sun2_color"], second).map(|sun| disc(sun, second, penumbra, quality)),
        sun(&["sunlight2"], &["sunlight2_color", "sunlight_color2"], Vec3::Z).map(|sun| dome(sun, 1.0, quality)),
        sun(&["sunlight3"], &["sunlight3_color", "sunlight_color3"], Vec3::Z).map(|sun| dome(sun, -1.0, quality)),
    ];
    parts.into_iter().flatten().flatten().collect()
}

/// `None` if the light is not in the sky.
pub(super) fn of_entity(light: &LightEntity, quality: &Quality) -> Option<Vec<Source>> {
    let sun = |direction| light.source(Shape::Sun(direction), light.value());
    if keys::is_set(light.entity, "sun") {
        let direction = -light.aim().unwrap_or(Vec3::NEG_Z);
        return Some(disc(sun(direction), direction, light.number("deviance").unwrap_or(0.0), quality));
    }
    let (_, up) =
        [("sunlight2", 1.0), ("sunlight3", -1.0)].into_iter().find(|(key, _)| keys::is_set(light.entity, key))?;
    Some(dome(sun(Vec3::Z), up, quality))
}

/// Spreads a sun over the directions within `penumbra` degrees of `centre`.
fn disc(sun: Source, centre: Vec3, penumbra: f32, quality: &Quality) -> Vec<Source> {
    if penumbra <= 0.0 {
        return vec![sun];
    }
    let count = if penumbra > NARROW_PENUMBRA { quality.suns } else { quality.narrow_suns };
    if count == 1 {
        return vec![sun];
    }
    let (across, along) = centre.any_orthonormal_pair();
    let direction = |(share, turn): (f32, glam::Vec2)| {
        let (sine, cosine) = libm::sincosf(penumbra.min(180.0).to_radians() * share.sqrt());
        (across * turn.x + along * turn.y) * sine + centre * cosine
    };
    share_out(sun, spirals::golden(count).map(direction), Edge::Blurred)
}

/// Spreads a sun evenly over all elevations, as ericw-tools does, so that a dome is brightest at its pole.
fn dome(sun: Source, up: f32, quality: &Quality) -> Vec<Source> {
    let direction = |(share, turn): (f32, glam::Vec2)| {
        let (sine, cosine) = libm::sincosf(share * std::f32::consts::FRAC_PI_2);
        (turn * cosine).extend(sine * up)
    };
    share_out(sun, spirals::golden(quality.suns).map(direction), |_| Edge::Diffuse)
}

fn share_out(sun: Source, directions: impl ExactSizeIterator<Item = Vec3>, edge: fn(usize) -> Edge) -> Vec<Source> {
    let colour = sun.colour / directions.len() as f32;
    let part = |(index, direction)| Source { shape: Shape::Sun(direction), colour, edge: edge(index), ..sun };
    directions.enumerate().map(part).collect()
}
