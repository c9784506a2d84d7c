//! Each kind of light source, checked against Quake's formula for it.

use super::*;

const SIZE: Point = [512.0, 512.0, 256.0];

fn hall() -> Map {
    room(SIZE, ["grey"; 6])
}

fn yard() -> Map {
    room(SIZE, ["sky", "sky", "sky", "sky", "grey", "sky"])
}

/// Adds a light 192 above the middle of the floor.
fn with_lamp(map: Map, keys: &[(&str, &str)]) -> Map {
    map.entity("light", &[&[("origin", "256 256 192")], keys].concat(), vec![])
}

/// A roof over the half of the room where x is under 256.
fn roof(texture: &str) -> Brush {
    Brush::block([0.0, 0.0, 128.0], [256.0, 512.0, 136.0], texture)
}

#[test]
fn each_falloff_follows_its_formula() {
    let x = 192.0 * 0.5;
    let values = [200.0 - x, 200.0 * 128.0 / x, 200.0 * 128.0 * 128.0 / (x * x), 200.0, 200.0, 200.0 * 16.0 / 49.0];
    for (delay, value) in values.into_iter().enumerate() {
        let level = direct(&with_lamp(hall(), &[("light", "200"), ("wait", "0.5"), ("delay", &delay.to_string())]));
        assert_near(on_floor(&level, 256.0, 256.0), value / 256.0, 0.01);
    }
}

#[test]
fn incidence_takes_half_of_the_light_or_as_anglescale_says() {
    for (scale, share) in [("0.5", 0.9), ("1", 0.8), ("0", 1.0)] {
        let level = direct(&with_lamp(hall(), &[("light", "256"), ("delay", "3"), ("_anglescale", scale)]));
        assert_near(on_floor(&level, 400.0, 256.0), share, 0.005);
    }
}

#[test]
fn light_that_is_too_bright_keeps_its_hue() {
    for colour in ["1 0.5 0", "255 127.5 0"] {
        let level = direct(&with_lamp(hall(), &[("light", "9000"), ("_color", colour)]));
        assert_eq!(factor_at_point(&level, [256.0, 256.0, 0.0], DVec3::Z), Vec3::new(2.0, 1.0, 0.0));
    }
}

#[test]
fn a_negative_light_darkens_down_to_the_minimum() {
    let lit = || with_lamp(hall(), &[("light", "256"), ("delay", "3")]).world_key("_minlight", "32");
    assert_near(on_floor(&direct(&with_lamp(lit(), &[("light", "-256")])), 256.0, 256.0), 0.75, 0.01);
    assert_eq!(on_floor(&direct(&with_lamp(lit(), &[("light", "-900")])), 256.0, 256.0), 0.125);
}

#[test]
fn a_spot_is_aimed_by_mangle_or_by_target() {
    for aim in [("mangle", "0 -90 0"), ("target", "spot")] {
        let map = with_lamp(hall(), &[aim, ("light", "256"), ("delay", "3"), ("angle", "90"), ("_softangle", "40")]);
        let level = direct(&map.entity("info_null", &[("targetname", "spot"), ("origin", "256 256 8")], vec![]));
        let [core, rim, outside] = [256.0, 400.0, 480.0].map(|x| on_floor(&level, x, 256.0));
        assert_eq!(core, 1.0, "{core} {rim} {outside}");
        assert!((0.2..0.6).contains(&rim), "{core} {rim} {outside}");
        assert_eq!(outside, 0.0, "{core} {rim} {outside}");
    }
}

#[test]
fn a_sun_shines_from_the_sky_and_its_penumbra_widens_its_shadows() {
    let sunny = || yard().brush(roof("grey")).world_key("_sunlight", "256").world_key("_sun_mangle", "0 -90 0");
    let across = |level: &Level| [128.0, 240.0, 272.0, 480.0].map(|x| on_floor(level, x, 256.0));
    assert_eq!(across(&direct(&sunny())), [0.0, 0.0, 1.0, 1.0]);
    let [umbra, inner, outer, open] = across(&direct(&sunny().world_key("_sunlight_penumbra", "20")));
    assert_eq!(umbra, 0.0);
    assert!((0.1..0.4).contains(&inner));
    assert!((0.55..0.9).contains(&outer));
    assert!(open > 0.97);
}

#[test]
fn a_dome_shares_its_value_over_all_elevations() {
    let level = direct(&yard().world_key("_sunlight2", "256"));
    assert_near(on_floor(&level, 256.0, 256.0), 0.5 + 1.0 / std::f32::consts::PI, 0.01);
}

#[test]
fn a_surface_light_is_copied_over_its_texture() {
    let map = room(SIZE, ["grey", "grey", "grey", "grey", "grey", "red"]);
    let level = direct(&with_lamp(map, &[("_surface", "RED"), ("_surface_offset", "200"), ("light", "100")]));
    assert_near(on_floor(&level, 64.0, 448.0), (100.0 - 56.0) / 256.0, 0.02);
    assert_eq!(on_floor(&level, 256.0, 256.0), 0.0);
}

#[test]
fn a_fence_lets_light_through_its_holes() {
    let level = direct(&yard().entity("func_detail_fence", &[], vec![roof("{bars")]).world_key("_sunlight", "256"));
    assert_eq!([32.0, 96.0, 160.0, 224.0].map(|x| on_floor(&level, x, 256.0)), [0.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_brush_entity_casts_a_shadow_only_if_asked() {
    for (shadow, light) in [("0", 1.0), ("1", 0.0)] {
        let map = yard().entity("func_wall", &[("_shadow", shadow)], vec![roof("grey")]).world_key("_sunlight", "256");
        assert_eq!(on_floor(&direct(&map), 128.0, 256.0), light);
    }
}

#[test]
fn deviance_softens_a_lamps_shadows() {
    let beside_edge = |deviance| {
        let map = with_lamp(hall().brush(roof("grey")), &[("delay", "3"), ("_deviance", deviance)]);
        on_floor(&direct(&map), 224.0, 256.0)
    };
    assert_eq!(beside_edge("0"), 0.0);
    assert!(beside_edge("48") > 0.2);
}

#[test]
fn a_light_on_a_wall_shines_and_one_inside_it_is_reported() {
    let at = |origin| compiled(&hall().entity("light", &[("origin", origin)], vec![]), &options(Some(0)));
    let on = at("512 256 64");
    let inside = at("520 256 64");
    assert!(on.warnings.is_empty());
    assert!(on_floor(&on.level, 448.0, 256.0) > 0.5);
    assert!(inside.warnings[0].to_string().contains("inside a wall"));
}

#[test]
fn extreme_keys_still_give_a_valid_level() {
    let keys = ["light", "wait", "delay", "angle", "_softangle", "style", "_deviance", "_falloff", "_color", "mangle"];
    for value in ["1e300 1e300 1e300", "-1e300 -1e300 0", "1e-40 0 0", "0 0 0", "nan"] {
        for key in keys {
            let map = with_lamp(room([272.0; 3], ["grey"; 6]), &[(key, value)]).world_key("_minlight", "64");
            let level = map.compile();
            assert!(on_floor(&level, 128.0, 128.0) >= 0.25, "{key} {value}");
        }
    }
}

#[test]
fn a_map_with_no_light_is_fullbright() {
    assert!(bounced(&hall()).light().lightmaps.is_empty());
}

#[test]
fn sources_past_the_limit_are_left_out_with_a_warning() {
    // Each becomes 16 jittered sources, and is too faint to reach a wall.
    let map = (0..4097).fold(hall(), |map, _| with_lamp(map, &[("light", "1"), ("_deviance", "1")]));
    let warnings = compiled(&map, &options(Some(0))).warnings;
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0].cause.contains("over 65536 sources"), "{warnings:?}");
}
