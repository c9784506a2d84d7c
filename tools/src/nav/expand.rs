//! Brush expansion, as for Quake's clipping hulls: moves each brush's sides out by each body's box, so that the body
//! can be treated as a point.

use glam::DVec3;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::BodySize;

use rustc_hash::FxHashMap;

use crate::polytope::Polytope;

/// Planes whose normals and distances round to the same values at these scales are merged. A near miss only costs time,
/// since the tree's planes are thick.
const NORMAL_STEPS: f64 = 1e8;
const DISTANCE_STEPS: f64 = 1e4;

/// Expanded brushes, and the planes that they share.
#[derive(Default)]
pub(super) struct ExpandedBrushes {
    /// No plane faces down.
    pub(super) planes: Vec<Plane>,
    pub(super) brushes: Vec<Brush>,
    plane_indices: FxHashMap<[i64; 4], u32>,
}

/// One brush expanded for one body size: the positions of the feet at which the body overlaps the brush.
pub(super) struct Brush {
    pub(super) size: BodySize,
    pub(super) bounds: Bounds,
    pub(super) sides: Vec<Side>,
}

/// A side of an expanded brush.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) plane: u32,
    /// Whether the brush is in front of the plane.
    pub(super) is_flipped: bool,
}

/// Expands each of `hulls` for every body size.
pub(super) fn expand<'a>(hulls: impl IntoIterator<Item = &'a Polyhedron>) -> ExpandedBrushes {
    let mut expanded = ExpandedBrushes::default();
    for hull in hulls {
        let planes = bevelled(hull);
        for &size in BodySize::ALL {
            let body = size.bounds();
            let moved_out = |plane: &Plane| {
                let reach = -body.distance_range(&Plane { distance: 0.0, ..*plane }).0;
                Plane { distance: plane.distance + reach, ..*plane }
            };
            let sides = planes.iter().map(|plane| expanded.side(moved_out(plane))).collect();
            expanded.brushes.push(Brush { size, bounds: expanded_bounds(hull.bounds, size), sides });
        }
    }
    expanded
}

/// The box of the foot positions at which a body of `size` touches `bounds`.
pub(super) fn expanded_bounds(bounds: Bounds, size: BodySize) -> Bounds {
    Bounds { min: bounds.min - size.bounds().max, max: bounds.max - size.bounds().min }
}

fn bevelled(hull: &Polyhedron) -> Vec<Plane> {
    let space = hull.bounds.grown(1.0);
    let mut solid = Polytope::from_box(&space);
    let mut planes = space.planes().to_vec();
    for facet in &hull.facets {
        solid = solid.behind(&facet.plane, planes.len());
        planes.push(facet.plane);
    }
    if solid.is_empty() {
        return hull.bounds.planes().to_vec();
    }
    let bevels = solid.bevels(&planes);
    planes.drain(Polytope::FIRST_CUT..).chain(bevels).collect()
}

impl ExpandedBrushes {
    fn side(&mut self, outward: Plane) -> Side {
        let steps = (outward.normal * NORMAL_STEPS).round();
        let is_flipped = [steps.z, steps.y, steps.x] < [0.0; 3];
        let (plane, steps) = if is_flipped { (outward.flipped(), -steps) } else { (outward, steps) };
        let key = [steps.x, steps.y, steps.z, (plane.distance * DISTANCE_STEPS).round()].map(|step| step as i64);
        let plane = *self.plane_indices.entry(key).or_insert_with(|| {
            // Adding zero clears the sign of a negative zero.
            self.planes.push(Plane { normal: plane.normal + DVec3::ZERO, ..plane });
            self.planes.len() as u32 - 1
        });
        Side { plane, is_flipped }
    }

    /// The plane of `side`, facing out of its brush.
    #[inline]
    pub(super) fn outward(&self, side: Side) -> Plane {
        let plane = self.planes[side.plane as usize];
        if side.is_flipped { plane.flipped() } else { plane }
    }
}
