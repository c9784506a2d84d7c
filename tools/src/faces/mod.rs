//! From the polygons on a node's plane to finished faces: merged, cut to a lightmap's size, and welded without cracks.

mod merge;
mod subdivide;
mod weld;

pub(crate) use merge::merge;
pub(crate) use subdivide::{least_pieces, subdivide};
pub(crate) use weld::weld;
