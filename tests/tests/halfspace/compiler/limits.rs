//! Compiler limits: oversized maps and options get an error or a warning, or are handled cheaply, and never take long.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use glam::DVec3;
use halfspace_tests::maps::{Brush, Map, WALL};
use halfspace_tools::{Error, Loaded, Options, Progress, Stage, compile};

use super::{START, area, fast, room};

/// Nearly the edge of the world.
const FAR: f64 = 131_000.0;

/// The room, with `slabs` hint brushes across each axis. Both faces of each are splitters.
fn diced(slabs: u32) -> Map {
    let slab = |axis: usize, index: u32| {
        let mut min = [-256.0, -256.0, 0.0];
        let mut max = [256.0; 3];
        let start = min[axis];
        let step = (max[axis] - min[axis]) / f64::from(2 * slabs + 1);
        [min[axis], max[axis]] = [1, 2].map(|side| (start + step * f64::from(2 * index + side)).round());
        Brush::block(min, max, "hint")
    };
    (0..3).flat_map(|axis| (0..slabs).map(move |index| slab(axis, index))).fold(room(), Map::brush)
}

fn error_of(map: &Map) -> String {
    map.try_compile(&fast()).map(drop).unwrap_err().to_string()
}

#[test]
fn a_room_the_size_of_the_world_has_too_many_faces() {
    let map = Map::new().room([-FAR; 3], [FAR; 3]).entity("info_player_start", &START, vec![]);
    assert!(error_of(&map).starts_with("test.map:1: the limit is 4000000 faces"));
}

#[test]
fn the_outside_of_a_huge_floor_makes_no_faces() {
    let level = room().block([-FAR, -FAR, -16.0], [FAR, FAR, 0.0]).compile();
    assert!(level.geometry().faces.len() < 50);
    assert!(area(&level, WALL, DVec3::Z) >= 512.0 * 512.0);
}

#[test]
fn too_many_cells_are_refused() {
    assert!(error_of(&diced(24)).starts_with("test.map:1: the limit is 100000 cells"));
}

#[test]
fn of_many_duplicate_brushes_the_last_is_drawn() {
    let cube = |texture| Brush::block([0.0; 3], [64.0; 3], texture);
    let level = (0..3000).fold(room(), |map, _| map.brush(cube("under"))).brush(cube("last")).compile();
    assert_eq!(["under", "last"].map(|texture| area(&level, texture, DVec3::Z)), [0.0, 64.0 * 64.0]);
}

#[test]
fn a_coarse_pvs_is_warned_of_before_it_begins() {
    let warning = |map: Map| {
        let reported = OnceLock::new();
        let on_progress = |progress: Progress| match progress.stage {
            Stage::Visibility => {
                reported.get_or_init(|| progress.warning);
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        };
        let outcome = compile(&Loaded::from_text("test.map", map.text()).unwrap(), &Options::default(), &on_progress);
        assert_eq!(outcome.err(), Some(Error::Cancelled));
        reported.into_inner().flatten()
    };
    assert_eq!(warning(diced(4)), None);
    let coarse = warning(diced(8)).expect("a warning");
    assert!(coarse.contains("coarse"));
    assert!(coarse.contains("func_detail"));
}

#[test]
fn maximal_thread_and_bounce_counts_change_nothing() {
    let map = room().entity("light", &[("origin", "0 0 128")], vec![]);
    let mut options = Options::default();
    options.threads = Some(1_000_000);
    options.bounces = Some(u32::MAX);
    assert!(map.compile_with(&options) == map.compile_with(&Options::default()));
}
