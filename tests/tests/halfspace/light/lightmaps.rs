//! Lightmaps have no seams, leaks, steps or black faces, and keep each style's light apart.

use halfspace_engine::level::parts::{FaceId, Lightmap};

use super::*;

const SIZE: Point = [512.0, 256.0, 192.0];

fn lit_room(keys: &[(&str, &str)]) -> Map {
    room(SIZE, ["grey"; 6]).entity("light", &[&[("origin", "128 128 96")], keys].concat(), vec![])
}

fn lightmaps(level: &Level) -> impl Iterator<Item = (FaceId, &Lightmap)> {
    level.light().lightmaps.iter_enumerated().filter_map(|(face, lightmap)| Some((face, lightmap.as_ref()?)))
}

#[test]
fn light_does_not_step_between_coplanar_faces() {
    let map = lit_room(&[("light", "400")])
        .brush(Brush::block([0.0; 3], [213.0, 256.0, 16.0], "grey"))
        .brush(Brush::block([213.0, 0.0, 0.0], [512.0, 256.0, 16.0], "red"))
        .brush(Brush::block([160.0, 140.0, 16.0], [176.0, 156.0, 192.0], "grey"));
    let level = bounced(&map);
    for y in (16..240).map(f64::from) {
        let [left, right] = [212.99, 213.01].map(|x| factor_at_point(&level, [x, y, 16.0], DVec3::Z));
        assert!(left.abs_diff_eq(right, 0.003), "{left} and {right} at {y}");
    }
}

#[test]
fn a_thin_wall_neither_leaks_light_nor_darkens_the_floor_beside_it() {
    let map = lit_room(&[("delay", "3"), ("light", "128"), ("_anglescale", "0")]);
    let map = map.entity("func_detail", &[], vec![Brush::block([201.0, 0.0, 0.0], [203.0, 256.0, 192.0], "grey")]);
    let direct = direct(&map);
    let bounced = bounced(&map);
    for y in (1..256).step_by(5).map(f64::from) {
        assert_eq!(on_floor(&direct, 200.9, y), 0.5);
        assert_eq!(on_floor(&bounced, 203.1, y), 0.0);
    }
}

#[test]
fn a_shadow_edge_is_antialiased_with_a_tent_filter() {
    for (edge, lit) in [(240.0, 1.0), (248.0, 0.875), (252.0, 0.719), (256.0, 0.5), (264.0, 0.125), (272.0, 0.0)] {
        let map = room(SIZE, ["grey", "grey", "grey", "grey", "grey", "sky"]).world_key("_sunlight", "256");
        let level = direct(&map.brush(Brush::block([0.0, 0.0, 128.0], [edge, 256.0, 136.0], "grey")));
        assert_near(on_floor(&level, 256.0, 128.0), lit, 0.01);
    }
}

#[test]
fn a_narrow_penumbra_is_as_free_of_steps_as_none() {
    let map = room(SIZE, ["grey", "grey", "grey", "grey", "grey", "sky"]).world_key("_sunlight", "256");
    let map = map.world_key("_sunlight_penumbra", "0.1").brush(Brush::block(
        [0.0, 0.0, 128.0],
        [252.0, 256.0, 136.0],
        "grey",
    ));
    assert_near(on_floor(&direct(&map), 256.0, 128.0), 0.719, 0.01);
}

#[test]
fn light_that_bounces_from_a_small_bright_spot_is_not_mottled() {
    let spot = [("origin", "384 384 256"), ("mangle", "0 -90 0"), ("delay", "3"), ("light", "512")];
    let level =
        compiled(&room([768.0, 768.0, 384.0], ["grey"; 6]).entity("light", &spot, vec![]), &options(Some(1))).level;
    // Every point of a circle on the ceiling above the spot should be as bright as the next.
    let on_circle = |(sine, cosine): (f64, f64)| {
        factor_at_point(&level, [384.0 + 200.0 * cosine, 384.0 + 200.0 * sine, 384.0], DVec3::NEG_Z).x
    };
    let lights: Vec<_> = (0..63).map(|step| on_circle(libm::sincos(f64::from(step) / 10.0))).collect();
    for &light in &lights {
        assert_near(light, lights.iter().sum::<f32>() / 63.0, 0.04);
    }
}

#[test]
fn lightmap_scale_sets_the_spacing_of_luxels() {
    for (scale, shift) in [("4", 2), ("16", 4), ("64", 4)] {
        let level = direct(&lit_room(&[]).world_key("_lightmap_scale", scale));
        assert_eq!(lightmaps(&level).map(|(_, lightmap)| lightmap.grid.shift).max(), Some([shift; 2]));
    }
}

#[test]
fn phong_evens_the_light_across_a_pillars_edge() {
    let step_at_edge = |phong| {
        let ring = [(64.0, 0.0), (48.0, 48.0), (0.0, 64.0), (-48.0, 48.0)];
        let ring = ring.into_iter().flat_map(|(x, y)| [(384.0 + x, 128.0 + y), (384.0 - x, 128.0 - y)]);
        let corners: Vec<_> = ring.flat_map(|(x, y)| [[x, y, 0.0], [x, y, 192.0]]).collect();
        let keys = [("origin", "128 230 96"), ("delay", "3"), ("light", "256"), ("_anglescale", "1")];
        let map = room(SIZE, ["grey"; 6]).entity("light", &keys, vec![]);
        let level = direct(&map.entity("func_detail", &[("_phong", phong)], vec![Brush::hull(&corners, "grey")]));
        let [left, right] = [127.7, 128.3].map(|y| factor_at_point(&level, [320.1, y, 96.0], DVec3::NEG_X).x);
        (left - right).abs()
    };
    assert!(step_at_edge("0") > 0.2, "{} {}", step_at_edge("0"), step_at_edge("1"));
    assert!(step_at_edge("1") < 0.02, "{} {}", step_at_edge("0"), step_at_edge("1"));
}

#[test]
fn a_lamp_close_to_a_curved_wall_leaves_no_black_patch_on_it() {
    let ridge = [[128.0, 0.0], [256.0, 48.0], [384.0, 0.0]].map(|[x, z]| [[x, 0.0, z], [x, 256.0, z]]).concat();
    let map = room(SIZE, ["grey"; 6]).entity("func_detail", &[("_phong", "1")], vec![Brush::hull(&ridge, "grey")]);
    let level = direct(&map.entity("light", &[("origin", "160 128 20"), ("delay", "3"), ("light", "256")], vec![]));
    for x in (160..=240).step_by(8).map(f64::from) {
        assert!(factor_at_point(&level, [x, 128.0, (x - 128.0) * 0.375], DVec3::Z).x > 0.2, "at {x}");
    }
}

#[test]
fn every_side_of_a_lift_is_lit_though_some_are_built_in_the_floor() {
    let lift = Brush::block([96.0, 96.0, -12.0], [160.0, 160.0, 8.0], "grey");
    let level = bounced(&lit_room(&[]).entity("func_plat", &[], vec![lift]));
    let faces = level.geometry().models.last().unwrap().faces;
    let is_lit = |face| level.light().lightmap(face).unwrap().luxels.iter().all(|luxel| luxel.factor().x > 0.1);
    assert_eq!(faces.iter().len(), 6);
    assert!(faces.iter().all(is_lit));
}

#[test]
fn a_switched_light_and_its_bounce_are_a_layer_of_their_own() {
    let with = |keys: &[(&str, &str)]| {
        bounced(&lit_room(&[]).entity("light", &[&[("origin", "384 128 96")], keys].concat(), vec![]))
    };
    let off = bounced(&lit_room(&[]));
    let on = with(&[]);
    for (key, style) in [(("targetname", "lamp"), 32), (("style", "5"), 5)] {
        let switched = with(&[key]);
        for (face, lightmap) in lightmaps(&switched) {
            let [off, on] = [&off, &on].map(|level| &level.light().lightmap(face).unwrap().luxels);
            let layers: Vec<_> = lightmap.layers().collect();
            assert_eq!(lightmap.styles, [0, style]);
            for (index, (steady, added)) in layers[0].1.iter().zip(layers[1].1).enumerate() {
                assert!(steady.factor().abs_diff_eq(off[index].factor(), 0.01));
                assert!((steady.factor() + added.factor()).abs_diff_eq(on[index].factor(), 0.01));
            }
        }
    }
}
