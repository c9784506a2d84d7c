//! From a light's entity to its lamps: one, or a copy over each part of a surface, or a cloud that casts soft shadows.

use glam::Vec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::math::Degrees;

use super::{Cone, Edge, Falloff, Lamp, LightEntity, MOST_SOURCES, Shape, Source, surfaces};
use crate::light::keys::{self, PAINTED};
use crate::light::scene::Scene;
use crate::light::spirals;
use crate::light::trace::{Ray, Tracer};

/// The full width of a spot's beam, unless `angle` says.
const BEAM_WIDTH: f32 = 40.0;
/// How many lamps stand for one with a `_deviance`.
const CLOUD_LAMPS: usize = 16;
/// Mappers put lights exactly on walls. Such a light is moved this far, to whichever side is open.
const NUDGE: f32 = 2.0;

pub(super) fn of_entity(
    light: &LightEntity,
    scene: &Scene,
    tracer: &Tracer,
    warn: &mut dyn FnMut(String),
) -> Vec<Source> {
    let (value, falloff) = (light.value(), falloff(light, warn));
    let reach = light.number("falloff").filter(|&reach| reach >= 1.0 && falloff == Falloff::Linear);
    let wait = light.number("wait").filter(|&wait| wait > 0.0).unwrap_or(1.0);
    let wait = reach.map_or(wait, |reach| value.abs() * PAINTED / reach);
    let lamp = |position, aim: Option<Vec3>| Lamp {
        position,
        falloff,
        value: value.abs(),
        wait,
        cone: aim.map(|axis| cone(light, axis)),
    };

    let aim = light.aim();
    let lamps: Vec<Lamp> = if let Some(texture) = light.entity.get("_surface") {
        let offset = light.number("surface_offset").filter(|&offset| offset != 0.0).unwrap_or(NUDGE);
        let is_spot = keys::is_set(light.entity, "surface_spotlight");
        let copy = |(point, normal): (Vec3, Vec3)| {
            Some(lamp(open_place(point + normal * offset, tracer)?, if is_spot { Some(normal) } else { aim }))
        };
        surfaces::places(scene, texture).filter_map(copy).take(MOST_SOURCES + 1).collect()
    } else {
        let origin = light.entity.vector("origin").filter(|origin| origin.abs().max_element() <= MAX_COORDINATE);
        let Some(position) = origin.and_then(|origin| open_place(origin.as_vec3(), tracer)) else {
            warn("this light is inside a wall or outside the level, and lights nothing".into());
            return Vec::new();
        };
        vec![lamp(position, aim)]
    };

    let sources = lamps.into_iter().map(|lamp| (lamp, light.source(Shape::Lamp(lamp), value.signum())));
    match light.number("deviance").filter(|&radius| radius > 0.0 && falloff != Falloff::Minimum) {
        Some(radius) => sources.flat_map(|(lamp, source)| cloud(lamp, source, radius, tracer)).collect(),
        None => sources.map(|(_, source)| source).collect(),
    }
}

fn falloff(light: &LightEntity, warn: &mut dyn FnMut(String)) -> Falloff {
    match light.number("delay").unwrap_or(0.0) as i32 {
        0 => Falloff::Linear,
        1 => Falloff::Inverse,
        2 => Falloff::InverseSquare,
        3 => Falloff::None,
        4 => Falloff::Minimum,
        5 => Falloff::SoftInverseSquare,
        delay => {
            warn(format!("a light's delay is 0 to 5, so {delay} is taken as 0"));
            Falloff::Linear
        }
    }
}

fn cone(light: &LightEntity, axis: Vec3) -> Cone {
    let width = light.number("angle").filter(|&width| width != 0.0).map_or(BEAM_WIDTH, |width| width.abs().min(360.0));
    let core = light.number("softangle").filter(|&core| core > 0.0 && core < width).unwrap_or(width);
    let cosine_of_half = |width: f32| Degrees(f64::from(width) / 2.0).sin_cos().1 as f32;
    Cone { axis, inner: cosine_of_half(core), outer: cosine_of_half(width) }
}

/// `point`, or the nearest nudge of it, with open space all round.
fn open_place(point: Vec3, tracer: &Tracer) -> Option<Vec3> {
    const CLEARANCE: f32 = 0.1;
    let is_open = |&place: &Vec3| {
        let mut is_open = true;
        let spokes = Vec3::AXES.map(|axis| Ray::between(place - axis * CLEARANCE, place + axis * CLEARANCE));
        tracer.cast(spokes.into_iter().enumerate(), |_, hit| is_open &= hit.is_clear());
        is_open
    };
    let steps = || [0.0, NUDGE, -NUDGE].into_iter();
    let nudges = steps().flat_map(|x| steps().flat_map(move |y| steps().map(move |z| Vec3::new(x, y, z))));
    let mut nudges: Vec<Vec3> = nudges.collect();
    nudges.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    nudges.into_iter().map(|nudge| point + nudge).find(is_open)
}

/// Shares a lamp out over a ball, less what walls cut off.
fn cloud(lamp: Lamp, source: Source, radius: f32, tracer: &Tracer) -> Vec<Source> {
    let spokes: Vec<_> =
        spirals::sphere(CLOUD_LAMPS).map(|way| Ray { from: lamp.position, along: way * radius }).collect();
    let (colour, mut parts) = (source.colour / CLOUD_LAMPS as f32, Vec::new());
    tracer.advance(&spokes, |part, end| {
        let shape = Shape::Lamp(Lamp { position: end.unwrap_or(lamp.position), ..lamp });
        parts.push(Source { shape, colour, edge: Edge::Blurred(part), ..source });
    });
    parts
}
