//! The contents, faces and cells that each kind of brush compiles to.

use glam::DVec3;
use halfspace_engine::collision::{self, Ellipsoid};
use halfspace_engine::level::{Contents, Level};
use halfspace_tests::maps::{Brush, Map};

use super::{area, fast, room};

const MIDDLE: DVec3 = DVec3::new(0.0, 0.0, 32.0);
const FLOOR: f64 = 512.0 * 512.0;
const TOP: f64 = 64.0 * 64.0;

fn cube(texture: &str) -> Brush {
    Brush::block([-32.0, -32.0, 0.0], [32.0, 32.0, 64.0], texture)
}

fn stops_a_body(level: &Level) -> bool {
    collision::sweep(level, Ellipsoid::new(8.0, 8.0), MIDDLE.with_x(-100.0), MIDDLE.with_x(100.0)).is_some()
}

#[test]
fn each_class_and_texture_gives_its_contents_faces_and_cells() {
    // Class, texture, contents, stops a body, drawn, hides the floor, makes cells.
    let kinds = [
        ("func_group", "box", Contents::Solid, true, true, true, true),
        ("func_group", "skip", Contents::Solid, true, false, true, true),
        ("func_group", "sky1", Contents::Sky, true, true, true, true),
        ("func_group", "clip", Contents::Empty, true, false, false, false),
        ("func_group", "hint", Contents::Empty, false, false, false, true),
        ("func_group", "{net", Contents::Solid, true, true, false, false),
        ("func_group", "*lava1", Contents::Lava, false, true, false, false),
        ("func_group", "*waterskip", Contents::Water, false, false, false, false),
        ("func_detail", "box", Contents::Solid, true, true, true, false),
        ("func_detail", "*slime", Contents::Slime, false, true, false, false),
        ("func_detail_fence", "box", Contents::Solid, true, true, false, false),
        ("func_detail_illusionary", "box", Contents::Empty, false, true, false, false),
        ("func_door", "box", Contents::Empty, false, false, false, false),
    ];
    let plain_cells = room().compile().geometry().cells.len();
    for (class, texture, contents, stops, drawn, hides, splits) in kinds {
        let level = room().entity(class, &[], vec![cube(texture)]).compile();
        let seen = (
            collision::contents(&level, MIDDLE),
            stops_a_body(&level),
            area(&level, texture, DVec3::Z) == TOP,
            area(&level, "wall", DVec3::Z) == FLOOR - TOP,
            level.geometry().cells.len() != plain_cells,
        );
        assert_eq!(seen, (contents, stops, drawn, hides, splits), "{class} of {texture}");
    }
}

#[test]
fn of_two_coincident_faces_the_later_is_drawn_and_the_outside_has_none() {
    let level = room().brush(cube("first")).brush(cube("second")).compile();
    let tops = ["first", "second", "wall"].map(|texture| area(&level, texture, DVec3::Z));
    assert_eq!(tops, [0.0, TOP, FLOOR - TOP]);
    assert_eq!(collision::contents(&level, DVec3::Z * 300.0), Contents::Solid);
}

#[test]
fn tiles_merge_into_one_face() {
    let tile = |n: u32| [f64::from(n % 4) * 32.0, f64::from(n / 4) * 32.0];
    let tiles = (0..16).map(tile).map(|[x, y]| Brush::block([x, y, 0.0], [x + 32.0, y + 32.0, 8.0], "tile"));
    let level = room().entity("func_wall", &[], tiles.collect()).compile();
    assert_eq!(level.geometry().models.last().unwrap().faces.iter().len(), 6);
}

#[test]
fn a_pool_has_one_surface_that_is_seen_from_both_sides() {
    let half = |x: f64| Brush::block([x, -256.0, 0.0], [x + 256.0, 256.0, 64.0], "*water");
    let level = room().brush(half(-256.0)).brush(half(0.0)).compile();
    assert_eq!([DVec3::Z, -DVec3::Z, DVec3::X].map(|normal| area(&level, "*water", normal)), [FLOOR, FLOOR, 0.0]);
}

#[test]
fn sky_contents_are_kept_apart_from_the_ceiling_beside_them() {
    let map = room().brush(Brush::block([-256.0, -256.0, 128.0], [64.0, 256.0, 144.0], "sky1"));
    let level = map.block([0.0, -256.0, 128.0], [256.0, 256.0, 144.0]).compile();
    let above = |x: f64| collision::ray(&level, DVec3::new(x, 0.0, 9.0), DVec3::new(x, 0.0, 999.0)).unwrap().contents;
    assert_eq!([-1.0, 1.0, 65.0].map(above), [Contents::Sky, Contents::Solid, Contents::Solid]);
}

#[test]
fn an_origin_brush_becomes_a_key() {
    let level = room().entity("func_door", &[], vec![cube("box"), cube("origin")]).compile();
    assert_eq!(level.entities().last().unwrap().vector("origin"), Some(MIDDLE));
    assert_eq!(level.geometry().models.last().unwrap().solids.iter().len(), 1);
}

#[test]
fn flat_brushes_warn_once_with_their_lines() {
    let flat = |map: Map| map.block([0.0, 0.0, 9.0], [8.0, 8.0, 9.001]);
    let warnings = flat(flat(room())).try_compile(&fast()).unwrap().warnings;
    assert_eq!(warnings.iter().map(|warning| warning.lines.clone()).collect::<Vec<_>>(), [[51, 59]]);
    assert!(warnings[0].cause.contains("flat"));
}

#[test]
fn extreme_keys_on_movers_do_not_stop_a_full_compile() {
    let keys = ["height", "lip", "t_width", "t_length", "speed", "angle"].map(|key| (key, "1e300"));
    let classes = ["func_plat", "func_door", "func_door_secret", "trigger_push"];
    let map = classes.into_iter().fold(room(), |map, class| map.entity(class, &keys, vec![cube("box")]));
    assert!(map.try_compile(&Default::default()).unwrap().level.navigation().is_some());
}
