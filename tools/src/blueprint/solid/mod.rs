//! CSG for blueprints: union, subtraction and intersection of painted shapes. A shape is a list of convex pieces that
//! may overlap.

mod paint;
mod piece;
mod primitives;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use glam::{DAffine3, DVec3};
use halfspace_engine::geometry::{Bounds, Plane};
pub(super) use paint::{Facing, Paint, Sizing, TexturePlacement};
pub(super) use piece::Piece;

use super::budget::Budget;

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

    pub(super) fn union(&self, other: &Self, budget: &Budget) -> Result<Self, String> {
        budget.spend_pieces(self.pieces.len() + other.pieces.len())?;
        Ok(self.pieces.iter().chain(&*other.pieces).cloned().collect())
    }

    /// The cut faces take the paint of `cutters`, where those have any.
    pub(super) fn subtraction(&self, cutters: &[Rc<Piece>], budget: &Budget) -> Result<Self, String> {
        let mut left = Vec::new();
        for piece in &*self.pieces {
            budget.spend_comparisons(cutters.len())?;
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
        budget.spend_pieces(left.len())?;
        Ok(left.into_iter().collect())
    }

    pub(super) fn intersection(&self, others: &[Rc<Piece>], budget: &Budget) -> Result<Self, String> {
        budget.spend_comparisons(self.pieces.len())?;
        let mut common = Vec::new();
        for piece in &*self.pieces {
            for other in others {
                common.extend(piece.cut_by(other, budget)?.map(|(_, inside)| inside));
            }
        }
        Ok(common.into_iter().collect())
    }

    /// The part behind `plane`.
    pub(super) fn behind(&self, plane: &Plane, budget: &Budget) -> Result<Self, String> {
        let halves = self.pieces.iter().map(|piece| piece.split(plane, &Paint::default(), budget));
        halves.filter_map(|halves| halves.map(|[_, back]| back).transpose()).collect()
    }

    pub(super) fn transformed(&self, transform: &DAffine3, budget: &Budget) -> Result<Self, String> {
        if *transform == DAffine3::IDENTITY {
            return budget.spend_pieces(self.pieces.len()).map(|()| self.clone());
        }
        self.pieces.iter().map(|piece| piece.transformed(transform)?.into_shared(budget)).collect()
    }

    /// The shape with new paint on the faces that `facing` includes.
    pub(super) fn repainted(&self, facing: Facing, paint: &paint::Painter, budget: &Budget) -> Result<Self, String> {
        let repaint = |piece: &Rc<Piece>| {
            let mut piece = Piece::clone(piece);
            for (facet, old) in piece.hull.facets.iter().zip(&mut piece.paints) {
                if facing.includes(facet.plane.normal) {
                    *old = paint(facet, old);
                }
            }
            piece.into_shared(budget)
        };
        self.pieces.iter().map(repaint).collect()
    }
}
