//! Builds an onion tree from grown brushes.
//!
//! Each space keeps the brushes that may reach into it, and of each brush only the sides that cross it. A brush with
//! no side left fills the space, which settles its size and every larger one; so no leaf has to be tested afterwards.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::BodySize;
use halfspace_engine::level::parts::{Child, Geometry, Layer, Onion, OnionNode, OnionNodeId, Sizes};
use index_vec::IndexVec;

use super::grow::{Brush, Grown, Side};
use crate::polytope::Polytope;

/// A side that reaches no further than this into a space does not cut it, so brushes this close together touch.
pub(super) const THICKNESS: f64 = 0.01;
/// A space with more brushes than this is halved for balance; one with fewer is carved for few nodes.
const CROWD: usize = 24;
/// A halving must leave this share of the space's length on each side.
const LEAST_HALF: f64 = 0.15;
/// A space with more brushes than this is worth sharing between two threads.
const PARALLEL_CROWD: usize = 1000;
/// A space this deep is called solid, so that any thread's stack will do. It lies behind hundreds of sides of a brush.
const MAX_DEPTH: usize = 256;
/// A point that is inside every size of body. Where it is outside the level, they all are.
const HEART: DVec3 = DVec3::new(0.0, 0.0, BodySize::Crawler.half_height());

/// The tree of `grown`. Given a `world`, whatever is outside that is solid, which spares the brushes' outer sides.
pub(super) fn build(grown: &Grown, world: Option<&Geometry>) -> Onion {
    let mut builder = Builder { grown, world, suspects: Vec::new(), sides: Vec::new(), nodes: IndexVec::new() };
    for brush in &grown.brushes {
        builder.suspects.push(Suspect { brush, sides: builder.sides.len()..builder.sides.len() + brush.sides.len() });
        builder.sides.extend(&brush.sides);
    }
    let bounds = grown.brushes.iter().fold(Bounds::around([DVec3::ZERO]), |all, brush| all.union(brush.bounds));
    let shape = Polytope::from_box(&bounds.grown(1.0));
    let space = Space { shape, solid: Sizes::NONE, depth: 0, within: world.map(|world| world.world().root) };
    let root = builder.enter(space, 0);
    Onion { planes: grown.planes.clone(), nodes: builder.nodes, root }
}

/// A brush that may reach into a space, with the sides of it that cross the space.
#[derive(Clone)]
struct Suspect<'a> {
    brush: &'a Brush,
    sides: Range<usize>,
}

struct Space {
    shape: Polytope,
    solid: Sizes,
    depth: usize,
    /// The world's subtree that holds it; none if it is known to be inside the level.
    within: Option<Child>,
}

/// `suspects` and `sides` are stacks: each space on the way down adds its own, and takes them off again.
struct Builder<'a> {
    grown: &'a Grown,
    world: Option<&'a Geometry>,
    suspects: Vec<Suspect<'a>>,
    sides: Vec<Side>,
    nodes: IndexVec<OnionNodeId, OnionNode>,
}

impl Builder<'_> {
    /// The subtree for `space`, whose parent's suspects are those from `inherited` on.
    fn enter(&mut self, mut space: Space, inherited: usize) -> Layer {
        let bounds = space.shape.bounds();
        if space.shape.is_empty() || self.is_outside(&mut space.within, &bounds.moved(HEART)) {
            return Layer::leaf(Sizes::ALL);
        }
        let (first, first_side) = (self.suspects.len(), self.sides.len());
        self.narrow(&mut space, &bounds, inherited);
        let layer = match self.halving(first, &bounds).or_else(|| self.carving(first, &space.shape, &bounds)) {
            Some(_) if space.depth == MAX_DEPTH => Layer::leaf(Sizes::ALL),
            Some(plane) => self.split(&space, plane, first),
            None => self.leaf(&space),
        };
        self.suspects.truncate(first);
        self.sides.truncate(first_side);
        layer
    }

    /// Pushes the suspects of `space`, and notes the sizes for which one fills it.
    fn narrow(&mut self, space: &mut Space, bounds: &Bounds, inherited: usize) {
        let (first, inner) = (self.suspects.len(), bounds.grown(THICKNESS));
        'suspects: for index in inherited..first {
            let Suspect { brush, sides } = self.suspects[index].clone();
            if space.solid.has(brush.size) || !brush.bounds.touches(&inner) {
                continue;
            }
            let start = self.sides.len();
            for index in sides {
                let side = self.sides[index];
                match heights(&space.shape, bounds, &self.grown.outward(side)) {
                    (_, highest) if highest <= THICKNESS => {}
                    (lowest, _) if lowest < -THICKNESS => self.sides.push(side),
                    _ => {
                        self.sides.truncate(start);
                        continue 'suspects;
                    }
                }
            }
            if self.sides.len() == start {
                space.solid = Sizes::at_least(brush.size);
            } else {
                self.suspects.push(Suspect { brush, sides: start..self.sides.len() });
            }
        }
        let mut kept = first;
        for index in first..self.suspects.len() {
            if !space.solid.has(self.suspects[index].brush.size) {
                self.suspects.swap(kept, index);
                kept += 1;
            }
        }
        self.suspects.truncate(kept);
    }

    /// For a crowded space: the side that follows an axis and is nearest to halving its longest extent.
    fn halving(&self, first: usize, bounds: &Bounds) -> Option<u32> {
        let suspects = Some(&self.suspects[first..]).filter(|suspects| suspects.len() > CROWD)?;
        let sides = suspects.iter().flat_map(|suspect| &self.sides[suspect.sides.clone()]);
        let smaller_part = |side: &Side| {
            let plane = &self.grown.planes[side.plane as usize];
            let axis = plane.axis()?;
            let part = (plane.distance - bounds.min[axis]).min(bounds.max[axis] - plane.distance);
            (part > bounds.size()[axis] * LEAST_HALF).then_some((side.plane, part))
        };
        greatest(sides.filter_map(smaller_part))
    }

    /// A side of the brush that fills most of the space: the one that cuts most away from it.
    fn carving(&self, first: usize, shape: &Polytope, bounds: &Bounds) -> Option<u32> {
        let filled = |suspect: &Suspect| {
            let brush = &suspect.brush.bounds;
            (brush.max.min(bounds.max) - brush.min.max(bounds.min)).element_product()
        };
        let suspect = greatest(self.suspects[first..].iter().map(|suspect| (suspect, filled(suspect))))?;
        greatest(self.sides[suspect.sides.clone()].iter().map(|&side| {
            let (lowest, highest) = heights(shape, bounds, &self.grown.outward(side));
            (side.plane, highest / (highest - lowest))
        }))
    }

    fn split(&mut self, space: &Space, plane: u32, first: usize) -> Layer {
        let facing = self.grown.planes[plane as usize];
        let part = |outward: Plane| {
            let shape = space.shape.behind(&outward, Polytope::FIRST_CUT + space.depth);
            Space { shape, depth: space.depth + 1, ..*space }
        };
        let children = if self.suspects.len() - first > PARALLEL_CROWD {
            let mut other = self.fork(first);
            let (front, back) =
                rayon::join(|| self.enter(part(facing.flipped()), first), || other.enter(part(facing), 0));
            [front, self.adopt(other.nodes, back)]
        } else {
            [self.enter(part(facing.flipped()), first), self.enter(part(facing), first)]
        };
        let layer = Layer::above(self.nodes.next_idx(), children);
        if layer.is_leaf() {
            return Layer::leaf(layer.solid);
        }
        self.nodes.push(OnionNode { plane, children });
        layer
    }

    /// A builder of its own for the suspects from `first` on.
    fn fork(&self, first: usize) -> Self {
        let (mut suspects, base) = (self.suspects[first..].to_vec(), self.suspects[first].sides.start);
        suspects.iter_mut().for_each(|suspect| suspect.sides = suspect.sides.start - base..suspect.sides.end - base);
        Self { suspects, sides: self.sides[base..].to_vec(), nodes: IndexVec::new(), ..*self }
    }

    /// Takes in a fork's nodes, and gives their `root` as it is numbered here.
    fn adopt(&mut self, nodes: IndexVec<OnionNodeId, OnionNode>, root: Layer) -> Layer {
        let base = self.nodes.len();
        let renumbered =
            |layer: Layer| if layer.is_leaf() { layer } else { Layer { node: layer.node + base, ..layer } };
        self.nodes.extend(nodes.into_iter().map(|node| OnionNode { children: node.children.map(renumbered), ..node }));
        renumbered(root)
    }

    fn leaf(&self, space: &Space) -> Layer {
        let is_outside = self.world.zip(space.within).is_some_and(|(world, within)| {
            space.solid != Sizes::ALL
                && is_solid(world, Child::Leaf(world.leaf_at(within, space.shape.centre() + HEART)))
        });
        Layer::leaf(if is_outside { Sizes::ALL } else { space.solid })
    }

    /// Follows `bounds` down the world's tree for as long as it stays whole. Tells whether it touches no open leaf.
    fn is_outside(&self, within: &mut Option<Child>, bounds: &Bounds) -> bool {
        let (Some(world), Some(child)) = (self.world, within.as_mut()) else { return false };
        while let Child::Node(node) = *child {
            match bounds.heights(&world.planes[world.nodes[node].plane]) {
                (lowest, _) if lowest >= 0.0 => *child = world.nodes[node].children[0],
                (_, highest) if highest <= 0.0 => *child = world.nodes[node].children[1],
                _ => return !touches_open(world, *child, bounds),
            }
        }
        let is_outside = is_solid(world, *child);
        *within = None;
        is_outside
    }
}

fn touches_open(world: &Geometry, child: Child, bounds: &Bounds) -> bool {
    let Child::Node(node) = child else { return !is_solid(world, child) };
    let ([front, back], (lowest, highest)) =
        (world.nodes[node].children, bounds.heights(&world.planes[world.nodes[node].plane]));
    (highest > 0.0 && touches_open(world, front, bounds)) || (lowest < 0.0 && touches_open(world, back, bounds))
}

fn is_solid(world: &Geometry, child: Child) -> bool {
    matches!(child, Child::Leaf(leaf) if world.leaves[leaf].contents.is_solid())
}

/// The least and greatest height of `shape` above `plane`. Along an axis its box gives the same sooner.
#[inline]
fn heights(shape: &Polytope, bounds: &Bounds, plane: &Plane) -> (f64, f64) {
    if plane.axis().is_some() { bounds.heights(plane) } else { shape.heights(plane) }
}

/// The first of the things with the greatest score.
fn greatest<T>(scored: impl Iterator<Item = (T, f64)>) -> Option<T> {
    scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(thing, _)| thing)
}
