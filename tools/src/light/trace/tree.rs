//! The world's BSP tree, packed small, and the walk of a packet through it.
//!
//! A plane parts each ray's span into two that share their end, so every point of a ray is in some leaf. No ray can
//! slip between two walls, whatever the rounding.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{Child, FaceId, Geometry, LeafId};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::packet::{Landings, Lanes, Rays};
use crate::light::outline::Plane32;

/// A node's index, or one of the codes below.
type Link = u32;
/// Set, with the leaf's number, for an open leaf.
const LEAF: Link = 1 << 31;
/// Set as well if a screen touches the leaf.
const SCREENED: Link = 1 << 30;
const SOLID: Link = Link::MAX;
const SKY: Link = Link::MAX - 1;

/// A screen on a leaf's boundary must be found from both sides.
const SCREEN_THICKNESS: f64 = 0.25;

struct Node {
    plane: Plane32,
    children: [Link; 2],
}

pub(super) struct Tree {
    nodes: Vec<Node>,
    root: Link,
}

/// The spans of some rays that lie in one subtree.
#[derive(Clone, Copy)]
struct Visit<S: Simd> {
    near: f32x16<S>,
    far: f32x16<S>,
    lanes: Lanes,
    link: Link,
}

impl Tree {
    pub(super) fn new(geometry: &Geometry, screens: impl Iterator<Item = FaceId>) -> Self {
        let (root, mut screened) = (geometry.world().root, index_vec![false; geometry.leaves.len()]);
        for winding in screens.map(|face| geometry.winding(face)) {
            let heights = |plane: &_| {
                let (lowest, highest) = winding.heights(plane);
                (lowest - SCREEN_THICKNESS, highest + SCREEN_THICKNESS)
            };
            geometry.visit_leaves(root, &heights, &mut |leaf| screened[leaf] = true);
        }
        let mut tree = Self { nodes: Vec::with_capacity(geometry.nodes.len()), root: SOLID };
        tree.root = tree.pack(geometry, root, &screened);
        tree
    }

    fn pack(&mut self, geometry: &Geometry, child: Child, screened: &IndexVec<LeafId, bool>) -> Link {
        match child {
            Child::Leaf(id) => match &geometry.leaves[id] {
                leaf if leaf.contents == Contents::Sky => SKY,
                leaf if leaf.contents.is_solid() && !leaf.see_through => SOLID,
                _ => LEAF | if screened[id] { SCREENED } else { 0 } | id.raw(),
            },
            Child::Node(id) => {
                let (node, index) = (&geometry.nodes[id], self.nodes.len());
                self.nodes.push(Node { plane: geometry.planes[node.plane].into(), children: [SOLID; 2] });
                let [front, back] = node.children.map(|child| self.pack(geometry, child, screened));
                if front == back {
                    self.nodes.pop();
                    return front;
                }
                self.nodes[index].children = [front, back];
                index as Link
            }
        }
    }

    /// Where each ray first meets solid or sky, and which rays pass through a screened leaf before that.
    #[inline(always)]
    pub(super) fn trace<S: Simd>(&self, simd: S, rays: &Rays<S>, lanes: Lanes) -> (Landings, Lanes) {
        let (mut fractions, mut places) = (f32x16::splat(simd, 1.0), u32x16::splat(simd, Landings::NO_LEAF));
        let (mut flying, mut in_sky, mut screened) = (lanes, 0, 0);
        let mut later = SmallVec::<[Visit<S>; 32]>::new();
        let mut visit = Visit { near: f32x16::splat(simd, 0.0), far: fractions, lanes, link: self.root };
        'walk: loop {
            while let Some(node) = self.nodes.get(visit.link as usize) {
                visit = descend(simd, rays, node, visit, &mut later);
            }
            let here = mask32x16::from_bitmask(simd, visit.lanes);
            if visit.link >= SKY {
                fractions = here.select(visit.near, fractions);
                in_sky |= if visit.link == SKY { visit.lanes } else { 0 };
                flying &= !visit.lanes;
                if flying == 0 {
                    break;
                }
            } else {
                places = here.select(u32x16::splat(simd, visit.link & !(LEAF | SCREENED)), places);
                screened |= if visit.link & SCREENED == 0 { 0 } else { visit.lanes };
            }
            loop {
                let Some(next) = later.pop() else { break 'walk };
                if next.lanes & flying != 0 {
                    visit = Visit { lanes: next.lanes & flying, ..next };
                    break;
                }
            }
        }
        let (fractions, places, in_solid) = (fractions.to_array(), places.to_array(), lanes & !flying & !in_sky);
        (Landings { fractions, places, in_solid, in_sky, on_screen: 0 }, screened)
    }
}

/// Parts a visit at `node`. Returns the part to make now, and stacks the rest so each ray meets its leaves in order.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    rays: &Rays<S>,
    node: &Node,
    visit: Visit<S>,
    later: &mut SmallVec<[Visit<S>; 32]>,
) -> Visit<S> {
    let Visit { near, far, lanes, .. } = visit;
    let (height, rise) = rays.heights(&node.plane);
    let (starts_behind, ends_behind) = ((rise * near).simd_lt(-height), (rise * far).simd_lt(-height));
    let (start_behind, end_behind) = (starts_behind.to_bitmask() & lanes, ends_behind.to_bitmask() & lanes);
    if start_behind | end_behind == 0 {
        return Visit { link: node.children[0], ..visit };
    }
    if start_behind & end_behind == lanes {
        return Visit { link: node.children[1], ..visit };
    }

    // Only lanes that cross use the quotient, and they have a rise.
    let crossing = (-height / rise).max(near).min(far);
    let (crossers, first_far) = (start_behind ^ end_behind, (starts_behind ^ ends_behind).select(crossing, far));
    let back_first = crossers & start_behind != 0;
    let (first, second) = (node.children[usize::from(back_first)], node.children[usize::from(!back_first)]);
    let starters = if back_first { start_behind } else { lanes & !start_behind };
    let (leavers, returners) = (crossers & starters, crossers & !starters);
    if returners != 0 {
        later.push(Visit { near: crossing, far, lanes: returners, link: first });
    }
    let left = mask32x16::from_bitmask(simd, leavers);
    let (second_near, second_far) = (left.select(crossing, near), left.select(far, first_far));
    later.push(Visit { near: second_near, far: second_far, lanes: (lanes & !starters) | leavers, link: second });
    Visit { near, far: first_far, lanes: starters, link: first }
}
