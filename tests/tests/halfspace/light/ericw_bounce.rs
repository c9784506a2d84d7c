//! The bounce of a map that has `_bounce`, checked against a sum over bounce lights as ericw-tools makes them.

use std::f32::consts::FRAC_PI_2;

use super::*;

const GREY_ALBEDO: f32 = 127.0 / 255.0;
/// The direct light on every face.
const EVEN: f32 = 64.0;
/// A room in which the other faces are at least 128 from the middle of the floor.
const CUBE: Point = [256.0; 3];

fn evenly_lit(map: Map, keys: &[(&str, &str)]) -> Map {
    let even = [("origin", "128 128 32"), ("light", "64"), ("delay", "3"), ("_anglescale", "0")];
    map.entity("light", &[&even, keys].concat(), vec![])
}

fn red_cube(bounces: &str) -> Map {
    room(CUBE, ["red"; 6]).world_key("_bounce", bounces)
}

fn bounce_at_middle(map: &Map) -> f32 {
    at_middle(&bounced(map)) - EVEN
}

#[test]
fn one_bounce_adds_in_gamma_space_and_is_grey_whatever_the_texture() {
    let level = bounced(&evenly_lit(red_cube("1"), &[]));
    let light = factor_at_point(&level, [128.0, 128.0, 0.0], DVec3::Z) * 256.0;
    assert_near(light.x - EVEN, EVEN * GREY_ALBEDO * FRAC_PI_2, 0.04);
    assert_eq!(light.x, light.z);
}

#[test]
fn a_face_nearer_than_128_counts_as_that_far() {
    let height = 64.0;
    let lamp_at = |offset: Vec3, normal: Vec3| {
        let direction = offset.normalize();
        0.5 * direction.z * -direction.dot(normal) / offset.length_squared().max(128.0 * 128.0)
    };
    // A bounce light on each square of 8 units of the ceiling and the four walls.
    let steps = |count: u16| (0..count).map(|step| f32::from(step) * 8.0 + 4.0);
    let across = |x: f32| {
        let ceiling: f32 = steps(32).map(|y| lamp_at(Vec3::new(x - 128.0, y - 128.0, height), Vec3::NEG_Z)).sum();
        ceiling + 4.0 * steps(8).map(|z| lamp_at(Vec3::new(x - 128.0, 128.0, z), Vec3::NEG_Y)).sum::<f32>()
    };
    let expected = EVEN * GREY_ALBEDO * 8.0 * 8.0 * steps(32).map(across).sum::<f32>();
    let map = room([256.0, 256.0, height.into()], ["grey"; 6]).world_key("_bounce", "1");
    assert_near(bounce_at_middle(&evenly_lit(map, &[])), expected, 0.08);
}

#[test]
fn the_key_and_the_option_both_limit_the_bounces() {
    let map = evenly_lit(red_cube("3"), &[]);
    let [one, all] = [Some(1), None].map(|limit| compiled(&map, &options(limit)));
    assert_eq!([one.bounces, all.bounces], [1, 3]);
    assert!(at_middle(&all.level) > at_middle(&one.level) + 25.0);
}

#[test]
fn the_scales_weigh_and_tint_the_bounce() {
    let plain = EVEN * GREY_ALBEDO * FRAC_PI_2;
    assert_near(bounce_at_middle(&evenly_lit(red_cube("1").world_key("_bouncescale", "2"), &[])), 2.0 * plain, 0.04);
    assert_near(bounce_at_middle(&evenly_lit(red_cube("1"), &[("_bouncescale", "3")])), 3.0 * plain, 0.04);
    let tinted = bounced(&evenly_lit(red_cube("1").world_key("_bouncecolorscale", "1"), &[]));
    let light = factor_at_point(&tinted, [128.0, 128.0, 0.0], DVec3::Z) * 256.0 - EVEN;
    assert_near(light.x, EVEN * 208.0 / 255.0 * FRAC_PI_2, 0.04);
    assert_near(light.y, EVEN * 48.0 / 255.0 * FRAC_PI_2, 0.06);
}

#[test]
fn a_flickering_light_bounces_only_if_asked() {
    let flickering = |map: Map| {
        let level = bounced(&evenly_lit(map, &[("style", "1")]));
        let luxels = level.light().lightmaps.iter().flatten().flat_map(|lightmap| &lightmap.luxels);
        256.0 * luxels.map(|luxel| luxel.factor().x).fold(0.0, f32::max)
    };
    assert_eq!(flickering(red_cube("1")), EVEN);
    assert!(flickering(red_cube("1").world_key("_bouncestyled", "1")) > 1.7 * EVEN);
}

#[test]
fn brushes_can_be_kept_from_reflecting() {
    let walls = halfspace_tests::maps::walls([0.0; 3], CELL);
    let map = textured_map().entity("func_group", &[("_bounce", "-1")], walls).world_key("_bounce", "1");
    let map = map.entity("info_player_start", &[("origin", "24 24 32")], vec![]);
    assert_eq!(bounce_at_middle(&evenly_lit(map, &[])), 0.0);
}

#[test]
fn a_bounce_of_0_is_the_physical_bounce() {
    let [asked, plain] = [cell().world_key("_bounce", "0"), cell()].map(|map| bounced(&lamp(map, &[])));
    assert!(asked.light() == plain.light());
}
