//! Physics: a [`CharacterController`], particles that bounce, and rigid debris that tumbles. The last two cost nothing
//! at rest.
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
mod carry;
mod character_move;
mod controller;
mod debris;
mod gravity;
mod ground;
mod move_settings;
mod particle;
mod push;
mod slide_move;
mod tracer;

// Halfspace's saves store a `Body`, and its sim gathers the obstacles itself. Other games use the controller.
#[doc(hidden)]
pub use body::{Body, BodyShape};
pub use character_move::{MoveInput, MoveResult};
pub use controller::CharacterController;
pub use debris::Debris;
#[doc(hidden)]
pub use gravity::{GRAVITY, GRAVITY_RANGE};
pub use ground::Ground;
#[doc(hidden)]
pub use ground::STEP_HEIGHT;
#[doc(hidden)]
pub use move_settings::JUMP_SPEED;
pub use move_settings::MoveSettings;
pub use particle::Particle;
