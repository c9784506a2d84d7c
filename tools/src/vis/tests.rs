//! Checks the PVS, with and without clusters, against rays and against its scalar fallback.

use std::fmt::Write;

use glam::{DMat3, DVec3};
use halfspace_engine::collision;
use halfspace_engine::level::Level;
use halfspace_engine::math::Random;

use super::budget::LIMITS;
use super::*;
use crate::compile::compile_geometry;
use crate::load::Loaded;
use crate::tests::blueprint_geometry;
use crate::thread_pool;

/// Limits that every cell with a portal passes.
const ALL_OPEN: Limits = Limits { level_steps: 0, cell_steps: 1, neighbour_steps: 1, clusters: 24 };
/// Limits that only the cells among pillars pass.
const SOME_OPEN: Limits = Limits { level_steps: 0, cell_steps: 400, neighbour_steps: 100, clusters: 12 };

/// Two halls of pillars, and a winding corridor between them.
const TWO_HALLS: &str = r#"
    for west in [0, 2048] {
        carve(box([west, 0, 0], [west + 1024, 1024, 256]));
        for index in 0..25 {
            let x = west + 100 + index % 5 * 190 + index;
            let y = 100 + index / 5 * 190 + index % 3 * 16;
            build(box([x, y, 0], [x + 64, y + 48, 100 + index % 4 * 52]));
        }
    }
    carve(box([1024, 0, 0], [1344, 64, 128]));
    carve(box([1280, 0, 0], [1344, 1024, 128]));
    carve(box([1280, 960, 0], [1792, 1024, 128]));
    carve(box([1728, 0, 0], [1792, 1024, 128]));
    carve(box([1728, 0, 0], [2048, 64, 128]));
    entity("info_player_start", [32, 32, 24]);
"#;

/// A hall of pillars, each turned further than the last.
fn hall() -> Level {
    let mut text = String::from(r#"{ "classname" "info_null" "origin" "1 1 1" } { "classname" "worldspawn" "#);
    let mut block = |centre: DVec3, half: DVec3, turn: f64| {
        let faces = (0..6).map(|side| {
            let axes = [0, 1, 2].map(|next| DMat3::from_rotation_z(turn).col((side + next) % 3));
            let out = if side < 3 { 1.0 } else { -1.0 };
            let on = centre + axes[0] * half[side % 3] * out;
            let points = [on + axes[1] * out, on, on + axes[2]].map(|DVec3 { x, y, z }| format!("( {x} {y} {z} )"));
            points.join(" ") + " skip 0 0 0 1 1\n"
        });
        writeln!(text, "{{\n{}}}", faces.collect::<String>()).unwrap();
    };
    for wall in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        block(wall * 512.0, DVec3::splat(512.0) - wall.abs() * 500.0, 0.0);
    }
    for pillar in 0..16 {
        let place = DVec3::new(f64::from(pillar % 4), f64::from(pillar / 4), 1.5) * 240.0 - 360.0;
        block(place, DVec3::new(70.0, 50.0, 512.0), f64::from(pillar) * 0.2);
    }
    compile_geometry(&Loaded::from_text("hall", text + "}").unwrap()).unwrap().0
}

fn pvs(level: &Level, simd: SimdLevel, limits: Limits, fast: bool) -> Visibility {
    Vis::with_limits(level.geometry(), simd, limits).visibility(fast, &|_| Ok(())).unwrap()
}

fn with_pvs(level: &Level, limits: Limits, fast: bool) -> Level {
    level.with_visibility(pvs(level, SimdLevel::new(), limits, fast)).unwrap()
}

fn open_cells(level: &Level, limits: Limits) -> Vec<CellId> {
    Vis::with_limits(level.geometry(), SimdLevel::new(), limits).first_pass(&|_| Ok(())).unwrap().1
}

#[test]
fn simd_and_scalar_flow_give_the_same_pvs() {
    let level = hall();
    for limits in [LIMITS, SOME_OPEN, ALL_OPEN] {
        assert_eq!(pvs(&level, SimdLevel::new(), limits, false), pvs(&level, SimdLevel::fallback(), limits, false));
    }
    assert!((0.2..0.9).contains(&pvs(&level, SimdLevel::new(), LIMITS, false).density()));
}

#[test]
fn clusters_pass_every_clear_line() {
    for level in [hall(), blueprint_geometry(TWO_HALLS)] {
        let bounds = level.geometry().world().bounds;
        let mut random = Random::new(1);
        let mut point = || bounds.min + bounds.size() * DVec3::from_array([(); 3].map(|()| random.between(0.0..1.0)));
        let lines = (0..200_000).map(|_| (point(), point()));
        let clear: Vec<_> = lines.filter(|&(from, to)| collision::ray(&level, from, to).is_none()).collect();
        assert!(clear.len() > 5000, "{}", clear.len());
        // With a cluster for each cell the boxes are smallest, and hide the most.
        for limits in [SOME_OPEN, ALL_OPEN, Limits { clusters: 1, ..ALL_OPEN }, Limits { clusters: 10_000, ..ALL_OPEN }]
        {
            for level in [false, true].map(|fast| with_pvs(&level, limits, fast)) {
                assert_eq!(clear.iter().find(|&&(from, to)| !level.might_see(from, to)), None);
            }
        }
    }
}

#[test]
fn open_areas_that_walls_part_do_not_see_each_other() {
    let level = with_pvs(&blueprint_geometry(TWO_HALLS), ALL_OPEN, false);
    assert!(!level.might_see(DVec3::new(500.0, 32.0, 64.0), DVec3::new(2500.0, 32.0, 64.0)));
}

#[test]
fn only_the_cells_that_pass_a_limit_are_open() {
    let level = blueprint_geometry(TWO_HALLS);
    let is_open = |limits, point| open_cells(&level, limits).contains(&level.geometry().cell_at(point).unwrap());
    let in_hall = DVec3::new(440.0, 450.0, 240.0);
    let in_corridor = DVec3::new(1536.0, 990.0, 64.0);
    assert!(is_open(SOME_OPEN, in_hall));
    assert!(!is_open(SOME_OPEN, in_corridor));
    assert_eq!(open_cells(&level, Limits { level_steps: LIMITS.level_steps, ..SOME_OPEN }).len(), 0);
}

#[test]
fn in_a_costly_level_a_cell_that_sees_most_of_it_is_open() {
    let limits = Limits { level_steps: 0, cell_steps: 1 << 30, neighbour_steps: 1 << 30, ..LIMITS };
    assert_ne!(open_cells(&hall(), limits).len(), 0);
    assert_eq!(open_cells(&blueprint_geometry(TWO_HALLS), limits).len(), 0);
}

#[test]
fn clusters_are_the_same_on_any_number_of_threads() {
    let level = blueprint_geometry(TWO_HALLS);
    let [one, five] = [1, 5].map(|threads| {
        thread_pool::run("test", Some(threads), || Ok(pvs(&level, SimdLevel::new(), SOME_OPEN, false))).unwrap()
    });
    assert_eq!(one, five);
}
