//! The flow's work queue: yields the waiting cells in the BSP tree's front-to-back order.
//!
//! From one point, that order puts every cell after all the cells that lead into it. From a whole portal it nearly
//! does, so a cell is seldom processed twice.

use glam::Vec3;
use halfspace_engine::level::parts::{CellId, Child, Geometry};

use super::portals::VisPortals;

/// The structural BSP tree without its solid leaves. The cells have the first indices, and the nodes follow.
pub(super) struct CellTree {
    nodes: Vec<Node>,
    parents: Vec<Option<usize>>,
    cells: usize,
}

struct Node {
    normal: Vec3,
    distance: f32,
    children: [usize; 2],
}

impl CellTree {
    pub(super) fn new(geometry: &Geometry, portals: &VisPortals) -> Self {
        let mut tree = Self { nodes: Vec::new(), parents: vec![None; portals.cells()], cells: portals.cells() };
        tree.add(geometry.world().root, geometry, portals);
        tree
    }

    fn add(&mut self, child: Child, geometry: &Geometry, portals: &VisPortals) -> Option<usize> {
        let node = match child {
            Child::Leaf(leaf) => return geometry.leaves[leaf].cell.map(CellId::index),
            Child::Node(node) => &geometry.nodes[node],
        };
        match node.children.map(|child| self.add(child, geometry, portals)) {
            [Some(front), Some(back)] if front != back => {
                let (normal, distance) = portals.local(&geometry.planes[node.plane]);
                let index = Some(self.parents.len());
                self.parents[front] = index;
                self.parents[back] = index;
                self.nodes.push(Node { normal, distance, children: [front, back] });
                self.parents.push(None);
                index
            }
            [front, back] => front.or(back),
        }
    }
}

pub(super) struct CellQueue<'a> {
    tree: &'a CellTree,
    /// For each index of the tree, whether a cell in that subtree is waiting.
    is_waiting: Vec<bool>,
    /// The subtrees that the current traversal has yet to reach, the nearest last.
    stack: Vec<usize>,
}

impl<'a> CellQueue<'a> {
    pub(super) fn new(tree: &'a CellTree) -> Self {
        Self { tree, is_waiting: vec![false; tree.parents.len()], stack: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, cell: CellId) {
        let mut next = Some(cell.index());
        while let Some(index) = next.filter(|&index| !self.is_waiting[index]) {
            self.is_waiting[index] = true;
            next = self.tree.parents[index];
        }
    }

    /// The next waiting cell, front to back from `eye`. A cell that is added behind the traversal waits for the next
    /// traversal.
    #[inline]
    pub(super) fn next(&mut self, eye: Vec3) -> Option<CellId> {
        let root = self.is_waiting.len() - 1;
        loop {
            let index = self.stack.pop().or(Some(root).filter(|&root| self.is_waiting[root]))?;
            if std::mem::take(&mut self.is_waiting[index]) {
                let Some(node) = index.checked_sub(self.tree.cells) else { return Some(index.into()) };
                let Node { normal, distance, children } = &self.tree.nodes[node];
                let near = usize::from(normal.dot(eye) < *distance);
                self.stack.extend([children[1 - near], children[near]]);
            }
        }
    }
}
