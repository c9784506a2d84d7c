//! Textures, frames and levels at the edges of what is allowed.

use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{Child, Geometry, IdRange};
use halfspace_engine::math::Random;
use halfspace_engine::render::*;
use halfspace_tests::maps::Brush;

use super::fixtures::*;

#[test]
fn textures_and_frames_of_any_shape_look_the_same_at_each_simd_level() {
    const KINDS: [&str; 8] =
        ["odd", "conveyor_odd", "{odd", "glass_odd", "*odd", "sky_odd", "mirror_odd", "camera_odd"];
    for [width, height] in [[1, 1], [2, 1], [3, 5], [4096, 1], [1, 4096]] {
        let mut map = room("t_wall").entity("info_camera", &[("origin", "-60 -100 100")], vec![]);
        for (name, y) in KINDS.into_iter().zip((-128..).step_by(32).map(f64::from)) {
            let texture = image(width, height, |x, y| 0xc000_0040 | (x * 50 % 256) << 16 | (y * 50 % 256) << 8);
            map = map.texture(name, texture).brush(Brush::block([64.0, y, 0.0], [96.0, y + 24.0, 96.0], name));
        }
        let mut renderer = Renderer::new(&map.compile());
        for size in [[1, 1], [Framebuffer::MAX_SIDE, 5], [5, Framebuffer::MAX_SIDE], [131, 67]] {
            let [vectorised, scalar] = [Simd::Auto, Simd::Off]
                .map(|simd| draw(&mut renderer, &scene(), &settings(|settings| settings.simd = simd), size));
            assert!(vectorised == scalar, "{width}x{height} texels in a frame of {size:?}");
        }
    }
}

#[test]
fn a_forged_level_is_refused_or_drawn() {
    let forgeries: [fn(&mut Geometry); 4] = [
        // Cells within cells.
        |geometry| {
            let roots = geometry.nodes.indices().step_by(2).map(Child::Node);
            for (cell, root) in geometry.cells.iter_mut().zip(roots) {
                cell.root = root;
            }
        },
        |geometry| {
            let all = IdRange { start: 0.into(), end: geometry.faces.next_idx() };
            for node in &mut geometry.nodes {
                node.faces = all;
            }
        },
        // The door has the world's faces, and the world has none.
        |geometry| {
            let all = IdRange { start: 0.into(), end: geometry.faces.next_idx() };
            for model in &mut geometry.models {
                model.faces = all;
            }
            geometry.models.raw[0].faces.end = 0.into();
        },
        // Faces that are neither flat nor convex.
        |geometry| geometry.vertices.reverse(),
    ];
    let mut scene = crowded_scene();
    let mut random = Random::new(10);
    for forge in forgeries {
        let mut geometry = MAZE.geometry().clone();
        forge(&mut geometry);
        let Ok(level) = Level::new(MAZE.source().clone(), geometry, MAZE.bevels().clone()) else { continue };
        let mut renderer = Renderer::new(&level);
        for _ in 0..10 {
            scene.camera = random_camera(&mut random, |point, _| point);
            let frame = draw(&mut renderer, &scene, &settings(|_| {}), [90, 50]);
            assert!(frame.pixels().iter().all(|pixel| pixel >> 24 == 0));
        }
    }
}
