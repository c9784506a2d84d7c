//! The machine: a window with its keys and mouse, a speaker, gamepads, and the user's folders.
//! Nothing else names the crates that give them.

pub mod folders;
mod gamepad;
mod keys;
mod portable;
mod speaker;
mod window;
#[cfg(target_os = "linux")]
mod x11;

pub use gamepad::Gamepads;
pub use speaker::Speaker;
pub use window::{NoWindow, Window};
