//! Navigation: an onion tree over the brushes, a navigation mesh of its floors for each body size, and the links
//! between the mesh's polygons.
//!
//! Here a body is its bounding box, as mappers expect, and its position is that of its feet. The round body that the
//! game moves fits inside the box.

mod agent;
mod attachments;
mod brush_entities;
mod climbs;
mod edge_margins;
mod entity_cuts;
mod environment;
mod expand;
mod flight;
mod floor_clip;
mod floors;
mod islands;
mod jumps;
mod ladders;
mod ledges;
mod link_context;
mod merge;
mod mover_stops;
mod onion;
mod rides;
mod trigger_jumps;
mod triggers;
mod walks;

use std::sync::atomic::{AtomicUsize, Ordering};

use brush_entities::BrushEntities;
use halfspace_engine::level::parts::{Link, NavMesh, Navigation, OnionTree};
use halfspace_engine::level::{BodySize, Level};
use islands::{Connections, Islands};
use ledges::Ledge;
use link_context::{LinkContext, Links, NewLinks};
use walks::BoundaryEdge;

use crate::diagnostic::Error;
use crate::revision::CompilerRevision;

/// How often a build reports progress: twice for the trees, and four times for each mesh.
const STEPS: usize = 2 + 4 * Navigation::MESH_SIZES.len();

/// Builds the onion tree and the meshes. `report` gets the fraction done, and cancels the build by returning an error.
pub(crate) fn build(level: &Level, report: &(dyn Fn(f32) -> Result<(), Error> + Sync)) -> Result<Navigation, Error> {
    let done = AtomicUsize::new(1);
    let step = || report(done.fetch_add(1, Ordering::Relaxed) as f32 / STEPS as f32);
    let geometry = level.geometry();
    let (entities, solids) = BrushEntities::find(geometry, level.revision());
    step()?;
    let onion =
        onion::build(&expand::expand(solids.into_iter().map(|solid| &geometry.solids[solid].hull)), Some(geometry));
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
    let (ledges, ledge_edges) = ledges::link(&context, &edges, &mut links);
    step()?;
    let islands = context.is_for_players().then(|| Islands::find(&context, &links));
    if let Some(islands) = &islands {
        add(&mut links, jumps::easy(&context, &ledges, islands));
    }
    add(&mut links, triggers::find(&context, &ledges));
    add(&mut links, rides::between_stops(&context));
    if let Some(islands) = islands.filter(|_| level.revision().builds_later_links()) {
        let later = later_links(&context, &ledges, &ledge_edges, &Connections::find(&islands, &links));
        add(&mut links, later);
    }
    step()?;
    Ok(context.mesh.with_links(links))
}

/// The links that take all of a player's skill. They are precarious, so a machine that walks takes none, and a bot
/// prefers another way.
fn later_links(context: &LinkContext, ledges: &[Ledge], edges: &[BoundaryEdge], connections: &Connections) -> NewLinks {
    let kinds = [
        climbs::find(context, edges, connections),
        ladders::find(context, edges),
        jumps::long(context, ledges, connections),
        trigger_jumps::find(context, ledges, connections),
        triggers::pushes_into_teleporters(context),
        rides::through_floors(context),
    ];
    kinds.into_iter().flatten().map(|(from, link)| (from, Link { is_precarious: true, ..link })).collect()
}

fn add(links: &mut Links, new_links: NewLinks) {
    for (from, link) in new_links {
        links[from].push(link);
    }
}
