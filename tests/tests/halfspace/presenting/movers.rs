//! Movers in the Scene: rotation, belts, lasers, unseen walls, and the effects that follow a mover.

use glam::DVec3;
use halfspace_engine::asset::Image;
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::{NAMED, ShownGame};
use super::hall;

fn with_slab(class: &str, keys: &[(&str, &str)], texture: &str) -> Map {
    hall().entity(class, keys, vec![Brush::block([160.0, 64.0, 8.0], [288.0, 192.0, 16.0], texture)])
}

#[test]
fn a_rotator_turns_about_its_pivot_between_ticks() {
    let mut shown = ShownGame::new(with_slab("func_rotating", &[("rotate", "0 60 0")], "wall"));
    shown.wait(30);
    for (fraction, degrees) in [(0.0, 29.0), (0.5, 29.5), (1.0, 30.0)] {
        let mover = shown.scene_at(fraction).movers[0];
        let turned = mover.rotation * DVec3::X;
        assert!((libm::atan2(turned.y, turned.x).to_degrees() - degrees).abs() < 1e-6, "{turned} at {fraction}");
        assert_eq!(mover.pivot, DVec3::new(224.0, 128.0, 12.0));
    }
}

#[test]
fn a_belts_texture_runs_with_it_and_stands_when_it_stops() {
    let stripes = Image::new(16, 16, (0..256).map(|index| 0xff00_0000 | (index % 16 * 0x0f_0f0f)).collect()).unwrap();
    let belt = with_slab("func_conveyor", &[NAMED, ("angle", "90"), ("speed", "120")], "conveyor");
    let mut shown = ShownGame::new(belt.texture("conveyor", stripes));
    shown.wait(30);
    assert!(shown.scene_at(0.5).movers[0].scroll.distance(DVec3::Y * 59.0) < 1e-6);
    shown.use_it();
    shown.wait(120);
    // The weapon sways, so only the left of the picture is compared.
    let mut left_half = || {
        shown.wait(7);
        shown.picture(false).pixels().chunks(480).flat_map(|row| row[..200].to_vec()).collect::<Vec<_>>()
    };
    assert!(left_half() == left_half());
}

fn laser(keys: &[(&str, &str)]) -> ShownGame {
    let beam = Brush::block([200.0, 0.0, 40.0], [204.0, 256.0, 44.0], "red");
    let red = Image::new(16, 16, vec![0xff80_1010; 256]).unwrap();
    ShownGame::new(hall().entity("func_laser", keys, vec![beam]).texture("red", red))
}

#[test]
fn a_laser_is_half_translucent_unless_its_faces_have_their_own_alpha() {
    assert_eq!(laser(&[]).scene().movers[0].alpha, 0.5);
    assert_eq!(laser(&[("alpha", "0.8")]).scene().movers[0].alpha, 1.0);
}

#[test]
fn a_laser_glows_in_its_textures_colour_along_its_beam_until_it_is_switched_off() {
    let mut shown = laser(&[NAMED]);
    let on = shown.scene();
    assert!(on.lights[0].colour.x > 4.0 * on.lights[0].colour.y);
    assert!(on.sprites.len() > 10);
    assert!(on.sprites.iter().all(|halo| halo.position.with_y(0.0).distance(DVec3::new(202.0, 0.0, 42.0)) < 0.01));
    shown.use_it();
    let off = shown.scene();
    assert_eq!([off.movers.len(), off.lights.len(), off.sprites.len()], [0; 3]);
}

#[test]
fn a_movewall_is_drawn_only_if_it_is_flagged_as_seen() {
    let drawn =
        |flags| ShownGame::new(with_slab("func_movewall", &[("spawnflags", flags)], "wall")).scene().movers.len();
    assert_eq!(["0", "1"].map(drawn), [0, 1]);
}

#[test]
fn a_platform_breaks_where_it_lands() {
    let slab = Brush::block([160.0, 64.0, 200.0], [288.0, 192.0, 216.0], "wall");
    let mut shown = ShownGame::new(hall().entity("func_fall", &[NAMED], vec![slab]));
    shown.use_it();
    for _ in 0..120 {
        if !shown.scene().movers.is_empty() {
            shown.wait(1);
        }
    }
    let shards: Vec<_> = shown.scene().actors.into_iter().filter(|actor| !actor.is_viewer).collect();
    assert!(shards.len() >= 8);
    assert!(shards.iter().all(|shard| shard.position.z < 48.0));
}

#[test]
fn moving_water_splashes_at_the_surface_that_it_has_risen_to() {
    let pool = Brush::block([256.0, 0.0, 0.0], [512.0, 256.0, 64.0], "*water");
    let mut shown = ShownGame::new(hall().entity("func_water", &[NAMED, ("speed", "200")], vec![pool]));
    shown.use_it();
    shown.wait(60);
    shown.place(DVec3::new(384.0, 128.0, 220.0));
    shown.wait(30);
    let drops = shown.scene().particles;
    assert!(!drops.is_empty());
    assert!(drops.iter().all(|drop| (120.0..180.0).contains(&drop.position.z)));
}
