//! The PVS is conservative and tight, and a compile is reproducible.

use glam::DVec3;
use halfspace_engine::collision;
use halfspace_engine::math::Random;
use halfspace_tests::map_generator::generate_map;
use halfspace_tests::maps::{Brush, Map, WALL};
use halfspace_tools::Options;

use super::room;

/// Baffles that leave only a winding way from the west of the room to the east.
fn baffles(class: &str) -> Map {
    let baffle = |x: f64, y: f64| Brush::block([x, y, 0.0], [x + 16.0, y + 400.0, 256.0], WALL);
    room().entity(class, &[], vec![baffle(-128.0, -256.0), baffle(0.0, -144.0), baffle(128.0, -256.0)])
}

#[test]
fn walls_hide_what_is_round_two_corners_and_detail_hides_nothing() {
    let west = DVec3::new(-200.0, 200.0, 64.0);
    let east = DVec3::new(200.0, 200.0, 64.0);
    assert!(!baffles("func_group").compile().might_see(west, east));
    assert!(baffles("func_detail").compile().might_see(west, east));
}

#[test]
fn the_fast_and_full_pvs_pass_every_clear_line_and_few_others() {
    let map = generate_map(5, 7);
    let mut options = Options::default();
    options.bounces = Some(0);
    let fast = map.compile();
    let full = map.compile_with(&options);
    assert_eq!(fast.geometry(), full.geometry());
    let mut random = Random::new(1);
    let mut point = || DVec3::new(random.between(0.0..2560.0), random.between(0.0..2560.0), random.between(1.0..255.0));
    let mut far_and_clear = 0;
    for (from, to) in (0..200_000).map(|_| (point(), point())) {
        if collision::ray(&full, from, to).is_none() {
            assert!(fast.might_see(from, to), "{from} sees {to}");
            assert!(full.might_see(from, to), "{from} sees {to}");
            far_and_clear += usize::from(from.distance(to) > 1000.0);
        }
    }
    assert!(far_and_clear > 50);
    let [tight, loose] = [full, fast].map(|level| level.visibility().density());
    assert!(tight < loose, "{tight} and {loose}");
    assert!(loose < 1.0 / 3.0, "{tight} and {loose}");
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let [one, two, five] = [1, 2, 5].map(|threads| {
        let mut options = Options::default();
        options.threads = Some(threads);
        generate_map(3, 2).compile_with(&options).to_bytes()
    });
    assert!(one == two);
    assert!(one == five);
}
