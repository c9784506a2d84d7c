//! Where bodies can go: an onion tree over the brushes, a mesh of its floors for each size, and the links between them.
//!
//! A body is its box here, as mappers expect, and its place is that of its feet. The round body fits inside the box.

mod brinks;
mod fixtures;
mod floors;
mod grow;
mod jumps;
mod ledges;
mod merge;
mod onion;
mod rides;
mod sift;
mod site;
mod stops;
mod walks;

use halfspace_engine::level::parts::{Mesh, Navigation, Onion};
use halfspace_engine::level::{BodySize, Level};

use fixtures::Fixtures;
use site::Site;

/// `level` with its navigation meshes, which a fast compile leaves out. They are the same as a full compile's.
pub fn with_navigation(level: &Level) -> Level {
    match level.navigation() {
        Some(_) => level.clone(),
        None => level.with_navigation(build(level)).expect("the meshes of a valid level are valid"),
    }
}

pub(crate) fn build(level: &Level) -> Navigation {
    let geometry = level.geometry();
    let (fixtures, solids) = Fixtures::find(geometry);
    let onion = onion::build(&grow::brushes(geometry, solids), Some(geometry));
    let [crawler, player, heavy] = Navigation::MESH_SIZES;
    let mesh = |size| mesh(level, &onion, &fixtures, size);
    let (player, (crawler, heavy)) = rayon::join(|| mesh(player), || rayon::join(|| mesh(crawler), || mesh(heavy)));
    Navigation { onion, meshes: [crawler, player, heavy] }
}

fn mesh(level: &Level, onion: &Onion, fixtures: &Fixtures, size: BodySize) -> Mesh {
    let pieces = merge::merged(floors::find(onion, fixtures, size));
    let site = Site::new(level, onion, fixtures, size, pieces);
    let (mut links, rims) = walks::find(&site);
    let ledges = ledges::link(&site, &rims, &mut links);
    if site.is_for_players() {
        jumps::link(&site, &ledges, &mut links);
    }
    rides::link(&site, &ledges, &mut links);
    site.mesh.linked(links)
}
