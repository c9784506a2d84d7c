//! The entity batches of a view: one job for each actor, one for the opaque faces of movers, and one for all that is
//! blended.

use super::batch::Batch;
use super::billboards::add_billboards;
use super::brush_models::add_movers;
use super::lines::add_lines;
use super::poser::ModelPoser;
use crate::render::jobs::{PerThread, Workers};
use crate::render::raster::{EdgeBuilder, Shader};
use crate::render::scene::Actor;
use crate::render::visibility::EntityCuller;

/// One thread's scratch for building batches.
#[derive(Default)]
pub(crate) struct ModelScratch {
    poser: ModelPoser,
    edge_builder: EdgeBuilder,
}

/// The polygons of all the entities in one view.
#[derive(Default)]
pub(crate) struct EntityBatches {
    /// The batch of the movers' opaque faces, and then one batch for each actor.
    pub(crate) opaque: Vec<Batch>,
    /// The indices of the opaque batches that are not empty, nearest actor first, so that the depth test saves shading.
    pub(crate) order: Vec<u32>,
    /// Sprites, particles, lines and the translucent faces of movers.
    pub(crate) blended: Batch,
    pub(crate) weapon: Batch,
}

enum BatchJob<'a> {
    Blended,
    Movers,
    Actor(u32, &'a Actor),
    Weapon(&'a Actor),
}

impl EntityBatches {
    /// Fills the batches. The main view has the weapon and not the viewer's body; a subview has the body and not the
    /// weapon.
    pub(crate) fn build(&mut self, culler: &EntityCuller, is_main_view: bool, scratch: &mut PerThread<ModelScratch>) {
        let scene = culler.context.scene;
        let weapon = scene.weapon.as_ref().filter(|_| is_main_view);
        self.opaque.resize_with(self.opaque.len().max(scene.actors.len() + 1), Batch::default);
        self.opaque.iter_mut().chain([&mut self.blended, &mut self.weapon]).for_each(Batch::clear);
        let actors = (0..).zip(&scene.actors).map(|(index, actor)| BatchJob::Actor(index, actor));
        let opaque = [BatchJob::Movers].into_iter().chain(actors).zip(&mut self.opaque);
        let weapon = weapon.map(|weapon| (BatchJob::Weapon(weapon), &mut self.weapon));
        let jobs = [(BatchJob::Blended, &mut self.blended)].into_iter().chain(weapon).chain(opaque);
        let workers = if scene.actors.is_empty() { Workers::ONE } else { culler.context.workers };
        workers.for_each(scratch, jobs, |ModelScratch { poser, edge_builder }, (job, batch)| match job {
            BatchJob::Blended => {
                add_movers(culler, true, edge_builder, batch);
                add_billboards(culler, edge_builder, batch);
                add_lines(culler, edge_builder, batch);
                batch.sort_back_to_front();
            }
            BatchJob::Movers => add_movers(culler, false, edge_builder, batch),
            BatchJob::Actor(_, actor) if actor.is_viewer && is_main_view => {}
            BatchJob::Actor(index, actor) => poser.add_actor(culler, index, actor, batch),
            BatchJob::Weapon(weapon) => poser.add_weapon(culler, weapon, batch),
        });
        self.order.clear();
        let filled = (0..).zip(&self.opaque).filter(|(_, batch)| !batch.items.is_empty());
        self.order.extend(filled.map(|(number, _)| number));
        self.order.sort_unstable_by_key(|&number| {
            let actor = number.checked_sub(1).map(|index| &scene.actors[index as usize]);
            (actor.map(|actor| actor.position.distance_squared(culler.view.eye).to_bits()), number)
        });
    }

    /// How many triangles of models are in the batches.
    pub(crate) fn triangle_count(&self) -> usize {
        self.opaque[1..].iter().chain([&self.weapon]).map(|batch| batch.polygons.len()).sum()
    }

    /// The shaders of the batches that hold movers' faces. Those of sprites and particles are mixed in.
    pub(crate) fn face_shaders(&self) -> impl Iterator<Item = &Shader> + Clone {
        self.opaque[0].polygons.iter().chain(&self.blended.polygons).map(|polygon| &polygon.shader)
    }

    pub(crate) fn face_shaders_mut(&mut self) -> impl Iterator<Item = &mut Shader> {
        self.opaque[0].polygons.iter_mut().chain(&mut self.blended.polygons).map(|polygon| &mut polygon.shader)
    }
}
