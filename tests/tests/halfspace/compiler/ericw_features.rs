//! The keys, classes and texture names of ericw-tools' `qbsp`, under both revisions.

use std::ops::ControlFlow;

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::level::parts::MaterialKind;
use halfspace_engine::level::{Contents, Level, Revision};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::{Compiled, Error, Loaded, compile};

use super::{area, fast, room};

/// A point in [`cube`].
const INSIDE: DVec3 = DVec3::new(0.0, 0.0, 32.0);

/// A cube of 64 units on the floor of the room.
fn cube(texture: &str) -> Brush {
    Brush::block([-32.0, -32.0, 0.0], [32.0, 32.0, 64.0], texture)
}

fn try_at(revision: Revision, map: &Map) -> Result<Compiled, Error> {
    let loaded = Loaded::from_text("test.map", map.text())?.with_revision(revision);
    compile(&loaded, &fast(), &|_| ControlFlow::Continue(()))
}

/// The level under revision 1, and under revision 2.
fn both(map: &Map) -> [Level; 2] {
    [Revision::R1, Revision::R2].map(|revision| try_at(revision, map).unwrap().level)
}

fn contents_inside(map: &Map) -> [Contents; 2] {
    both(map).map(|level| contents(&level, INSIDE))
}

/// How many faces the first brush entity has.
fn entity_faces(level: &Level) -> usize {
    level.geometry().models.raw[1].faces.iter().count()
}

#[test]
fn a_name_with_an_exclamation_mark_is_a_liquid() {
    let liquids = [
        ("!water", Contents::Water),
        ("!Lava2", Contents::Lava),
        ("pools/!slime", Contents::Slime),
        ("!waterskip", Contents::Water),
    ];
    for (texture, liquid) in liquids {
        assert_eq!(contents_inside(&room().brush(cube(texture))), [Contents::Solid, liquid], "{texture}");
    }
    let [_, level] = both(&room().brush(cube("!water")));
    assert!(level.geometry().materials.iter().any(|material| material.kind == MaterialKind::Liquid));
}

#[test]
fn bevel_is_not_drawn_and_needs_no_picture() {
    let map = room().brush(cube("bevel"));
    assert_eq!(both(&map).map(|level| area(&level, "bevel", DVec3::Z)), [4096.0, 0.0]);
    let loaded = Loaded::from_text("test.map", map.text()).unwrap();
    assert!(loaded.warnings().iter().all(|warning| !warning.cause.contains("bevel")));
}

#[test]
fn a_region_and_a_current_are_named_as_unsupported() {
    for (texture, expected) in [("region", Contents::Empty), ("!cur_90", Contents::Water)] {
        let compiled = try_at(Revision::R2, &room().brush(cube(texture))).unwrap();
        assert_eq!(contents(&compiled.level, INSIDE), expected);
        assert!(compiled.warnings[0].cause.contains(&format!("`{texture}` is not supported")));
    }
}

#[test]
fn a_brush_entity_of_water_stops_the_player() {
    let user = Sandbox::new();
    let wall = Brush::block([0.0, -256.0, 0.0], [16.0, 256.0, 256.0], "*water");
    user.write("pool.map", room().entity("func_wall", &[], vec![wall]).text());
    for (revision, expected) in [(1, "x > 20"), (2, "x < 0")] {
        let script = format!("revision {revision}\nlevel pool.map\nlook 0 0\nhold 90 forward\nexpect {expected}\n");
        success(user.game().args(["demo", "run"]).arg(user.write("walk.txt", script)));
    }
}

#[test]
fn a_brush_entity_holds_no_sky() {
    let has_sky = |level: Level| level.geometry().leaves.iter().any(|leaf| leaf.contents == Contents::Sky);
    assert_eq!(both(&room().entity("func_door", &[], vec![cube("sky1")])).map(has_sky), [true, false]);
}

#[test]
fn an_entity_that_does_not_fill_may_stand_in_the_void() {
    for key in ["_nofill", "_lightgrid_hint"] {
        let map = |value| room().entity("info_null", &[("origin", "600 0 0"), (key, value)], vec![]);
        assert!(try_at(Revision::R2, &map("1")).is_ok());
        assert!(matches!(try_at(Revision::R2, &map("0")), Err(Error::Leak { .. })));
        assert!(matches!(try_at(Revision::R1, &map("1")), Err(Error::Leak { .. })));
    }
}

#[test]
fn omitted_brushes_are_left_out() {
    let map = room().entity("func_group", &[("_omitbrushes", "1")], vec![cube("steel")]);
    assert_eq!(contents_inside(&map), [Contents::Solid, Contents::Empty]);
}

#[test]
fn hulls_say_whether_an_entity_is_drawn_and_whether_it_stops_bodies() {
    let faces_and_solids = |level: Level| (entity_faces(&level), level.geometry().models.raw[1].solids.iter().count());
    for (hulls, expected) in [("0", (6, 1)), ("5", (6, 0)), ("6", (0, 1)), ("4", (0, 0))] {
        let map = room().entity("func_wall", &[("_hulls", hulls)], vec![cube("steel")]);
        assert_eq!(both(&map).map(faces_and_solids), [(6, 1), expected], "{hulls}");
    }
}

#[test]
fn the_higher_chop_order_keeps_a_shared_face() {
    for key in [("_chop_order", "2"), ("_chop", "0")] {
        let map =
            room().entity("func_group", &[key], vec![cube("steel")]).entity("func_group", &[], vec![cube("rust")]);
        assert_eq!(both(&map).map(|level| area(&level, "steel", DVec3::Z)), [0.0, 4096.0]);
    }
}

#[test]
fn mirror_inside_adds_an_entitys_inner_faces_and_can_remove_a_liquids() {
    let curtain = room().entity("func_illusionary", &[("_mirrorinside", "1")], vec![cube("steel")]);
    assert_eq!(both(&curtain).map(|level| entity_faces(&level)), [6, 12]);
    let pool = room().entity("func_group", &[("_mirrorinside", "0")], vec![cube("*water")]);
    assert_eq!(both(&pool).map(|level| area(&level, "*water", -DVec3::Z)), [4096.0, 0.0]);
}

#[test]
fn a_vis_blocker_is_drawn_from_both_sides_and_is_not_solid() {
    let levels = both(&room().entity("func_illusionary_visblocker", &[], vec![cube("steel")]));
    assert_eq!(contents(&levels[1], INSIDE), Contents::Empty);
    assert_eq!(levels.map(|level| area(&level, "steel", -DVec3::Z)), [0.0, 4096.0]);
}
