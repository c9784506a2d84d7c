//! Vectors, angles, colour and random numbers that give the same bits on every CPU and OS.

mod angles;
#[doc(hidden)]
pub mod colour;
mod random;

pub use angles::{Angles, Degrees};
pub use glam::{DQuat, DVec3, Vec3};
#[doc(hidden)]
pub use random::Random;
