//! Emissive and bounced light, checked against closed-form form factors and a path tracer.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use halfspace_engine::level::Source;
use halfspace_engine::math::Random;
use halfspace_tools::{Error, Loaded, Progress, Stage, compile};
use libm::{atan, log};

use super::*;

const SIZE: Point = [384.0, 256.0, 192.0];

/// The form factor between two `a` by `b` rectangles that face each other `c` apart.
fn parallel(a: f64, b: f64, c: f64) -> f32 {
    let x = a / c;
    let y = b / c;
    let p = (1.0 + x * x).sqrt();
    let q = (1.0 + y * y).sqrt();
    let sum = log(p * q / (1.0 + x * x + y * y).sqrt()) + x * q * atan(x / q) + y * p * atan(y / p);
    (2.0 / (PI * x * y) * (sum - x * atan(x) - y * atan(y))) as f32
}

/// The form factor from a rectangle `from` wide to one `to` wide, at right angles along a shared `edge`.
fn perpendicular(from: f64, to: f64, edge: f64) -> f32 {
    let w = from / edge;
    let h = to / edge;
    let ww = w * w;
    let hh = h * h;
    let both = w * w + h * h;
    let logs = log((1.0 + ww) * (1.0 + hh) / (1.0 + both))
        + ww * log(ww * (1.0 + both) / ((1.0 + ww) * both))
        + hh * log(hh * (1.0 + both) / ((1.0 + hh) * both));
    ((w * atan(1.0 / w) + h * atan(1.0 / h) - both.sqrt() * atan(1.0 / both.sqrt()) + logs / 4.0) / (PI * w)) as f32
}

/// The mean linear light on the ceiling, and on the wall at x = 0.
fn ceiling_and_wall(level: &Level) -> [f32; 2] {
    let shares = || (0..32 * 32).map(|index| [index % 32, index / 32].map(|step| (f64::from(step) + 0.5) / 32.0));
    let light = |point: Point, normal| to_linear(factor_at_point(level, point, normal)).x / 1024.0;
    [
        shares().map(|[u, v]| light([u * SIZE[0], v * SIZE[1], SIZE[2]], DVec3::NEG_Z)).sum(),
        shares().map(|[u, v]| light([0.0, u * SIZE[1], v * SIZE[2]], DVec3::X)).sum(),
    ]
}

#[track_caller]
fn assert_form_factors_to_floor([ceiling, wall]: [f32; 2]) {
    assert_near(ceiling, parallel(SIZE[0], SIZE[1], SIZE[2]), 0.02);
    assert_near(wall, perpendicular(SIZE[2], SIZE[0], SIZE[1]), 0.03);
}

fn black_room(floor: &str) -> Map {
    room(SIZE, ["black", "black", "black", "black", floor, "black"])
}

/// Lights every face at a factor of 0.5.
fn evenly_lit(map: Map) -> Map {
    map.entity("light", &[("origin", "192 128 96"), ("light", "128"), ("delay", "3"), ("_anglescale", "0")], vec![])
}

fn even_light() -> f32 {
    to_linear(Vec3::splat(0.5)).x
}

#[test]
fn a_glowing_floor_lights_by_the_closed_form_factors() {
    assert_form_factors_to_floor(ceiling_and_wall(&direct(&black_room("lamp"))));
}

#[test]
fn a_lit_floor_bounces_by_the_closed_form_factors() {
    let lights = ceiling_and_wall(&bounced(&evenly_lit(black_room("grey"))));
    assert_form_factors_to_floor(lights.map(|light| (light / even_light() - 1.0) / linear(GREY).x));
}

#[test]
fn each_bounce_adds_a_term_of_the_geometric_series() {
    let map = evenly_lit(room(SIZE, ["grey"; 6]));
    let albedo = linear(GREY).x;
    let series = [(Some(1), 1.0 + albedo), (Some(2), 1.0 + albedo + albedo * albedo), (None, 1.0 / (1.0 - albedo))];
    for (bounces, sum) in series {
        assert_near(ceiling_and_wall(&compiled(&map, &options(bounces)).level)[0], even_light() * sum, 0.01);
    }
}

#[test]
fn bouncescale_weighs_bounced_light_alone() {
    let level = bounced(&evenly_lit(room(SIZE, ["grey"; 6]).world_key("_bouncescale", "0.5")));
    assert_near(ceiling_and_wall(&level)[0], even_light() * (0.5 + 0.5 / (1.0 - linear(GREY).x)), 0.01);
}

#[test]
fn lava_glows_in_its_own_colour() {
    for lava in ["*lava", "pools/*lava"] {
        let level = direct(&black_room("black").brush(Brush::block([0.0; 3], [384.0, 256.0, 64.0], lava)));
        let light = to_linear(factor_at_point(&level, [192.0, 128.0, 192.0], DVec3::NEG_Z));
        assert!(light.x > 0.3);
        assert_near(light.x / light.y, linear(RED).x / linear(RED).y, 0.03);
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let with = |threads| {
        let mut options = options(None);
        options.threads = Some(threads);
        compiled(&cornell_box(), &options).level
    };
    assert!(with(1).light() == with(3).light());
}

#[test]
fn a_bake_interrupted_while_bouncing_keeps_the_light_so_far() {
    let two_bounces = compiled(&cornell_box(), &options(Some(2)));
    let loaded = Loaded::from_source("box.map", Source::clone(two_bounces.level.source())).unwrap();
    let stop_if = |stops: &(dyn Fn(Progress) -> bool + Sync)| {
        let on_progress = |progress| if stops(progress) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        compile(&loaded, &options(None), &on_progress)
    };
    let stopped = stop_if(&|progress| progress.unshot == Some(two_bounces.unshot)).unwrap();
    assert!(stopped.interrupted);
    assert_eq!(stopped.bounces, 2);
    assert!(stopped.level.light() == two_bounces.level.light());
    for stage in [Stage::Navigation, Stage::Light] {
        assert_eq!(stop_if(&|progress| progress.stage == stage && progress.done > 0.0).err(), Some(Error::Cancelled));
    }
}

const BLOCK: [Point; 2] = [[64.0, 128.0, 0.0], [128.0, 192.0, 128.0]];
const PANEL: [Point; 2] = [[80.0, 80.0, 254.0], [176.0, 176.0, 256.0]];
const LAMP: DVec3 = DVec3::new(176.0, 80.0, 176.0);
const LAMP_VALUE: f64 = 260.0;

fn cornell_box() -> Map {
    room([256.0; 3], ["red", "green", "grey", "grey", "grey", "grey"])
        .brush(Brush::block(BLOCK[0], BLOCK[1], "grey"))
        .brush(Brush::block(PANEL[0], PANEL[1], "lamp"))
        .entity("light", &[("origin", "176 80 176"), ("light", &LAMP_VALUE.to_string())], vec![])
}

/// The distance along a ray to the box's surface, with its normal, albedo and glow.
fn cornell_hit(from: DVec3, direction: DVec3) -> (f64, DVec3, Vec3, Vec3) {
    let slabs = |[min, max]: [Point; 2]| {
        let low = (DVec3::from(min) - from) / direction;
        let high = (DVec3::from(max) - from) / direction;
        (low.min(high), low.max(high))
    };
    let facing = |axis: usize| DVec3::AXES[axis] * -direction[axis].signum();
    let exits = slabs([[0.0; 3], [256.0; 3]]).1;
    let axis = exits.min_position();
    let paint = [[RED, GREEN][usize::from(direction.x > 0.0)], GREY, GREY][axis];
    let mut hit = (exits[axis], facing(axis), linear(paint), Vec3::ZERO);
    for (bounds, paint, glow) in [(BLOCK, GREY, BLACK), (PANEL, BLACK, WHITE)] {
        let (entries, exits) = slabs(bounds);
        if (0.0..exits.min_element().min(hit.0)).contains(&entries.max_element()) {
            hit = (entries.max_element(), facing(entries.max_position()), linear(paint), linear(glow));
        }
    }
    hit
}

/// One path's estimate of the linear light at a point.
fn path(point: DVec3, normal: DVec3, depth: u32, random: &mut Random) -> Vec3 {
    let from = point + normal * 1e-3;
    let (to_lamp, distance) = (LAMP - from).normalize_and_length();
    let value = (LAMP_VALUE - distance) / 256.0 * (0.5 + 0.5 * to_lamp.dot(normal));
    let is_lit = to_lamp.dot(normal) > 0.0 && cornell_hit(from, to_lamp).0 > distance;
    let direct = to_linear(Vec3::splat(if is_lit { value as f32 } else { 0.0 }));
    if depth == 0 {
        return direct;
    }
    let area = random.unit();
    let (sine, cosine) = libm::sincos(random.unit() * TAU);
    let (u, v) = normal.any_orthonormal_pair();
    let direction = (u * cosine + v * sine) * area.sqrt() + normal * (1.0 - area).sqrt();
    let (distance, normal, albedo, glow) = cornell_hit(from, direction);
    direct + glow + albedo * path(from + direction * distance, normal, depth - 1, random)
}

#[test]
fn a_cornell_box_agrees_with_a_path_tracer() {
    const PATHS: usize = 40_000;
    let level = bounced(&cornell_box());
    let mut random = Random::new(3);
    let places = [
        ([192.0, 64.0, 0.0], DVec3::Z),
        ([48.0, 48.0, 0.0], DVec3::Z),
        ([208.0, 208.0, 0.0], DVec3::Z),
        ([0.0, 64.0, 128.0], DVec3::X),
        ([256.0, 128.0, 128.0], DVec3::NEG_X),
        ([192.0, 256.0, 96.0], DVec3::NEG_Y),
        ([128.0, 0.0, 128.0], DVec3::Y),
        ([48.0, 208.0, 256.0], DVec3::NEG_Z),
        ([96.0, 160.0, 128.0], DVec3::Z),
        ([128.0, 160.0, 64.0], DVec3::X),
        ([64.0, 160.0, 64.0], DVec3::NEG_X),
    ];
    for (point, normal) in places {
        let traced = (0..PATHS).map(|_| path(point.into(), normal, 8, &mut random)).sum::<Vec3>() / PATHS as f32;
        let baked = to_linear(factor_at_point(&level, point, normal));
        assert!(baked.distance(traced) < 0.05 * traced.length(), "at {point:?}: baked {baked}, traced {traced}");
    }
}
