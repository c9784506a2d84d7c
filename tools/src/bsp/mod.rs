//! Builds solid-leaf BSP trees. Space is split until no polygon is left inside it, so each leaf has uniform contents.
//!
//! The same builder makes the structural tree, the detail subtree in each of its cells, and each entity's tree.

mod splitter;
mod tree;

use std::sync::OnceLock;

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::MAX_TREE_DEPTH;
pub(crate) use splitter::SplitterWeights;
pub(crate) use tree::{Node, Tree};

use crate::csg::{PlaneTable, Polygon};
use crate::limits::LimitExceeded;

/// A tree's root volume reaches this far beyond its brushes, so that there is an outside to flood.
const MARGIN: f64 = 64.0;
/// With fewer polygons, handing a subtree to another thread costs more than it saves.
const MIN_PARALLEL_POLYGONS: usize = 64;

/// The space that a tree divides, for brushes within `bounds`.
pub(crate) fn root_volume(bounds: Bounds) -> Polyhedron {
    Polyhedron::from_planes(&Bounds { min: bounds.min.floor(), max: bounds.max.ceil() }.grown(MARGIN).planes())
}

/// A tree, with the polygons that lie on none of its nodes.
///
/// A polygon may reach `THICKNESS` past a plane and still go to one side. If later cuts leave only that part, the
/// polygon is outside its node's volume. It is then handed back up the tree, to the node on whose plane it lies.
pub(crate) struct Subtree<L> {
    pub tree: Tree<L>,
    pub unplaced: Vec<Polygon>,
}

/// The contents of a convex volume that has no polygon left in it.
pub(crate) enum Classification<L> {
    Uniform(L),
    /// The contents are not uniform, and the volume must be split by this plane, which runs through it.
    Mixed(Plane),
}

/// Builds the tree of `space`, which is at `depth`, from `polygons`. `classify` gives the leaf for each convex volume.
pub(crate) fn build<L: Send>(
    space: Polyhedron,
    mut polygons: Vec<Polygon>,
    depth: usize,
    planes: &PlaneTable,
    weights: &SplitterWeights,
    classify: &(impl Fn(&Polyhedron) -> Result<Classification<L>, LimitExceeded> + Sync),
) -> Result<Subtree<L>, LimitExceeded> {
    if depth > MAX_TREE_DEPTH {
        let IVec3 { x, y, z } = space.centre().round().as_ivec3();
        return Err(LimitExceeded::Depth { x, y, z });
    }
    let mut unplaced = Vec::new();
    loop {
        let plane = match splitter::choose(&space, &polygons, planes, weights) {
            Some(plane) => plane,
            None => match classify(&space)? {
                Classification::Uniform(leaf) => return Ok(Subtree { tree: Tree::Leaf(leaf), unplaced }),
                Classification::Mixed(plane) => plane,
            },
        };
        if let Some((halves, cross_section)) = space.split(&plane) {
            let child = |half, within| build(half, within, depth + 1, planes, weights, classify);
            let mut subtree = build_node(plane, cross_section, halves, polygons, child)?;
            subtree.unplaced.append(&mut unplaced);
            return Ok(subtree);
        }
        unplaced.extend(polygons.extract_if(.., |polygon| polygon.side(&plane) == Side::On));
    }
}

/// A node at `plane`. `child` builds each subtree from that side's item and polygons.
pub(crate) fn build_node<T: Send, L: Send>(
    plane: Plane,
    cross_section: Winding,
    [front, back]: [T; 2],
    polygons: Vec<Polygon>,
    child: impl Fn(T, Vec<Polygon>) -> Result<Subtree<L>, LimitExceeded> + Sync,
) -> Result<Subtree<L>, LimitExceeded> {
    let is_parallel = polygons.len() >= MIN_PARALLEL_POLYGONS;
    let (mut on, [in_front, behind]) = partition(&plane, polygons);
    // Once one half has passed a limit, the other is not begun.
    let first_error: OnceLock<LimitExceeded> = OnceLock::new();
    let child = |half: T, within: Vec<Polygon>| match first_error.get() {
        Some(&error) => Err(error),
        None => child(half, within).map_err(|error| *first_error.get_or_init(|| error)),
    };
    let front = || child(front, in_front);
    let back = || child(back, behind);
    let (front, back) = if is_parallel { rayon::join(front, back) } else { (front(), back()) };
    let front = front?;
    let back = back?;
    let mut unplaced = front.unplaced;
    unplaced.extend(back.unplaced);
    on.extend(unplaced.extract_if(.., |polygon| polygon.side(&plane) == Side::On));
    let children = [front.tree, back.tree];
    Ok(Subtree { tree: Tree::Node(Box::new(Node { plane, cross_section, polygons: on, children })), unplaced })
}

/// The polygons on a plane, then those in front and behind. One that crosses it is cut in two.
fn partition(plane: &Plane, polygons: Vec<Polygon>) -> (Vec<Polygon>, [Vec<Polygon>; 2]) {
    let mut on = Vec::new();
    let mut front = Vec::new();
    let mut back = Vec::new();
    for polygon in polygons {
        match polygon.side(plane) {
            Side::On => on.push(polygon),
            Side::Front => front.push(polygon),
            Side::Back => back.push(polygon),
            Side::Both => {
                let [in_front, behind] = polygon.cut(plane);
                front.push(in_front);
                back.push(behind);
            }
        }
    }
    (on, [front, back])
}

/// The majority value of `at` over three points in `space`. A single point could fall in a crack between two brushes
/// that count as touching.
pub(crate) fn majority_vote<T: Copy + PartialEq>(space: &Polyhedron, at: impl Fn(DVec3) -> T) -> T {
    // Uneven fractions, so that no symmetry of the map puts two of the points on one plane.
    const FRACTIONS: [(f64, f64); 3] = [(0.11, 0.23), (0.31, 0.17), (0.19, 0.41)];
    let centre = space.centre();
    let sample = |index: usize| {
        let facet = &space.facets[index * space.facets.len() / 3].winding;
        let (to_side, to_corner) = FRACTIONS[index];
        at(centre + (facet.centre() - centre) * to_side + (facet[index] - centre) * to_corner)
    };
    let first = sample(0);
    let second = sample(1);
    if first == second { first } else { sample(2) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_refused_where_it_gets_too_deep() {
        // Halving a length of 128 down to 16 takes three splits.
        let halve = |space: &Polyhedron| {
            let middle = Plane::through(space.bounds.centre(), DVec3::X);
            Ok(if space.bounds.size().x > 20.0 { Classification::Mixed(middle) } else { Classification::Uniform(()) })
        };
        let space = root_volume(Bounds::around([DVec3::ZERO]));
        let planes = PlaneTable::default();
        let under = |depth| build(space.clone(), Vec::new(), depth, &planes, &SplitterWeights::DETAIL, &halve).err();
        assert_eq!(under(MAX_TREE_DEPTH - 3), None);
        assert_eq!(under(MAX_TREE_DEPTH - 2), Some(LimitExceeded::Depth { x: 56, y: 0, z: 0 }));
    }
}
