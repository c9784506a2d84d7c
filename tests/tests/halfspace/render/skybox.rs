//! Drawing a skybox: its orientation, its edges, and the plain twin.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, Random};
use halfspace_engine::render::*;
use halfspace_tests::maps::{Brush, Map, WALL};

use super::fixtures::*;

/// Where Quake II's `st_to_vec` puts the point `s` to the right of a side's centre and `t` above it.
fn quake_direction(suffix: &str, s: f64, t: f64) -> DVec3 {
    match suffix {
        "rt" => DVec3::new(1.0, -s, t),
        "lf" => DVec3::new(-1.0, s, t),
        "bk" => DVec3::new(s, 1.0, t),
        "ft" => DVec3::new(-s, -1.0, t),
        "up" => DVec3::new(-t, -s, 1.0),
        _ => DVec3::new(t, -s, -1.0),
    }
}

fn colour_of(direction: DVec3) -> u32 {
    let channels = (direction.normalize() * 127.0 + 128.0).to_array();
    channels.iter().fold(0, |colour, &channel| colour << 8 | channel as u32)
}

/// A room of sky, whose skybox has the colour of each direction.
fn sky_room(size: u32) -> Level {
    let mut map = Map::new().world_key("sky", "given").entity("info_player_start", &[("origin", "0 0 0")], vec![]);
    for suffix in ["rt", "bk", "lf", "ft", "up", "dn"] {
        let at = |texel: u32| (f64::from(texel) + 0.5) / f64::from(size) * 2.0 - 1.0;
        let side = image(size, size, |x, y| 0xff00_0000 | colour_of(quake_direction(suffix, at(x), -at(y))));
        map = map.texture(&format!("skybox:{suffix}"), side);
    }
    for side in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let half = 80.0 - side.abs() * 72.0;
        map = map.brush(Brush::block((side * 72.0 - half).into(), (side * 72.0 + half).into(), "sky_t"));
    }
    (*map.texture("sky_t", image(2, 2, |_, _| 0)).texture(WALL, image(1, 1, |_, _| 0)).compile()).clone()
}

#[test]
fn each_pixel_shows_its_direction_as_quake_orients_the_sides() {
    let [width, height] = [150, 100];
    let mut random = Random::new(4);
    // Enlarged, of an odd size, and with mips.
    for size in [64, 101, 520] {
        let mut renderer = Renderer::new(&sky_room(size));
        for view in 0..24 {
            let angles = Angles::new(f64::from(view) * 45.0, [0.0, -60.0, 60.0][view as usize / 8]);
            let scene = Scene::new(Camera::new(DVec3::X * random.between(-50.0..50.0), angles));
            let frame = draw(&mut renderer, &scene, &settings(|_| {}), [width, height]);
            for (index, &pixel) in (0..).zip(frame.pixels()) {
                let x = f64::from(index % width) + 0.5 - f64::from(width) / 2.0;
                let y = f64::from(index / width) + 0.5 - f64::from(height) / 2.0;
                let ray = angles.forward() * f64::from(width) / 2.0 + angles.right() * x - angles.up() * y;
                assert!(difference(pixel, colour_of(ray)) <= 3, "{pixel:06x} towards {ray} at {size}");
            }
            for simd in [Simd::Off, Simd::Avx2] {
                let twin = draw(&mut renderer, &scene, &settings(|settings| settings.simd = simd), [width, height]);
                assert!(twin == frame, "{simd:?} at {angles:?}");
            }
        }
    }
}
