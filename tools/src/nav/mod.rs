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

use std::sync::atomic::{AtomicUsize, Ordering};

use halfspace_engine::level::parts::{Mesh, Navigation, Onion};
use halfspace_engine::level::{BodySize, Level};

use crate::diagnostic::Error;
use fixtures::Fixtures;
use site::Site;

/// How often a build reports: twice for the trees, and four times for each mesh.
const STEPS: usize = 2 + 4 * Navigation::MESH_SIZES.len();

/// `level` with its navigation meshes, which a fast compile leaves out. They are the same as a full compile's.
///
/// A level that no compiler made may have solids from which no sound mesh comes. It is left without.
pub fn with_navigation(level: &Level) -> Level {
    let navigation = level.navigation().is_none().then(|| build(level, &|_| Ok(())).ok()).flatten();
    navigation.and_then(|navigation| level.with_navigation(navigation).ok()).unwrap_or_else(|| level.clone())
}

/// `report` is told the share that is done, and may refuse to go on.
pub(crate) fn build(level: &Level, report: &(dyn Fn(f32) -> Result<(), Error> + Sync)) -> Result<Navigation, Error> {
    let done = AtomicUsize::new(1);
    let step = || report(done.fetch_add(1, Ordering::Relaxed) as f32 / STEPS as f32);
    let geometry = level.geometry();
    let (fixtures, solids) = Fixtures::find(geometry);
    step()?;
    let onion = onion::build(&grow::brushes(geometry, solids), Some(geometry));
    step()?;
    let [crawler, player, heavy] = Navigation::MESH_SIZES;
    let mesh = |size| mesh(level, &onion, &fixtures, size, &step);
    let (player, (crawler, heavy)) = rayon::join(|| mesh(player), || rayon::join(|| mesh(crawler), || mesh(heavy)));
    Ok(Navigation { onion, meshes: [crawler?, player?, heavy?] })
}

fn mesh(
    level: &Level,
    onion: &Onion,
    fixtures: &Fixtures,
    size: BodySize,
    step: &dyn Fn() -> Result<(), Error>,
) -> Result<Mesh, Error> {
    let pieces = merge::merged(floors::find(onion, fixtures, size));
    step()?;
    let site = Site::new(level, onion, fixtures, size, pieces);
    let (mut links, rims) = walks::find(&site);
    step()?;
    let ledges = ledges::link(&site, &rims, &mut links);
    step()?;
    if site.is_for_players() {
        jumps::link(&site, &ledges, &mut links);
    }
    rides::link(&site, &ledges, &mut links);
    step()?;
    Ok(site.mesh.linked(links))
}
