//! `misc_external_map`: brushes that are imported from another file.

use std::fs;
use std::ops::ControlFlow;

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::level::{Contents, Level, Revision};
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::{Compiled, Error, Loaded, compile, load};

use super::{fast, room};
use crate::modding::mods::zipped;

const FILE: (&str, &str) = ("_external_map", "prefabs/beam.map");
const AS_WALL: (&str, &str) = ("_external_map_classname", "func_wall");
const AS_GROUP: (&str, &str) = ("_external_map_classname", "func_group");
const ORIGIN: (&str, &str) = ("origin", "0 0 128");
/// A point in the beam, when that is at `ORIGIN`.
const IN_BEAM: DVec3 = DVec3::new(32.0, 8.0, 132.0);

/// A box with a different length along each axis, and a corner at the origin.
fn beam() -> Map {
    Map::new().brush(Brush::block([0.0; 3], [64.0, 16.0, 8.0], "steel"))
}

fn importing(keys: &[(&str, &str)]) -> Map {
    room().entity("misc_external_map", keys, vec![])
}

fn load_with(map: &Map, external: &str) -> Loaded {
    let user = Sandbox::new();
    user.write("prefabs/beam.map", external);
    load(&user.write("hall.map", map.text()), &[]).unwrap()
}

fn try_compile(loaded: &Loaded) -> Result<Compiled, Error> {
    compile(loaded, &fast(), &|_| ControlFlow::Continue(()))
}

fn level_with(keys: &[(&str, &str)]) -> Level {
    try_compile(&load_with(&importing(keys), &beam().text())).unwrap().level
}

#[test]
fn the_brushes_are_scaled_then_turned_then_moved() {
    let cases: [(&[(&str, &str)], _, _); 7] = [
        (&[], [0, 0, 128], [64, 16, 136]),
        (&[("_external_map_angle", "90")], [-16, 0, 128], [0, 64, 136]),
        (&[("_external_map_angles", "90 0 0")], [0, 0, 64], [8, 16, 128]),
        (&[("_external_map_angles", "0 90 90")], [0, 0, 128], [8, 64, 144]),
        (&[("_external_map_scale", "2")], [0, 0, 128], [128, 32, 144]),
        (&[("_external_map_scale", "-1 1 1")], [-64, 0, 128], [0, 16, 136]),
        (&[("_external_map_scale", "2 1 1"), ("_external_map_angle", "90")], [-16, 0, 128], [0, 128, 136]),
    ];
    for (keys, min, max) in cases {
        let level = level_with(&[&[FILE, AS_WALL, ORIGIN], keys].concat());
        let bounds = level.geometry().models.raw[1].bounds;
        assert_eq!([bounds.min, bounds.max].map(|corner| corner.round().as_ivec3().to_array()), [min, max], "{keys:?}");
    }
}

#[test]
fn textures_move_with_the_brushes() {
    let texels = |keys: &[(&str, &str)]| {
        let level = level_with(&[&[FILE, AS_WALL], keys].concat());
        let geometry = level.geometry();
        let mut texels = Vec::new();
        for face in geometry.models.raw[1].faces.iter() {
            let mapping = geometry.mappings[geometry.faces[face].mapping];
            texels.extend(geometry.winding(face).iter().map(|&at| mapping.texel(at).round().as_ivec2().to_array()));
        }
        texels.sort();
        texels
    };
    let placed = [("origin", "5 7 99"), ("_external_map_angles", "20 30 40"), ("_external_map_scale", "1.5")];
    assert_eq!(texels(&placed), texels(&[]));
}

#[test]
fn the_entity_takes_its_class_and_keeps_its_other_keys() {
    let level = level_with(&[FILE, ("_external_map_classname", "func_door"), ORIGIN, ("targetname", "gate")]);
    let door = &level.entities()[2];
    assert_eq!(door.class(), "func_door");
    assert_eq!(door.get("targetname"), Some("gate"));
    assert_eq!(door.get("origin"), None);
}

#[test]
fn the_source_compiles_again_with_no_file_and_holds_each_map_once() {
    let map = importing(&[FILE, AS_GROUP, ORIGIN]).entity("misc_external_map", &[FILE, AS_WALL], vec![]);
    let level = try_compile(&load_with(&map, &beam().text())).unwrap().level;
    assert_eq!(contents(&level, IN_BEAM), Contents::Solid);
    assert_eq!(level.source().map.matches("steel").count(), 6);
    let again = Loaded::from_source("hall.level", level.source().clone()).unwrap();
    assert!(try_compile(&again).unwrap().level.to_bytes() == level.to_bytes());
}

#[test]
fn revision_1_imports_nothing_and_needs_no_file() {
    for file in [FILE, ("_external_map", "gone.map")] {
        let loaded = load_with(&importing(&[file, AS_GROUP, ORIGIN]), &beam().text());
        let level = try_compile(&loaded.with_revision(Revision::R1)).unwrap().level;
        assert_eq!(contents(&level, IN_BEAM), Contents::Empty);
        assert_eq!(level.entities()[2].class(), "misc_external_map");
    }
}

#[test]
fn a_mistake_is_reported_in_the_file_that_holds_it() {
    let entity_line = room().text().lines().count() + 1;
    let cases = [
        (vec![FILE], "{\n\"classname\" \"worldspawn\"\n{\n( 0 0 x )".into(), "beam.map:4: expected a finite".into()),
        (vec![FILE], Map::new().text(), "beam.map:1: the external map has no brushes".into()),
        (vec![("_external_map", "gone.map")], String::new(), format!("hall.map:{entity_line}: the external map `gone")),
        (vec![("_external_map", "notes.txt")], String::new(), "not the name of a .map".into()),
        (vec![], String::new(), "needs `_external_map`".into()),
        (vec![FILE, ("_external_map_scale", "1 0 1")], beam().text(), "none is 0".into()),
        (vec![FILE, ("_external_map_scale", "1e9")], beam().text(), "past the limit".into()),
    ];
    for (keys, external, expected) in cases {
        let error = try_compile(&load_with(&importing(&keys), &external)).unwrap_err().to_string();
        assert!(error.contains(&expected), "{error}");
    }

    let flat = beam().brush(Brush::block([0.0; 3], [8.0, 8.0, 0.001], "steel"));
    let warnings = try_compile(&load_with(&importing(&[FILE, AS_GROUP]), &flat.text())).unwrap().warnings;
    let warning = warnings.iter().find(|warning| warning.cause.contains("flat")).unwrap();
    assert!(warning.file.ends_with("beam.map"), "{warning}");
    assert_eq!(warning.lines, [11]);
}

#[test]
fn a_map_that_imports_itself_is_imported_once_with_a_warning() {
    let external = beam().entity("misc_external_map", &[("_external_map", "beam.map"), AS_GROUP], vec![]);
    let loaded = load_with(&importing(&[FILE, AS_GROUP, ORIGIN]), &external.text());
    assert!(loaded.warnings().iter().any(|warning| warning.cause.contains("`misc_external_map` is left out")));
    assert_eq!(contents(&try_compile(&loaded).unwrap().level, IN_BEAM), Contents::Solid);
}

#[test]
fn too_many_imported_brushes_are_refused() {
    let many = (0..1000).fold(Map::new(), |map, _| map.block([0.0; 3], [8.0; 3]));
    let map = (0..501).fold(room(), |map, _| map.entity("misc_external_map", &[FILE, AS_GROUP], vec![]));
    let error = try_compile(&load_with(&map, &many.text())).unwrap_err().to_string();
    assert!(error.contains("the limit is 500000 brushes"), "{error}");
}

#[test]
fn a_demo_of_a_zipped_level_verifies_without_the_zip() {
    let user = Sandbox::new();
    let keys = [FILE, AS_WALL, ("origin", "0 -256 0"), ("_external_map_scale", "1 32 32")];
    let [hall, beam] = [importing(&keys), beam()].map(|map| map.text());
    let zip = zipped(&[("levels/hall.map", hall.as_bytes()), ("levels/prefabs/beam.map", beam.as_bytes())]);
    let zip = user.write("hall.zip", zip);
    user.write("walk.txt", "mod hall.zip\nlevel hall\nlook 0 0\nhold 90 forward\nexpect x < 0\n");
    success(user.game().args(["demo", "record", "walk.txt"]));
    fs::remove_file(zip).unwrap();
    fs::remove_file(user.path("walk.txt")).unwrap();
    fs::remove_dir_all(user.path("cache")).unwrap();
    success(user.game().args(["demo", "verify", "walk.demo"]));
}
