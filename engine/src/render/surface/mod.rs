//! Stage 6, surfaces: what the visible faces show. That is a lit texture from the surface cache, or the image of a
//! subview.

mod builder;
mod cache;
mod decals;
mod inputs;
mod light_samples;
mod luxel_sums;
mod mark_lights;
mod subviews;
mod texel_light;
mod texel_to_world;
mod turned_light;

pub(super) use cache::{SurfaceCache, SurfaceRequest};
pub(super) use mark_lights::Emitters;
pub(super) use subviews::{MAX_SUBVIEWS_AT_DEPTH, Subviews};
