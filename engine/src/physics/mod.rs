//! How things move through a level: bodies that walk, jump, swim and are pushed, on one slide move.

mod body;
mod debris;
mod ground;
mod particle;
mod shove;
mod slide;
mod steer;

#[doc(hidden)]
pub use body::{Body, Build};
pub use debris::Debris;
#[doc(hidden)]
pub use ground::{Ground, STEP_HEIGHT};
pub use particle::Particle;
#[doc(hidden)]
pub use steer::{GRAVITY, Intent, JUMP_SPEED, Stride};
