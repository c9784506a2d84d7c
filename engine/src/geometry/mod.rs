//! Planes, boxes, convex polygons and convex solids, in `f64`.

mod bounds;
#[doc(hidden)]
pub mod box_tree;
mod plane;
#[doc(hidden)]
pub mod polyhedron;
#[doc(hidden)]
pub mod winding;

pub use bounds::Bounds;
#[doc(hidden)]
pub use plane::Plane;

/// No coordinate of a level is further than this from 0. Real maps stay within a quarter of it.
pub const MAX_COORDINATE: f64 = 131_072.0;
