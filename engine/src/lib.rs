//! A software-rendered first-person engine: compiled BSP levels, collision against them, and a renderer for the CPU.
//!
//! It is data in, data out: nothing here touches a file, clock, socket, window or global. Units are Quake's, with z up.

pub mod asset;
pub mod audio;
pub mod collision;
#[doc(hidden)]
pub mod container;
pub mod geometry;
pub mod level;
pub mod math;
#[doc(hidden)]
pub mod navigation;
pub mod physics;
pub mod render;
