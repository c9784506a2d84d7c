//! Fetch, a third-person platformer on the engine's promised API. WASD runs, Space jumps, the arrow keys turn the
//! camera, Tab shows debug lines and Escape quits.
//!
//! `cargo run --release -p halfspace-tools --example platformer`
#![expect(clippy::disallowed_methods, reason = "it uses the clock")]

mod game;
#[cfg(test)]
mod tests;
mod view;

use std::error::Error;
use std::ops::ControlFlow;
use std::time::Instant;

use game::{Game, TICK};
use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;
use halfspace_tools::{Options, compile, load};
use minifb::{Key, KeyRepeat, Window, WindowOptions};
use view::View;

fn compile_level() -> Result<Level, Box<dyn Error>> {
    let loaded = load(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/platformer/level.rhai").as_ref(), &[])?;
    Ok(compile(&loaded, &Options::default(), &|_| ControlFlow::Continue(()))?.level)
}

fn main() -> Result<(), Box<dyn Error>> {
    let level = compile_level()?;
    let mut game = Game::new(&level)?;
    let mut view = View::new(&level)?;
    let mut frame = Framebuffer::new(1280, 720);
    let mut window = Window::new("Fetch", 1280, 720, WindowOptions::default())?;
    window.set_target_fps(60);
    let mut last_frame = Instant::now();
    let mut unplayed = 0.0;

    while window.is_open() && !window.is_key_down(Key::Escape) {
        // After a stall the game resumes, and does not catch up.
        unplayed += std::mem::replace(&mut last_frame, Instant::now()).elapsed().as_secs_f64().min(0.25);
        let held = |more, less| f64::from(i8::from(window.is_key_down(more)) - i8::from(window.is_key_down(less)));
        while unplayed >= TICK {
            unplayed -= TICK;
            view.angles.yaw.0 += held(Key::Left, Key::Right) * 2.5;
            let ahead = view.angles.forward().with_z(0.0);
            let direction = ahead * held(Key::W, Key::S) + view.angles.right() * held(Key::D, Key::A);
            game.tick(direction, window.is_key_down(Key::Space))?;
        }
        view.shows_debug_lines ^= window.is_key_pressed(Key::Tab, KeyRepeat::No);
        view.draw(&game, &mut frame)?;
        window.update_with_buffer(frame.pixels(), frame.width() as usize, frame.height() as usize)?;
    }
    Ok(())
}
