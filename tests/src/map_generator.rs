//! Generates a map of any size in a mapper's style: rooms joined by doorways, with pillars, trim, pools and lights.

use glam::{DAffine3, DVec3};
use halfspace_engine::math::Random;

use crate::maps::{Brush, Map, WALL};

/// About how many brushes each room has.
pub const BRUSHES_PER_ROOM: usize = 25;

const ROOM_SIZE: f64 = 512.0;
const HEIGHT: f64 = 256.0;
const WALL_DEPTH: f64 = 32.0;
const DOORWAY_SIZE: [f64; 2] = [96.0, 128.0];

/// A sealed square of `side` by `side` rooms.
pub fn generate_map(side: usize, seed: u64) -> Map {
    let mut random = Random::new(seed);
    let mut map = Map::new().entity("info_player_start", &[("origin", "64 64 24")], Vec::new());
    for (x, y) in (0..=side).flat_map(|x| (0..=side).map(move |y| (x, y))) {
        let corner = DVec3::new(x as f64, y as f64, 0.0) * ROOM_SIZE;
        let mut brushes = Vec::new();
        for (axis, across, along) in [(0, x, y), (1, y, x)] {
            if along < side {
                brushes.extend(wall(axis, (across > 0 && across < side).then(|| random.between(64.0..320.0).round())));
            }
        }
        if x < side && y < side {
            map = with_detail(map, corner, &mut random);
            brushes.push(Brush::block([0.0, 0.0, -16.0], [ROOM_SIZE, ROOM_SIZE, 0.0], WALL));
            brushes.push(Brush::block([0.0, 0.0, HEIGHT], [ROOM_SIZE, ROOM_SIZE, HEIGHT + 16.0], WALL));
            let pillar = placed_at_random(&mut random, Brush::block([-24.0, -24.0, 0.0], [24.0, 24.0, HEIGHT], WALL));
            brushes.push(pillar);
        }
        map = brushes
            .into_iter()
            .map(|brush| brush.transformed(DAffine3::from_translation(corner)))
            .fold(map, Map::brush);
    }
    map
}

/// The wall perpendicular to `axis` on a room's low side. `doorway` is the offset of an opening along it.
fn wall(axis: usize, doorway: Option<f64>) -> Vec<Brush> {
    let piece = |from: f64, to: f64, bottom: f64| {
        let mut min = [from, from, bottom];
        let mut max = [to, to, HEIGHT];
        min[axis] = -WALL_DEPTH / 2.0;
        max[axis] = WALL_DEPTH / 2.0;
        Brush::block(min, max, WALL)
    };
    match doorway {
        Some(start) => {
            vec![
                piece(0.0, start, 0.0),
                piece(start, start + DOORWAY_SIZE[0], DOORWAY_SIZE[1]),
                piece(start + DOORWAY_SIZE[0], ROOM_SIZE, 0.0),
            ]
        }
        None => vec![piece(0.0, ROOM_SIZE, 0.0)],
    }
}

fn with_detail(map: Map, corner: DVec3, random: &mut Random) -> Map {
    let beam = |at: f64| Brush::block([at, 0.0, HEIGHT - 24.0], [at + 16.0, ROOM_SIZE, HEIGHT], WALL);
    let step = |up: f64| Brush::block([400.0 + up, 400.0, 0.0], [ROOM_SIZE - 16.0, ROOM_SIZE - 16.0, up + 16.0], WALL);
    let mut detail: Vec<Brush> = [96.0, 192.0, 288.0, 384.0].map(beam).into();
    detail.extend([0.0, 16.0, 32.0, 48.0].map(step));
    detail
        .extend((0..7).map(|_| placed_at_random(random, Brush::block([-16.0, -20.0, 0.0], [16.0, 20.0, 40.0], WALL))));
    detail.push(Brush::block([32.0, 400.0, 0.0], [128.0, 480.0, 12.0], "*water"));
    let detail = detail.into_iter().map(|brush| brush.transformed(DAffine3::from_translation(corner))).collect();
    let lamp = corner + DVec3::new(100.0, 256.0, 180.0);
    let lamp = [("origin", &*format!("{} {} {}", lamp.x, lamp.y, lamp.z)), ("light", "400")];
    map.entity("func_detail", &[], detail).entity("light", &lamp, Vec::new())
}

/// `brush` at a random yaw and a random position near the middle of a room.
fn placed_at_random(random: &mut Random, brush: Brush) -> Brush {
    let place = DVec3::new(random.between(160.0..380.0), random.between(128.0..380.0), 0.0);
    brush.transformed(DAffine3::from_translation(place) * DAffine3::from_rotation_z(random.between(0.0..1.5)))
}
