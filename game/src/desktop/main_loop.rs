//! Joins an [`App`] to a real window, speaker, gamepads and clock. Nothing is decided here.

use std::mem;

use halfspace_engine::render::Framebuffer;

use super::clock::Pacer;
use crate::platform::{Gamepads, NoWindow, Speaker, Window};
use halfspace_client::system::Outcome;
use halfspace_client::{App, Options};

/// Opens the window that [`run`] needs.
pub fn open_window(options: &Options) -> Result<Window, NoWindow> {
    Window::open("Halfspace", options.size())
}

/// Runs `app` until the user leaves.
pub fn run(mut window: Window, mut app: App) -> Outcome {
    let (speaker, mut gamepads) = (Speaker::open(), Gamepads::open());
    let (mut pacer, mut frame) = (Pacer::new(), Framebuffer::default());
    let (mut title, mut is_full_screen) = (String::new(), false);
    let mut shown = Ok(());
    while shown.is_ok() && window.is_open() && !app.is_done() {
        let seconds = pacer.wait(app.frame_cap());
        window.capture_mouse(app.holds_mouse());
        let mut inputs = window.inputs();
        gamepads.poll(&mut inputs);
        inputs.into_iter().for_each(|input| app.hear(input));
        app.advance(seconds);

        app.sound(&mut speaker.mixer());
        if let Some(rumble) = app.take_rumble() {
            gamepads.rumble(rumble.strong, rumble.weak, rumble.seconds);
        }
        if mem::replace(&mut title, app.title()) != title {
            window.set_title(&title);
        }
        if mem::replace(&mut is_full_screen, app.options().full_screen) != is_full_screen
            && !window.set_full_screen(is_full_screen)
        {
            app.tell("There is no full screen on this system");
        }

        let size = window.size();
        frame.resize(size.x, size.y);
        app.draw(&mut frame);
        shown = window.show(frame.pixels(), [frame.width(), frame.height()].into());
    }
    app.finish()?;
    Ok(shown?)
}
