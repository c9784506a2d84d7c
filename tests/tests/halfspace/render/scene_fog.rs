//! The scene's fog, which takes the place of the level's.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

const SMOKE: Fog = Fog::new(0.4, DVec3::new(0.6, 0.2, 0.1));

fn seen(level: &Level, fog: Option<Fog>) -> Framebuffer {
    let mut scene = scene();
    scene.fog = fog;
    draw(&mut Renderer::new(level), &scene, &settings(|_| {}), [96, 54])
}

#[test]
fn the_scenes_fog_is_drawn_as_the_worlds_key_would_be() {
    let clear = lit(room("sky_t"));
    let smoky = lit(room("sky_t").world_key("fog", "0.4 0.6 0.2 0.1"));
    assert_eq!(Fog::of_level(&smoky), SMOKE);
    assert!(seen(&smoky, None) != seen(&clear, None));
    assert!(seen(&clear, Some(SMOKE)) == seen(&smoky, None));
    for density in [0.0, -1.0, f64::NAN] {
        assert!(seen(&smoky, Some(Fog::new(density, SMOKE.colour))) == seen(&clear, None), "{density}");
    }
}

#[test]
fn a_liquids_fog_wins() {
    let flooded = lit(room("t_wall").brush(Brush::block([-128.0, -128.0, 0.0], [128.0, 128.0, 100.0], "*t_water")));
    assert!(seen(&flooded, Some(SMOKE)) == seen(&flooded, None));
}
