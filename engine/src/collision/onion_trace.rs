//! Onion tree traces (Golodetz's find-first-transition): where a body's feet first pass between open and solid space.

use glam::DVec3;

use crate::level::BodySize;
use crate::level::parts::{OnionChild, OnionTree};

/// What a move passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transition {
    /// The body fits all the way.
    Open,
    /// The whole move is in solid.
    Solid,
    /// The move starts in open space, and enters solid here.
    Enters(Crossing),
    /// The move starts in solid, and leaves it here.
    Leaves(Crossing),
}

/// Where a move crosses a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    /// The fraction of the move before the crossing.
    pub fraction: f64,
    /// The surface's unit normal, against the move.
    pub normal: DVec3,
}

impl OnionTree {
    /// Whether the box of a body of `size` is clear with its feet at `feet`.
    pub fn fits(&self, size: BodySize, feet: DVec3) -> bool {
        let mut child = self.root;
        while let Some((plane, children)) = self.split(child, size) {
            child = children[usize::from(plane.height(feet) < 0.0)];
        }
        !child.solid.contains(size)
    }

    /// The first change between fitting and not, as the feet of a body of `size` go from `from` to `to`.
    pub fn first_transition(&self, size: BodySize, from: DVec3, to: DVec3) -> Transition {
        let mut trace = Trace { onion: self, size, from, delta: to - from, starts_solid: None };
        let change = trace.visit(self.root, Crossing { fraction: 0.0, normal: DVec3::ZERO }, 1.0);
        match (trace.starts_solid == Some(true), change) {
            (false, None) => Transition::Open,
            (true, None) => Transition::Solid,
            (false, Some(crossing)) => Transition::Enters(crossing),
            (true, Some(crossing)) => Transition::Leaves(crossing),
        }
    }
}

struct Trace<'a> {
    onion: &'a OnionTree,
    size: BodySize,
    from: DVec3,
    delta: DVec3,
    starts_solid: Option<bool>,
}

impl Trace<'_> {
    /// Visits the leaves along the move in order, until one differs from the first.
    fn visit(&mut self, mut child: OnionChild, mut enter: Crossing, leave: f64) -> Option<Crossing> {
        while let Some((plane, children)) = self.onion.split(child, self.size) {
            let distance = plane.height(self.from);
            let rate = plane.normal.dot(self.delta);
            let is_behind = distance + rate * enter.fraction < 0.0;
            child = children[usize::from(is_behind)];
            if is_behind != (distance + rate * leave < 0.0) {
                let fraction = (-distance / rate).max(enter.fraction).min(leave);
                if let found @ Some(_) = self.visit(child, enter, fraction) {
                    return found;
                }
                child = children[usize::from(!is_behind)];
                enter = Crossing { fraction, normal: if is_behind { -plane.normal } else { plane.normal } };
            }
        }
        let is_solid = child.solid.contains(self.size);
        (*self.starts_solid.get_or_insert(is_solid) != is_solid).then_some(enter)
    }
}
