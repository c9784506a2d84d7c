//! Hands out the cells that have work waiting, nearest first as the tree orders them.
//!
//! Seen from one point, that order has every cell after all that lead into it. From a whole gate it nearly has, so a
//! cell is seldom worked on twice.

use glam::Vec3;
use halfspace_engine::level::parts::{CellId, Child, Geometry};

use super::gates::Gates;

/// The structural tree without its closed leaves. Places below the number of cells are the cells; the rest are forks.
pub(super) struct CellTree {
    forks: Vec<Fork>,
    parents: Vec<Option<usize>>,
    cells: usize,
}

struct Fork {
    normal: Vec3,
    distance: f32,
    children: [usize; 2],
}

impl CellTree {
    pub(super) fn new(geometry: &Geometry, gates: &Gates) -> Self {
        let mut tree = Self { forks: Vec::new(), parents: vec![None; gates.cells()], cells: gates.cells() };
        tree.add(geometry.world().root, geometry, gates);
        tree
    }

    fn add(&mut self, child: Child, geometry: &Geometry, gates: &Gates) -> Option<usize> {
        let node = match child {
            Child::Leaf(leaf) => return geometry.leaves[leaf].cell.map(CellId::index),
            Child::Node(node) => &geometry.nodes[node],
        };
        match node.children.map(|child| self.add(child, geometry, gates)) {
            [Some(front), Some(back)] if front != back => {
                let (normal, distance) = gates.local(&geometry.planes[node.plane]);
                let place = Some(self.parents.len());
                (self.parents[front], self.parents[back]) = (place, place);
                self.forks.push(Fork { normal, distance, children: [front, back] });
                self.parents.push(None);
                place
            }
            [front, back] => front.or(back),
        }
    }
}

pub(super) struct Sweep<'a> {
    tree: &'a CellTree,
    /// For each place, whether a cell in it is waiting.
    is_waiting: Vec<bool>,
    /// The places that this sweep has yet to come to, the nearest last.
    ahead: Vec<usize>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(tree: &'a CellTree) -> Self {
        Self { tree, is_waiting: vec![false; tree.parents.len()], ahead: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, cell: CellId) {
        let mut next = Some(cell.index());
        while let Some(place) = next.filter(|&place| !self.is_waiting[place]) {
            (self.is_waiting[place], next) = (true, self.tree.parents[place]);
        }
    }

    /// The next waiting cell away from `eye`. One that was added behind the sweep waits for the next sweep.
    #[inline]
    pub(super) fn next(&mut self, eye: Vec3) -> Option<CellId> {
        let root = self.is_waiting.len() - 1;
        loop {
            let place = self.ahead.pop().or(Some(root).filter(|&root| self.is_waiting[root]))?;
            if std::mem::take(&mut self.is_waiting[place]) {
                let Some(fork) = place.checked_sub(self.tree.cells) else { return Some(place.into()) };
                let Fork { normal, distance, children } = &self.tree.forks[fork];
                let near = usize::from(normal.dot(eye) < *distance);
                self.ahead.extend([children[1 - near], children[near]]);
            }
        }
    }
}
