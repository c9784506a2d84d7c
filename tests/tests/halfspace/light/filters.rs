//! Switchable shadows, and glass that tints light.

use halfspace_engine::level::parts::LightStyle;
use halfspace_engine::level::{Revision, Source};
use halfspace_tools::Loaded;

use super::*;

const SWITCHED: (&str, &str) = ("_switchableshadow", "1");
const DOOR_STYLE: LightStyle = 32;
/// On the floor of the far room: in line with the doorway, and in a corner that only bounced light reaches.
const IN_LINE: [f64; 3] = [352.0, 128.0, 0.0];
const IN_CORNER: [f64; 3] = [288.0, 16.0, 0.0];

/// Two rooms with a doorway between them. `west` is the texture of the first one's end wall.
fn two_rooms(west: &str) -> Map {
    let jamb = |south: f64| Brush::block([240.0, south, 0.0], [272.0, south + 80.0, 128.0], "grey");
    room([448.0, 256.0, 128.0], [west, "grey", "grey", "grey", "grey", "grey"]).brush(jamb(0.0)).brush(jamb(176.0))
}

fn with_door(map: Map, texture: &str, keys: &[(&str, &str)]) -> Map {
    map.entity("func_door", keys, vec![Brush::block([250.0, 80.0, 0.0], [262.0, 176.0, 128.0], texture)])
}

fn lit_rooms() -> Map {
    lamp(two_rooms("grey"), &[("light", "450")])
}

/// The light on the floor with every style off, and with every style on.
fn shut_and_open(level: &Level, point: [f64; 3]) -> [Vec3; 2] {
    let (lightmap, texel) = lightmap_at(level, point.into(), DVec3::Z);
    let steady = lightmap.grid.bilinear_weights(texel).map(|(at, weight)| lightmap.luxels[at].factor() * weight);
    [steady.iter().sum(), lightmap.factor_at(texel)]
}

/// The same for the side of a probe in the far room that faces the doorway.
fn probe_shut_and_open(level: &Level) -> [f32; 2] {
    [0.0, 1.0].map(|open| {
        let brightness = |style| if style == DOOR_STYLE { open } else { 1.0 };
        level.light().grid.cube_at(DVec3::new(348.0, 156.0, 28.0), brightness, |_| true).unwrap().0[1].x
    })
}

#[test]
fn a_shut_door_stops_direct_bounced_and_glowing_light_and_an_open_one_stops_none() {
    let ericw = lit_rooms().world_key("_bounce", "2").world_key("_bouncestyled", "1");
    for (case, map) in [lit_rooms(), two_rooms("lamp"), ericw].into_iter().enumerate() {
        let no_door = bounced(&map);
        let level = bounced(&with_door(map, "grey", &[SWITCHED]));
        for point in [IN_LINE, IN_CORNER] {
            let [shut, open] = shut_and_open(&level, point);
            let [expected, _] = shut_and_open(&no_door, point);
            assert!(expected.x > 0.05, "{case}: {expected}");
            assert!(shut.x < 0.01, "{case}: {shut} at {point:?}");
            assert_near(open.x, expected.x, 0.08);
        }
        let [shut, open] = probe_shut_and_open(&level);
        assert!(shut < 0.01, "{case}: {shut}");
        assert_near(open, probe_shut_and_open(&no_door)[0], 0.08);
    }
}

#[test]
fn a_switched_shadow_takes_a_style_that_no_light_has_and_stops_styled_light_for_good() {
    let level =
        direct(&with_door(lamp(two_rooms("grey"), &[("light", "450"), ("targetname", "a")]), "grey", &[SWITCHED]));
    assert_eq!(level.entities().last().unwrap().shadow_style(), Some(33));
    assert_eq!(shut_and_open(&level, IN_LINE), [Vec3::ZERO; 2]);
}

#[test]
fn the_leaves_of_a_door_share_a_style_unless_they_move_apart() {
    let styles = |flags| {
        let leaf = |map: Map, south: f64| {
            let brush = Brush::block([250.0, south, 0.0], [262.0, south + 48.0, 128.0], "grey");
            map.entity("func_door", &[SWITCHED, ("spawnflags", flags)], vec![brush])
        };
        let level = [80.0, 128.0].into_iter().fold(lit_rooms(), leaf).compile();
        Vec::from_iter(level.entities().iter().filter_map(|entity| entity.shadow_style()))
    };
    assert_eq!(styles("0"), [32, 32]);
    assert_eq!(styles("4"), [32, 33]);
}

#[test]
fn light_passes_the_holes_of_a_switched_fence_while_it_is_shut() {
    let bars = Brush::block([0.0, 0.0, 4.0], [256.0, 256.0, 5.0], "{bars");
    let level = direct(&lamp(cell(), &[]).entity("func_door", &[SWITCHED], vec![bars]));
    let [shut, open] = shut_and_open(&level, [96.0, 128.0, 0.0]);
    assert!(shut.x > 0.5);
    assert_eq!(shut, open);
    let [shut, open] = shut_and_open(&level, [160.0, 128.0, 0.0]);
    assert_eq!(shut, Vec3::ZERO);
    assert!(open.x > 0.5);
}

#[test]
fn glass_tints_light_once_for_each_pane_and_only_where_it_is_asked_to() {
    let clear = shut_and_open(&direct(&lit_rooms()), IN_LINE)[0];
    let through = |map, keys: &[_]| {
        shut_and_open(&direct(&with_door(map, "red", &[&[("alpha", "0.5")], keys].concat())), IN_LINE)
    };
    let red = Vec3::new(208.0, 48.0, 48.0) / 255.0;
    let cases = [
        (through(lit_rooms(), &[]), [clear; 2]),
        (through(lit_rooms(), &[("_light_alpha", "1")]), [clear * red; 2]),
        (through(lit_rooms().world_key("_light_alpha", "0.5"), &[]), [clear * red.midpoint(Vec3::ONE); 2]),
        (through(lit_rooms().world_key("_light_alpha", "1"), &[("_light_alpha", "0")]), [clear; 2]),
        (through(lit_rooms(), &[("_light_alpha", "1"), SWITCHED]), [clear * red, clear]),
    ];
    for (case, (found, expected)) in cases.into_iter().enumerate() {
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(found.abs_diff_eq(expected, 0.01), "{case}: {found} is not {expected}");
        }
    }
}

#[test]
fn glass_tints_bounced_and_glowing_light_and_probes() {
    let level = bounced(&with_door(two_rooms("lamp"), "green", &[("alpha", "0.5"), ("_light_alpha", "1")]));
    let [floor, _] = shut_and_open(&level, IN_CORNER);
    assert_near(floor.x / floor.y, 48.0 / 208.0, 0.1);
    let probe = level.light().grid.cube_at(DVec3::new(348.0, 156.0, 28.0), |_| 1.0, |_| true).unwrap().0[1];
    assert_near(probe.x / probe.y, 48.0 / 208.0, 0.1);
}

#[test]
fn what_lies_beyond_the_sky_does_not_shadow_a_sun() {
    let sunny = room(CELL, ["grey", "grey", "grey", "grey", "grey", "sky"]).world_key("_sunlight", "200");
    let with_slab_at = |z: f64| {
        let slab = Brush::block([64.0, 64.0, z], [192.0, 192.0, z + 8.0], "grey");
        shut_and_open(&direct(&sunny.clone().entity("func_door", &[SWITCHED], vec![slab])), [128.0, 128.0, 0.0])[0].x
    };
    assert_eq!(with_slab_at(64.0), 0.0);
    assert_near(with_slab_at(160.0), 200.0 / 256.0, 0.01);
}

#[test]
fn a_switchable_shadow_on_what_cannot_have_one_warns() {
    let slab = |texture| vec![Brush::block([80.0, 80.0, 48.0], [176.0, 176.0, 56.0], texture)];
    let cases = [("func_detail", "grey", "it is for a door"), ("func_wall", "skip", "this entity has no drawn face")];
    for (class, texture, cause) in cases {
        let warnings =
            compiled(&lamp(cell(), &[]).entity(class, &[SWITCHED], slab(texture)), &options(Some(0))).warnings;
        assert!(warnings[0].cause.starts_with(&format!("`_switchableshadow` is ignored: {cause}")), "{warnings:?}");
    }
}

#[test]
fn revision_1_has_neither() {
    let light = |keys: &[_]| {
        let door = with_door(with_door(lit_rooms(), "grey", keys), "red", &[&[("alpha", "0.5")], keys].concat());
        let source: Source = direct(&door).source().clone();
        let loaded = Loaded::from_source("old.map", source).unwrap().with_revision(Revision::R1);
        let compiled = halfspace_tools::compile(&loaded, &options(Some(0)), &|_| std::ops::ControlFlow::Continue(()));
        shut_and_open(&compiled.unwrap().level, IN_LINE)
    };
    assert_eq!(light(&[SWITCHED, ("_light_alpha", "1"), ("switchshadstyle", "40")]), light(&[]));
}
