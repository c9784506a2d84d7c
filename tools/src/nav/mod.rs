//! Navigation: an onion tree over the brushes, a navigation mesh of its floors for each body size, and the links
//! between the mesh's polygons.
//!
//! Here a body is its bounding box, as mappers expect, and its position is that of its feet. The round body that the
//! game moves fits inside the box.

mod agent;
mod brush_entities;
mod edge_margins;
mod expand;
mod floor_clip;
mod floors;
mod jumps;
mod ledges;
mod link_context;
mod merge;
mod mover_stops;
mod onion;
mod rides;
mod walks;

use std::sync::atomic::{AtomicUsize, Ordering};

use brush_entities::BrushEntities;
use halfspace_engine::level::parts::{NavMesh, Navigation, OnionTree};
use halfspace_engine::level::{BodySize, Level};
use link_context::LinkContext;

use crate::diagnostic::Error;

/// How often a build reports progress: twice for the trees, and four times for each mesh.
const STEPS: usize = 2 + 4 * Navigation::MESH_SIZES.len();

/// Builds the onion tree and the meshes. `report` gets the fraction done, and cancels the build by returning an error.
pub(crate) fn build(level: &Level, report: &(dyn Fn(f32) -> Result<(), Error> + Sync)) -> Result<Navigation, Error> {
    let done = AtomicUsize::new(1);
    let step = || report(done.fetch_add(1, Ordering::Relaxed) as f32 / STEPS as f32);
    let geometry = level.geometry();
    let (entities, solids) = BrushEntities::find(geometry);
    step()?;
    let onion = onion::build(&expand::expand(geometry, solids), Some(geometry));
    step()?;
    let [crawler, player, heavy] = Navigation::MESH_SIZES;
    let mesh = |size| mesh(level, &onion, &entities, size, &step);
    let (player, (crawler, heavy)) = rayon::join(|| mesh(player), || rayon::join(|| mesh(crawler), || mesh(heavy)));
    Ok(Navigation { onion, meshes: [crawler?, player?, heavy?] })
}

fn mesh(
    level: &Level,
    onion: &OnionTree,
    entities: &BrushEntities,
    size: BodySize,
    step: &dyn Fn() -> Result<(), Error>,
) -> Result<NavMesh, Error> {
    let fragments = merge::merged(floors::find(onion, entities, size));
    step()?;
    let context = LinkContext::new(level, onion, entities, size, fragments);
    let (mut links, edges) = walks::find(&context);
    step()?;
    let ledges = ledges::link(&context, &edges, &mut links);
    step()?;
    if context.is_for_players() {
        jumps::link(&context, &ledges, &mut links);
    }
    rides::link(&context, &ledges, &mut links);
    step()?;
    Ok(context.mesh.with_links(links))
}
