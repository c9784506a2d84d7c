//! Leaks: what seals a level, and the error and trail that a mapper gets when nothing does.

use glam::DVec3;
use halfspace_engine::collision;
use halfspace_engine::level::Contents;
use halfspace_tests::maps::{Brush, Map, WALL, walls};
use halfspace_tools::Error;

use super::{START, fast, room};

/// A room with a slot in its east wall, from y = 100 on.
pub(super) fn slotted(width: f64) -> Map {
    let mut walls = walls([-256.0, -256.0, 0.0], [256.0, 256.0, 256.0]);
    walls[1] = Brush::block([256.0, -256.0, 0.0], [272.0, 100.0, 256.0], WALL);
    let map = walls.into_iter().fold(Map::new(), Map::brush);
    map.block([256.0, 100.0 + width, 0.0], [272.0, 256.0, 256.0]).entity("info_player_start", &START, vec![])
}

fn plug(texture: &str) -> Brush {
    Brush::block([256.0, 100.0, 0.0], [272.0, 132.0, 256.0], texture)
}

#[test]
fn a_leak_names_the_nearest_entity_and_its_trail_runs_straight_to_the_gap() {
    let map = slotted(0.5).entity("light", &[("origin", "56 0 128")], vec![]);
    let Err(Error::Leak { diagnostic, trail, .. }) = map.try_compile(&fast()) else { panic!("it is sealed") };
    assert!(diagnostic.cause.contains("light at 56 0 128 is open to the void near 256 100 128"), "{diagnostic}");
    let length: f64 = trail.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
    let to_the_gap = DVec3::new(200.0, 100.0, 0.0).length();
    let through_it_and_on = 16.0 + 32.0;
    assert!(length < 1.02 * (to_the_gap + through_it_and_on), "{trail:?}");
    assert!(trail.last().unwrap().x > 272.0, "{trail:?}");
}

#[test]
fn detail_liquid_clip_and_doors_do_not_seal() {
    for (class, texture) in
        [("func_detail", WALL), ("func_group", "*water"), ("func_group", "clip"), ("func_door", WALL)]
    {
        let outcome = slotted(32.0).entity(class, &[], vec![plug(texture)]).try_compile(&fast());
        assert!(matches!(outcome, Err(Error::Leak { .. })), "{class} of {texture}");
    }
}

#[test]
fn a_fence_seals_only_where_it_must() {
    let indoors = Brush::block([0.0, -256.0, 0.0], [4.0, 256.0, 256.0], "{net");
    let compiled = slotted(32.0).brush(indoors).brush(plug("{net")).try_compile(&fast()).unwrap();
    assert_eq!(compiled.warnings.iter().map(|warning| warning.lines.len()).collect::<Vec<_>>(), [1]);
    assert_eq!(collision::contents(&compiled.level, DVec3::new(100.0, 0.0, 64.0)), Contents::Empty);
}

#[test]
fn a_crack_between_off_grid_brushes_is_no_leak() {
    for width in [0.0001, 0.005, 0.03] {
        assert!(slotted(width).try_compile(&fast()).is_ok(), "{width}");
    }
}

#[test]
fn a_room_with_no_entity_is_filled() {
    let level = room().room([512.0, 0.0, 0.0], [640.0, 128.0, 128.0]).compile();
    assert_eq!(collision::contents(&level, DVec3::new(576.0, 64.0, 64.0)), Contents::Solid);
}

#[test]
fn with_no_entity_a_sealed_room_is_kept_with_a_warning() {
    let compiled = Map::new().room([0.0; 3], [128.0; 3]).try_compile(&fast()).unwrap();
    assert!(compiled.warnings[0].cause.contains("no entity"));
    let contents = [64.0, -32.0].map(|at| collision::contents(&compiled.level, DVec3::splat(at)));
    assert_eq!(contents, [Contents::Empty, Contents::Solid]);
}

#[test]
fn the_trail_of_an_entity_far_beyond_the_world_stays_near_it() {
    let map = room().entity("light", &[("origin", "1e300 0 0")], vec![]);
    let Err(Error::Leak { trail, .. }) = map.try_compile(&fast()) else { panic!("it is sealed") };
    assert_eq!(trail[0], DVec3::X * 262_144.0);
}
