//! What each system supplies on top of minifb's window.

use glam::UVec2;
use halfspace_client::input::Input;

pub(super) trait Backend {
    /// Appends the input since the last call, and holds or frees the pointer. It is called every frame.
    fn poll(&mut self, window: &mut minifb::Window, is_captured: bool, inputs: &mut Vec<Input>);

    /// Enters or leaves full screen. Returns false if the request could not be made.
    fn set_full_screen(&mut self, wanted: bool) -> bool;

    /// The client area in pixels.
    fn size(&self, window: &minifb::Window) -> UVec2 {
        let (width, height) = window.get_size();
        UVec2::new(width as u32, height as u32)
    }
}
