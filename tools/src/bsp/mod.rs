//! Grows solid-leaf BSP trees. Space is split until no polygon is left inside it, so each leaf is all of one thing.
//!
//! The same growth makes the structural tree, the detail subtree in each of its cells, and each entity's tree.

mod splitter;
mod tree;

use std::sync::OnceLock;

use glam::{DVec3, IVec3};
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::MAX_TREE_DEPTH;
pub(crate) use splitter::Weights;
pub(crate) use tree::{Split, Tree};

use crate::csg::{Planes, Polygon};
use crate::limits::Excess;

/// A tree's space reaches this far beyond its brushes, so that there is an outside to flood.
const MARGIN: f64 = 64.0;
/// With fewer polygons, handing a subtree to another thread costs more than it saves.
const SHARED_POLYGONS: usize = 64;

/// The space that a tree divides, for brushes within `bounds`.
pub(crate) fn universe(bounds: Bounds) -> Polyhedron {
    Polyhedron::behind(&Bounds { min: bounds.min.floor(), max: bounds.max.ceil() }.grown(MARGIN).planes())
}

/// A tree, with the polygons that found no split of it to lie on.
///
/// A polygon may reach a thickness past a plane and still go to one side. If later cuts leave only that part of it, it
/// is outside its space. It is then handed back up the tree, to the split whose plane it now lies on.
pub(crate) struct Grown<L> {
    pub tree: Tree<L>,
    pub strays: Vec<Polygon>,
}

/// What a convex piece of space is, once no polygon is left in it.
pub(crate) enum Verdict<L> {
    Whole(L),
    /// It is not all of one thing, and must be split by this plane, which runs through it.
    Mixed(Plane),
}

/// Splits `space`, which lies under `depth` splits, by `polygons`, and has `judge` say what each convex piece is.
pub(crate) fn grow<L: Send>(
    space: Polyhedron,
    mut polygons: Vec<Polygon>,
    depth: usize,
    rules: (&Planes, &Weights),
    judge: &(impl Fn(&Polyhedron) -> Result<Verdict<L>, Excess> + Sync),
) -> Result<Grown<L>, Excess> {
    if depth > MAX_TREE_DEPTH {
        let IVec3 { x, y, z } = space.centre().round().as_ivec3();
        return Err(Excess::Depth { x, y, z });
    }
    let mut strays = Vec::new();
    loop {
        let plane = match splitter::choose(&space, &polygons, rules.0, rules.1) {
            Some(plane) => plane,
            None => match judge(&space)? {
                Verdict::Whole(leaf) => return Ok(Grown { tree: Tree::Leaf(leaf), strays }),
                Verdict::Mixed(plane) => plane,
            },
        };
        if let Some((halves, cut)) = space.split(&plane) {
            let child = |half, within| grow(half, within, depth + 1, rules, judge);
            let mut grown = split(plane, cut, halves, polygons, child)?;
            grown.strays.append(&mut strays);
            return Ok(grown);
        }
        strays.extend(polygons.extract_if(.., |polygon| polygon.side(&plane) == Side::On));
    }
}

/// A split at `plane`, whose children are what `child` makes of each of `halves` with the polygons on that side.
pub(crate) fn split<T: Send, L: Send>(
    plane: Plane,
    cut: Winding,
    [front, back]: [T; 2],
    polygons: Vec<Polygon>,
    child: impl Fn(T, Vec<Polygon>) -> Result<Grown<L>, Excess> + Sync,
) -> Result<Grown<L>, Excess> {
    let (is_shared, (mut on, [before, behind])) = (polygons.len() >= SHARED_POLYGONS, sorted(&plane, polygons));
    // Once one half has passed a limit, the other is not begun.
    let passed: OnceLock<Excess> = OnceLock::new();
    let child = |half: T, within: Vec<Polygon>| match passed.get() {
        Some(&excess) => Err(excess),
        None => child(half, within).map_err(|excess| *passed.get_or_init(|| excess)),
    };
    let (front, back) = (|| child(front, before), || child(back, behind));
    let (front, back) = if is_shared { rayon::join(front, back) } else { (front(), back()) };
    let (front, back) = (front?, back?);
    let mut strays = front.strays;
    strays.extend(back.strays);
    on.extend(strays.extract_if(.., |stray| stray.side(&plane) == Side::On));
    let children = [front.tree, back.tree];
    Ok(Grown { tree: Tree::Split(Box::new(Split { plane, cut, polygons: on, children })), strays })
}

/// The polygons on a plane, then those in front and behind. One that crosses it is cut in two.
fn sorted(plane: &Plane, polygons: Vec<Polygon>) -> (Vec<Polygon>, [Vec<Polygon>; 2]) {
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
    (on, [front, back])
}

/// What most of a few points in `space` are. One could fall in a crack between two brushes that count as touching.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_refused_where_it_gets_too_deep() {
        // Halving a length of 128 down to 16 takes three splits.
        let halve = |space: &Polyhedron| {
            let middle = Plane::through(space.bounds.centre(), DVec3::X);
            Ok(if space.bounds.size().x > 20.0 { Verdict::Mixed(middle) } else { Verdict::Whole(()) })
        };
        let (space, planes) = (universe(Bounds::around([DVec3::ZERO])), Planes::default());
        let under = |depth| grow(space.clone(), Vec::new(), depth, (&planes, &Weights::DETAIL), &halve).err();
        assert_eq!(under(MAX_TREE_DEPTH - 3), None);
        assert_eq!(under(MAX_TREE_DEPTH - 2), Some(Excess::Depth { x: 56, y: 0, z: 0 }));
    }
}
