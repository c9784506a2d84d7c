//! The union of brushes: which parts of their sides are its surface, and what is at a point.
//!
//! Every piece of surface belongs to exactly one brush. Where sides coincide, the brush of higher precedence keeps it.

use std::cmp::max_by_key;
use std::mem::discriminant;

use glam::DVec3;
use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::polyhedron::{Facet, Polyhedron};
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::PlaneId;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Brush, Fill, Planes, Polygon, Role, Skin};
use crate::limits::{Excess, Quota};
use crate::tolerance::{THICKNESS, WELD};

/// Planes at a smaller sine than this do not part by a thickness across the whole world.
const PARALLEL: f64 = 1e-10;
/// Two facets at a smaller cosine than this part too quickly to hold a film.
const WEDGE: f64 = 0.99;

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
        let holds = |brush: &&Brush| brush.sides.iter().all(|side| self.planes[side.plane].height(point) <= 0.0);
        self.near(Bounds { min: point, max: point }).filter(holds).map(|brush| brush.fill).max().unwrap_or(Fill::Air)
    }

    /// A plane to split `space` by, if it has a thin part with less than `fill` in it at a point that `matters`.
    ///
    /// Between two nearly coincident faces is a film of solid. Its rim is too thin to be a polygon, so without this the
    /// film would run on through the air.
    pub(crate) fn rim(&self, space: &Polyhedron, fill: Fill, matters: impl Fn(DVec3) -> bool) -> Option<Plane> {
        let meets = |facet: &Facet, other: &Facet| {
            facet.plane.normal.dot(other.plane.normal) < -WEDGE && facet.winding.heights(&other.plane).1 > -2.0 * WELD
        };
        let (mut has_bare_part, mut rims) = (false, Vec::new());
        for film in space.facets.iter().filter(|facet| space.facets.iter().any(|other| meets(facet, other))) {
            let mut bare = vec![film.winding.clone()];
            for brush in self.near(film.winding.bounds().grown(WELD)).filter(|brush| brush.fill >= fill) {
                let sides = || brush.sides.iter().map(|side| side.plane);
                let grown = |side: PlaneId| Plane { distance: self.planes[side].distance + WELD, ..self.planes[side] };
                let grown: Vec<Plane> = sides().map(grown).collect();
                if around(&film.winding, &grown).is_some() {
                    bare = bare.into_iter().flat_map(|piece| around(&piece, &grown).unwrap_or(vec![piece])).collect();
                    rims.extend(sides().map(|side| self.planes[side.positive()]));
                }
            }
            has_bare_part |= bare.iter().any(|piece| matters(piece.centre()));
        }
        let crosses = |rim: &Plane| space.facets.iter().any(|facet| facet.winding.side(rim, THICKNESS) == Side::Both);
        rims.into_iter().find(|rim| has_bare_part && crosses(rim) && space.split(rim).is_some())
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = &'a Brush> {
        self.boxes.touching(bounds).map(|index| self.brushes[index])
    }

    /// The parts of sides that no other brush hides.
    pub(crate) fn surface(&self) -> Result<Vec<Polygon>, Excess> {
        let (quota, winners) = (Quota::of_faces(), self.winners());
        let exposed = |(index, &winner): (usize, &usize)| {
            let pieces = if self.is_buried_by(index, winner) { Vec::new() } else { self.exposed(index) };
            quota.spend(pieces.len()).map(|()| pieces)
        };
        let pieces: Vec<Vec<Polygon>> = winners.par_iter().enumerate().map(exposed).collect::<Result<_, _>>()?;
        Ok(pieces.into_iter().flatten().collect())
    }

    /// For each brush, the one of highest precedence that has the same planes. Were each of a stack of copies held
    /// against all the others, it would take time by the square of its height.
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
    fn is_buried_by(&self, index: usize, other: usize) -> bool {
        let (brush, cutter) = (self.brushes[index], Cutter { brush: self.brushes[other], wins_ties: true });
        let is_taken = |side: &Polygon| self.without(side, cutter).is_some_and(|rest| rest.is_empty());
        other != index && hides(cutter.brush.fill, brush.fill) && brush.sides.iter().all(is_taken)
    }

    fn precedence(&self, index: usize) -> (Fill, Role, usize) {
        (self.brushes[index].fill, self.brushes[index].role, index)
    }

    /// What parts sky from other solid: the sides of each sky brush, and those of the solids that reach into it.
    pub(crate) fn sky_edges(&self) -> Vec<Polygon> {
        let mut edges = Vec::new();
        for sky in self.brushes.iter().filter(|brush| brush.fill == Fill::SKY) {
            edges.extend(sky.sides.iter().cloned());
            let solids = self.near(sky.hull.bounds.grown(-2.0 * THICKNESS)).filter(|brush| brush.fill == Fill::SOLID);
            let sides = solids.flat_map(|solid| &solid.sides);
            edges.extend(sides.filter_map(|side| Some(side.with(sky.hull.clip(side.winding.clone())?))));
        }
        edges.into_iter().map(|edge| Polygon { skin: Skin::SkyEdge, ..edge }).collect()
    }

    fn exposed(&self, index: usize) -> Vec<Polygon> {
        let brush = self.brushes[index];
        let precedence = self.precedence(index);
        let cutter =
            |other: usize| Cutter { brush: self.brushes[other], wins_ties: self.precedence(other) > precedence };
        let others = self.boxes.touching(brush.hull.bounds).filter(|&other| other != index).map(cutter);
        let cutters: Vec<Cutter> = others.filter(|cutter| hides(cutter.brush.fill, brush.fill)).collect();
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
        let near: Vec<Cutter> =
            cutters.iter().filter(|cutter| cutter.brush.hull.bounds.touches(&reach)).copied().collect();
        // The list is in the order of space, so a cutter from its middle halves the work that is left.
        let (mut low, mut high) = near.split_at(near.len() / 2);
        while let Some(&cutter) = if low.len() > high.len() { low.split_off_last() } else { high.split_off_first() } {
            if let Some(pieces) = self.without(&polygon, cutter) {
                let rest = [low, high].concat();
                return pieces.into_iter().for_each(|piece| self.subtract(piece, &rest, kept));
            }
        }
        kept.push(polygon);
    }

    /// The pieces of `polygon` around the cutter, or `None` if it takes nothing, so that nothing is cut in vain.
    fn without(&self, polygon: &Polygon, cutter: Cutter) -> Option<Vec<Polygon>> {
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
        Some(around(&polygon.winding, &borders)?.into_iter().map(|piece| polygon.with(piece)).collect())
    }

    /// Which part of the plane `own` is behind a cutter's `side`.
    ///
    /// A side that faces the other way is thick, so that brushes which nearly touch hide each other's faces. One that
    /// faces the same way must not be: two nearly coincident faces could each be within it, and both would be lost.
    /// There the border stands upright on the line where the two planes meet, so exactly one of them is outside.
    fn border(&self, own: PlaneId, side: PlaneId, wins_ties: bool) -> Border {
        let all = |is_inside: bool| if is_inside { Border::AllInside } else { Border::AllOutside };
        if own == side {
            return all(wins_ties);
        }
        let (own, side) = (self.planes[own], self.planes[side]);
        let alike = own.normal.dot(side.normal);
        if alike <= 0.0 {
            return Border::Along(side);
        }
        let (across, distance) = (side.normal - own.normal * alike, side.distance - own.distance * alike);
        match across.length() {
            sine if sine < PARALLEL => all(distance > 0.0),
            sine => Border::Along(Plane { normal: across / sine, distance: distance / sine }),
        }
    }
}

/// The pieces of `winding` around the part that is behind all of `borders`, or `None` if there is no such part.
fn around(winding: &Winding, borders: &[Plane]) -> Option<Vec<Winding>> {
    let (mut inside, mut outside) = (winding.clone(), Vec::new());
    for border in borders {
        match inside.side(border, THICKNESS) {
            Side::Front => return None,
            Side::Both => {
                let [front, back] = inside.cut(border, THICKNESS);
                outside.push(front);
                inside = back;
            }
            Side::Back | Side::On => {}
        }
    }
    Some(outside)
}

enum Border {
    /// What is behind this plane, or on it.
    Along(Plane),
    AllInside,
    AllOutside,
}

/// What is opaque hides everything. All else joins up only with its own kind, so water has no walls inside it.
fn hides(cutter: Fill, other: Fill) -> bool {
    cutter.is_opaque() || (discriminant(&cutter) == discriminant(&other) && cutter >= other)
}
