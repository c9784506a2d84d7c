//! The platform layer: the window with its keyboard and mouse, audio output, gamepads, and the user's folders.
//!
//! No other module names the crates that provide them.

mod audio_output;
#[cfg(windows)]
pub mod console;
pub mod folders;
mod gamepad;
mod window;

pub use audio_output::AudioOutput;
pub use gamepad::Gamepads;
pub use window::{Window, WindowError};
