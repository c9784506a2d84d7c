//! Bevel planes: finds those of every solid leaf, by clipping a convex volume down each model's tree.
//!
//! Melax bevels only edges that are sharper than some angle. This file adds the planes that a swept box needs instead,
//! which bounds the error for every shape: no shape is stopped earlier than its bounding box would be.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE, Plane};
use halfspace_engine::level::parts::{Bevels, Child, Geometry, LeafId};
use index_vec::{IndexVec, index_vec};
use smallvec::{SmallVec, smallvec};

use crate::polytope::Polytope;

/// Stands for all of space: a little more than any level fills.
const ALL_SPACE: Bounds =
    Bounds { min: DVec3::splat(-MAX_COORDINATE * 1.25), max: DVec3::splat(MAX_COORDINATE * 1.25) };
/// The bevel of a leaf that has no volume, but whose planes would enclose some once shifted. No point is behind it.
const EXCLUDE_ALL: Plane = Plane { normal: DVec3::Z, distance: -MAX_COORDINATE * 2.0 };

pub(crate) fn build(geometry: &Geometry) -> Bevels {
    let leaves = index_vec![SmallVec::new(); geometry.leaves.len()];
    let mut walk = TreeWalk { geometry, path: ALL_SPACE.planes().to_vec(), leaves };
    for model in &geometry.models {
        walk.visit(model.root, &Polytope::from_box(&ALL_SPACE));
    }
    Bevels::new(walk.leaves.iter().map(SmallVec::as_slice))
}

struct TreeWalk<'a> {
    geometry: &'a Geometry,
    /// The planes that bound the current node, facing out.
    path: Vec<Plane>,
    leaves: IndexVec<LeafId, SmallVec<[Plane; 4]>>,
}

impl TreeWalk<'_> {
    fn visit(&mut self, child: Child, volume: &Polytope) {
        let node = match child {
            Child::Node(node) => &self.geometry.nodes[node],
            Child::Leaf(_) if self.is_open(child) => return,
            Child::Leaf(leaf) if volume.is_empty() => return self.leaves[leaf] = smallvec![EXCLUDE_ALL],
            Child::Leaf(leaf) => return self.leaves[leaf] = volume.bevels(&self.path),
        };
        for (child, outward) in node.children.into_iter().zip([node.plane.flipped(), node.plane]) {
            if !self.is_open(child) {
                let plane = self.geometry.planes[outward];
                let part = volume.behind(&plane, self.path.len());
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
