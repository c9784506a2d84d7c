//! A generated map of any size, built as mappers build: rooms joined by doorways, with pillars, trim, pools and lights.

use glam::{DAffine3, DVec3};
use halfspace_engine::math::Random;

use crate::maps::{Brush, Map, WALL};

/// About how many brushes each room has.
pub const BRUSHES_PER_ROOM: usize = 25;

const ROOM: f64 = 512.0;
const HEIGHT: f64 = 256.0;
const WALL_DEPTH: f64 = 32.0;
const DOOR: [f64; 2] = [96.0, 128.0];

/// A sealed square of `side` by `side` rooms.
pub fn warren(side: usize, seed: u64) -> Map {
    let mut random = Random::new(seed);
    let mut map = Map::new().entity("info_player_start", &[("origin", "64 64 24")], Vec::new());
    for (x, y) in (0..=side).flat_map(|x| (0..=side).map(move |y| (x, y))) {
        let corner = DVec3::new(x as f64, y as f64, 0.0) * ROOM;
        let mut brushes = Vec::new();
        for (axis, across, along) in [(0, x, y), (1, y, x)] {
            if along < side {
                brushes.extend(wall(axis, (across > 0 && across < side).then(|| random.between(64.0..320.0).round())));
            }
        }
        if x < side && y < side {
            map = furnished(map, corner, &mut random);
            brushes.push(Brush::block([0.0, 0.0, -16.0], [ROOM, ROOM, 0.0], WALL));
            brushes.push(Brush::block([0.0, 0.0, HEIGHT], [ROOM, ROOM, HEIGHT + 16.0], WALL));
            let pillar = turned(&mut random, Brush::block([-24.0, -24.0, 0.0], [24.0, 24.0, HEIGHT], WALL));
            brushes.push(pillar);
        }
        map = brushes
            .into_iter()
            .map(|brush| brush.transformed(DAffine3::from_translation(corner)))
            .fold(map, Map::brush);
    }
    map
}

/// The wall across `axis` at a room's low side, with a doorway that starts this far along it.
fn wall(axis: usize, doorway: Option<f64>) -> Vec<Brush> {
    let piece = |from: f64, to: f64, bottom: f64| {
        let (mut min, mut max) = ([from, from, bottom], [to, to, HEIGHT]);
        (min[axis], max[axis]) = (-WALL_DEPTH / 2.0, WALL_DEPTH / 2.0);
        Brush::block(min, max, WALL)
    };
    match doorway {
        Some(start) => {
            vec![piece(0.0, start, 0.0), piece(start, start + DOOR[0], DOOR[1]), piece(start + DOOR[0], ROOM, 0.0)]
        }
        None => vec![piece(0.0, ROOM, 0.0)],
    }
}

fn furnished(map: Map, corner: DVec3, random: &mut Random) -> Map {
    let beam = |at: f64| Brush::block([at, 0.0, HEIGHT - 24.0], [at + 16.0, ROOM, HEIGHT], WALL);
    let step = |up: f64| Brush::block([400.0 + up, 400.0, 0.0], [ROOM - 16.0, ROOM - 16.0, up + 16.0], WALL);
    let mut detail: Vec<Brush> = [96.0, 192.0, 288.0, 384.0].map(beam).into();
    detail.extend([0.0, 16.0, 32.0, 48.0].map(step));
    detail.extend((0..7).map(|_| turned(random, Brush::block([-16.0, -20.0, 0.0], [16.0, 20.0, 40.0], WALL))));
    detail.push(Brush::block([32.0, 400.0, 0.0], [128.0, 480.0, 12.0], "*water"));
    let detail = detail.into_iter().map(|brush| brush.transformed(DAffine3::from_translation(corner))).collect();
    let lamp = corner + DVec3::new(100.0, 256.0, 180.0);
    let lamp = [("origin", &*format!("{} {} {}", lamp.x, lamp.y, lamp.z)), ("light", "400")];
    map.entity("func_detail", &[], detail).entity("light", &lamp, Vec::new())
}

/// A brush turned about the upright and put somewhere in the middle of a room.
fn turned(random: &mut Random, brush: Brush) -> Brush {
    let place = DVec3::new(random.between(160.0..380.0), random.between(128.0..380.0), 0.0);
    brush.transformed(DAffine3::from_translation(place) * DAffine3::from_rotation_z(random.between(0.0..1.5)))
}
