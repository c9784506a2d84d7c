//! The solid-leaf BSP tree. Structural brushes make its top, whose open leaves are the cells; detail brushes make
//! a subtree inside a cell. Each brush entity has a tree of its own.

use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::ids::{CellId, FaceId, IdRange, LeafId, NodeId, PlaneId, PortalId, SolidId};
use super::stored::v1;
use crate::geometry::Bounds;
use crate::geometry::winding::Winding;

/// The greatest depth of a tree, so that a traversal may recurse. Real levels stay under 100.
pub const MAX_TREE_DEPTH: usize = 1024;

/// The root of a subtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Child {
    /// An interior node.
    Node(NodeId),
    /// A leaf.
    Leaf(LeafId),
}

/// An interior node. Nodes are stored in pre-order, so a child always follows its one parent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// Its splitting plane.
    pub plane: PlaneId,
    /// In front of the plane or on it, and behind it.
    pub children: [Child; 2],
    /// The faces on the plane, facing either way. They lie within this node's volume, so a traversal sorts them by
    /// depth.
    pub faces: IdRange<FaceId>,
}

/// A BSP leaf: a convex volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leaf {
    /// Its contents. Clip brushes are not in the tree.
    #[serde(with = "v1::contents")]
    pub contents: Contents,
    /// The cell that it is part of; none inside structural walls, outside the level, or in a brush entity.
    pub cell: Option<CellId>,
    /// Whether it is solid that can be seen through: a fence or glass.
    pub see_through: bool,
    /// The faces on its boundary that face into it, ascending.
    pub faces: Vec<FaceId>,
    /// The brushes that touch it, ascending. Solid leaves list none: whatever a body can hit borders an open leaf.
    pub solids: Vec<SolidId>,
}

/// An open, convex leaf of the structural tree: the unit of visibility, which Quake II calls a cluster.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "cluster")]
pub struct Cell {
    /// Its detail subtree, or its one leaf.
    pub root: Child,
    /// Its bounding box.
    pub bounds: Bounds,
    /// Its portals, ascending.
    pub portals: Vec<PortalId>,
    /// All the faces of its leaves, ascending. A face on its boundary may reach into other cells too.
    pub faces: Vec<FaceId>,
}

/// An opening between two cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Portal {
    /// The plane that it lies on.
    pub plane: PlaneId,
    /// The cell in front of the plane, and the one behind.
    pub cells: [CellId; 2],
    /// Its polygon, facing as the plane does.
    pub winding: Winding,
}
