//! Flood fill of the structural tree's leaves, from the void and from the entities. Where the two floods meet, the
//! level leaks.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::{Entity, Revision};
use index_vec::{IndexVec, index_vec};

use crate::csg;
use crate::diagnostic::Remark;
use crate::map::qbsp_keys;
use crate::portals::{LeafPortal, StructuralLeafId, StructuralTree};
use crate::revision::CompilerRevision;
use crate::tolerance::{MAX_CRACK_WIDTH, THICKNESS};

/// An entity's origin is clamped to this, which is well in the void.
const MAX_ORIGIN: f64 = 2.0 * MAX_COORDINATE;
/// An entity with one of these keys may stand in the void, and keeps no room open.
const NO_FILL_KEYS: [&str; 2] = ["_nofill", "_lightgrid_hint"];

/// The leaves of a structural tree as a graph.
pub(super) struct Flood<'a> {
    structure: &'a StructuralTree,
    /// Each leaf's portals, with the leaf beyond.
    pub neighbours: IndexVec<StructuralLeafId, Vec<(&'a LeafPortal, StructuralLeafId)>>,
    root_volume: Bounds,
}

/// A point entity in open space.
pub(super) struct Occupant<'a> {
    pub entity: &'a Entity,
    pub origin: DVec3,
    pub leaf: StructuralLeafId,
}

impl<'a> Flood<'a> {
    pub(super) fn new(structure: &'a StructuralTree, root_volume: Bounds) -> Self {
        let mut neighbours = index_vec![Vec::new(); structure.leaves.len()];
        for portal in &structure.portals {
            let [front, back] = portal.leaves;
            neighbours[front].push((portal, back));
            neighbours[back].push((portal, front));
        }
        Self { structure, neighbours, root_volume }
    }

    /// Whether each leaf is inside, and the entities that the void reaches. If there are any, the level leaks.
    pub(super) fn inside<'e>(
        &self,
        entities: &'e [Entity],
        revision: Revision,
        warnings: &mut Vec<Remark>,
    ) -> (IndexVec<StructuralLeafId, bool>, Vec<Occupant<'e>>) {
        let leaves = &self.structure.leaves;
        let open = || leaves.indices().filter(|&leaf| leaves[leaf].is_open);
        let void = self.reachable(open().filter(|&leaf| self.is_at_the_edge(leaf)), |portal, _| is_wide(portal));
        let occupants =
            entities.iter().filter(|entity| fills(entity, revision)).filter_map(|entity| self.occupant(entity));
        let (mut outside, within): (Vec<Occupant>, Vec<Occupant>) = occupants.partition(|occupant| void[occupant.leaf]);
        if !within.is_empty() {
            // An entity left at 0 0 0 or stuck on a wall's outer face says nothing about where the inside is.
            outside.retain(|occupant| occupant.origin != DVec3::ZERO && !self.touches_a_wall(occupant.origin));
        }
        let mut seeds: Vec<StructuralLeafId> = within.iter().chain(&outside).map(|occupant| occupant.leaf).collect();
        if seeds.is_empty() {
            warnings.push(Remark::new(entities[0].line, "no entity is in open space, so leaks cannot be found"));
            let is_sealed = open().any(|leaf| !void[leaf] && !self.is_thin(leaf));
            seeds.extend(open().filter(|&leaf| !(is_sealed && void[leaf])));
        }
        // Every portal of a thin leaf may be narrow, yet the leaf is not a crack in a wall if it is not in the void.
        let inside = self.reachable(seeds, |portal, leaf| is_wide(portal) || (!void[leaf] && self.is_thin(leaf)));
        (inside, outside)
    }

    /// The leaves that are reached from `seeds` through the portals that `passes` allows.
    fn reachable(
        &self,
        seeds: impl IntoIterator<Item = StructuralLeafId>,
        passes: impl Fn(&LeafPortal, StructuralLeafId) -> bool,
    ) -> IndexVec<StructuralLeafId, bool> {
        let mut reached = index_vec![false; self.neighbours.len()];
        let mut pending = Vec::from_iter(seeds);
        while let Some(leaf) = pending.pop() {
            if !std::mem::replace(&mut reached[leaf], true) {
                let neighbours =
                    self.neighbours[leaf].iter().filter(|&&(portal, next)| !reached[next] && passes(portal, next));
                pending.extend(neighbours.map(|&(_, next)| next));
            }
        }
        reached
    }

    fn occupant<'e>(&self, entity: &'e Entity) -> Option<Occupant<'e>> {
        let origin = entity.vector("origin").filter(|_| entity.model.is_none() && !csg::is_world(entity))?;
        // An origin may be any number, and the pointfile must stay drawable.
        let origin = origin.clamp(DVec3::splat(-MAX_ORIGIN), DVec3::splat(MAX_ORIGIN));
        let leaf = *self.structure.tree.leaf_at(origin);
        self.structure.leaves[leaf].is_open.then_some(Occupant { entity, origin, leaf })
    }

    fn touches_a_wall(&self, point: DVec3) -> bool {
        let around = DVec3::AXES.into_iter().flat_map(|axis| [point + axis * THICKNESS, point - axis * THICKNESS]);
        around.map(|near| self.structure.tree.leaf_at(near)).any(|&leaf| !self.structure.leaves[leaf].is_open)
    }

    pub(super) fn is_at_the_edge(&self, leaf: StructuralLeafId) -> bool {
        let bounds = self.structure.leaves[leaf].space.bounds;
        let inner = self.root_volume.grown(-1.0);
        !inner.contains(bounds.min) || !inner.contains(bounds.max)
    }

    fn is_thin(&self, leaf: StructuralLeafId) -> bool {
        let space = &self.structure.leaves[leaf].space;
        space.outside_by(space.centre()) > -MAX_CRACK_WIDTH
    }
}

fn fills(entity: &Entity, revision: Revision) -> bool {
    !revision.obeys_qbsp_keys() || NO_FILL_KEYS.iter().all(|key| qbsp_keys::flag(entity, key) != Some(true))
}

/// Whether a portal is more than a crack between off-grid brushes.
pub(super) fn is_wide(portal: &LeafPortal) -> bool {
    portal.winding.width() > MAX_CRACK_WIDTH
}
