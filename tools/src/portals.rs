//! The structural BSP tree and its portals, which join its open leaves. The leaves that are still open once the outside
//! has been filled become the level's cells.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::winding::Winding;
use index_vec::IndexVec;
use rayon::prelude::*;

use crate::bsp::{self, Classification, Node, SplitterWeights, Tree};
use crate::csg::{BrushContents, BrushUnion, PlaneTable, Polygon};
use crate::limits::{LimitExceeded, Quota};
use crate::tolerance::ROUNDING_EPSILON;

/// Subdividing large leaves multiplies their number by at most about this, since the PVS takes quadratic time.
const MAX_GROWTH: f64 = 1.25;
/// Subdividing may add this many leaves beyond `MAX_GROWTH`, so that a level of one hall is subdivided too.
const SPARE_LEAVES: f64 = 128.0;

index_vec::define_index_type! {
    /// A leaf of the structural tree.
    pub(crate) struct StructuralLeafId = u32;
}

pub(crate) struct StructuralLeaf {
    pub space: Polyhedron,
    pub is_open: bool,
}

pub(crate) struct LeafPortal {
    pub plane: Plane,
    /// In front of the plane, and behind it.
    pub leaves: [StructuralLeafId; 2],
    pub winding: Winding,
}

pub(crate) struct StructuralTree {
    pub tree: Tree<StructuralLeafId>,
    pub leaves: IndexVec<StructuralLeafId, StructuralLeaf>,
    pub portals: Vec<LeafPortal>,
}

/// Whether an open leaf is split where a thin part of it runs into a brush.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OpenFilms {
    Whole,
    Split,
}

impl StructuralTree {
    /// Builds the BSP tree of `space` from `walls`, which are sides of `union`, and makes the portals between the
    /// leaves whose points are open.
    pub(crate) fn build(
        space: Polyhedron,
        walls: Vec<Polygon>,
        planes: &PlaneTable,
        weights: &SplitterWeights,
        union: &BrushUnion,
        open_films: OpenFilms,
        is_open: impl Fn(DVec3) -> bool + Sync,
    ) -> Result<Self, LimitExceeded> {
        let cells = Quota::for_cells();
        let classify = |space: &Polyhedron| {
            let open = bsp::majority_vote(space, &is_open);
            let film_edge = match open_films {
                _ if !open => union.film_edge(space, BrushContents::SKY, &is_open),
                OpenFilms::Split => union.open_film_edge(space),
                OpenFilms::Whole => None,
            };
            cells.spend(usize::from(open && film_edge.is_none()))?;
            Ok(film_edge.map_or_else(
                || Classification::Uniform(StructuralLeaf { is_open: open, space: space.clone() }),
                Classification::Mixed,
            ))
        };
        let tree = bsp::build(space, walls, 0, planes, weights, &classify)?.tree;
        let mut leaves = IndexVec::new();
        let longest = longest_side(&tree, weights.max_leaf_size);
        let undivided = tree.subtrees().filter_map(Tree::leaf).count();
        let tree = tree.replace_leaves(&mut |leaf| subdivide_leaf(leaf, longest)).index_leaves(&mut leaves);
        cells.spend(leaves.len() - undivided)?;
        let portals = tree.nodes().par_iter().flat_map_iter(|node| node_portals(node, &leaves)).collect();
        Ok(Self { tree, leaves, portals })
    }
}

/// The longest side that a leaf may have: `wanted`, or more if a vast hall or sky would then make too many leaves.
fn longest_side(tree: &Tree<StructuralLeaf>, wanted: f64) -> f64 {
    let leaves: Vec<&StructuralLeaf> = tree.subtrees().filter_map(Tree::leaf).filter(|leaf| leaf.is_open).collect();
    let sizes = || leaves.iter().map(|leaf| leaf.space.bounds.size());
    let budget = leaves.len() as f64 * MAX_GROWTH + SPARE_LEAVES;
    let mut longest = wanted;
    while sizes().map(|size| (size / longest).ceil().element_product()).sum::<f64>() > budget {
        longest *= 1.1;
    }
    longest
}

/// Subdivides an open leaf until no side is longer than `longest`. A cell sees all that any point of it does, so small
/// cells have a smaller PVS.
fn subdivide_leaf(leaf: StructuralLeaf, longest: f64) -> Tree<StructuralLeaf> {
    let bounds = leaf.space.bounds;
    let axis = leaf.space.bounds.size().max_position();
    let parts = (bounds.size()[axis] / longest).ceil();
    let distance = (bounds.min[axis] + bounds.size()[axis] * (parts / 2.0).floor() / parts).round();
    let plane = Plane { normal: DVec3::AXES[axis], distance };
    match (leaf.is_open && parts > 1.0).then(|| leaf.space.split(&plane)).flatten() {
        Some((halves, cross_section)) => {
            let children = halves.map(|space| subdivide_leaf(StructuralLeaf { space, is_open: true }, longest));
            Tree::Node(Box::new(Node { plane, cross_section, polygons: Vec::new(), children }))
        }
        None => Tree::Leaf(leaf),
    }
}

/// The portals on a node: its cross-section, clipped to the leaves in front of it and then to those behind it.
fn node_portals(node: &Node<StructuralLeafId>, leaves: &IndexVec<StructuralLeafId, StructuralLeaf>) -> Vec<LeafPortal> {
    let plane = node.plane;
    let mut found = Vec::new();
    let [front_tree, back_tree] = &node.children;
    front_tree.clip_to_leaves(node.cross_section.clone(), plane.normal, ROUNDING_EPSILON, &mut |&front, piece| {
        if leaves[front].is_open {
            back_tree.clip_to_leaves(piece, -plane.normal, ROUNDING_EPSILON, &mut |&back, winding| {
                if leaves[back].is_open && winding.width() > ROUNDING_EPSILON {
                    found.push(LeafPortal { plane, leaves: [front, back], winding });
                }
            });
        }
    });
    found
}
