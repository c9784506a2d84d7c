//! Golodetz's find-first-transition: where a body's feet first pass between open and solid in the onion tree.

use glam::DVec3;

use crate::level::BodySize;
use crate::level::parts::{Layer, Onion};

/// What a move passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transition {
    /// The body fits all the way.
    Open,
    /// It fits nowhere on the way.
    Solid,
    /// It fits until this.
    Enters(Crossing),
    /// It does not fit until this.
    Leaves(Crossing),
}

/// Where a move crosses a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    /// The share of the move that lies before it.
    pub fraction: f64,
    /// The surface's unit normal, against the move.
    pub normal: DVec3,
}

impl Onion {
    /// Whether the box of a body of `size` is clear with its feet at `feet`.
    pub fn fits(&self, size: BodySize, feet: DVec3) -> bool {
        let mut layer = self.root;
        while let Some((plane, children)) = self.split(layer, size) {
            layer = children[usize::from(plane.height(feet) < 0.0)];
        }
        !layer.solid.has(size)
    }

    /// The first change between fitting and not, as the feet of a body of `size` go from `from` to `to`.
    pub fn first_transition(&self, size: BodySize, from: DVec3, to: DVec3) -> Transition {
        let mut walk = Walk { onion: self, size, from, path: to - from, starts_solid: None };
        let change = walk.visit(self.root, Crossing { fraction: 0.0, normal: DVec3::ZERO }, 1.0);
        match (walk.starts_solid == Some(true), change) {
            (false, None) => Transition::Open,
            (true, None) => Transition::Solid,
            (false, Some(crossing)) => Transition::Enters(crossing),
            (true, Some(crossing)) => Transition::Leaves(crossing),
        }
    }
}

struct Walk<'a> {
    onion: &'a Onion,
    size: BodySize,
    from: DVec3,
    path: DVec3,
    starts_solid: Option<bool>,
}

impl Walk<'_> {
    /// Visits the leaves along the move in order, until one differs from the first.
    fn visit(&mut self, mut layer: Layer, mut enter: Crossing, leave: f64) -> Option<Crossing> {
        while let Some((plane, children)) = self.onion.split(layer, self.size) {
            let (height, climb) = (plane.height(self.from), plane.normal.dot(self.path));
            let is_behind = height + climb * enter.fraction < 0.0;
            layer = children[usize::from(is_behind)];
            if is_behind != (height + climb * leave < 0.0) {
                let fraction = (-height / climb).max(enter.fraction).min(leave);
                if let found @ Some(_) = self.visit(layer, enter, fraction) {
                    return found;
                }
                layer = children[usize::from(!is_behind)];
                enter = Crossing { fraction, normal: if is_behind { -plane.normal } else { plane.normal } };
            }
        }
        let is_solid = layer.solid.has(self.size);
        (*self.starts_solid.get_or_insert(is_solid) != is_solid).then_some(enter)
    }
}
