//! The resizable window, which presents frames and reports input. Every press is followed by exactly one release, even
//! if the focus is lost.
#![expect(clippy::disallowed_methods, reason = "it uses the environment")]

use std::collections::BTreeSet;
use std::mem;

use glam::UVec2;
use halfspace_client::input::{Button, Input};
use minifb::{ScaleMode, WindowOptions};

use super::minifb_input::MinifbInput;
#[cfg(target_os = "linux")]
use super::x11::X11Input;

/// The window could not be opened or updated.
#[derive(Debug, thiserror::Error)]
#[error("no window can be opened: {0}")]
pub struct WindowError(String);

/// The game's window. On macOS it must be on the main thread.
pub struct Window {
    window: minifb::Window,
    backend: InputBackend,
    held: BTreeSet<Button>,
    is_captured: bool,
}

enum InputBackend {
    #[cfg(target_os = "linux")]
    X11(Box<X11Input>),
    Minifb(MinifbInput),
}

impl Window {
    /// Opens a window whose client area is `size` pixels.
    pub fn open(title: &str, size: UVec2) -> Result<Self, WindowError> {
        if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
            return Err(WindowError("there is no display (DISPLAY is not set)".into()));
        }
        let options = WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..WindowOptions::default() };
        let mut window = minifb::Window::new(title, size.x as usize, size.y as usize, options).map_err(window_error)?;
        window.set_target_fps(0);
        let backend = InputBackend::attach(&mut window);
        Ok(Self { window, backend, held: BTreeSet::new(), is_captured: false })
    }

    /// False once the user has closed the window.
    pub fn is_open(&self) -> bool {
        self.window.is_open()
    }

    /// Sets the title.
    pub fn set_title(&mut self, title: &str) {
        self.window.set_title(title);
    }

    /// The size in pixels, at least 1 by 1: on Windows a minimised window is empty, and minifb rejects an empty frame.
    pub fn size(&self) -> UVec2 {
        let (width, height) = self.window.get_size();
        UVec2::new(width as u32, height as u32).max(UVec2::ONE)
    }

    /// Presents `size.y` rows of `size.x` pixels, each `0x00RRGGBB`.
    pub fn present(&mut self, pixels: &[u32], size: UVec2) -> Result<(), WindowError> {
        self.window.update_with_buffer(pixels, size.x as usize, size.y as usize).map_err(window_error)
    }

    /// Captures or releases the mouse. A captured pointer is hidden and grabbed, and reports relative motion.
    pub fn capture_mouse(&mut self, wanted: bool) {
        if mem::replace(&mut self.is_captured, wanted) != wanted {
            self.window.set_cursor_visibility(!wanted);
        }
    }

    /// Enters or leaves full screen. Returns false if the request could not be made.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables, reason = "only X11 can be asked"))]
    pub fn set_full_screen(&mut self, wanted: bool) -> bool {
        match &self.backend {
            #[cfg(target_os = "linux")]
            InputBackend::X11(x11) => x11.set_full_screen(wanted).is_ok(),
            InputBackend::Minifb(_) => false,
        }
    }

    /// The input since the last call, in order.
    pub fn poll_inputs(&mut self) -> Vec<Input> {
        let mut raw = Vec::new();
        match &mut self.backend {
            #[cfg(target_os = "linux")]
            InputBackend::X11(x11) => {
                x11.grab(&self.window, self.is_captured);
                x11.poll(&self.window, &mut raw);
            }
            InputBackend::Minifb(input) => input.poll(&mut self.window, &mut raw),
        }
        raw.retain(|input| match input {
            Input::MouseMotion(_) => self.is_captured,
            Input::Pointer(_) => !self.is_captured,
            _ => true,
        });
        button_transitions(raw, &mut self.held)
    }
}

impl InputBackend {
    fn attach(window: &mut minifb::Window) -> Self {
        #[cfg(target_os = "linux")]
        {
            // Until minifb has made one round trip to the X server, the window may not exist for another connection.
            window.update();
            if let Ok(x11) = X11Input::attach(window) {
                return Self::X11(Box::new(x11));
            }
        }
        Self::Minifb(MinifbInput::attach(window))
    }
}

/// Drops the presses and releases that change nothing, and adds the releases that a lost focus would swallow.
fn button_transitions(raw: Vec<Input>, held: &mut BTreeSet<Button>) -> Vec<Input> {
    let mut inputs = Vec::new();
    for input in raw {
        match input {
            Input::Press(button) if !held.insert(button) => continue,
            Input::Release(button) if !held.remove(&button) => continue,
            Input::FocusLost => inputs.extend(mem::take(held).into_iter().map(Input::Release)),
            _ => {}
        }
        inputs.push(input);
    }
    inputs
}

/// minifb's `Display` leaves the cause out.
fn window_error(error: minifb::Error) -> WindowError {
    WindowError(match error {
        minifb::Error::WindowCreate(cause) | minifb::Error::UpdateFailed(cause) => cause,
        other => other.to_string(),
    })
}

#[cfg(test)]
mod tests {
    use super::Button::{A, W};
    use super::Input::{FocusLost, Press, Release};
    use super::*;

    #[test]
    fn keys_neither_repeat_nor_stick_when_the_focus_is_lost() {
        let raw = vec![Release(A), Press(W), Press(W), FocusLost, Release(W)];
        assert_eq!(button_transitions(raw, &mut BTreeSet::new()), [Press(W), Release(W), FocusLost]);
    }
}
