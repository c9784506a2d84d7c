//! Stage 6, shading: turns spans and batches into pixels, one band of 16 rows at a time.

mod affine;
mod band;
mod cut_out;
mod deferred;
mod fetch;
mod gbuffer;
mod pipeline;
mod sample;
mod shading_context;
mod tile_setup;

pub(super) use band::{ShadeScratch, draw_band};
pub(super) use shading_context::ShadingContext;
