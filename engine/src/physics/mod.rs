//! How things move through a level: bodies that walk, jump, swim and are pushed, on one slide move.

mod body;
mod ground;
mod shove;
mod slide;
mod steer;

#[doc(hidden)]
pub use body::{Body, Build};
#[doc(hidden)]
pub use ground::{Ground, STEP_HEIGHT};
#[doc(hidden)]
pub use steer::{GRAVITY, Intent, Stride};
