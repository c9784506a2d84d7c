//! Property tests: levels of random rotated, off-grid and sliver brushes, checked against the brushes themselves.

use std::collections::BTreeMap;

use glam::{DAffine3, DQuat, DVec3};
use halfspace_engine::collision;
use halfspace_engine::geometry::winding::{Winding, edges};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{FaceId, VertexId};
use halfspace_engine::math::Random;
use halfspace_tests::maps::{Brush, Map, WALL, walls};
use halfspace_tools::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::fast;

/// Map units by which the level may differ from its brushes.
const EPSILON: f64 = 0.05;
const HALF: f64 = 192.0;

fn point(random: &mut Random, reach: f64) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| random.between(-reach..reach)))
}

/// A random transform. Its rotation is arbitrary, or under a hundredth of a degree, or none.
fn placement(random: &mut Random, reach: f64) -> DAffine3 {
    let turn = point(random, 1.0) * [3.0, 3.0, 1e-4, 0.0][random.below(4)];
    DAffine3::from_rotation_translation(DQuat::from_scaled_axis(turn), point(random, reach))
}

/// A box or a tetrahedron, often thin; or a near copy of the one before, so that faces almost coincide.
fn clutter(random: &mut Random, last: Option<&Brush>) -> Brush {
    let size = point(random, 64.0).abs() + 4.0;
    let size = if random.below(3) == 0 { size.with_x(random.between(0.05..0.5)) } else { size };
    let nudge = DAffine3::from_rotation_translation(DQuat::from_scaled_axis(point(random, 2e-4)), point(random, 0.02));
    match (random.below(4), last) {
        (0, Some(last)) => last.clone().transformed(nudge),
        (1, _) => Brush::hull(&[(); 4].map(|()| point(random, 80.0).into()), WALL).transformed(placement(random, HALF)),
        _ => Brush::block((-size).into(), size.into(), WALL).transformed(placement(random, HALF)),
    }
}

/// The fraction of the ray at which it enters the first brush, with each brush grown by `margin`.
fn brute_ray(brushes: &[Brush], from: DVec3, to: DVec3, margin: f64) -> f64 {
    let entry = |brush: &Brush| {
        let mut enter = 0.0f64;
        let mut leave = 1.0f64;
        for (start, end) in brush.planes().map(|plane| (plane.height(from) - margin, plane.height(to) - margin)) {
            match (start > 0.0, end > 0.0) {
                (true, true) => return None,
                (true, false) => enter = enter.max(start / (start - end)),
                (false, true) => leave = leave.min(start / (start - end)),
                (false, false) => {}
            }
        }
        (enter <= leave).then_some(enter)
    };
    brushes.iter().filter_map(entry).fold(1.0, f64::min)
}

/// Whether `point` is on the face, or within twice `EPSILON` of it.
fn covers(level: &Level, face: FaceId, point: DVec3) -> bool {
    let plane = level.geometry().planes[level.geometry().faces[face].plane];
    let winding = level.geometry().winding(face);
    let in_triangle = |(start, end): (DVec3, DVec3)| {
        let triangle: Winding = [winding.centre(), start, end].into_iter().collect();
        triangle.bounds().grown(2.0 * EPSILON).contains(point)
            && triangle.outside_by(point, plane.normal) < 2.0 * EPSILON
    };
    plane.height(point).abs() < 2.0 * EPSILON && winding.edges().any(in_triangle)
}

/// The total length of the edges that have no opposite edge in another face.
fn open_edges(level: &Level) -> f64 {
    let geometry = level.geometry();
    let mut surplus = BTreeMap::<(VertexId, VertexId), i32>::new();
    for face in &geometry.faces {
        for (start, end) in edges(&face.vertices) {
            *surplus.entry((start.min(end), start.max(end))).or_insert(0i32) += if start < end { 1 } else { -1 };
        }
    }
    let length = |(start, end): (VertexId, VertexId)| DVec3::distance(geometry.vertices[start], geometry.vertices[end]);
    surplus.into_iter().filter(|&(_, surplus)| surplus != 0).map(|(edge, _)| length(edge)).sum()
}

fn occupied(brushes: &[Brush], origin: DVec3) -> Map {
    let map = brushes.iter().cloned().fold(Map::new(), Map::brush);
    map.entity("info_player_start", &[("origin", &format!("{} {} {}", origin.x, origin.y, origin.z))], vec![])
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn rays_faces_and_the_pvs_agree_with_the_brushes(seed: u64) {
        let random = &mut Random::new(seed);
        let mut brushes = walls([-HALF; 3], [HALF; 3]);
        for _ in 0..12 {
            brushes.push(clutter(random, brushes.last()));
        }
        let mut open = std::iter::repeat_with(|| point(random, HALF)).filter(|&at| brute_ray(&brushes, at, at, 1.0) > 0.0);
        let mut from = open.next().unwrap();
        let (structural, detail) = brushes.split_at(6 + random.below(13));
        let level = occupied(structural, from).entity("func_detail", &[], detail.to_vec()).compile();

        for _ in 0..300 {
            let to = point(random, 2.0 * HALF);
            let hit = collision::ray(&level, from, to);
            let earliest = brute_ray(&brushes, from, to, EPSILON);
            let fraction = hit.as_ref().map_or(1.0, |hit| hit.fraction);
            prop_assert!((earliest..=brute_ray(&brushes, from, to, -EPSILON)).contains(&fraction), "{from} to {to}");
            if let Some(hit) = hit {
                prop_assert!(level.geometry().faces.indices().any(|face| covers(&level, face, hit.point)), "no face at {}", hit.point);
            }
            let seen = from.lerp(to, earliest * random.between(0.3..0.99));
            if brute_ray(&brushes, seen, seen, 1.0) > 0.0 {
                prop_assert!(level.might_see(from, seen), "{from} sees {seen}");
                from = seen;
            }
        }
    }

    #[test]
    fn a_room_stays_sealed_and_watertight_when_rotated_and_moved(seed: u64) {
        let random = &mut Random::new(seed);
        let moved = placement(random, 30_000.0);
        // Walls that only touch, and a pillar, so that there are T-junctions to fix.
        let wall = |side: usize| {
            let mut min = [-HALF; 3];
            let mut max = [HALF; 3];
            (min[side / 2], max[side / 2]) = if side.is_multiple_of(2) { (-HALF - 8.0, -HALF) } else { (HALF, HALF + 8.0) };
            Brush::block(min, max, WALL)
        };
        let brushes = (0..6).map(wall).chain([Brush::block([40.0, 50.0, -HALF], [70.0, 99.0, HALF], WALL)]);
        let brushes: Vec<Brush> = brushes.map(|brush| brush.transformed(moved).rounded(4)).collect();
        let level = occupied(&brushes, moved.translation).compile();
        prop_assert_eq!(open_edges(&level), 0.0);
        let without_a_wall = occupied(&brushes[1..], moved.translation).try_compile(&fast());
        prop_assert!(matches!(without_a_wall, Err(Error::Leak { .. })), "it does not leak");
    }
}
