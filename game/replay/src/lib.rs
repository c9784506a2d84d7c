//! Demos, saves and playback scripts: bytes in, bytes out. Files are reached only through the caller's [`Storage`].
//! This library serves the `halfspace` binary; its API is not promised.
#![doc(hidden)]

#[cfg(test)]
mod compatibility_tests;
mod condition;
pub mod demo;
mod level_ref;
mod limits;
mod packed;
pub mod race;
mod replay;
pub mod save;
pub mod script;
mod storage;
mod tokens;
mod value;

pub use level_ref::LevelRef;
pub use packed::{Packed, UnpackError};
pub use replay::{Replay, ReplayError};
pub use storage::{DemoSink, Storage};
