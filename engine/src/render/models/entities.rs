//! The entity batches of a view: one job for every few actors, one for the opaque faces of movers, and one for all that
//! is blended.

use super::actor_batch::ActorBatch;
use super::batch::Batch;
use super::billboards::add_billboards;
use super::brush_models::add_movers;
use super::lines::add_lines;
use super::poser::ModelPoser;
use crate::render::jobs::{PerThread, Workers};
use crate::render::raster::{EdgeBuilder, Shader};
use crate::render::visibility::{EntityCuller, Rect};

/// Most actors are culled at once, which is too little work for a job.
const ACTORS_IN_A_JOB: usize = 4;

/// One thread's scratch for building batches.
#[derive(Default)]
pub(crate) struct ModelScratch {
    poser: ModelPoser,
    edge_builder: EdgeBuilder,
}

/// The polygons of all the entities in one view.
#[derive(Default)]
pub(crate) struct EntityBatches {
    /// The opaque faces of movers.
    pub(crate) movers: Batch,
    /// Sprites, particles, lines and the translucent faces of movers.
    pub(crate) blended: Batch,
    pub(crate) weapon: ActorBatch,
    /// One for each of the scene's actors.
    actors: Vec<ActorBatch>,
    /// The indices and bounds of the actors that have triangles, nearest first, so that the depth test saves work.
    order: Vec<(u32, Rect)>,
}

enum BatchJob<'a> {
    Blended(&'a mut Batch),
    Movers(&'a mut Batch),
    Weapon(&'a mut ActorBatch),
    /// With the index of the first actor.
    Actors(usize, &'a mut [ActorBatch]),
}

impl EntityBatches {
    /// Fills the batches. The main view has the weapon and not the viewer's body; a subview has the body and not the
    /// weapon.
    pub(crate) fn build(&mut self, culler: &EntityCuller, is_main_view: bool, scratch: &mut PerThread<ModelScratch>) {
        let scene = culler.context.scene;
        let count = scene.actors.len();
        self.actors.resize_with(self.actors.len().max(count), ActorBatch::default);
        let actors = self.actors[..count].chunks_mut(ACTORS_IN_A_JOB).enumerate();
        let actors = actors.map(|(job, batches)| BatchJob::Actors(job * ACTORS_IN_A_JOB, batches));
        let others = [
            BatchJob::Blended(&mut self.blended),
            BatchJob::Weapon(&mut self.weapon),
            BatchJob::Movers(&mut self.movers),
        ];
        let workers = if count == 0 { Workers::ONE } else { culler.context.workers };
        workers
            .for_each(scratch, others.into_iter().chain(actors), |scratch, job| scratch.run(culler, is_main_view, job));

        self.order.clear();
        let bounds = (0..).zip(&self.actors[..count]).map(|(index, batch)| (index, batch.rect));
        self.order.extend(bounds.filter(|(_, rect)| !rect.is_empty()));
        self.order.sort_unstable_by_key(|&(index, _)| {
            (scene.actors[index as usize].position.distance_squared(culler.view.eye).to_bits(), index)
        });
    }

    /// The actors that may have triangles in `band`, nearest first.
    #[inline(always)]
    pub(crate) fn actors_in_band(&self, band: usize) -> impl Iterator<Item = &ActorBatch> {
        let in_band = self.order.iter().filter(move |(_, rect)| rect.bands().contains(&band));
        in_band.map(|&(index, _)| &self.actors[index as usize])
    }

    /// How many triangles of models have been projected, which leaves out those of small meshes.
    pub(crate) fn triangle_count(&self) -> usize {
        let actors = self.order.iter().map(|&(index, _)| &self.actors[index as usize]);
        actors.chain([&self.weapon]).map(|batch| batch.projected.triangles.len()).sum()
    }

    /// The shaders of the batches that hold movers' faces. Those of sprites and particles are mixed in.
    pub(crate) fn face_shaders(&self) -> impl Iterator<Item = &Shader> + Clone {
        self.movers.shaders.iter().chain(&self.blended.shaders)
    }

    pub(crate) fn face_shaders_mut(&mut self) -> impl Iterator<Item = &mut Shader> {
        self.movers.shaders.iter_mut().chain(&mut self.blended.shaders)
    }
}

impl ModelScratch {
    fn run(&mut self, culler: &EntityCuller, is_main_view: bool, job: BatchJob) {
        let Self { poser, edge_builder } = self;
        let scene = culler.context.scene;
        match job {
            BatchJob::Blended(batch) => {
                batch.clear();
                add_movers(culler, true, edge_builder, batch);
                add_billboards(culler, edge_builder, batch);
                add_lines(culler, edge_builder, batch);
                batch.sort_back_to_front();
            }
            BatchJob::Movers(batch) => {
                batch.clear();
                add_movers(culler, false, edge_builder, batch);
            }
            BatchJob::Weapon(batch) => {
                batch.clear();
                if let Some(weapon) = scene.weapon.as_ref().filter(|_| is_main_view) {
                    poser.add_weapon(culler, weapon, batch);
                }
            }
            BatchJob::Actors(first, batches) => {
                for (index, batch) in (first..).zip(batches) {
                    let actor = &scene.actors[index];
                    batch.clear();
                    if !(actor.is_viewer && is_main_view) {
                        poser.add_actor(culler, index as u32, actor, batch);
                    }
                }
            }
        }
    }
}
