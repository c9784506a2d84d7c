//! Questions about where things can go in a level: what fills a point, where a ray lands, how far a body gets.
//!
//! The functions here ask the static world. Every answer is the same on any CPU.

mod ellipsoid;
mod hull;
mod obstacles;
mod onion;
mod ray;
mod shape;
mod shift;
mod sweep;
mod vicinity;

pub use ellipsoid::{Ellipsoid, Hit};
#[doc(hidden)]
pub use obstacles::{Obstacles, Overlap};
#[doc(hidden)]
pub use onion::{Crossing, Transition};
#[doc(hidden)]
pub use ray::ray_through;
pub use ray::{RayHit, contents, ray};
pub use shape::{Convex, Cylinder, Shape, Sphere};
pub(crate) use shift::shift_below;
#[doc(hidden)]
pub use shift::shift_through;
pub use shift::{Impact, shift};
pub use sweep::{fits, sweep};
pub(crate) use vicinity::Vicinity;
