//! Which brushes cast shadows, and on what.

use super::*;

/// A slab between the lamp and the middle of the floor.
fn slab(texture: &str) -> Brush {
    Brush::block([80.0, 80.0, 48.0], [176.0, 176.0, 56.0], texture)
}

fn is_shadowed(map: Map) -> bool {
    let light = at_middle(&direct(&lamp(map, &[])));
    assert!(light == 0.0 || (light - 204.0).abs() < 2.0, "{light} is neither full light nor shadow");
    light == 0.0
}

#[test]
fn class_texture_and_shadow_key_decide_what_casts_a_shadow() {
    let cases = [
        ("func_detail", "grey", None, true),
        ("func_detail", "grey", Some("-1"), false),
        ("func_group", "grey", Some("-1"), false),
        ("func_detail_fence", "grey", None, true),
        ("func_detail_fence", "grey", Some("-1"), false),
        ("func_detail_illusionary", "grey", None, false),
        ("func_detail_illusionary", "grey", Some("1"), true),
        ("func_group", "skip", None, false),
        ("func_detail", "skip", None, false),
        ("func_detail", "skip", Some("1"), true),
        ("func_wall", "skip", None, false),
        ("func_wall", "skip", Some("1"), true),
        ("func_illusionary", "skip", Some("1"), true),
        ("func_wall", "clip", Some("1"), false),
    ];
    for (class, texture, shadow, expected) in cases {
        let keys = Vec::from_iter(shadow.map(|shadow| ("_shadow", shadow)));
        let map = cell().entity(class, &keys, vec![slab(texture)]);
        assert_eq!(is_shadowed(map), expected, "{class} {texture} {shadow:?}");
    }
}

#[test]
fn worldspawn_can_make_illusionary_detail_cast_shadows() {
    let map = |keys| {
        cell().world_key("_illusionary_shadows", "1").entity("func_detail_illusionary", keys, vec![slab("grey")])
    };
    assert!(is_shadowed(map(&[])));
    assert!(!is_shadowed(map(&[("_shadow", "-1")])));
}

#[test]
fn a_brush_inside_one_that_casts_no_shadow_still_casts_its_own() {
    let shell = Brush::block([40.0, 40.0, 40.0], [216.0, 216.0, 64.0], "grey");
    let map = cell().entity("func_detail", &[("_shadow", "-1")], vec![shell]);
    let level = direct(&lamp(map.entity("func_detail", &[], vec![slab("grey")]), &[("delay", "3")]));
    assert_eq!(at_middle(&level), 0.0);
    assert!(on_floor(&level, 0.5, 0.5) > 0.25);
}

#[test]
fn skew_brushes_that_cast_no_shadow_leave_no_film_between_them() {
    let turn =
        glam::DAffine3::from_rotation_translation(glam::DQuat::from_rotation_x(0.3), [128.0, 128.0, 48.0].into());
    let strip = |x: f64| Brush::block([x, -50.0, -5.0], [x + 25.0, 50.0, 5.0], "grey").transformed(turn).rounded(3);
    let map = cell().entity("func_detail", &[("_shadow", "-1")], [-50.0, -25.0, 0.0, 25.0].map(strip).into());
    let [through, open] = [map, cell()].map(|map| direct(&lamp(map, &[])));
    for x in [64.0, 96.0, 128.0, 160.0, 192.0] {
        assert_eq!(on_floor(&through, x, 112.0), on_floor(&open, x, 112.0), "{x}");
    }
}

#[test]
fn a_light_shines_out_of_a_brush_that_casts_no_shadow() {
    for class in ["func_detail", "func_group"] {
        let globe = Brush::block([120.0, 120.0, 88.0], [136.0, 136.0, 104.0], "grey");
        assert!(!is_shadowed(cell().entity(class, &[("_shadow", "-1")], vec![globe])), "{class}");
    }
}

#[test]
fn light_passes_a_wall_that_casts_no_shadow_though_the_pvs_does_not() {
    let wall = Brush::block([160.0, 0.0, 0.0], [168.0, 256.0, 128.0], "grey");
    let map = cell().entity("func_group", &[("_shadow", "-1")], vec![wall]);
    let map = map.entity("info_player_deathmatch", &[("origin", "208 128 32")], vec![]);
    let level = direct(&lamp(map, &[("light", "256"), ("delay", "3"), ("_anglescale", "0")]));
    assert_eq!(on_floor(&level, 208.0, 128.0), 1.0);
}

#[test]
fn a_light_on_a_shadow_casting_entity_is_moved_to_its_open_side() {
    for (min, max, x) in [(128.0, 160.0, 64.0), (96.0, 128.0, 192.0)] {
        let wall = Brush::block([min, 64.0, 0.0], [max, 192.0, 128.0], "grey");
        let level = direct(&lamp(cell().entity("func_wall", &[("_shadow", "1")], vec![wall]), &[]));
        assert_near(256.0 * on_floor(&level, x, 128.0), 169.0, 0.03);
    }
}

/// The light on top of the brush model `model`, at a point 8 above the floor.
fn on_step(level: &Level, model: usize, x: f64) -> f32 {
    let geometry = level.geometry();
    let point = DVec3::new(x, 128.0, 8.0);
    let holds_point = |&face: &_| geometry.winding(face).bounds().contains(point);
    let face = geometry.models[model].faces.iter().find(holds_point).unwrap();
    level.light().lightmap(face).unwrap().factor_at(geometry.mappings[geometry.faces[face].mapping].texel(point)).x
}

#[test]
fn an_entity_can_shadow_only_itself_or_only_the_world() {
    let step = |x: f64| Brush::block([x - 12.0, 112.0, 0.0], [x + 12.0, 144.0, 8.0], "grey");
    let cases =
        [("_shadow", [true; 3]), ("_shadowself", [true, false, false]), ("_shadowworldonly", [false, false, true])];
    for (key, expected) in cases {
        let map = cell().entity("func_wall", &[(key, "1")], vec![slab("grey"), step(80.0)]);
        let level = direct(&lamp(map.entity("func_wall", &[], vec![step(176.0)]), &[]));
        let light = [on_step(&level, 1, 80.0), on_step(&level, 2, 176.0), at_middle(&level)];
        assert_eq!(light.map(|light| light == 0.0), expected, "{key}");
    }
}

#[test]
fn a_sun_shines_only_through_its_own_sky() {
    let blue_sky = Brush::block([128.0, 0.0, 120.0], [256.0, 256.0, 128.0], "sky_blue");
    let map = room(CELL, ["grey", "grey", "grey", "grey", "grey", "sky"]).brush(blue_sky);
    let map = map.texture("sky_blue", Image::new(2, 1, vec![WHITE; 2]).unwrap());
    let sunlit = |sky| compiled(&lamp(map.clone(), &[("_sun", "1"), ("_suntexture", sky)]), &options(Some(0)));
    let lit_sides = |sky| [48.0, 208.0].map(|x| on_floor(&sunlit(sky).level, x, 128.0) > 0.0);
    assert_eq!(lit_sides("sky"), [true, false]);
    assert_eq!(lit_sides("SKY_BLUE"), [false, true]);
    assert!(sunlit("sky_red").warnings[0].cause.contains("`_suntexture` names `sky_red`"));
}
