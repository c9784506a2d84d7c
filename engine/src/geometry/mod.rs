//! Geometric primitives in `f64` map units, and the coordinate limit of a level.
//!
//! ```
//! use halfspace_engine::geometry::Bounds;
//! use halfspace_engine::math::DVec3;
//!
//! let room = Bounds::around([DVec3::ZERO, DVec3::new(256.0, 256.0, 128.0)]);
//! assert!(room.contains(DVec3::splat(64.0)));
//! assert!(!room.touches(&room.moved(DVec3::X * 300.0)));
//! ```

mod bounds;
#[doc(hidden)]
pub mod box_tree;
mod plane;
#[doc(hidden)]
pub mod polyhedron;
mod pose;
#[doc(hidden)]
pub mod winding;

pub use bounds::Bounds;
#[doc(hidden)]
pub use plane::Plane;
pub use pose::Pose;

/// No coordinate of a level is further than this from 0. Real maps stay within a quarter of it.
pub const MAX_COORDINATE: f64 = 131_072.0;
