//! A compact copy of the world's BSP tree, and the traversal of a ray packet through it.
//!
//! A plane splits each ray's span into two that share an end, so every point of a ray is in some leaf. No ray can slip
//! between two walls, whatever the rounding.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};
use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{Child, FaceId, Geometry, LeafId, MAX_TREE_DEPTH};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::carve::{Carving, Region};
use super::packet::{PacketHits, Rays};
use crate::diagnostic::Remark;
use crate::light::face_planes::Plane32;
use crate::light::scene::LightScene;
use crate::light::vector_packet::Lanes;

/// A node's index, or one of the codes below.
type NodeRef = u32;
/// Set, with the leaf's number, for an open leaf.
const LEAF: NodeRef = 1 << 31;
/// Also set if an occluder touches the leaf.
const HAS_OCCLUDERS: NodeRef = 1 << 30;
const SOLID: NodeRef = NodeRef::MAX;
const SKY: NodeRef = NodeRef::MAX - 1;

/// An occluder on a leaf's boundary must be found from both sides.
const OCCLUDER_THICKNESS: f64 = 0.25;
/// More than the rounding of a signed distance at the edge of the world, and less than a sample's distance from a wall.
const ROUNDING_MARGIN: f32 = 0.25;
/// The most splits that carving adds to the tree. A box takes six at most in each leaf that it overlaps.
const MAX_CARVING_SPLITS: usize = 200_000;

#[derive(Clone, Copy)]
struct Node {
    plane: Plane32,
    /// The axis that the plane faces along, if any. Distances from such a plane need no multiplication.
    axis: Option<u8>,
    children: [NodeRef; 2],
}

pub(super) struct PackedBsp {
    nodes: Vec<Node>,
    root: NodeRef,
}

/// A packed tree, or a part of one.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    nodes: &'a [Node],
    root: NodeRef,
}

/// The spans of some rays that lie in one subtree.
#[derive(Clone, Copy)]
struct Visit<S: Simd> {
    near: f32x16<S>,
    far: f32x16<S>,
    lanes: Lanes,
    node_ref: NodeRef,
}

impl PackedBsp {
    pub(super) fn new(scene: &LightScene, occluders: impl Iterator<Item = FaceId>, remarks: &mut Vec<Remark>) -> Self {
        let geometry = scene.geometry;
        let root = geometry.world().root;
        let mut near_occluders = index_vec![false; geometry.leaves.len()];
        for winding in occluders.map(|face| geometry.winding(face)) {
            let distance_range = |plane: &_| {
                let (lowest, highest) = winding.distance_range(plane);
                (lowest - OCCLUDER_THICKNESS, highest + OCCLUDER_THICKNESS)
            };
            geometry.visit_leaves(root, &distance_range, &mut |leaf| near_occluders[leaf] = true);
        }
        let nodes = Vec::with_capacity(geometry.nodes.len());
        let mut packer = Packer { geometry, near_occluders, nodes, carving_splits: 0, is_past_limit: false };
        let root = packer.pack(root, Region::root(scene.shadow_brushes));
        if packer.is_past_limit {
            let cause =
                "too many `skip` brushes and brushes with `_shadow -1` overlap: some of their shadows are wrong";
            remarks.push(Remark::new(scene.world.line, cause));
        }
        Self { nodes: packer.nodes, root }
    }

    /// A copy in which all open leaves have the number 0, so that the nodes between them are gone. It is for rays that
    /// need not know which face they hit.
    pub(super) fn with_open_leaves_merged(&self) -> Self {
        let mut nodes = Vec::new();
        let root = self.merge_open_leaves(self.root, &mut nodes);
        Self { nodes, root }
    }

    fn merge_open_leaves(&self, node_ref: NodeRef, merged: &mut Vec<Node>) -> NodeRef {
        let Some(&node) = self.nodes.get(node_ref as usize) else {
            return if node_ref >= SKY { node_ref } else { node_ref & (LEAF | HAS_OCCLUDERS) };
        };
        let children = node.children.map(|child| self.merge_open_leaves(child, merged));
        if children[0] == children[1] {
            return children[0];
        }
        merged.push(Node { children, ..node });
        (merged.len() - 1) as NodeRef
    }

    pub(super) fn whole(&self) -> Subtree<'_> {
        Subtree { nodes: &self.nodes, root: self.root }
    }
}

impl Subtree<'_> {
    /// Its smallest subtree that holds all of `bounds`.
    #[inline]
    pub(super) fn around(mut self, bounds: &Bounds) -> Self {
        let centre = bounds.centre().as_vec3();
        let half_size = bounds.size().as_vec3() * 0.5;
        while let Some(Node { plane, children, .. }) = self.nodes.get(self.root as usize) {
            let distance = plane.signed_distance(centre);
            if distance.abs() <= half_size.dot(plane.normal.abs()) + ROUNDING_MARGIN {
                break;
            }
            self.root = children[usize::from(distance < 0.0)];
        }
        self
    }

    /// Whether it is one open leaf that no occluder touches.
    #[inline]
    pub(super) fn is_clear(self) -> bool {
        self.root & (LEAF | HAS_OCCLUDERS) == LEAF
    }

    /// Where each ray first meets solid or sky, and which rays pass through a leaf with occluders before that. The rays
    /// must stay within the subtree.
    #[inline(always)]
    pub(super) fn trace<S: Simd>(self, simd: S, rays: &Rays<S>, lanes: Lanes) -> (PacketHits, Lanes) {
        let mut fractions = f32x16::splat(simd, 1.0);
        let mut ids = u32x16::splat(simd, PacketHits::NO_LEAF);
        let mut active = lanes;
        let mut in_sky = 0;
        let mut near_occluders = 0;
        let mut stack = SmallVec::<[Visit<S>; 32]>::new();
        let mut visit = Visit { near: f32x16::splat(simd, 0.0), far: fractions, lanes, node_ref: self.root };
        'walk: loop {
            while let Some(node) = self.nodes.get(visit.node_ref as usize) {
                visit = descend(simd, rays, node, visit, &mut stack);
            }
            let here = mask32x16::from_bitmask(simd, visit.lanes);
            if visit.node_ref >= SKY {
                fractions = here.select(visit.near, fractions);
                in_sky |= if visit.node_ref == SKY { visit.lanes } else { 0 };
                active &= !visit.lanes;
                if active == 0 {
                    break;
                }
            } else {
                ids = here.select(u32x16::splat(simd, visit.node_ref & !(LEAF | HAS_OCCLUDERS)), ids);
                near_occluders |= if visit.node_ref & HAS_OCCLUDERS == 0 { 0 } else { visit.lanes };
            }
            loop {
                let Some(next) = stack.pop() else { break 'walk };
                if next.lanes & active != 0 {
                    visit = Visit { lanes: next.lanes & active, ..next };
                    break;
                }
            }
        }
        let fractions = fractions.to_array();
        let ids = ids.to_array();
        let in_solid = lanes & !active & !in_sky;
        (PacketHits { fractions, ids, in_solid, in_sky, on_occluder: 0 }, near_occluders)
    }
}

/// Copies the level's tree, and carves its leaves by the shadow brushes.
struct Packer<'a> {
    geometry: &'a Geometry,
    near_occluders: IndexVec<LeafId, bool>,
    nodes: Vec<Node>,
    carving_splits: usize,
    is_past_limit: bool,
}

impl Packer<'_> {
    fn pack(&mut self, child: Child, region: Option<Region>) -> NodeRef {
        match child {
            Child::Leaf(leaf) => self.pack_leaf(leaf, region, 0),
            Child::Node(id) => {
                let node = &self.geometry.nodes[id];
                let plane = self.geometry.planes[node.plane];
                self.add_node(plane, region, |packer, side, part| packer.pack(node.children[side], part))
            }
        }
    }

    fn pack_leaf(&mut self, id: LeafId, region: Option<Region>, depth: usize) -> NodeRef {
        let leaf = &self.geometry.leaves[id];
        if leaf.contents == Contents::Sky {
            return SKY;
        }
        let is_solid = leaf.contents.is_solid() && !leaf.see_through;
        let open = LEAF | if self.near_occluders[id] { HAS_OCCLUDERS } else { 0 } | id.raw();
        let uncarved = if is_solid { SOLID } else { open };
        match region.as_ref().map(|region| region.carving(is_solid)) {
            None => uncarved,
            Some(Carving::Open) => open,
            Some(Carving::Solid) => SOLID,
            Some(Carving::Mixed(_)) if depth == MAX_TREE_DEPTH || self.carving_splits == MAX_CARVING_SPLITS => {
                self.is_past_limit = true;
                uncarved
            }
            Some(Carving::Mixed(plane)) => {
                self.carving_splits += 1;
                self.add_node(plane, region, |packer, _, part| packer.pack_leaf(id, part, depth + 1))
            }
        }
    }

    /// Adds a node, unless its children are the same. `pack_child` makes the child on a side, 0 for the front.
    fn add_node(
        &mut self,
        plane: Plane,
        region: Option<Region>,
        pack_child: impl Fn(&mut Self, usize, Option<Region>) -> NodeRef,
    ) -> NodeRef {
        let [front_part, back_part] = region.map_or([None, None], |region| region.split(&plane));
        let index = self.nodes.len();
        let axis = (0..3).find(|&axis| plane.normal == DVec3::AXES[usize::from(axis)]);
        self.nodes.push(Node { plane: plane.into(), axis, children: [SOLID; 2] });
        let front = pack_child(self, 0, front_part);
        let back = pack_child(self, 1, back_part);
        if front == back {
            self.nodes.pop();
            return front;
        }
        self.nodes[index].children = [front, back];
        index as NodeRef
    }
}

/// Splits a visit at `node`. Returns the part to visit now, and stacks the rest so that each ray meets its leaves in
/// order.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    rays: &Rays<S>,
    node: &Node,
    visit: Visit<S>,
    stack: &mut SmallVec<[Visit<S>; 32]>,
) -> Visit<S> {
    let Visit { near, far, lanes, .. } = visit;
    let (distance, rise) = match node.axis.map(usize::from) {
        Some(axis) => (rays.from[axis] - node.plane.distance, rays.along[axis]),
        None => rays.signed_distances(&node.plane),
    };
    let starts_behind = (rise * near).simd_lt(-distance);
    let ends_behind = (rise * far).simd_lt(-distance);
    let start_behind = starts_behind.to_bitmask() & lanes;
    let end_behind = ends_behind.to_bitmask() & lanes;
    if start_behind | end_behind == 0 {
        return Visit { node_ref: node.children[0], ..visit };
    }
    if start_behind & end_behind == lanes {
        return Visit { node_ref: node.children[1], ..visit };
    }

    // Only lanes that cross use the quotient, and their `rise` is not 0.
    let crossing = (-distance / rise).max(near).min(far);
    let crossing_lanes = start_behind ^ end_behind;
    let first_far = (starts_behind ^ ends_behind).select(crossing, far);
    let back_first = crossing_lanes & start_behind != 0;
    let first = node.children[usize::from(back_first)];
    let second = node.children[usize::from(!back_first)];
    let starting_lanes = if back_first { start_behind } else { lanes & !start_behind };
    let leaving_lanes = crossing_lanes & starting_lanes;
    let returning_lanes = crossing_lanes & !starting_lanes;
    if returning_lanes != 0 {
        stack.push(Visit { near: crossing, far, lanes: returning_lanes, node_ref: first });
    }
    let left = mask32x16::from_bitmask(simd, leaving_lanes);
    let second_near = left.select(crossing, near);
    let second_far = left.select(far, first_far);
    stack.push(Visit {
        near: second_near,
        far: second_far,
        lanes: (lanes & !starting_lanes) | leaving_lanes,
        node_ref: second,
    });
    Visit { near, far: first_far, lanes: starting_lanes, node_ref: first }
}
