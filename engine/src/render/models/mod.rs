//! Stage 4, models: turns movers, actors, sprites and particles into batches of projected polygons.

mod batch;
mod billboards;
mod brush_models;
mod entities;
mod lighting;
mod lines;
mod placement;
mod poser;

pub(super) use batch::{Batch, DrawItem};
pub(super) use entities::{EntityBatches, ModelScratch};
