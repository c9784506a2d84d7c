//! Collision queries against a level: point contents, ray traces and shape sweeps.
//!
//! These functions test the static world, and give the same result on any CPU. Use [`sweep()`] for walking bodies: it
//! is exact. Use [`shift()`] for projectiles: it takes any [`Shape`], but may stop early at a corner. A
//! [`CollisionWorld`] runs the same queries against movers and bodies too.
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

mod brush_sweep;
mod ellipsoid;
mod obstacles;
mod onion_trace;
mod plane_shift;
mod ray;
mod shape;
mod sweep;
mod traversal_cache;
mod world;

pub use ellipsoid::{Ellipsoid, Hit};
#[doc(hidden)]
pub use obstacles::{Obstacles, Overlap};
#[doc(hidden)]
pub use onion_trace::{Crossing, Transition};
pub(crate) use plane_shift::shift_subtree;
pub use plane_shift::{Impact, shift};
#[doc(hidden)]
pub use plane_shift::{shift_model, shift_posed};
pub use ray::{RayHit, contents, ray};
#[doc(hidden)]
pub use ray::{liquid_in_model, ray_model, ray_posed};
pub use shape::{Convex, Cylinder, Shape, Sphere};
pub use sweep::{fits, sweep};
pub(crate) use traversal_cache::TraversalCache;
pub use world::{Collider, CollisionWorld};
