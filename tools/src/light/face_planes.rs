//! A face as its plane and edge planes in single precision, for testing rays and samples against it.

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::geometry::{Bounds, Plane};

/// An edge shorter than this has no direction that can be trusted.
const MIN_EDGE_LENGTH: f64 = 0.05;
/// Edges whose normals agree this well are one edge, split by a T-junction vertex.
const COLLINEAR_COSINE: f32 = 0.999_999;
/// How far inside its edges a point of a face is kept, to be clear of the walls that stand on them.
const INSET: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plane32 {
    pub normal: Vec3,
    pub distance: f32,
}

impl Plane32 {
    #[inline]
    pub(super) fn signed_distance(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.distance
    }
}

impl From<Plane> for Plane32 {
    fn from(plane: Plane) -> Self {
        Self { normal: plane.normal.as_vec3(), distance: plane.distance as f32 }
    }
}

pub(super) struct FacePlanes {
    pub plane: Plane32,
    /// A plane through each edge, facing out.
    pub edges: Vec<Plane32>,
    pub centre: Vec3,
    pub bounds: Bounds,
    inset: f32,
}

impl FacePlanes {
    pub(super) fn new(winding: &Winding, plane: Plane) -> Self {
        let long = winding.edges().filter(|(start, end)| start.distance(*end) > MIN_EDGE_LENGTH);
        let side = |(start, end): (DVec3, DVec3)| {
            Some(Plane::through(start, (end - start).cross(plane.normal).try_normalize()?))
        };
        let mut edges: Vec<Plane32> = long.filter_map(side).map(Plane32::from).collect();
        edges.dedup_by(|next, last| next.normal.dot(last.normal) > COLLINEAR_COSINE);
        let centre = winding.centre().as_vec3();
        let inset = edges.iter().map(|edge| -0.5 * edge.signed_distance(centre)).fold(INSET, f32::min).max(0.0);
        Self { plane: plane.into(), edges, centre, bounds: winding.bounds(), inset }
    }

    /// A point well inside the face that is near `point`, a point of its plane.
    pub(super) fn clamp_inside(&self, mut point: Vec3) -> Vec3 {
        for edge in &self.edges {
            point -= edge.normal * (edge.signed_distance(point) + self.inset).max(0.0);
        }
        // At a sharp corner, clamping to one edge can cross another. Moving towards the centre satisfies every edge.
        let fraction = |edge: &Plane32| {
            let inner = edge.signed_distance(self.centre);
            let outer = edge.signed_distance(point);
            if outer > -0.5 * self.inset && outer > inner { (-self.inset - inner) / (outer - inner) } else { 1.0 }
        };
        match self.edges.iter().map(fraction).fold(1.0, f32::min) {
            1.0 => point,
            fraction => self.centre + (point - self.centre) * fraction.max(0.0),
        }
    }
}
