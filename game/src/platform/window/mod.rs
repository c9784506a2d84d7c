//! The resizable window, which presents frames and reports input. Every press is followed by exactly one release, even
//! if the focus is lost.
#![expect(clippy::disallowed_methods, reason = "it uses the environment")]

#[cfg(target_os = "macos")]
mod app_kit;
mod backend;
mod key_codes;
#[cfg(not(any(windows, target_os = "macos")))]
mod minifb_input;
#[cfg(any(windows, target_os = "macos", test))]
mod wheel;
#[cfg(windows)]
mod win32;
#[cfg(not(any(windows, target_os = "macos")))]
mod x11;

use std::collections::BTreeSet;
use std::mem;

use backend::Backend;
use glam::UVec2;
use halfspace_client::input::{Button, Input};
use minifb::{ScaleMode, WindowOptions};

/// The window could not be opened or updated.
#[derive(Debug, thiserror::Error)]
#[error("no window can be opened: {0}")]
pub struct WindowError(String);

/// The game's window. On macOS it must be on the main thread.
pub struct Window {
    /// It is dropped before the window that it is attached to.
    backend: Box<dyn Backend>,
    window: minifb::Window,
    held: BTreeSet<Button>,
    is_captured: bool,
}

impl Window {
    /// Opens a window whose client area is `size` pixels.
    pub fn open(title: &str, size: UVec2) -> Result<Self, WindowError> {
        if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
            return Err(WindowError("there is no display (DISPLAY is not set)".into()));
        }
        #[cfg(windows)]
        win32::declare_dpi_awareness();
        // On macOS minifb places the frame in points, so only stretching it maps its pixels to a dense display's.
        let scale_mode = if cfg!(target_os = "macos") { ScaleMode::Stretch } else { ScaleMode::UpperLeft };
        let options = WindowOptions { resize: true, scale_mode, ..WindowOptions::default() };
        let mut window = minifb::Window::new(title, size.x as usize, size.y as usize, options).map_err(window_error)?;
        window.set_target_fps(0);
        // minifb finishes its window in the first update.
        window.update();
        let backend = attach_backend(&mut window)?;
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
        self.backend.size(&self.window).max(UVec2::ONE)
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
    pub fn set_full_screen(&mut self, wanted: bool) -> bool {
        self.backend.set_full_screen(wanted)
    }

    /// The input since the last call, in order.
    pub fn poll_inputs(&mut self) -> Vec<Input> {
        let mut raw = Vec::new();
        self.backend.poll(&mut self.window, self.is_captured, &mut raw);
        raw.retain(|input| match input {
            Input::MouseMotion(_) => self.is_captured,
            Input::Pointer(_) => !self.is_captured,
            _ => true,
        });
        button_transitions(raw, &mut self.held)
    }
}

#[cfg(windows)]
fn attach_backend(window: &mut minifb::Window) -> Result<Box<dyn Backend>, WindowError> {
    let attached = win32::Win32::attach(window);
    Ok(Box::new(attached.map_err(|cause| WindowError(format!("the mouse cannot be read: {cause}")))?))
}

#[cfg(target_os = "macos")]
fn attach_backend(window: &mut minifb::Window) -> Result<Box<dyn Backend>, WindowError> {
    let attached = app_kit::AppKit::attach(window);
    Ok(Box::new(attached.ok_or_else(|| WindowError("its events cannot be monitored".into()))?))
}

#[cfg(not(any(windows, target_os = "macos")))]
fn attach_backend(window: &mut minifb::Window) -> Result<Box<dyn Backend>, WindowError> {
    Ok(match x11::X11Input::attach(window) {
        Ok(x11) => Box::new(x11),
        Err(_) => Box::new(minifb_input::MinifbInput::attach(window)),
    })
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
