//! Grows solid-leaf BSP trees. Space is split until no polygon is left inside it, so each leaf is all of one thing.
//!
//! The same growth makes the structural tree, the detail subtree in each of its cells, and each entity's tree.

mod splitter;
mod tree;

use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::geometry::{Bounds, Plane};
pub(crate) use splitter::Weights;
pub(crate) use tree::{Split, Tree};

use crate::csg::{Planes, Polygon};

/// A tree's space reaches this far beyond its brushes, so that there is an outside to flood.
const MARGIN: f64 = 64.0;
/// With fewer polygons, handing a subtree to another thread costs more than it saves.
const SHARED_POLYGONS: usize = 64;

/// The space that a tree divides, for brushes within `bounds`.
pub(crate) fn universe(bounds: Bounds) -> Polyhedron {
    Polyhedron::behind(&Bounds { min: bounds.min.floor(), max: bounds.max.ceil() }.grown(MARGIN).planes())
}

/// Polygons sorted by a plane, with those that crossed it cut in two.
pub(crate) struct Sorted {
    pub on: Vec<Polygon>,
    /// In front, and behind.
    pub sides: [Vec<Polygon>; 2],
}

impl Sorted {
    pub(crate) fn by(plane: &Plane, polygons: Vec<Polygon>) -> Self {
        let (mut on, mut front, mut back) = (Vec::new(), Vec::new(), Vec::new());
        for polygon in polygons {
            match polygon.side(plane) {
                Side::On => on.push(polygon),
                Side::Front => front.push(polygon),
                Side::Back => back.push(polygon),
                Side::Both => {
                    let [before, behind] = polygon.cut(plane);
                    front.push(before);
                    back.push(behind);
                }
            }
        }
        Self { on, sides: [front, back] }
    }
}

/// Does the same for the front and the back, on two threads if there are enough polygons.
pub(crate) fn both_sides<T: Send, R: Send>(
    [front, back]: [(T, Vec<Polygon>); 2],
    work: impl Fn(T, Vec<Polygon>) -> R + Sync,
) -> [R; 2] {
    if front.1.len().max(back.1.len()) < SHARED_POLYGONS {
        return [work(front.0, front.1), work(back.0, back.1)];
    }
    rayon::join(|| work(front.0, front.1), || work(back.0, back.1)).into()
}

/// Splits `space` by `polygons`, and has `leaf` say what each convex piece is.
pub(crate) fn grow<L: Send>(
    space: Polyhedron,
    mut polygons: Vec<Polygon>,
    (planes, weights): (&Planes, &Weights),
    leaf: &(impl Fn(Polyhedron) -> L + Sync),
) -> Tree<L> {
    while let Some(plane) = splitter::choose(&space, &polygons, planes, weights) {
        let Some(([front, back], cut)) = space.split(&plane) else {
            // Thick planes let a sliver reach just outside its space, where it bounds nothing.
            polygons.retain(|polygon| polygon.side(&plane) != Side::On);
            continue;
        };
        let Sorted { on, sides: [before, behind] } = Sorted::by(&plane, polygons);
        let halves = [(front, before), (back, behind)];
        let children = both_sides(halves, |space, polygons| grow(space, polygons, (planes, weights), leaf));
        return Tree::Split(Box::new(Split { plane, cut, polygons: on, children }));
    }
    Tree::Leaf(leaf(space))
}

/// What most of a few points in `space` are. One point could fall in a crack between two brushes that count as touching.
pub(crate) fn vote<T: Copy + PartialEq>(space: &Polyhedron, at: impl Fn(DVec3) -> T) -> T {
    // Uneven shares, so that no symmetry of the map puts two of the points on one plane.
    const SHARES: [(f64, f64); 3] = [(0.11, 0.23), (0.31, 0.17), (0.19, 0.41)];
    let centre = space.centre();
    let sample = |index: usize| {
        let (facet, (to_side, to_corner)) = (&space.facets[index * space.facets.len() / 3].winding, SHARES[index]);
        at(centre + (facet.centre() - centre) * to_side + (facet[index] - centre) * to_corner)
    };
    let (first, second) = (sample(0), sample(1));
    if first == second { first } else { sample(2) }
}
