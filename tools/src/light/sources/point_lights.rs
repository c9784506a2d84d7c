//! Point lights and spotlights. A light entity becomes one of them, a copy over each part of a surface (`_surface`), or
//! a jittered cluster that casts soft shadows (`_deviance`).

use glam::Vec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::math::Degrees;

use super::entity::LightEntity;
use super::source::{Cone, Falloff, LightKind, LightSource, MAX_SOURCES, PointLight, ShadowEdge};
use super::surface_lights;
use crate::light::keys::{self, UNIT_LIGHT};
use crate::light::sampling;
use crate::light::scene::LightScene;
use crate::light::trace::{Ray, Tracer};

/// The full width of a spotlight's cone, unless `angle` says.
const DEFAULT_CONE_WIDTH: f32 = 40.0;
/// How many point lights approximate one that has a `_deviance`.
const JITTERED_LIGHTS: usize = 16;
/// Mappers put lights exactly on walls. Such a light is moved this far, to whichever side is open.
const NUDGE: f32 = 2.0;

pub(super) fn from_entity(
    light: &LightEntity,
    scene: &LightScene,
    tracer: &Tracer,
    warn: &mut dyn FnMut(String),
) -> Vec<LightSource> {
    let value = light.value();
    let falloff = falloff(light, warn);
    let reach = light.number("falloff").filter(|&reach| reach >= 1.0 && falloff == Falloff::Linear);
    let distance_scale = light.number("wait").filter(|&distance_scale| distance_scale > 0.0).unwrap_or(1.0);
    let distance_scale = reach.map_or(distance_scale, |reach| value.abs() * UNIT_LIGHT / reach);
    let point_light = |position, aim: Option<Vec3>| PointLight {
        position,
        falloff,
        value: value.abs(),
        distance_scale,
        cone: aim.map(|axis| cone(light, axis)),
    };

    let aim = light.aim();
    let lights: Vec<PointLight> = if let Some(texture) = light.entity.get("_surface") {
        let offset = light.number("surface_offset").filter(|&offset| offset != 0.0).unwrap_or(NUDGE);
        let is_spot = keys::is_set(light.entity, "surface_spotlight");
        let copy = |(point, normal): (Vec3, Vec3)| {
            Some(point_light(
                nudge_out_of_solid(point + normal * offset, tracer)?,
                if is_spot { Some(normal) } else { aim },
            ))
        };
        surface_lights::sample_points(scene, texture).filter_map(copy).take(MAX_SOURCES + 1).collect()
    } else {
        let origin = light.entity.vector("origin").filter(|origin| origin.abs().max_element() <= MAX_COORDINATE);
        let Some(position) = origin.and_then(|origin| nudge_out_of_solid(origin.as_vec3(), tracer)) else {
            warn("this light is inside a wall or outside the level, and lights nothing".into());
            return Vec::new();
        };
        vec![point_light(position, aim)]
    };

    let sources = lights
        .into_iter()
        .map(|point_light| (point_light, light.source(LightKind::Point(point_light), value.signum())));
    match light.number("deviance").filter(|&radius| radius > 0.0 && falloff != Falloff::Minimum) {
        Some(radius) => {
            sources.flat_map(|(point_light, source)| jittered(point_light, source, radius, tracer)).collect()
        }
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
    let width =
        light.number("angle").filter(|&width| width != 0.0).map_or(DEFAULT_CONE_WIDTH, |width| width.abs().min(360.0));
    let core = light.number("softangle").filter(|&core| core > 0.0 && core < width).unwrap_or(width);
    let cosine_of_half = |width: f32| Degrees(f64::from(width) / 2.0).sin_cos().1 as f32;
    Cone { axis, inner: cosine_of_half(core), outer: cosine_of_half(width) }
}

/// `point`, or the nearest nudged position, that has open space all round.
fn nudge_out_of_solid(point: Vec3, tracer: &Tracer) -> Option<Vec3> {
    const CLEARANCE: f32 = 0.1;
    let is_open = |&position: &Vec3| {
        let mut is_open = true;
        let rays = Vec3::AXES.map(|axis| Ray::between(position - axis * CLEARANCE, position + axis * CLEARANCE));
        tracer.cast(rays.into_iter().enumerate(), |_, hit| is_open &= hit.is_clear());
        is_open
    };
    let steps = || [0.0, NUDGE, -NUDGE].into_iter();
    let nudges = steps().flat_map(|x| steps().flat_map(move |y| steps().map(move |z| Vec3::new(x, y, z))));
    let mut nudges: Vec<Vec3> = nudges.collect();
    nudges.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    nudges.into_iter().map(|nudge| point + nudge).find(is_open)
}

/// Divides a point light among points on a sphere around it. Each point stops short of any wall.
fn jittered(point_light: PointLight, source: LightSource, radius: f32, tracer: &Tracer) -> Vec<LightSource> {
    let rays: Vec<_> = sampling::sphere(JITTERED_LIGHTS)
        .map(|direction| Ray { from: point_light.position, along: direction * radius })
        .collect();
    let colour = source.colour / JITTERED_LIGHTS as f32;
    let mut parts = Vec::new();
    tracer.move_points(&rays, |part, end| {
        let kind = LightKind::Point(PointLight { position: end.unwrap_or(point_light.position), ..point_light });
        parts.push(LightSource { kind, colour, edge: ShadowEdge::Blurred(part), ..source });
    });
    parts
}
