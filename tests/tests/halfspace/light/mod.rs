//! Baked light, checked against Quake's formulas, closed forms and a path tracer.

mod directions;
mod ericw_bounce;
mod filters;
mod grid;
mod keys;
mod lightmaps;
mod radiosity;
mod shadows;
mod sources;

use glam::{DVec2, DVec3, Vec3};
use halfspace_engine::asset::Image;
use halfspace_engine::collision;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::Lightmap;
use halfspace_engine::math::colour::to_linear;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::{Compiled, Options};

type Point = [f64; 3];

const GREY: u32 = 0xffbc_bcbc;
const RED: u32 = 0xffd0_3030;
const GREEN: u32 = 0xff30_d030;
const WHITE: u32 = 0xffff_ffff;
const BLACK: u32 = 0xff00_0000;

/// The linear light of a texel.
fn linear(texel: u32) -> Vec3 {
    let [_, red, green, blue] = texel.to_be_bytes();
    to_linear(Vec3::from_array([red, green, blue].map(f32::from)) / 255.0)
}

fn textured_map() -> Map {
    let image = |texel: &dyn Fn(u32) -> u32| Image::new(128, 1, (0..128).map(texel).collect()).unwrap();
    let plain = [("grey", GREY), ("red", RED), ("green", GREEN), ("black", BLACK), ("sky", WHITE), ("*lava", RED)];
    plain
        .into_iter()
        .chain([("pools/*lava", RED)])
        .fold(Map::new(), |map, (name, texel)| map.texture(name, image(&|_| texel)))
        .glowing_texture("lamp", image(&|_| BLACK), Some(image(&|_| WHITE)))
        .texture("{bars", image(&|x| if x < 64 { GREY } else { 0 }))
}

/// A room from the origin to `size`, with a texture for each of its -x, +x, -y, +y, -z and +z sides.
fn room(size: Point, sides: [&str; 6]) -> Map {
    let wall = |side: usize| {
        let mut min = [-16.0; 3];
        let mut max = size.map(|length| length + 16.0);
        let axis = side / 2;
        if side.is_multiple_of(2) {
            max[axis] = 0.0
        } else {
            min[axis] = size[axis]
        }
        Brush::block(min, max, sides[side])
    };
    (0..6).map(wall).fold(textured_map(), Map::brush).entity("info_player_start", &[("origin", "24 24 32")], vec![])
}

const CELL: Point = [256.0, 256.0, 128.0];

/// A small room, which compiles quickly.
fn cell() -> Map {
    room(CELL, ["grey"; 6])
}

/// Adds a light 96 above the middle of a cell's floor. By default it gives that point 204.
fn lamp(map: Map, keys: &[(&str, &str)]) -> Map {
    map.entity("light", &[&[("origin", "128 128 96")], keys].concat(), vec![])
}

/// The red light at the middle of a cell's floor, in the units of `light`.
fn at_middle(level: &Level) -> f32 {
    256.0 * on_floor(level, 128.0, 128.0)
}

fn options(bounces: Option<u32>) -> Options {
    let mut options = Options::default();
    options.bounces = bounces;
    options
}

fn compiled(map: &Map, options: &Options) -> Compiled {
    map.try_compile(options).unwrap()
}

fn direct(map: &Map) -> Level {
    compiled(map, &options(Some(0))).level
}

fn bounced(map: &Map) -> Level {
    compiled(map, &options(None)).level
}

/// The lightmap's factor at a point on a face with this normal.
fn factor_at_point(level: &Level, point: impl Into<DVec3>, normal: DVec3) -> Vec3 {
    let (lightmap, texel) = lightmap_at(level, point.into(), normal);
    lightmap.factor_at(texel)
}

/// The lightmap of the face with this normal at `point`, and the texel there.
fn lightmap_at(level: &Level, point: DVec3, normal: DVec3) -> (&Lightmap, DVec2) {
    let geometry = level.geometry();
    let face = collision::ray(level, point + normal, point - normal).unwrap().face(level).unwrap();
    (level.light().lightmap(face).unwrap(), geometry.mappings[geometry.faces[face].mapping].texel(point))
}

/// The red factor at a point of the floor.
fn on_floor(level: &Level, x: f64, y: f64) -> f32 {
    factor_at_point(level, [x, y, 0.0], DVec3::Z).x
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= expected * tolerance, "{found} is not within {tolerance} of {expected}");
}
