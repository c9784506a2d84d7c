//! Golodetz's onion tree: one BSP over the brushes, expanded by each body size's box, whose leaves have a solid bit for
//! each size. It does the job of Quake's clipping hulls. A body is traced as the point between its feet.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use super::LevelError;
use super::body_size::BodySize;
use super::bsp_tree::MAX_TREE_DEPTH;
use super::ids::OnionNodeId;
use super::validate::{check_rows, is_plane, require};
use crate::geometry::Plane;

/// A set of body sizes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BodySizeSet(u8);

impl BodySizeSet {
    /// No size.
    pub const NONE: Self = Self(0);
    /// Every size.
    pub const ALL: Self = Self((1 << BodySize::ALL.len()) - 1);

    /// `size` and every larger one.
    pub const fn at_least(size: BodySize) -> Self {
        Self(Self::ALL.0 & (u8::MAX << size as u8))
    }

    /// Whether `size` is one of them.
    #[inline]
    pub const fn contains(self, size: BodySize) -> bool {
        self.0 >> size as u8 & 1 == 1
    }
}

/// A child reference, with a summary of its subtree. A traversal for one size stops as soon as that size is not mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OnionChild {
    /// Its root node. Unused if no size is mixed, which makes it a leaf.
    pub node: OnionNodeId,
    /// The sizes for which all of it is solid.
    pub solid: BodySizeSet,
    /// The sizes for which it is partly solid.
    pub mixed: BodySizeSet,
}

impl OnionChild {
    /// A leaf that is solid for `solid`.
    pub const fn leaf(solid: BodySizeSet) -> Self {
        Self { node: OnionNodeId::from_raw_unchecked(0), solid, mixed: BodySizeSet::NONE }
    }

    /// The subtree whose root is `node`, with these children.
    pub fn interior(node: OnionNodeId, [front, back]: [Self; 2]) -> Self {
        let mixed = BodySizeSet(front.mixed.0 | back.mixed.0 | (front.solid.0 ^ back.solid.0));
        Self { node, solid: BodySizeSet(front.solid.0 & back.solid.0), mixed }
    }

    /// Whether it has no nodes.
    pub fn is_leaf(self) -> bool {
        self.mixed == BodySizeSet::NONE
    }
}

/// An interior node. Nodes are stored in post-order, so a child always comes before its one parent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OnionNode {
    /// The index of its splitting plane.
    pub plane: u32,
    /// In front of the plane or on it, and behind it.
    pub children: [OnionChild; 2],
}

/// A BSP tree that says where each body size fits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OnionTree {
    /// The splitting planes. None faces down, so a body that stands on a floor is in front of it.
    pub planes: Vec<Plane>,
    /// The interior nodes.
    pub nodes: IndexVec<OnionNodeId, OnionNode>,
    /// The whole tree.
    pub root: OnionChild,
}

impl OnionTree {
    /// The plane and children of `child`; `None` if it is all open or all solid for `size`.
    #[inline]
    pub fn split(&self, child: OnionChild, size: BodySize) -> Option<(&Plane, [OnionChild; 2])> {
        child.mixed.contains(size).then(|| {
            let node = &self.nodes[child.node];
            (&self.planes[node.plane as usize], node.children)
        })
    }

    pub(super) fn validate(&self) -> Result<(), LevelError> {
        check_rows("onion plane", &self.planes, is_plane)?;
        check_rows("onion node", &self.nodes, |node| (node.plane as usize) < self.planes.len())?;
        // The height of each subtree that is complete and has no parent yet.
        let mut orphans: IndexVec<OnionNodeId, Option<usize>> = index_vec![];
        let adopt = |orphans: &mut IndexVec<OnionNodeId, Option<usize>>, child: OnionChild| {
            let height = if child.is_leaf() { Some(0) } else { orphans.get_mut(child.node).and_then(Option::take) };
            let height = height.filter(|&height| height <= MAX_TREE_DEPTH);
            require(height.is_some(), || "its onion nodes do not form a tree".into()).map(|()| height.unwrap_or(0))
        };
        for node in &self.nodes {
            let height = adopt(&mut orphans, node.children[0])?.max(adopt(&mut orphans, node.children[1])?);
            orphans.push(Some(height + 1));
        }
        adopt(&mut orphans, self.root).map(drop)
    }
}
