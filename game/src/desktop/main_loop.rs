//! The client's main loop. It connects an [`App`] to the window, audio output, gamepads and clock, and has no game
//! logic.

use std::mem;

use halfspace_client::system::Outcome;
use halfspace_client::{App, Options};
use halfspace_engine::render::Framebuffer;

use super::clock::FrameLimiter;
use crate::background_task::BackgroundTask;
use crate::platform::{AudioOutput, Gamepads, Window, WindowError};

/// Opens the window that [`run`] needs.
pub fn open_window(options: &Options) -> Result<Window, WindowError> {
    Window::open("Halfspace", options.size())
}

/// Runs `app` until the user quits.
pub fn run(mut window: Window, mut app: App) -> Outcome {
    let audio = AudioOutput::open();
    let mut gamepads = Gamepads::open();
    let mut frame_limiter = FrameLimiter::new();
    let mut frame = Framebuffer::default();
    // A frame that was finished when the next was already due. It is presented while that is drawn.
    let mut waiting = Framebuffer::default();
    let mut is_waiting = false;
    let mut title = String::new();
    let mut is_full_screen = false;
    let mut presented = Ok(());
    while presented.is_ok() && window.is_open() && !app.is_done() {
        let seconds = frame_limiter.wait(app.frame_cap());
        window.capture_mouse(app.captures_mouse());
        let mut inputs = window.poll_inputs();
        gamepads.poll(&mut inputs);
        for input in inputs {
            app.handle_input(input);
        }
        app.advance(seconds);
        if let Some(preload) = app.take_preload() {
            BackgroundTask::compute(|| preload.run());
        }

        app.update_sound(&mut audio.mixer());
        if let Some(rumble) = app.take_rumble() {
            gamepads.rumble(rumble.strong, rumble.weak, rumble.seconds);
        }
        if mem::replace(&mut title, app.title()) != title {
            window.set_title(&title);
        }
        if mem::replace(&mut is_full_screen, app.options().full_screen) != is_full_screen
            && !window.set_full_screen(is_full_screen)
        {
            app.notify("There is no full screen on this system");
        }

        let size = window.size();
        frame.resize(size.x, size.y);
        app.draw_while(&mut frame, &mut || {
            if is_waiting {
                presented = present(&mut window, &waiting)
            }
        });
        is_waiting = frame_limiter.is_due(app.frame_cap());
        if is_waiting {
            mem::swap(&mut frame, &mut waiting);
        } else {
            presented = presented.and_then(|()| present(&mut window, &frame));
        }
    }

    app.finish()?;
    Ok(presented?)
}

fn present(window: &mut Window, frame: &Framebuffer) -> Result<(), WindowError> {
    window.present(frame.pixels(), [frame.width(), frame.height()].into())
}
