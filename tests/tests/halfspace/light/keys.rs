//! The keys that scale, limit and withhold light, checked against ericw-tools' formulas.

use super::*;

type Keys<'a> = &'a [(&'a str, &'a str)];

fn with_world_keys(map: Map, keys: Keys) -> Map {
    keys.iter().fold(map, |map, (key, value)| map.world_key(key, value))
}

/// A cell whose floor is covered by a detail brush with these keys.
fn with_floor(keys: Keys) -> Map {
    let floor = Brush::block([0.0, 0.0, -8.0], [256.0, 256.0, 0.0], "red");
    let walls = halfspace_tests::maps::walls([0.0, 0.0, -8.0], CELL);
    let map = walls.into_iter().fold(textured_map(), Map::brush).entity("func_detail", keys, vec![floor]);
    map.entity("info_player_start", &[("origin", "24 24 32")], vec![])
}

#[track_caller]
fn assert_colour(map: &Map, expected: [f32; 3]) {
    let found = factor_at_point(&direct(map), [128.0, 128.0, 0.0], DVec3::Z) * 256.0;
    assert!(found.abs_diff_eq(expected.into(), 2.0), "{found} is not {expected:?}");
}

#[test]
fn worldspawn_and_light_keys_give_ericw_tools_values() {
    let cases: [(Keys, Keys, f32); 12] = [
        (&[("_dist", "2")], &[], 300.0 - 2.0 * 96.0),
        (&[("_dist", "2")], &[("delay", "1")], 300.0 * 128.0 / 192.0),
        (&[("_dist", "2")], &[("_falloff", "192")], 150.0),
        (&[("_range", "1")], &[], 2.0 * 204.0),
        (&[("_range", "0.25")], &[("light", "896")], 400.0),
        (&[("_range", "1"), ("_minlight", "50")], &[("light", "1")], 100.0),
        (&[("_gamma", "2")], &[], 510.0 * (204.0f32 / 510.0).sqrt()),
        (&[("_maxlight", "60")], &[], 120.0),
        (&[("_minlight", "10")], &[("_nostaticlight", "1")], 10.0),
        (&[("_minlight", "10")], &[("_switchableshadow_target", "door")], 10.0),
        (&[], &[("_deviance", "1"), ("_samples", "2")], 2.0 * 204.0),
        (&[], &[("_deviance", "1"), ("_samples", "2"), ("delay", "3")], 300.0),
    ];
    for (world, light, expected) in cases {
        let found = at_middle(&direct(&lamp(with_world_keys(cell(), world), light)));
        assert!((found - expected).abs() < 2.5, "{world:?} {light:?}: {found} is not {expected}");
    }
}

#[test]
fn light_may_hold_a_colour_which_the_colour_key_overrides() {
    assert_colour(&lamp(cell(), &[("light", "255 127.5 0 196")]), [100.0, 50.0, 0.0]);
    assert_colour(&lamp(cell(), &[("light", "0 1 0")]), [0.0, 204.0, 0.0]);
    assert_colour(&lamp(cell(), &[("light", "255 0 0 196"), ("_color", "0 0 1")]), [0.0, 0.0, 100.0]);
}

#[test]
fn brush_keys_limit_and_grey_their_own_light() {
    let orange = |keys| lamp(with_floor(keys), &[("_color", "1 0.5 0")]);
    assert_colour(&orange(&[("_maxlight", "50")]), [100.0, 50.0, 0.0]);
    assert_colour(&orange(&[("_lightcolorscale", "0")]), [204.0; 3]);
}

#[test]
fn brushes_that_ignore_light_get_the_minimum_and_no_bounce() {
    let map = lamp(with_floor(&[("_lightignore", "1"), ("_minlight", "40")]), &[]);
    assert_eq!(at_middle(&bounced(&map)), 40.0);
}

#[test]
fn brushes_and_textures_can_be_left_out_of_the_minimum() {
    let cases =
        [(("_minlight", "-1"), 0.0), (("_minlight_exclude2", "RED"), 0.0), (("_minlight_exclude", "grey"), 64.0)];
    for (key, expected) in cases {
        assert_eq!(at_middle(&direct(&with_floor(&[key]).world_key("_minlight", "64"))), expected, "{key:?}");
    }
}

#[test]
fn a_spotlight_can_end_just_past_its_target() {
    let map = lamp(cell().world_key("_spotlightautofalloff", "1"), &[("target", "spot"), ("_cone", "45")]);
    assert_colour(&map.entity("info_null", &[("targetname", "spot"), ("origin", "128 128 16")], vec![]), [120.0; 3]);
}

#[test]
fn a_surface_light_keeps_to_its_group() {
    let lit = |brushes, light| {
        let keys = [("_surface", "red"), ("_surface_offset", "32"), ("_surflight_group", light)];
        compiled(&lamp(with_floor(&[("_surflight_group", brushes), ("_minlight", "8")]), &keys), &options(Some(0)))
    };
    assert!(at_middle(&lit("2", "2").level) > 200.0);
    assert_eq!(at_middle(&lit("2", "0").level), 8.0);
    assert!(lit("0", "2").warnings[0].cause.contains("no face in group 2 shows `red`"));
}

#[test]
fn light_from_behind_reaches_a_face_only_if_either_asks() {
    let underside = |brush_keys: Keys, light_keys: Keys| {
        let pane = Brush::block([96.0, 96.0, 32.0], [160.0, 160.0, 40.0], "grey");
        let map = cell().entity("func_detail", &[&[("_shadow", "-1")], brush_keys].concat(), vec![pane]);
        256.0 * factor_at_point(&direct(&lamp(map, light_keys)), [128.0, 128.0, 32.0], DVec3::NEG_Z).x
    };
    assert_eq!(underside(&[], &[]), 0.0);
    assert_near(underside(&[("_light_twosided", "1")], &[]), 236.0, 0.01);
    assert_near(underside(&[], &[("_bleed", "1")]), 236.0, 0.01);
}

/// Under a ceiling at height h, a ray at angle θ from the normal and of length d loses max(0, 1 − h / (d cos θ)).
#[test]
fn dirt_is_the_mean_part_of_its_rays_that_walls_cut_off() {
    let lost = |step: u16| 1.0 - 0.5 / (30.0 * (f32::from(step) + 0.5) / 100.0).to_radians().cos();
    let dirt = (0..100).map(lost).sum::<f32>() / 100.0;
    let cases: [(Keys, Keys, Keys, f32); 7] = [
        (&[], &[], &[], 0.0),
        (&[("_dirt", "1")], &[], &[], dirt),
        (&[("_dirty", "1"), ("_dirtscale", "0.5"), ("_dirtgain", "2")], &[], &[], 0.5 * dirt * dirt),
        (&[("_dirt", "1")], &[("_dirt", "-1")], &[], 0.0),
        (&[("_dirt", "1")], &[], &[("_dirt", "-1")], 0.0),
        (&[], &[], &[("_dirt", "1"), ("_dirtscale", "0.25")], 0.25 * dirt),
        (&[("_minlight_dirt", "1"), ("_minlight", "300")], &[], &[("_nostaticlight", "1")], dirt),
    ];
    for (world, floor, light, expected) in cases {
        let map = with_floor(floor).world_key("_dirtdepth", "256").world_key("_dirtangle", "30");
        let found = at_middle(&direct(&lamp(with_world_keys(map, world), &[light, &[("delay", "3")]].concat())));
        assert!((found - 300.0 * (1.0 - expected)).abs() < 3.0, "{world:?} {floor:?} {light:?}: {found}");
    }
}

#[test]
fn phong_keys_choose_the_edges_that_are_smoothed() {
    // Two ramps meet in a valley along x = 128. Flat shading gives the whole of one the same light from a sun.
    let ramp = |x: f64| {
        let points = [[128.0, 0.0], [x, 0.0], [x, 64.0]].map(|[x, z]| [[x, 0.0, z], [x, 256.0, z]]);
        vec![Brush::hull(points.as_flattened(), "grey")]
    };
    let is_smoothed = |world: Keys, left: Keys| {
        let map = with_world_keys(room(CELL, ["grey", "grey", "grey", "grey", "grey", "sky"]), world);
        let map = map.entity("func_detail", left, ramp(0.0)).entity("func_detail", &[("_dirt", "-1")], ramp(256.0));
        let level = direct(&map.world_key("_sunlight", "256").world_key("_anglescale", "1"));
        factor_at_point(&level, [112.0, 128.0, 8.0], DVec3::Z).x > 0.92
    };
    assert!(!is_smoothed(&[], &[]));
    assert!(is_smoothed(&[("_phong", "1")], &[("_phong_angle_concave", "60")]));
    assert!(!is_smoothed(&[("_phong", "1")], &[("_phong_angle_concave", "45")]));
    assert!(!is_smoothed(&[("_phong", "1")], &[("_phong_group", "1")]));
}

#[test]
fn extreme_worldspawn_keys_still_give_a_valid_level() {
    let keys = ["_dist", "_range", "_gamma", "_maxlight", "_bouncescale", "_dirtdepth", "_dirtgain", "_dirtscale"];
    for value in ["1e300", "-1e300", "0"] {
        for key in keys {
            let map = room([64.0, 64.0, 64.0], ["grey"; 6]).world_key("_bounce", "1e9").world_key("_dirt", "1");
            let map = map.world_key(key, value).entity("light", &[("origin", "32 32 32"), ("delay", "3")], vec![]);
            let is_dark = on_floor(&bounced(&map), 32.0, 32.0) == 0.0;
            let may_be_dark = key != "_dist" && key != "_maxlight" && key != "_bouncescale";
            assert!(may_be_dark || !is_dark, "{key} {value}");
        }
    }
}
