//! From the polygons on a node's plane to finished faces: merged, subdivided to a lightmap's size, welded, and without
//! T-junctions.

mod merge;
mod subdivide;
mod weld;

pub(crate) use merge::merge;
pub(crate) use subdivide::{min_pieces, subdivide};
pub(crate) use weld::weld;
