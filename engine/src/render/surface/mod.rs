//! Stage 5, surfaces: what the visible faces show. That is a lit texture from the surface cache, or the image of a
//! subview.

mod builder;
mod cache;
mod mark_lights;
mod subviews;
mod texel_to_world;
mod turned_light;

pub(super) use cache::SurfaceCache;
pub(super) use mark_lights::Emitters;
pub(super) use subviews::{MAX_SUBVIEWS_AT_DEPTH, Subviews};
