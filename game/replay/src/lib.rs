//! Demos, saves and playback scripts: bytes in, bytes out. Files are reached only through a [`Storage`] that the caller
//! hands in. This library serves the `halfspace` binary; nothing in it is promised.
#![doc(hidden)]

pub mod demo;
mod level_ref;
mod replay;
pub mod save;
pub mod script;
mod storage;

pub use level_ref::LevelRef;
pub use replay::{Replay, ReplayError};
pub use storage::{DemoSink, Storage};
