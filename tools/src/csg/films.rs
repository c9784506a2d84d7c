//! Films: the thin parts of BSP leaves that lie between two nearly coincident planes.
//!
//! Where a brush's side crosses a film, the fragment is too thin to be a polygon. So the tree is not split there, and
//! the leaf's contents would extend past that side. These functions find the missing splits.

use glam::DVec3;
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::polyhedron::{Facet, Polyhedron};
use halfspace_engine::geometry::winding::{Side, Winding};

use super::union::fragments_outside;
use super::{Brush, BrushContents, BrushUnion};
use crate::tolerance::{MAX_CRACK_WIDTH, THICKNESS, WELD_DISTANCE};

/// Two opposed facets whose angle has a smaller cosine than this diverge too quickly to enclose a thin film.
const FILM_COSINE: f64 = 0.99;

impl BrushUnion<'_> {
    /// A plane to split `space` by, if `space` has a film whose contents rank below `contents`, at a point that
    /// `matters`. Without this split a film of solid would extend through empty space.
    pub(crate) fn film_edge(
        &self,
        space: &Polyhedron,
        contents: BrushContents,
        matters: impl Fn(DVec3) -> bool,
    ) -> Option<Plane> {
        let mut has_uncovered_part = false;
        let mut edge_planes = Vec::new();
        for film in space.facets.iter().filter(|facet| space.facets.iter().any(|other| encloses_film(facet, other))) {
            let mut uncovered = vec![film.winding.clone()];
            for brush in
                self.near(film.winding.bounds().grown(WELD_DISTANCE)).filter(|brush| brush.contents >= contents)
            {
                let grown = self.grown_planes(brush);
                if fragments_outside(&film.winding, &grown).is_some() {
                    uncovered = uncovered
                        .into_iter()
                        .flat_map(|piece| fragments_outside(&piece, &grown).unwrap_or(vec![piece]))
                        .collect();
                    edge_planes.extend(self.splitters(brush));
                }
            }
            has_uncovered_part |= uncovered.iter().any(|piece| matters(piece.centre()));
        }
        let crosses = |edge: &Plane| space.facets.iter().any(|facet| facet.winding.side(edge, THICKNESS) == Side::Both);
        edge_planes.into_iter().find(|edge| has_uncovered_part && crosses(edge) && space.split(edge).is_some())
    }

    /// A plane to split the open `space` by, if it has a film that runs into a brush. Without this split the film
    /// would extend through a wall, or along a crack in one, and join the inside to the void.
    pub(crate) fn open_film_edge(&self, space: &Polyhedron) -> Option<Plane> {
        let pairs = space.facets.iter().flat_map(|facet| space.facets.iter().map(move |other| (facet, other)));
        let mut edge_planes = Vec::new();
        for film in pairs.filter_map(|(facet, other)| thin_part(facet, other)) {
            let near = self.near(film.bounds().grown(WELD_DISTANCE));
            let touching = near.filter(|brush| fragments_outside(&film, &self.grown_planes(brush)).is_some());
            let sides = touching.flat_map(|brush| self.splitters(brush));
            edge_planes.extend(sides.filter(|edge| film.side(edge, THICKNESS) == Side::Both));
        }
        // The brushes come in spatial order, so starting from the middle keeps the subtree shallow.
        let (first_half, second_half) = edge_planes.split_at(edge_planes.len() / 2);
        second_half.iter().chain(first_half).copied().find(|edge| space.split(edge).is_some())
    }

    /// A brush's planes, moved out far enough to hold a film that lies on one of its sides.
    fn grown_planes(&self, brush: &Brush) -> Vec<Plane> {
        let planes = brush.sides.iter().map(|side| self.planes[side.plane]);
        planes.map(|plane| Plane { distance: plane.distance + WELD_DISTANCE, ..plane }).collect()
    }

    /// A brush's planes, facing as a node's must.
    fn splitters(&self, brush: &Brush) -> impl Iterator<Item = Plane> {
        brush.sides.iter().map(|side| self.planes[side.plane.positive()])
    }
}

fn encloses_film(facet: &Facet, other: &Facet) -> bool {
    are_opposed(facet, other) && facet.winding.distance_range(&other.plane).1 > -2.0 * WELD_DISTANCE
}

fn are_opposed(facet: &Facet, other: &Facet) -> bool {
    facet.plane.normal.dot(other.plane.normal) < -FILM_COSINE
}

/// The part of `facet` that is within a crack's width of an opposed facet.
fn thin_part(facet: &Facet, other: &Facet) -> Option<Winding> {
    let inner = Plane { distance: other.plane.distance - MAX_CRACK_WIDTH, ..other.plane };
    are_opposed(facet, other).then(|| facet.winding.clone().clip_behind(&inner.flipped(), THICKNESS))?
}
