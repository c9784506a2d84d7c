//! Vectors and angles that give the same bits on every CPU and OS. The vectors and rotations are [`glam`]'s.
//!
//! ```
//! use halfspace_engine::math::{Angles, DVec3};
//!
//! let north = Angles::new(90.0, 0.0);
//! assert_eq!([north.forward(), north.right(), north.up()], [DVec3::Y, DVec3::X, DVec3::Z]);
//! ```

mod angles;
#[doc(hidden)]
pub mod colour;
mod random;

pub use angles::{Angles, Degrees};
pub use glam::{Affine3A, DAffine3, DQuat, DVec3, Quat, Vec2, Vec3};
pub use random::Random;
