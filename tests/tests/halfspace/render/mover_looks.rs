//! A mover's alpha, and the scrolling of its textures.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::BakedLighting;
use halfspace_engine::math::Angles;
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::*;

/// A floor that fills the view from above, even when it is moved a little.
fn belt(texture: &str) -> Map {
    room("t_wall").entity("func_wall", &[], vec![Brush::block([-110.0, -110.0, 8.0], [110.0, 110.0, 16.0], texture)])
}

fn seen(renderer: &mut Renderer, show: Show, change: impl FnOnce(&mut Mover)) -> Framebuffer {
    let mut scene = Scene::new(Camera::new(DVec3::new(0.3, 0.2, 56.0), Angles::new(7.0, 85.0)));
    scene.add_movers_as_built(renderer.level());
    change(&mut scene.movers[0]);
    draw(renderer, &scene, &settings(|settings| settings.show = show), [200, 120])
}

#[test]
fn alpha_mixes_a_mover_with_what_is_behind_it() {
    let mut renderer = Renderer::new(&lit(belt("t_crate")));
    let [gone, half, whole] = [0.0, 0.5, 1.0].map(|alpha| seen(&mut renderer, Show::Lit, |mover| mover.alpha = alpha));
    assert!(gone == seen(&mut renderer, Show::Lit, |mover| mover.entity = 0));
    assert!(differing(&gone, &whole, 20) > 10_000);
    let mean = |a: u32, b: u32| (a >> 1 & 0x7f_7f7f) + (b >> 1 & 0x7f_7f7f);
    let expected = gone.pixels().iter().zip(whole.pixels()).map(|(&a, &b)| mean(a, b));
    let wrong = expected.zip(half.pixels()).filter(|&(expected, &drawn)| difference(expected, drawn) > 3).count();
    // Opaque faces are stepped affinely, so a few pixels on the borders of texels differ.
    assert!(wrong < 400, "{wrong} pixels differ");
}

#[test]
fn scrolled_textures_are_where_moving_the_mover_would_put_them() {
    for texture in ["t_crate", "t_wall", "t_lamp", "*t_water"] {
        let level: Level = belt(texture).compile().with_light(BakedLighting::default()).unwrap();
        let mut renderer = Renderer::new(&level);
        let still = seen(&mut renderer, Show::Lit, |_| {});
        for slide in [DVec3::X * 5.0, DVec3::Y * -7.0, DVec3::new(-3.0, 11.0, 0.0)] {
            let scrolled = seen(&mut renderer, Show::Lit, |mover| mover.scroll = slide);
            let moved = seen(&mut renderer, Show::Lit, |mover| mover.offset = slide);
            assert!(differing(&scrolled, &still, 0) > 2000, "{texture} by {slide}");
            assert!(differing(&scrolled, &moved, 0) < 100, "{texture} by {slide}");
        }
    }
}

#[test]
fn light_stays_in_place_as_textures_scroll() {
    let mut renderer = Renderer::new(&lit(belt("t_crate")));
    let still = seen(&mut renderer, Show::Light, |_| {});
    assert!(seen(&mut renderer, Show::Light, |mover| mover.scroll = DVec3::new(1e9, -13.0, 0.0)) == still);
}
