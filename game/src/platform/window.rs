//! A resizable window that shows pixels and reports input. Every press is followed by one release, whatever
//! happens to the focus.

use std::collections::BTreeSet;
use std::mem;

use glam::UVec2;
use minifb::{ScaleMode, WindowOptions};

use super::portable::Portable;
#[cfg(target_os = "linux")]
use super::x11::X11;
use halfspace_client::input::{Button, Input};

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
#[error("no window can be opened: {0}")]
pub struct NoWindow(String);

/// The game's window. macOS lets only the main thread have one.
pub struct Window {
    window: minifb::Window,
    devices: Devices,
    held: BTreeSet<Button>,
    is_captured: bool,
}

enum Devices {
    #[cfg(target_os = "linux")]
    X11(Box<X11>),
    Portable(Portable),
}

impl Window {
    /// Opens a window with room for `size` pixels.
    pub fn open(title: &str, size: UVec2) -> Result<Self, NoWindow> {
        if cfg!(target_os = "linux") && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
            return Err(NoWindow("there is no display (DISPLAY is not set)".into()));
        }
        let options = WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..WindowOptions::default() };
        let mut window = minifb::Window::new(title, size.x as usize, size.y as usize, options).map_err(explain)?;
        window.set_target_fps(0);
        let devices = Devices::attach(&mut window);
        Ok(Self { window, devices, held: BTreeSet::new(), is_captured: false })
    }

    /// Whether the user has not closed it.
    pub fn is_open(&self) -> bool {
        self.window.is_open()
    }

    /// Names it anew.
    pub fn set_title(&mut self, title: &str) {
        self.window.set_title(title);
    }

    /// Pixels across and down, at least 1 each: on Windows a minimised one has none, and minifb shows no empty picture.
    pub fn size(&self) -> UVec2 {
        let (width, height) = self.window.get_size();
        UVec2::new(width as u32, height as u32).max(UVec2::ONE)
    }

    /// Shows `size.y` rows of `size.x` pixels, each `0x00RRGGBB`.
    pub fn show(&mut self, pixels: &[u32], size: UVec2) -> Result<(), NoWindow> {
        self.window.update_with_buffer(pixels, size.x as usize, size.y as usize).map_err(explain)
    }

    /// Hides the pointer, holds it in the window and reports its motion; or gives it back.
    pub fn capture_mouse(&mut self, wanted: bool) {
        if mem::replace(&mut self.is_captured, wanted) != wanted {
            self.window.set_cursor_visibility(!wanted);
        }
    }

    /// Enters or leaves full screen, and says whether that could be asked for.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables, reason = "only X11 can be asked"))]
    pub fn set_full_screen(&mut self, wanted: bool) -> bool {
        match &self.devices {
            #[cfg(target_os = "linux")]
            Devices::X11(x11) => x11.set_full_screen(wanted).is_ok(),
            Devices::Portable(_) => false,
        }
    }

    /// What the user has done since the last call, in order.
    pub fn inputs(&mut self) -> Vec<Input> {
        let mut heard = Vec::new();
        match &mut self.devices {
            #[cfg(target_os = "linux")]
            Devices::X11(x11) => {
                x11.grab(&self.window, self.is_captured);
                x11.poll(&self.window, &mut heard);
            }
            Devices::Portable(portable) => portable.poll(&mut self.window, &mut heard),
        }
        heard.retain(|input| match input {
            Input::Motion(_) => self.is_captured,
            Input::Pointer(_) => !self.is_captured,
            _ => true,
        });
        changes(heard, &mut self.held)
    }
}

impl Devices {
    fn attach(window: &mut minifb::Window) -> Self {
        #[cfg(target_os = "linux")]
        {
            // Until minifb has heard from the server once, the window may not exist for another connection.
            window.update();
            if let Ok(x11) = X11::attach(window) {
                return Self::X11(Box::new(x11));
            }
        }
        Self::Portable(Portable::attach(window))
    }
}

/// Drops the presses and releases that change nothing, and adds the releases that a lost focus would swallow.
fn changes(heard: Vec<Input>, held: &mut BTreeSet<Button>) -> Vec<Input> {
    let mut inputs = Vec::new();
    for input in heard {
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
fn explain(error: minifb::Error) -> NoWindow {
    NoWindow(match error {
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
        let heard = vec![Release(A), Press(W), Press(W), FocusLost, Release(W)];
        assert_eq!(changes(heard, &mut BTreeSet::new()), [Press(W), Release(W), FocusLost]);
    }
}
