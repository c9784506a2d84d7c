//! The union of brushes: which parts of their sides are its surface, and what is at a point.
//!
//! Every piece of surface belongs to exactly one brush. Where sides coincide, the brush of higher precedence keeps it.

use std::mem::discriminant;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::geometry::winding::Side;
use rayon::prelude::*;

use super::{Brush, Fill, Planes, Polygon, Role, Skin};
use crate::box_tree::BoxTree;
use crate::tolerance::THICKNESS;

pub(crate) struct Union<'a> {
    brushes: Vec<&'a Brush>,
    boxes: BoxTree,
    planes: &'a Planes,
}

/// A brush that takes away what lies in it of another's sides.
#[derive(Clone, Copy)]
struct Cutter<'a> {
    brush: &'a Brush,
    /// Whether it also takes what lies on its own surface and faces the same way.
    wins_ties: bool,
}

impl<'a> Union<'a> {
    pub(crate) fn new(brushes: impl IntoIterator<Item = &'a Brush>, planes: &'a Planes) -> Self {
        let brushes: Vec<&Brush> = brushes.into_iter().collect();
        Self { boxes: BoxTree::new(brushes.iter().map(|brush| brush.hull.bounds.grown(THICKNESS))), brushes, planes }
    }

    /// What is at `point`.
    pub(crate) fn fill_at(&self, point: DVec3) -> Fill {
        let mut fill = Fill::Air;
        self.boxes.touching(Bounds { min: point, max: point }, |index| {
            let brush = self.brushes[index];
            if brush.fill > fill && brush.sides.iter().all(|side| self.planes[side.plane].height(point) <= 0.0) {
                fill = brush.fill;
            }
        });
        fill
    }

    /// The parts of sides that no other brush hides.
    pub(crate) fn surface(&self) -> Vec<Polygon> {
        (0..self.brushes.len()).into_par_iter().flat_map_iter(|index| self.exposed(index)).collect()
    }

    /// What parts sky from other solid: the sides of each sky brush, and those of the solids that reach into it.
    pub(crate) fn sky_edges(&self) -> Vec<Polygon> {
        let mut edges = Vec::new();
        for sky in self.brushes.iter().filter(|brush| brush.fill == Fill::SKY) {
            edges.extend(sky.sides.iter().cloned());
            self.boxes.touching(sky.hull.bounds.grown(-2.0 * THICKNESS), |index| {
                let sides = self.brushes[index].sides.iter().filter(|_| self.brushes[index].fill == Fill::SOLID);
                edges.extend(sides.filter_map(|side| Some(side.with(sky.hull.clip(side.winding.clone())?))));
            });
        }
        edges.into_iter().map(|edge| Polygon { skin: Skin::SkyEdge, ..edge }).collect()
    }

    fn exposed(&self, index: usize) -> Vec<Polygon> {
        let brush = self.brushes[index];
        let precedence =
            |index: usize| -> (Fill, Role, usize) { (self.brushes[index].fill, self.brushes[index].role, index) };
        let mut cutters = Vec::new();
        self.boxes.touching(brush.hull.bounds, |other| {
            if other != index && hides(self.brushes[other].fill, brush.fill) {
                cutters.push(Cutter { brush: self.brushes[other], wins_ties: precedence(other) > precedence(index) });
            }
        });
        let mut pieces = Vec::new();
        for side in brush.sides.iter().filter(|side| brush.fill != Fill::Air || side.skin != Skin::Hidden) {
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
        let mut cutters: Vec<Cutter> =
            cutters.iter().filter(|cutter| cutter.brush.hull.bounds.touches(&reach)).copied().collect();
        // The list is in the order of space, so a cutter from its middle halves the work that is left.
        while !cutters.is_empty() {
            if let Some(pieces) = self.around(&polygon, cutters.remove(cutters.len() / 2)) {
                return pieces.into_iter().for_each(|piece| self.subtract(piece, &cutters, kept));
            }
        }
        kept.push(polygon);
    }

    /// The pieces of `polygon` around the cutter, or `None` if it takes nothing, so that nothing is cut in vain.
    fn around(&self, polygon: &Polygon, cutter: Cutter) -> Option<Vec<Polygon>> {
        let planes = || cutter.brush.sides.iter().map(|side| &self.planes[side.plane]);
        let facing = self.planes[polygon.plane].normal;
        let escapes = |side: Side, normal: DVec3| match side {
            Side::On => normal.dot(facing) > 0.0 && !cutter.wins_ties,
            side => side == Side::Front,
        };
        if planes().any(|plane| escapes(polygon.side(plane), plane.normal)) {
            return None;
        }
        let (mut inside, mut outside) = (polygon.clone(), Vec::new());
        for plane in planes() {
            match inside.side(plane) {
                side if escapes(side, plane.normal) => return None,
                Side::Both => {
                    let [front, back] = inside.cut(plane);
                    outside.push(front);
                    inside = back;
                }
                _ => {}
            }
        }
        Some(outside)
    }
}

/// What is opaque hides everything. All else joins up only with its own kind, so water has no walls inside it.
fn hides(cutter: Fill, other: Fill) -> bool {
    cutter.is_opaque() || (discriminant(&cutter) == discriminant(&other) && cutter >= other)
}
