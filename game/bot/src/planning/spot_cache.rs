//! Caches what the bot derives from the navigation mesh: each entity's activation spots, and which polygons are dead
//! ends.

use std::collections::BTreeSet;

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::level::parts::{NavMesh, PolygonId};
use halfspace_sim::entity_graph::{EntityNodeId, EntityRole};

use super::activation_spots::{ActivationSpot, SpotFinder};
use crate::memory::Memory;

/// Activation spots are found again once a machine has moved this far, or an item has fallen this far.
const MACHINE_TOLERANCE: f64 = 96.0;
const ITEM_TOLERANCE: f64 = 8.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct SpotCache {
    /// For each entity, the offset that its spots were found for, and the spots.
    spots: Vec<Option<(DVec3, Vec<ActivationSpot>)>>,
    by_polygon: BTreeSet<(PolygonId, EntityNodeId, usize)>,
    /// The polygons that have ever had a spot, to skip most look-ups in `by_polygon`.
    has_spots: BitSet,
    /// The polygons from which any path leads to an exit.
    reaches_exit: BitSet,
}

impl SpotCache {
    /// In a level with no exit, a dead end is a polygon with no path back to the `starts`.
    pub(crate) fn new(finder: SpotFinder, memory: &Memory, starts: &[PolygonId]) -> Self {
        let spots = vec![None; finder.graph.nodes.len()];
        let has_spots = BitSet::new(finder.mesh.polygons().len());
        let mut spot_cache = Self { spots, has_spots, ..Self::default() };
        spot_cache.update(finder, memory);
        let exits = finder.graph.exits().flat_map(|exit| spot_cache.spots(exit)).map(|spot| spot.place.polygon);
        let exits: Vec<PolygonId> = exits.collect();
        spot_cache.reaches_exit = polygons_leading_to(finder.mesh, if exits.is_empty() { starts } else { &exits });
        spot_cache
    }

    /// Finds the spots of the activatable entities that have none yet, or have moved.
    pub(crate) fn update(&mut self, finder: SpotFinder, memory: &Memory) {
        for &id in finder.graph.activatables.iter().filter(|&&id| !memory[id].is_spent) {
            let (offset, tolerance) = match &finder.graph.nodes[id].role {
                EntityRole::Mover(mover) => (mover.stops[0].offset, ITEM_TOLERANCE),
                EntityRole::Machine { .. } => (memory[id].offset, MACHINE_TOLERANCE),
                _ => (memory[id].offset, ITEM_TOLERANCE),
            };
            if self.spots[id].as_ref().is_some_and(|(found_at, _)| found_at.distance(offset) < tolerance) {
                continue;
            }
            let spots = finder.spots(id, offset);
            for (index, spot) in self.spots[id].take().unwrap_or_default().1.iter().enumerate() {
                self.by_polygon.remove(&(spot.place.polygon, id, index));
            }
            for (index, spot) in spots.iter().enumerate() {
                self.by_polygon.insert((spot.place.polygon, id, index));
                self.has_spots.insert(spot.place.polygon.index());
            }
            self.spots[id] = Some((offset, spots));
        }
    }

    pub(crate) fn spots(&self, id: EntityNodeId) -> &[ActivationSpot] {
        self.spots[id].as_ref().map_or(&[], |(_, spots)| spots)
    }

    /// Each entity that can be activated from `polygon`, with the index of the spot.
    pub(super) fn spots_on(&self, polygon: PolygonId) -> impl Iterator<Item = (EntityNodeId, usize)> {
        let all = || self.by_polygon.range((polygon, 0, 0)..(polygon, EntityNodeId::MAX, 0));
        self.has_spots.contains(polygon.index()).then(all).into_iter().flatten().map(|&(_, node, index)| (node, index))
    }

    pub(crate) fn is_dead_end(&self, polygon: PolygonId) -> bool {
        !self.reaches_exit.contains(polygon.index())
    }
}

/// The polygons from which links lead to one of `goals`, assuming that every mover is where they need it.
pub(super) fn polygons_leading_to(mesh: &NavMesh, goals: &[PolygonId]) -> BitSet {
    let polygons = mesh.polygons().iter_enumerated();
    let links =
        polygons.flat_map(|(from, polygon)| polygon.links.iter().map(move |link| (mesh.links()[link].to, from)));
    let mut backwards: Vec<(PolygonId, PolygonId)> = links.collect();
    backwards.sort_unstable();
    let mut leading = BitSet::new(mesh.polygons().len());
    let mut open = goals.to_vec();
    while let Some(polygon) = open.pop() {
        if leading.insert(polygon.index()) {
            let first = backwards.partition_point(|&(to, _)| to < polygon);
            open.extend(backwards[first..].iter().take_while(|&&(to, _)| to == polygon).map(|&(_, from)| from));
        }
    }
    leading
}
