//! Stage 7, shading: turns spans and batches into pixels, one band of 16 rows at a time.

mod affine;
mod band;
mod blend;
mod deferred;
mod depth;
mod depth_target;
mod fetch;
mod mapping;
mod pipeline;
mod sample;
mod shading_context;
mod texel_transform;
mod tile_setup;
mod triangle;
mod visibility_buffer;

pub(super) use band::{BandSource, ShadeScratch, draw_band};
pub(super) use shading_context::ShadingContext;
