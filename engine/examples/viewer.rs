//! Flies through a compiled level: WASD moves, the arrow keys look, and Escape quits.
//!
//! `cargo run --release --example viewer -- intake.level`
#![expect(clippy::disallowed_methods, reason = "it uses files and the clock")]

use std::error::Error;
use std::time::Instant;

use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, DVec3};
use halfspace_engine::render::{Camera, Framebuffer, Renderer, Scene, Settings};
use minifb::{Key, Window, WindowOptions};

const UNITS_A_SECOND: f64 = 320.0;
const DEGREES_A_SECOND: f64 = 120.0;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: viewer FILE.level")?;
    let level = Level::from_bytes(&std::fs::read(path)?)?;

    let start = level.entities().iter().find(|entity| entity.class() == "info_player_start");
    let eye = start.and_then(|start| start.vector("origin")).unwrap_or_default() + DVec3::Z * 22.0;
    let yaw = start.and_then(|start| start.number("angle")).unwrap_or_default();
    let mut scene = Scene::new(Camera::new(eye, Angles::new(yaw, 0.0)));
    scene.add_movers_as_built(&level);

    let mut renderer = Renderer::new(&level);
    let mut frame = Framebuffer::default();
    let options = WindowOptions { resize: true, ..WindowOptions::default() };
    let mut window = Window::new("Halfspace viewer", 1280, 720, options)?;
    let opened = Instant::now();

    while window.is_open() && !window.is_key_down(Key::Escape) {
        let seconds = opened.elapsed().as_secs_f64() - scene.time;
        scene.time += seconds;
        let held = |more, less| f64::from(i8::from(window.is_key_down(more)) - i8::from(window.is_key_down(less)));
        let Camera { eye, angles, .. } = &mut scene.camera;
        let turn = DEGREES_A_SECOND * seconds;
        angles.yaw.0 += held(Key::Left, Key::Right) * turn;
        angles.pitch.0 = (angles.pitch.0 + held(Key::Down, Key::Up) * turn).clamp(-90.0, 90.0);
        let direction = angles.forward() * held(Key::W, Key::S) + angles.right() * held(Key::D, Key::A);
        *eye += direction * UNITS_A_SECOND * seconds;

        // A minimised window may have no size.
        let (width, height) = window.get_size();
        frame.resize(width.max(1) as u32, height.max(1) as u32);
        renderer.draw(&scene, &Settings::default(), &mut frame);
        window.update_with_buffer(frame.pixels(), frame.width() as usize, frame.height() as usize)?;
    }
    Ok(())
}
