//! `func_water`: how it is compiled, and that it looks like the world's water.

use glam::DVec3;
use halfspace_engine::level::{Contents, Level};
use halfspace_engine::math::Angles;
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

fn water(bottom: f64, top: f64) -> Brush {
    Brush::block([-128.0, -128.0, bottom], [128.0, 128.0, top], "*t_water")
}

/// The contents of the first brush entity at `height`, and how many solids it has.
fn compiled(class: &str, brushes: Vec<Brush>, height: f64) -> (Contents, usize) {
    let level = room("t_wall").entity(class, &[], brushes).compile();
    let geometry = level.geometry();
    let model = &geometry.models[level.entities()[2].model.unwrap()];
    (geometry.leaves[geometry.leaf_at(model.root, DVec3::Z * height)].contents, model.solids.iter().count())
}

#[test]
fn only_the_liquid_brushes_of_a_func_water_are_not_solid() {
    assert_eq!(compiled("func_water", vec![water(0.0, 16.0)], 8.0), (Contents::Water, 0));
    assert_eq!(compiled("func_door", vec![water(0.0, 16.0)], 8.0), (Contents::Solid, 1));
    let raft = Brush::block([-16.0, -16.0, 12.0], [16.0, 16.0, 20.0], "t_crate");
    assert_eq!(compiled("func_water", vec![water(0.0, 16.0), raft], 14.0), (Contents::Solid, 1));
}

#[test]
fn risen_water_looks_like_the_worlds_from_above_and_from_below() {
    let pool = room("t_wall").world_key("wateralpha", "0.5");
    let still = lit(pool.clone().brush(water(0.0, 64.0)));
    let moving = lit(pool.entity("func_water", &[], vec![water(-48.0, 16.0)]));
    let picture = |level: &Level, height: f64, pitch: f64, rise: f64| {
        let mut scene = Scene::new(Camera::new(DVec3::new(-60.0, 10.0, height), Angles::new(20.0, pitch)));
        scene.movers.push(Mover::new(2, DVec3::Z * rise));
        draw(&mut Renderer::new(level), &scene, &settings(|_| {}), [320, 180])
    };
    for (height, pitch) in [(100.0, 25.0), (30.0, -15.0), (30.0, 30.0)] {
        let expected = picture(&still, height, pitch, 0.0);
        // The world's walls are split at the surface, so their parts may have other mips.
        let wrong = differing(&expected, &picture(&moving, height, pitch, 48.0), 12);
        assert!(wrong < 600, "{wrong} pixels differ from {height}");
        assert!(differing(&expected, &picture(&moving, height, pitch, 0.0), 12) > 5000, "from {height}");
    }
}

#[test]
fn moving_water_tints_only_the_particles_beyond_its_surface() {
    let level = lit(room("t_wall").world_key("wateralpha", "0.5").entity("func_water", &[], vec![water(0.0, 64.0)]));
    let is_tinted = |x: f64, z: f64| {
        let eye = DVec3::new(-120.0, 0.0, 110.0);
        let pitch = libm::atan2(eye.z - z, x - eye.x).to_degrees();
        let mut scene = Scene::new(Camera::new(eye, Angles::new(0.0, pitch)));
        scene.add_movers_as_built(&level);
        scene.particles.push(Particle::new(DVec3::new(x, 0.0, z), 6.0, 0xffff_0000));
        let frame = draw(&mut Renderer::new(&level), &scene, &settings(|_| {}), [161, 91]);
        let pixel = frame.pixels()[frame.pixels().len() / 2];
        assert!(pixel >> 16 > 0x80, "the particle is seen");
        pixel != 0xff_0000
    };
    // Nearer and farther than the middle of the surface.
    assert!(is_tinted(-80.0, 56.0));
    assert!(is_tinted(60.0, 56.0));
    assert!(!is_tinted(-80.0, 70.0));
    assert!(!is_tinted(60.0, 70.0));
}
