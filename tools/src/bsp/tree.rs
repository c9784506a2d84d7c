//! A BSP tree while it is being built, with leaves of any kind.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::{Side, Winding};
use index_vec::{Idx, IndexVec};

use crate::csg::Polygon;
use crate::tolerance::THICKNESS;

pub(crate) enum Tree<L> {
    Leaf(L),
    Node(Box<Node<L>>),
}

pub(crate) struct Node<L> {
    /// Faces along the positive side of its main axis.
    pub plane: Plane,
    /// The part of the plane that is within this node's volume.
    pub cross_section: Winding,
    /// The polygons that lie on the plane, facing either way.
    pub polygons: Vec<Polygon>,
    /// In front, and behind.
    pub children: [Tree<L>; 2],
}

impl<L> Tree<L> {
    /// Moves the leaves to the end of `table`, front first, and leaves their indices in their places.
    pub(crate) fn index_leaves<I: Idx>(self, table: &mut IndexVec<I, L>) -> Tree<I> {
        self.replace_leaves(&mut |leaf| Tree::Leaf(table.push(leaf)))
    }

    /// The tree with a subtree in place of each leaf, front first.
    pub(crate) fn replace_leaves<M>(self, replace: &mut impl FnMut(L) -> Tree<M>) -> Tree<M> {
        match self {
            Self::Leaf(leaf) => replace(leaf),
            Self::Node(node) => {
                let Node { plane, cross_section, polygons, children } = *node;
                Tree::Node(Box::new(Node {
                    plane,
                    cross_section,
                    polygons,
                    children: children.map(|child| child.replace_leaves(replace)),
                }))
            }
        }
    }

    /// Every subtree in pre-order, the front before the back.
    pub(crate) fn subtrees(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let tree = pending.pop()?;
            if let Self::Node(node) = tree {
                pending.extend(node.children.iter().rev());
            }
            Some(tree)
        })
    }

    /// Every node, in the order of [`Self::subtrees`].
    pub(crate) fn nodes(&self) -> Vec<&Node<L>> {
        self.subtrees().filter_map(|tree| if let Self::Node(node) = tree { Some(&**node) } else { None }).collect()
    }

    pub(crate) fn leaf(&self) -> Option<&L> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }

    pub(crate) fn leaf_at(&self, point: DVec3) -> &L {
        match self {
            Self::Leaf(leaf) => leaf,
            Self::Node(node) => node.children[usize::from(node.plane.height(point) < 0.0)].leaf_at(point),
        }
    }

    /// Clips `winding` down the tree, and visits each leaf with its fragment. A fragment on a node's plane goes to the
    /// side that `facing` points to.
    pub(crate) fn clip_to_leaves(
        &self,
        winding: Winding,
        facing: DVec3,
        thickness: f64,
        visit: &mut impl FnMut(&L, Winding),
    ) {
        let mut tree = self;
        while let Self::Node(node) = tree {
            tree = match winding.side(&node.plane, thickness) {
                Side::Front => &node.children[0],
                Side::Back => &node.children[1],
                Side::On => &node.children[usize::from(node.plane.normal.dot(facing) < 0.0)],
                Side::Both => {
                    let halves = node.children.iter().zip(winding.split(&node.plane, thickness));
                    for (child, half) in halves {
                        child.clip_to_leaves(half, facing, thickness, visit);
                    }
                    return;
                }
            }
        }
        if let Self::Leaf(leaf) = tree {
            visit(leaf, winding);
        }
    }

    /// Visits the leaves just in front of a polygon, past any thin wedges between nearly coplanar nodes.
    pub(crate) fn leaves_in_front(&self, winding: &Winding, facing: DVec3, mut visit: impl FnMut(&L)) {
        let lifted = winding.iter().map(|&corner| corner + facing * (2.0 * THICKNESS)).collect();
        self.clip_to_leaves(lifted, facing, THICKNESS, &mut |leaf, _| visit(leaf));
    }
}
