//! The Halfspace game. This library serves the `halfspace` binary and its tests; nothing in it is promised.
//!
//! Data runs one way: input, Command, sim, Snapshot and Events, Scene, pixels.
#![doc(hidden)]

mod background_task;
pub mod check;
pub mod cli;
pub mod desktop;
pub mod disk;
mod editor;
pub mod headless;
mod html;
pub mod level_loading;
pub mod platform;
mod publish;
pub mod server;
