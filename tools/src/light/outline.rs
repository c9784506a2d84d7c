//! A face as planes in single precision: the form in which rays and samples are tested against it.

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::geometry::{Bounds, Plane};

/// An edge shorter than this has no direction that can be trusted.
const SHORTEST_EDGE: f64 = 0.05;
/// Edges whose normals agree this well are one edge, with a neighbour's corner on it.
const IN_LINE: f32 = 0.999_999;
/// How far inside its edges a point of a face is kept, to be clear of the walls that stand on them.
const INSET: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plane32 {
    pub normal: Vec3,
    pub distance: f32,
}

impl Plane32 {
    #[inline]
    pub(super) fn height(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.distance
    }
}

impl From<Plane> for Plane32 {
    fn from(plane: Plane) -> Self {
        Self { normal: plane.normal.as_vec3(), distance: plane.distance as f32 }
    }
}

pub(super) struct Outline {
    pub plane: Plane32,
    /// A plane through each edge, facing out.
    pub edges: Vec<Plane32>,
    pub centre: Vec3,
    pub bounds: Bounds,
    inset: f32,
}

impl Outline {
    pub(super) fn new(winding: &Winding, plane: Plane) -> Self {
        let long = winding.edges().filter(|(start, end)| start.distance(*end) > SHORTEST_EDGE);
        let side = |(start, end): (DVec3, DVec3)| {
            Some(Plane::through(start, (end - start).cross(plane.normal).try_normalize()?))
        };
        let mut edges: Vec<Plane32> = long.filter_map(side).map(Plane32::from).collect();
        edges.dedup_by(|next, last| next.normal.dot(last.normal) > IN_LINE);
        let centre = winding.centre().as_vec3();
        let inset = edges.iter().map(|edge| -0.5 * edge.height(centre)).fold(INSET, f32::min).max(0.0);
        Self { plane: plane.into(), edges, centre, bounds: winding.bounds(), inset }
    }

    /// A point well inside the face that is near `point`, a point of its plane.
    pub(super) fn pull_in(&self, mut point: Vec3) -> Vec3 {
        for edge in &self.edges {
            point -= edge.normal * (edge.height(point) + self.inset).max(0.0);
        }
        // At a sharp corner one edge undoes another's work; the way to the centre satisfies all.
        let share = |edge: &Plane32| {
            let (inner, outer) = (edge.height(self.centre), edge.height(point));
            if outer > -0.5 * self.inset && outer > inner { (-self.inset - inner) / (outer - inner) } else { 1.0 }
        };
        match self.edges.iter().map(share).fold(1.0, f32::min) {
            1.0 => point,
            share => self.centre + (point - self.centre) * share.max(0.0),
        }
    }
}
