//! Painted solids, and union, subtraction and intersection. A shape is a list of convex pieces that may overlap.

mod forms;
mod paint;
mod piece;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use glam::{DAffine3, DVec3};
use halfspace_engine::geometry::{Bounds, Plane};
pub(super) use paint::{Facing, Lay, Paint, Sizing};
pub(super) use piece::{Piece, SLIVER};

use super::budget::Budget;

/// Why something cannot be made.
pub(super) type Made<T> = Result<T, String>;

/// The points that are in any of its pieces.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub pieces: Rc<[Rc<Piece>]>,
}

impl FromIterator<Rc<Piece>> for Shape {
    fn from_iter<I: IntoIterator<Item = Rc<Piece>>>(pieces: I) -> Self {
        Self { pieces: pieces.into_iter().collect() }
    }
}

impl Shape {
    pub(super) fn bounds(&self) -> Bounds {
        self.pieces.iter().fold(Bounds::EMPTY, |all, piece| all.union(piece.hull.bounds))
    }

    pub(super) fn contains(&self, point: DVec3) -> bool {
        self.pieces.iter().any(|piece| piece.hull.outside_by(point) <= 0.0)
    }

    pub(super) fn union(&self, other: &Self, budget: &Budget) -> Made<Self> {
        budget.hold(self.pieces.len() + other.pieces.len())?;
        Ok(self.pieces.iter().chain(&*other.pieces).cloned().collect())
    }

    /// The cut faces take the paint of `cutters`, where those have any.
    pub(super) fn subtraction(&self, cutters: &[Rc<Piece>], budget: &Budget) -> Made<Self> {
        let mut left = Vec::new();
        for piece in &*self.pieces {
            budget.compare(cutters.len())?;
            let mut parts = vec![piece.clone()];
            for cutter in cutters.iter().filter(|cutter| cutter.may_overlap(piece)) {
                for part in std::mem::take(&mut parts) {
                    match part.cut_by(cutter, budget)? {
                        Some((outside, _)) => parts.extend(outside),
                        None => parts.push(part),
                    }
                }
            }
            left.append(&mut parts);
        }
        budget.hold(left.len())?;
        Ok(left.into_iter().collect())
    }

    pub(super) fn intersection(&self, others: &[Rc<Piece>], budget: &Budget) -> Made<Self> {
        budget.compare(self.pieces.len())?;
        let mut shared = Vec::new();
        for piece in &*self.pieces {
            for other in others {
                shared.extend(piece.cut_by(other, budget)?.map(|(_, inside)| inside));
            }
        }
        Ok(shared.into_iter().collect())
    }

    /// The part behind `plane`.
    pub(super) fn behind(&self, plane: &Plane, budget: &Budget) -> Made<Self> {
        let halves = self.pieces.iter().map(|piece| piece.split(plane, &Paint::default(), budget));
        halves.filter_map(|halves| halves.map(|[_, back]| back).transpose()).collect()
    }

    pub(super) fn transformed(&self, transform: &DAffine3, budget: &Budget) -> Made<Self> {
        if *transform == DAffine3::IDENTITY {
            return budget.hold(self.pieces.len()).map(|()| self.clone());
        }
        self.pieces.iter().map(|piece| piece.transformed(transform)?.shared(budget)).collect()
    }

    /// The shape with new paint on the faces that look one of the ways of `facing`.
    pub(super) fn repainted(&self, facing: Facing, paint: &paint::Painter, budget: &Budget) -> Made<Self> {
        let repaint = |piece: &Rc<Piece>| {
            let mut piece = Piece::clone(piece);
            for (facet, old) in piece.hull.facets.iter().zip(&mut piece.paints) {
                if facing.includes(facet.plane.normal) {
                    *old = paint(facet, old);
                }
            }
            piece.shared(budget)
        };
        self.pieces.iter().map(repaint).collect()
    }
}
