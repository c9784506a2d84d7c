//! Floor clipping: passes a floor polygon down an onion tree, and cuts it into parts by the clearance that a body has
//! there.

use glam::DVec3;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE, Plane};
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{BodySizeSet, OnionChild, OnionTree};

use super::onion::THICKNESS;
use crate::polytope::Polytope;

/// How much room a body has above a floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clearance {
    None,
    /// Enough to crouch in.
    Low,
    Full,
}

/// Clips floors against one onion tree, for one body.
#[derive(Clone, Copy)]
pub(super) struct FloorClipper<'a> {
    pub(super) onion: &'a OnionTree,
    /// How far the tree's brushes have moved.
    pub(super) offset: DVec3,
    /// The body's lowest pose and its tallest.
    pub(super) poses: [BodySize; 2],
    /// Whether to test the space just below the floor instead of the space just above it.
    pub(super) tests_below: bool,
}

impl FloorClipper<'_> {
    /// The parts of `floor` with the clearance at each. It is cut only where the clearance changes.
    pub(super) fn parts(&self, subtree: OnionChild, floor: Winding) -> Vec<(Clearance, Winding)> {
        let mut parts = Vec::new();
        if let Some(clearance) = self.clip_subtree(subtree, &floor, &mut parts) {
            parts.push((clearance, floor));
        }
        parts
    }

    /// The clearance over `floor` if it is uniform. Otherwise the floor's parts are added to `parts`.
    fn clip_subtree(
        &self,
        mut subtree: OnionChild,
        floor: &Winding,
        parts: &mut Vec<(Clearance, Winding)>,
    ) -> Option<Clearance> {
        let [low, tall] = self.poses;
        while let Some((plane, children)) = self.onion.split(subtree, low).or_else(|| self.onion.split(subtree, tall)) {
            let plane = Plane { distance: plane.distance + plane.normal.dot(self.offset), ..*plane };
            subtree = match floor.side(&plane, THICKNESS) {
                Side::Front => children[0],
                Side::Back => children[1],
                Side::On => children[usize::from(self.tests_below)],
                Side::Both => {
                    let halves = floor.split(&plane, THICKNESS);
                    let clearances = [0, 1].map(|side| self.clip_subtree(children[side], &halves[side], parts));
                    if clearances[0] == clearances[1] {
                        return clearances[0];
                    }
                    parts.extend(
                        clearances.into_iter().zip(halves).filter_map(|(clearance, half)| Some((clearance?, half))),
                    );
                    return None;
                }
            };
        }
        Some(match (subtree.solid.contains(low), subtree.solid.contains(tall)) {
            (true, _) => Clearance::None,
            (false, true) => Clearance::Low,
            (false, false) => Clearance::Full,
        })
    }
}

/// A box outside which `onion` leaves every floor its full clearance. Planes are thick, so a sharp leaf reaches further
/// than its brush.
pub(super) fn reach(onion: &OnionTree) -> Bounds {
    let everywhere = Bounds::around([DVec3::ZERO]).grown(4.0 * MAX_COORDINATE);
    subtree_reach(onion, onion.root, &Polytope::from_box(&everywhere), 0)
}

fn subtree_reach(onion: &OnionTree, subtree: OnionChild, region: &Polytope, depth: usize) -> Bounds {
    if subtree.solid != BodySizeSet::NONE {
        return region.bounds();
    }
    if subtree.is_leaf() {
        return Bounds::EMPTY;
    }
    let node = &onion.nodes[subtree.node];
    let plane = onion.planes[node.plane as usize];
    let child_reach = |child: OnionChild, outward: Plane| {
        // Twice the thickness leaves room for rounding.
        let limit = Plane { distance: outward.distance + 2.0 * THICKNESS, ..outward };
        subtree_reach(onion, child, &region.behind(&limit, Polytope::FIRST_CUT + depth), depth + 1)
    };
    child_reach(node.children[0], plane.flipped()).union(child_reach(node.children[1], plane))
}
