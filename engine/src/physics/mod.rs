//! Physics: particles that bounce, and rigid debris that tumbles. Both cost nothing at rest.
//!
//! ```
//! use halfspace_engine::math::DVec3;
//! use halfspace_engine::physics::Particle;
//!
//! # fn demo(level: &halfspace_engine::level::Level, muzzle: DVec3) {
//! let mut casing = Particle::new(muzzle, DVec3::new(0.0, 80.0, 120.0), 1.0);
//! // Each tick:
//! if let Some(impact) = casing.advance(level, 1.0 / 60.0) {
//!     println!("a clink at {}, off a surface that faces {}", casing.position(), impact.normal);
//! }
//! # }
//! ```

mod body;
mod character_move;
mod debris;
mod gravity;
mod ground;
mod particle;
mod push;
mod slide_move;
mod tracer;

// The character controller serves the game, and is not promised.
#[doc(hidden)]
pub use body::{Body, BodyShape};
#[doc(hidden)]
pub use character_move::{JUMP_SPEED, MoveInput, MoveResult};
pub use debris::Debris;
#[doc(hidden)]
pub use gravity::{GRAVITY, GRAVITY_RANGE};
#[doc(hidden)]
pub use ground::{Ground, STEP_HEIGHT};
pub use particle::Particle;
