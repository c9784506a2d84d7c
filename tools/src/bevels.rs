//! Finds the bevels of every solid leaf, by carrying each node's space down its tree.
//!
//! Melax bevels edges that are sharper than some angle. These are the planes that a swept box needs instead, which
//! bounds the error for every shape: none is stopped before the box around it would be.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE, Plane};
use halfspace_engine::level::parts::{Bevels, Child, Geometry, LeafId};
use index_vec::{IndexVec, index_vec};
use smallvec::{SmallVec, smallvec};

use crate::polytope::Polytope;

/// Stands for all of space: a little more than any level fills.
const SPACE: Bounds = Bounds { min: DVec3::splat(-MAX_COORDINATE * 1.25), max: DVec3::splat(MAX_COORDINATE * 1.25) };
/// The bevel of a leaf that has no volume, whose planes would enclose some once shifted. Nothing is behind it.
const NOWHERE: Plane = Plane { normal: DVec3::Z, distance: -MAX_COORDINATE * 2.0 };

pub(crate) fn build(geometry: &Geometry) -> Bevels {
    let leaves = index_vec![SmallVec::new(); geometry.leaves.len()];
    let mut walk = Walk { geometry, path: SPACE.planes().to_vec(), leaves };
    for model in &geometry.models {
        walk.visit(model.root, &Polytope::from_box(&SPACE));
    }
    Bevels::new(walk.leaves.iter().map(SmallVec::as_slice))
}

struct Walk<'a> {
    geometry: &'a Geometry,
    /// The planes around the node in hand, facing out.
    path: Vec<Plane>,
    leaves: IndexVec<LeafId, SmallVec<[Plane; 4]>>,
}

impl Walk<'_> {
    fn visit(&mut self, child: Child, space: &Polytope) {
        let node = match child {
            Child::Node(node) => &self.geometry.nodes[node],
            Child::Leaf(_) if self.is_open(child) => return,
            Child::Leaf(leaf) if space.is_empty() => return self.leaves[leaf] = smallvec![NOWHERE],
            Child::Leaf(leaf) => return self.leaves[leaf] = space.bevels(&self.path),
        };
        for (child, outward) in node.children.into_iter().zip([node.plane.flipped(), node.plane]) {
            if !self.is_open(child) {
                let plane = self.geometry.planes[outward];
                let part = space.behind(&plane, self.path.len());
                self.path.push(plane);
                self.visit(child, &part);
                self.path.pop();
            }
        }
    }

    fn is_open(&self, child: Child) -> bool {
        matches!(child, Child::Leaf(leaf) if !self.geometry.leaves[leaf].contents.is_solid())
    }
}
