//! Questions about where things can go in a level: what fills a point, where a ray lands, how far a body gets.
//!
//! The functions here ask the static world. Every answer is the same on any CPU. Use [`sweep()`] for what walks:
//! it is exact. Use [`shift()`] for what flies: it takes any [`Shape`], but may stop early at a corner.
//!
//! ```
//! use halfspace_engine::collision::{Ellipsoid, contents, sweep};
//! use halfspace_engine::math::DVec3;
//!
//! # fn demo(level: &halfspace_engine::level::Level, centre: DVec3) {
//! let is_swimming = contents(level, centre).is_liquid();
//! let is_on_ground = sweep(level, Ellipsoid::new(16.0, 28.0), centre, centre - DVec3::Z).is_some();
//! # }
//! ```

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
