//! Point lights and spotlights. A light entity becomes one of them, a copy over each part of a surface (`_surface`), or
//! a jittered cluster that casts soft shadows (`_deviance`).

use glam::Vec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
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
/// How many point lights approximate one that has a `_deviance`, unless `_samples` says, and the most that do.
const JITTERED_LIGHTS: f32 = 16.0;
const MAX_JITTERED_LIGHTS: usize = 64;
/// Mappers put lights exactly on walls. Such a light is moved this far, to whichever side is open.
const NUDGE: f32 = 2.0;

pub(super) fn from_entity(light: &LightEntity, tracer: &Tracer, warn: &mut dyn FnMut(String)) -> Vec<LightSource> {
    let value = light.value();
    let falloff = falloff(light, warn);
    let template = PointLight {
        position: Vec3::ZERO,
        falloff,
        value: value.abs(),
        distance_scale: distance_scale(light, falloff),
        cone: light.aim().map(|axis| cone(light, axis)),
    };
    let lights = match light.entity.get("_surface") {
        Some(texture) => copies_over_surface(light, template, texture, tracer, warn),
        None => Vec::from_iter(at_origin(light, template, tracer, warn)),
    };

    let source = light.source(LightKind::Point(template), value.signum());
    let samples = light.number("samples").filter(|&samples| samples >= 1.0).unwrap_or(JITTERED_LIGHTS) as usize;
    match light.number("deviance").filter(|&radius| radius > 0.0 && samples > 1 && falloff != Falloff::Minimum) {
        Some(radius) => {
            // ericw-tools gives each sample of a linear light the whole value.
            let gain = if falloff == Falloff::Linear { samples as f32 } else { 1.0 };
            let source = LightSource { colour: source.colour * gain, ..source };
            let count = samples.min(MAX_JITTERED_LIGHTS);
            let parts = lights.into_iter().flat_map(|point_light| jittered(point_light, source, radius, count, tracer));
            parts.take(MAX_SOURCES + 1).collect()
        }
        None => lights
            .into_iter()
            .map(|point_light| LightSource { kind: LightKind::Point(point_light), ..source })
            .collect(),
    }
}

fn at_origin(
    light: &LightEntity,
    template: PointLight,
    tracer: &Tracer,
    warn: &mut dyn FnMut(String),
) -> Option<PointLight> {
    let origin = light.entity.vector("origin").filter(|origin| origin.abs().max_element() <= MAX_COORDINATE);
    let position = origin.and_then(|origin| nudge_out_of_solid(origin.as_vec3(), light.scene, tracer));
    if position.is_none() {
        warn("this light is inside a wall or outside the level, and lights nothing".into());
    }
    Some(PointLight { position: position?, ..template })
}

fn copies_over_surface(
    light: &LightEntity,
    template: PointLight,
    texture: &str,
    tracer: &Tracer,
    warn: &mut dyn FnMut(String),
) -> Vec<PointLight> {
    let offset = light.number("surface_offset").filter(|&offset| offset != 0.0).unwrap_or(NUDGE);
    let is_spot = keys::is_set(light.entity, "surface_spotlight");
    let group = light.number("surflight_group").unwrap_or(0.0) as i32;
    let mut points = surface_lights::sample_points(light.scene, texture, group).peekable();
    if points.peek().is_none() {
        let in_group = if group == 0 { String::new() } else { format!(" in group {group}") };
        warn(format!("no face{in_group} shows `{texture}`, so this surface light lights nothing"));
    }
    let copy = |(point, normal): (Vec3, Vec3)| {
        let position = nudge_out_of_solid(point + normal * offset, light.scene, tracer)?;
        Some(PointLight { position, cone: if is_spot { Some(cone(light, normal)) } else { template.cone }, ..template })
    };
    points.filter_map(copy).take(MAX_SOURCES + 1).collect()
}

/// The factor on distance. A linear light that is given a range gets the factor that ends it there.
fn distance_scale(light: &LightEntity, falloff: Falloff) -> f32 {
    let world_keys = &light.scene.world_keys;
    let past_target = || {
        let distance = light.to_target().filter(|_| world_keys.spotlights_end_at_targets)?.length() as f32;
        Some(distance * (1.0 + libm::tanf(cone_width(light).to_radians() / 2.0)))
    };
    let range = light.number("falloff").filter(|&range| range != 0.0).or_else(past_target);
    match range.filter(|&range| range >= 1.0 && falloff == Falloff::Linear) {
        Some(range) => light.value().abs() * UNIT_LIGHT / range,
        None => light.number("wait").filter(|&wait| wait > 0.0).unwrap_or(1.0) * world_keys.distance_scale,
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

/// The full width of a spotlight's cone, in degrees. Quake II's `_cone` is half of it.
fn cone_width(light: &LightEntity) -> f32 {
    let width = light.number("cone").map(|half| 2.0 * half).or(light.number("angle"));
    width.filter(|&width| width != 0.0).map_or(DEFAULT_CONE_WIDTH, |width| width.abs().min(360.0))
}

fn cone(light: &LightEntity, axis: Vec3) -> Cone {
    let width = cone_width(light);
    let core = light.number("softangle").filter(|&core| core > 0.0 && core < width).unwrap_or(width);
    let cosine_of_half = |width: f32| Degrees(f64::from(width) / 2.0).sin_cos().1 as f32;
    Cone { axis, inner: cosine_of_half(core), outer: cosine_of_half(width) }
}

/// `point`, or the nearest nudged position, that has open space all round.
fn nudge_out_of_solid(point: Vec3, scene: &LightScene, tracer: &Tracer) -> Option<Vec3> {
    const CLEARANCE: f32 = 0.1;
    let is_inside_caster = scene.inside_caster_test(Bounds::around([point.as_dvec3()]).grown(NUDGE.into()));
    let is_open = |&position: &Vec3| {
        let mut is_open = !is_inside_caster(position);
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
fn jittered(
    point_light: PointLight,
    source: LightSource,
    radius: f32,
    count: usize,
    tracer: &Tracer,
) -> Vec<LightSource> {
    let rays: Vec<_> = sampling::sphere(count)
        .map(|direction| Ray { from: point_light.position, along: direction * radius })
        .collect();
    let colour = source.colour / count as f32;
    let mut parts = Vec::new();
    tracer.move_points(&rays, |part, end| {
        let kind = LightKind::Point(PointLight { position: end.unwrap_or(point_light.position), ..point_light });
        parts.push(LightSource { kind, colour, edge: ShadowEdge::Blurred(part), ..source });
    });
    parts
}
