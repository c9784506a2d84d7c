//! Builds an onion tree from expanded brushes: one BSP tree that serves as the clipping hull of every body size.
//!
//! Each region keeps the brushes that may reach into it, and of each brush only the sides that cross it. A brush with
//! no side left fills the region, which makes it solid for that size and every larger one; so no leaf has to be tested
//! afterwards.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{BodySizeSet, Child, Geometry, OnionChild, OnionNode, OnionNodeId, OnionTree};
use index_vec::IndexVec;

use super::expand::{Brush, ExpandedBrushes, Side};
use crate::polytope::Polytope;

/// A side that reaches no further than this into a region does not cut it, so brushes this close together touch.
pub(super) const THICKNESS: f64 = 0.01;
/// A region with more brushes than this is split near its middle, for balance. One with fewer is carved along its
/// biggest brush, for few nodes.
const MAX_CARVED_BRUSHES: usize = 24;
/// A balanced split must leave this fraction of the region's length on each side.
const MIN_SPLIT_FRACTION: f64 = 0.15;
/// A region with more brushes than this is worth sharing between two threads.
const MIN_PARALLEL_BRUSHES: usize = 1000;
/// A region this deep is made solid, so that the recursion fits any thread's stack. Such a region is already behind
/// hundreds of sides of a brush.
const MAX_DEPTH: usize = 256;
/// A point that is inside every size of body, relative to the feet. Where it is outside the level, so is every body.
const INNER_POINT: DVec3 = DVec3::new(0.0, 0.0, BodySize::Crawler.half_height());

/// The tree of `expanded`. Given a `world`, everything outside the world is solid, which saves the nodes for the
/// brushes' outer sides.
pub(super) fn build(expanded: &ExpandedBrushes, world: Option<&Geometry>) -> OnionTree {
    let mut builder = Builder { expanded, world, candidates: Vec::new(), sides: Vec::new(), nodes: IndexVec::new() };
    for brush in &expanded.brushes {
        builder
            .candidates
            .push(Candidate { brush, sides: builder.sides.len()..builder.sides.len() + brush.sides.len() });
        builder.sides.extend(&brush.sides);
    }
    let bounds = expanded.brushes.iter().fold(Bounds::around([DVec3::ZERO]), |all, brush| all.union(brush.bounds));
    let shape = Polytope::from_box(&bounds.grown(1.0));
    let region =
        Region { shape, solid: BodySizeSet::NONE, depth: 0, world_subtree: world.map(|world| world.world().root) };
    let root = builder.build_subtree(region, 0);
    OnionTree { planes: expanded.planes.clone(), nodes: builder.nodes, root }
}

/// A brush that may reach into a region, with the sides of it that cross the region.
#[derive(Clone)]
struct Candidate<'a> {
    brush: &'a Brush,
    sides: Range<usize>,
}

struct Region {
    shape: Polytope,
    solid: BodySizeSet,
    depth: usize,
    /// The subtree of the world's BSP that holds the region. `None` if the region is known to be inside the level.
    world_subtree: Option<Child>,
}

/// `candidates` and `sides` are stacks: each region on the way down adds its own, and takes them off again.
struct Builder<'a> {
    expanded: &'a ExpandedBrushes,
    world: Option<&'a Geometry>,
    candidates: Vec<Candidate<'a>>,
    sides: Vec<Side>,
    nodes: IndexVec<OnionNodeId, OnionNode>,
}

impl Builder<'_> {
    /// The subtree for `region`, whose parent's candidates are those from `inherited` on.
    fn build_subtree(&mut self, mut region: Region, inherited: usize) -> OnionChild {
        let bounds = region.shape.bounds();
        if region.shape.is_empty() || self.is_outside(&mut region.world_subtree, &bounds.moved(INNER_POINT)) {
            return OnionChild::leaf(BodySizeSet::ALL);
        }
        let first = self.candidates.len();
        let first_side = self.sides.len();
        self.filter_candidates(&mut region, &bounds, inherited);
        let subtree = match self
            .balanced_splitter(first, &bounds)
            .or_else(|| self.carving_splitter(first, &region.shape, &bounds))
        {
            Some(_) if region.depth == MAX_DEPTH => OnionChild::leaf(BodySizeSet::ALL),
            Some(plane) => self.split(&region, plane, first),
            None => self.leaf(&region),
        };
        self.candidates.truncate(first);
        self.sides.truncate(first_side);
        subtree
    }

    /// Pushes the candidates of `region`, and notes the sizes for which one fills it.
    fn filter_candidates(&mut self, region: &mut Region, bounds: &Bounds, inherited: usize) {
        let first = self.candidates.len();
        let inner = bounds.grown(THICKNESS);
        'candidates: for index in inherited..first {
            let Candidate { brush, sides } = self.candidates[index].clone();
            if region.solid.contains(brush.size) || !brush.bounds.touches(&inner) {
                continue;
            }
            let start = self.sides.len();
            for index in sides {
                let side = self.sides[index];
                match distance_range(&region.shape, bounds, &self.expanded.outward(side)) {
                    (_, highest) if highest <= THICKNESS => {}
                    (lowest, _) if lowest < -THICKNESS => self.sides.push(side),
                    _ => {
                        self.sides.truncate(start);
                        continue 'candidates;
                    }
                }
            }
            if self.sides.len() == start {
                region.solid = BodySizeSet::at_least(brush.size);
            } else {
                self.candidates.push(Candidate { brush, sides: start..self.sides.len() });
            }
        }
        let mut kept = first;
        for index in first..self.candidates.len() {
            if !region.solid.contains(self.candidates[index].brush.size) {
                self.candidates.swap(kept, index);
                kept += 1;
            }
        }
        self.candidates.truncate(kept);
    }

    /// For a region with many brushes: the axial side that comes nearest to halving its longest extent.
    fn balanced_splitter(&self, first: usize, bounds: &Bounds) -> Option<u32> {
        let candidates = Some(&self.candidates[first..]).filter(|candidates| candidates.len() > MAX_CARVED_BRUSHES)?;
        let sides = candidates.iter().flat_map(|candidate| &self.sides[candidate.sides.clone()]);
        let smaller_part = |side: &Side| {
            let plane = &self.expanded.planes[side.plane as usize];
            let axis = plane.axis()?;
            let part = (plane.distance - bounds.min[axis]).min(bounds.max[axis] - plane.distance);
            (part > bounds.size()[axis] * MIN_SPLIT_FRACTION).then_some((side.plane, part))
        };
        best_scoring(sides.filter_map(smaller_part))
    }

    /// Takes the brush that fills most of the region, and returns its side that cuts most off the region.
    fn carving_splitter(&self, first: usize, shape: &Polytope, bounds: &Bounds) -> Option<u32> {
        let filled = |candidate: &Candidate| {
            let brush = &candidate.brush.bounds;
            (brush.max.min(bounds.max) - brush.min.max(bounds.min)).element_product()
        };
        let candidate = best_scoring(self.candidates[first..].iter().map(|candidate| (candidate, filled(candidate))))?;
        best_scoring(self.sides[candidate.sides.clone()].iter().map(|&side| {
            let (lowest, highest) = distance_range(shape, bounds, &self.expanded.outward(side));
            (side.plane, highest / (highest - lowest))
        }))
    }

    fn split(&mut self, region: &Region, plane: u32, first: usize) -> OnionChild {
        let facing = self.expanded.planes[plane as usize];
        let part = |outward: Plane| {
            let shape = region.shape.behind(&outward, Polytope::FIRST_CUT + region.depth);
            Region { shape, depth: region.depth + 1, ..*region }
        };
        let children = if self.candidates.len() - first > MIN_PARALLEL_BRUSHES {
            let mut other = self.fork(first);
            let (front, back) = rayon::join(
                || self.build_subtree(part(facing.flipped()), first),
                || other.build_subtree(part(facing), 0),
            );
            [front, self.append_nodes(other.nodes, back)]
        } else {
            [self.build_subtree(part(facing.flipped()), first), self.build_subtree(part(facing), first)]
        };
        let subtree = OnionChild::interior(self.nodes.next_idx(), children);
        if subtree.is_leaf() {
            return OnionChild::leaf(subtree.solid);
        }
        self.nodes.push(OnionNode { plane, children });
        subtree
    }

    /// A separate builder, for another thread, with the candidates from `first` on.
    fn fork(&self, first: usize) -> Self {
        let mut candidates = self.candidates[first..].to_vec();
        let base = self.candidates[first].sides.start;
        for candidate in &mut candidates {
            candidate.sides = candidate.sides.start - base..candidate.sides.end - base;
        }
        Self { candidates, sides: self.sides[base..].to_vec(), nodes: IndexVec::new(), ..*self }
    }

    /// Appends a fork's nodes, and returns their `root` as it is numbered here.
    fn append_nodes(&mut self, nodes: IndexVec<OnionNodeId, OnionNode>, root: OnionChild) -> OnionChild {
        let base = self.nodes.len();
        let renumbered = |subtree: OnionChild| {
            if subtree.is_leaf() { subtree } else { OnionChild { node: subtree.node + base, ..subtree } }
        };
        self.nodes.extend(nodes.into_iter().map(|node| OnionNode { children: node.children.map(renumbered), ..node }));
        renumbered(root)
    }

    fn leaf(&self, region: &Region) -> OnionChild {
        let is_outside = self.world.zip(region.world_subtree).is_some_and(|(world, world_subtree)| {
            region.solid != BodySizeSet::ALL
                && is_solid(world, Child::Leaf(world.leaf_at(world_subtree, region.shape.centre() + INNER_POINT)))
        });
        OnionChild::leaf(if is_outside { BodySizeSet::ALL } else { region.solid })
    }

    /// Moves `world_subtree` down the world's BSP until a plane splits `bounds`. Returns whether `bounds` touches no
    /// open leaf.
    fn is_outside(&self, world_subtree: &mut Option<Child>, bounds: &Bounds) -> bool {
        let (Some(world), Some(child)) = (self.world, world_subtree.as_mut()) else { return false };
        while let Child::Node(node) = *child {
            match bounds.distance_range(&world.planes[world.nodes[node].plane]) {
                (lowest, _) if lowest >= 0.0 => *child = world.nodes[node].children[0],
                (_, highest) if highest <= 0.0 => *child = world.nodes[node].children[1],
                _ => return !touches_open(world, *child, bounds),
            }
        }
        let is_outside = is_solid(world, *child);
        *world_subtree = None;
        is_outside
    }
}

fn touches_open(world: &Geometry, child: Child, bounds: &Bounds) -> bool {
    let Child::Node(node) = child else { return !is_solid(world, child) };
    let [front, back] = world.nodes[node].children;
    let (lowest, highest) = bounds.distance_range(&world.planes[world.nodes[node].plane]);
    (highest > 0.0 && touches_open(world, front, bounds)) || (lowest < 0.0 && touches_open(world, back, bounds))
}

fn is_solid(world: &Geometry, child: Child) -> bool {
    matches!(child, Child::Leaf(leaf) if world.leaves[leaf].contents.is_solid())
}

/// The least and greatest signed distance of `shape` from `plane`. For an axial plane the bounding box gives the same
/// result faster.
#[inline]
fn distance_range(shape: &Polytope, bounds: &Bounds, plane: &Plane) -> (f64, f64) {
    if plane.axis().is_some() { bounds.distance_range(plane) } else { shape.distance_range(plane) }
}

/// The first item with the greatest score.
fn best_scoring<T>(scored: impl Iterator<Item = (T, f64)>) -> Option<T> {
    scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(item, _)| item)
}
