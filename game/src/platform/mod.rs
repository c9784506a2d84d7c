//! The platform layer: the window with its keyboard and mouse, audio output, gamepads, and the user's folders.
//!
//! No other module names the crates that provide them.

mod audio_output;
pub mod folders;
mod gamepad;
mod key_codes;
mod minifb_input;
mod window;
#[cfg(target_os = "linux")]
mod x11;

pub use audio_output::AudioOutput;
pub use gamepad::Gamepads;
pub use window::{Window, WindowError};
