//! A BSP tree while it is being built, with leaves of any kind.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::{Side, Winding};
use index_vec::{Idx, IndexVec};

use crate::csg::Polygon;
use crate::tolerance::THICKNESS;

pub(crate) enum Tree<L> {
    Leaf(L),
    Split(Box<Split<L>>),
}

pub(crate) struct Split<L> {
    /// It faces along the positive side of its main axis.
    pub plane: Plane,
    /// The part of the plane that is within this node's space.
    pub cut: Winding,
    /// Those that lie on the plane, facing either way.
    pub polygons: Vec<Polygon>,
    /// In front, and behind.
    pub children: [Tree<L>; 2],
}

impl<L> Tree<L> {
    /// Moves the leaves to the end of `table`, front first, and leaves their indices in their places.
    pub(crate) fn numbered<I: Idx>(self, table: &mut IndexVec<I, L>) -> Tree<I> {
        self.grafted(&mut |leaf| Tree::Leaf(table.push(leaf)))
    }

    /// The tree with a subtree in place of each leaf, front first.
    pub(crate) fn grafted<M>(self, graft: &mut impl FnMut(L) -> Tree<M>) -> Tree<M> {
        match self {
            Self::Leaf(leaf) => graft(leaf),
            Self::Split(split) => {
                let Split { plane, cut, polygons, children } = *split;
                Tree::Split(Box::new(Split {
                    plane,
                    cut,
                    polygons,
                    children: children.map(|child| child.grafted(graft)),
                }))
            }
        }
    }

    /// Every subtree, each before its children and the front before the back.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let tree = pending.pop()?;
            if let Self::Split(split) = tree {
                pending.extend(split.children.iter().rev());
            }
            Some(tree)
        })
    }

    /// Every split, in the order of [`Self::parts`].
    pub(crate) fn splits(&self) -> Vec<&Split<L>> {
        self.parts().filter_map(|tree| if let Self::Split(split) = tree { Some(&**split) } else { None }).collect()
    }

    pub(crate) fn leaf(&self) -> Option<&L> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }

    pub(crate) fn leaf_at(&self, point: DVec3) -> &L {
        match self {
            Self::Leaf(leaf) => leaf,
            Self::Split(split) => split.children[usize::from(split.plane.height(point) < 0.0)].leaf_at(point),
        }
    }

    /// Cuts `winding` into the piece in each leaf. What lies on a plane goes to the side that `facing` points to.
    pub(crate) fn scatter(&self, winding: Winding, facing: DVec3, thickness: f64, visit: &mut impl FnMut(&L, Winding)) {
        let mut tree = self;
        while let Self::Split(split) = tree {
            tree = match winding.side(&split.plane, thickness) {
                Side::Front => &split.children[0],
                Side::Back => &split.children[1],
                Side::On => &split.children[usize::from(split.plane.normal.dot(facing) < 0.0)],
                Side::Both => {
                    let halves = split.children.iter().zip(winding.cut(&split.plane, thickness));
                    return halves.for_each(|(child, half)| child.scatter(half, facing, thickness, visit));
                }
            }
        }
        if let Self::Leaf(leaf) = tree {
            visit(leaf, winding);
        }
    }

    /// Visits the leaves just in front of a polygon, past whatever thin wedges lie between nearly coplanar splits.
    pub(crate) fn leaves_before(&self, winding: &Winding, facing: DVec3, mut visit: impl FnMut(&L)) {
        let lifted = winding.iter().map(|&corner| corner + facing * (2.0 * THICKNESS)).collect();
        self.scatter(lifted, facing, THICKNESS, &mut |leaf, _| visit(leaf));
    }
}
