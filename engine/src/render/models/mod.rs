//! Stage 4, models: turns movers, actors, sprites and particles into batches of projected polygons.

mod actor_batch;
mod batch;
mod billboards;
mod brush_models;
mod clipper;
mod entities;
mod lighting;
mod lines;
mod placement;
mod poser;
mod projector;
mod triangles;

pub(super) use actor_batch::{ActorBatch, SmallMeshProjector};
pub(super) use batch::{Batch, DrawItem};
pub(super) use entities::{EntityBatches, ModelScratch};
pub(super) use placement::{Placement, pose_actor, posed_mesh};

pub(super) use triangles::{
    BLUE, GREEN, INV_DEPTH, LIGHT_SCALE, SUBPIXELS, SkinId, Triangle, TriangleBatch, U, V, X, Y,
};
