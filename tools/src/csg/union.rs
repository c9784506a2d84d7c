//! The CSG union of brushes: which parts of their sides are its surface, and the contents at a point.
//!
//! Every piece of surface belongs to exactly one brush. Where sides coincide, the brush of higher precedence keeps it.

use std::cmp::max_by_key;
use std::mem::discriminant;

use glam::DVec3;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::PlaneId;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Brush, BrushContents, BrushRole, PlaneTable, Polygon, SurfaceKind};
use crate::limits::{LimitExceeded, Quota};
use crate::tolerance::THICKNESS;

/// Planes whose angle has a smaller sine than this stay within `THICKNESS` of each other across the whole world.
const PARALLEL_SINE: f64 = 1e-10;

pub(crate) struct BrushUnion<'a> {
    brushes: Vec<&'a Brush>,
    boxes: BoxTree,
    pub(super) planes: &'a PlaneTable,
}

/// A brush that clips away the parts of another brush's sides that lie inside it.
#[derive(Clone, Copy)]
struct Cutter<'a> {
    brush: &'a Brush,
    /// Whether it also clips away polygons that are coplanar with one of its sides and face the same way.
    wins_ties: bool,
}

impl<'a> BrushUnion<'a> {
    pub(crate) fn new(brushes: impl IntoIterator<Item = &'a Brush>, planes: &'a PlaneTable) -> Self {
        let brushes: Vec<&Brush> = brushes.into_iter().collect();
        Self { boxes: BoxTree::new(brushes.iter().map(|brush| brush.hull.bounds.grown(THICKNESS))), brushes, planes }
    }

    /// The contents at `point`.
    pub(crate) fn contents_at(&self, point: DVec3) -> BrushContents {
        let contains = |brush: &&Brush| brush.sides.iter().all(|side| self.planes[side.plane].height(point) <= 0.0);
        self.near(Bounds { min: point, max: point })
            .filter(contains)
            .map(|brush| brush.contents)
            .max()
            .unwrap_or(BrushContents::Empty)
    }

    pub(super) fn near(&self, bounds: Bounds) -> impl Iterator<Item = &'a Brush> {
        self.boxes.touching(bounds).map(|index| self.brushes[index])
    }

    /// The parts of sides that no other brush hides.
    pub(crate) fn surface(&self) -> Result<Vec<Polygon>, LimitExceeded> {
        let quota = Quota::for_faces();
        let winners = self.winners();
        let exposed = |(index, &winner): (usize, &usize)| {
            let pieces = if self.is_hidden_by(index, winner) { Vec::new() } else { self.exposed(index) };
            quota.spend(pieces.len()).map(|()| pieces)
        };
        let pieces: Vec<Vec<Polygon>> = winners.par_iter().enumerate().map(exposed).collect::<Result<_, _>>()?;
        Ok(pieces.into_iter().flatten().collect())
    }

    /// For each brush, the brush of highest precedence that has the same planes. Clipping each of a stack of duplicates
    /// against all the others would take quadratic time.
    fn winners(&self) -> Vec<usize> {
        let planes = |index: usize| self.brushes[index].sides.iter().map(|side| side.plane).collect();
        let mut winners: FxHashMap<SmallVec<[PlaneId; 8]>, usize> = FxHashMap::default();
        for index in 0..self.brushes.len() {
            let winner = winners.entry(planes(index)).or_insert(index);
            *winner = max_by_key(*winner, index, |&index| self.precedence(index));
        }
        (0..self.brushes.len()).map(|index| winners[&planes(index)]).collect()
    }

    /// Whether the brush `other`, which is not of lower precedence, leaves nothing of the brush `index`.
    fn is_hidden_by(&self, index: usize, other: usize) -> bool {
        let brush = self.brushes[index];
        let cutter = Cutter { brush: self.brushes[other], wins_ties: true };
        let is_clipped_away = |side: &Polygon| self.clip_by(side, cutter).is_some_and(|rest| rest.is_empty());
        other != index && hides(cutter.brush.contents, brush.contents) && brush.sides.iter().all(is_clipped_away)
    }

    fn precedence(&self, index: usize) -> (BrushContents, BrushRole, usize) {
        (self.brushes[index].contents, self.brushes[index].role, index)
    }

    /// The polygons that separate sky from other solid: the sides of each sky brush, and those of the solids that reach
    /// into it.
    pub(crate) fn sky_edges(&self) -> Vec<Polygon> {
        let mut edges = Vec::new();
        for sky in self.brushes.iter().filter(|brush| brush.contents == BrushContents::SKY) {
            edges.extend(sky.sides.iter().cloned());
            let solids = self
                .near(sky.hull.bounds.grown(-2.0 * THICKNESS))
                .filter(|brush| brush.contents == BrushContents::SOLID);
            let sides = solids.flat_map(|solid| &solid.sides);
            edges.extend(sides.filter_map(|side| Some(side.with_winding(sky.hull.clip(side.winding.clone())?))));
        }
        edges.into_iter().map(|edge| Polygon { surface_kind: SurfaceKind::SkyEdge, ..edge }).collect()
    }

    fn exposed(&self, index: usize) -> Vec<Polygon> {
        let brush = self.brushes[index];
        let precedence = self.precedence(index);
        let cutter =
            |other: usize| Cutter { brush: self.brushes[other], wins_ties: self.precedence(other) > precedence };
        let others = self.boxes.touching(brush.hull.bounds).filter(|&other| other != index).map(cutter);
        let cutters: Vec<Cutter> = others.filter(|cutter| hides(cutter.brush.contents, brush.contents)).collect();
        let mut pieces = Vec::new();
        for side in brush
            .sides
            .iter()
            .filter(|side| brush.contents != BrushContents::Empty || side.surface_kind != SurfaceKind::Hidden)
        {
            self.subtract(side.clone(), &cutters, &mut pieces);
        }
        if brush.two_sided {
            let backs: Vec<Polygon> = pieces.iter().map(Polygon::reversed).collect();
            pieces.extend(backs);
        }
        pieces
    }

    /// Adds the parts of `polygon` that are outside all the cutters to `kept`.
    fn subtract(&self, polygon: Polygon, cutters: &[Cutter], kept: &mut Vec<Polygon>) {
        let reach = polygon.bounds.grown(THICKNESS);
        let near: Vec<Cutter> =
            cutters.iter().filter(|cutter| cutter.brush.hull.bounds.touches(&reach)).copied().collect();
        // The list is in spatial order, so a cutter from its middle halves the remaining work.
        let (mut low, mut high) = near.split_at(near.len() / 2);
        while let Some(&cutter) = if low.len() > high.len() { low.split_off_last() } else { high.split_off_first() } {
            if let Some(pieces) = self.clip_by(&polygon, cutter) {
                let rest = [low, high].concat();
                for piece in pieces {
                    self.subtract(piece, &rest, kept);
                }
                return;
            }
        }
        kept.push(polygon);
    }

    /// The fragments of `polygon` outside the cutter, or `None` if they do not overlap, so that nothing is split
    /// needlessly.
    fn clip_by(&self, polygon: &Polygon, cutter: Cutter) -> Option<Vec<Polygon>> {
        let mut borders: SmallVec<[Plane; 8]> = SmallVec::new();
        for side in &cutter.brush.sides {
            let border = match self.border(polygon.plane, side.plane, cutter.wins_ties) {
                Border::Along(border) => border,
                Border::AllInside => continue,
                Border::AllOutside => return None,
            };
            match polygon.side(&border) {
                Side::Front => return None,
                Side::Both => borders.push(border),
                Side::Back | Side::On => {}
            }
        }
        Some(
            fragments_outside(&polygon.winding, &borders)?
                .into_iter()
                .map(|piece| polygon.with_winding(piece))
                .collect(),
        )
    }

    /// Which part of the plane `own` is behind a cutter's `side`.
    ///
    /// A side that faces the other way is thick, so that brushes which nearly touch hide each other's faces. A side
    /// that faces the same way must not be: two nearly coincident faces could each be within the other's thickness, and
    /// both would be lost. There the border is perpendicular to `own`, on the line where the two planes meet, so
    /// exactly one face is outside.
    fn border(&self, own: PlaneId, side: PlaneId, wins_ties: bool) -> Border {
        let all = |is_inside: bool| if is_inside { Border::AllInside } else { Border::AllOutside };
        if own == side {
            return all(wins_ties);
        }
        let own = self.planes[own];
        let side = self.planes[side];
        let cosine = own.normal.dot(side.normal);
        if cosine <= 0.0 {
            return Border::Along(side);
        }
        let across = side.normal - own.normal * cosine;
        let distance = side.distance - own.distance * cosine;
        match across.length() {
            sine if sine < PARALLEL_SINE => all(distance > 0.0),
            sine => Border::Along(Plane { normal: across / sine, distance: distance / sine }),
        }
    }
}

/// The fragments of `winding` outside the part that is behind all of `borders`, or `None` if there is no such part.
pub(super) fn fragments_outside(winding: &Winding, borders: &[Plane]) -> Option<Vec<Winding>> {
    let mut inside = winding.clone();
    let mut outside = Vec::new();
    for border in borders {
        match inside.side(border, THICKNESS) {
            Side::Front => return None,
            Side::Both => {
                let [front, back] = inside.split(border, THICKNESS);
                outside.push(front);
                inside = back;
            }
            Side::Back | Side::On => {}
        }
    }
    Some(outside)
}

enum Border {
    /// The part that is behind this plane, or on it.
    Along(Plane),
    AllInside,
    AllOutside,
}

/// Opaque contents hide every face. Other contents hide only faces of their own kind, so water has no walls inside it.
fn hides(cutter: BrushContents, other: BrushContents) -> bool {
    cutter.is_opaque() || (discriminant(&cutter) == discriminant(&other) && cutter >= other)
}
