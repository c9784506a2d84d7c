//! Convex polyhedra: the intersection of the half-spaces behind a set of planes, which is a brush's shape.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::winding::{Side, Winding};
use super::{Bounds, Plane, Pose};

/// The plane thickness for clipping. It is just above the rounding error of `f64` at the size of a base winding, so
/// that a solid's sides meet exactly.
const ON_EPSILON: f64 = 1e-7;

/// One side of a convex solid, facing out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Facet {
    /// The plane that it lies on.
    pub plane: Plane,
    /// Its polygon.
    pub winding: Winding,
}

/// A convex solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polyhedron {
    /// The sides that have an area.
    pub facets: Vec<Facet>,
    /// Their bounding box.
    pub bounds: Bounds,
}

impl Polyhedron {
    /// The space behind all of `planes`, which must differ from each other. Planes that do not touch it are left out.
    pub fn from_planes(planes: &[Plane]) -> Self {
        let facet = |(index, plane): (usize, &Plane)| {
            let mut others = planes[..index].iter().chain(&planes[index + 1..]);
            let winding =
                others.try_fold(Winding::base_for_plane(plane), |rest, other| rest.clip_behind(other, ON_EPSILON))?;
            Some(Facet { plane: *plane, winding })
        };
        Self::from_facets(planes.iter().enumerate().filter_map(facet).collect())
    }

    fn from_facets(facets: Vec<Facet>) -> Self {
        let bounds = Bounds::around(facets.iter().flat_map(|facet| facet.winding.iter().copied()));
        Self { facets, bounds }
    }

    /// The parts in front of and behind `plane`, and the cross-section between them, which faces as the plane does.
    /// `None` unless there is a part on each side.
    pub fn split(&self, plane: &Plane) -> Option<([Self; 2], Winding)> {
        let mut front = Vec::with_capacity(self.facets.len() + 1);
        let mut back = Vec::with_capacity(self.facets.len() + 1);
        for facet in &self.facets {
            match facet.winding.side(plane, ON_EPSILON) {
                Side::Front => front.push(facet.clone()),
                Side::Back => back.push(facet.clone()),
                Side::On => return None,
                Side::Both => {
                    let [front_part, back_part] = facet.winding.split(plane, ON_EPSILON);
                    front.push(Facet { plane: facet.plane, winding: front_part });
                    back.push(Facet { plane: facet.plane, winding: back_part });
                }
            }
        }
        if front.len() < 3 || back.len() < 3 {
            return None;
        }
        let cut = self.clip(Winding::base_for_plane(plane))?;
        front.push(Facet { plane: plane.flipped(), winding: cut.reversed() });
        back.push(Facet { plane: *plane, winding: cut.clone() });
        Some(([front, back].map(Self::from_facets), cut))
    }

    /// The same solid at `pose`.
    pub fn posed(&self, pose: &Pose) -> Self {
        let facet = |facet: &Facet| Facet {
            plane: pose.transform_plane(&facet.plane),
            winding: facet.winding.iter().map(|&corner| pose.transform_point(corner)).collect(),
        };
        Self::from_facets(self.facets.iter().map(facet).collect())
    }

    /// The part of `winding` that is inside.
    pub fn clip(&self, winding: Winding) -> Option<Winding> {
        self.facets.iter().try_fold(winding, |rest, facet| rest.clip_behind(&facet.plane, ON_EPSILON))
    }

    /// A point well inside.
    pub fn centre(&self) -> DVec3 {
        self.facets.iter().map(|facet| facet.winding.centre()).sum::<DVec3>() / self.facets.len() as f64
    }

    /// Every facet's corners; a corner comes once for each facet that it belongs to.
    pub fn corners(&self) -> impl Iterator<Item = DVec3> + '_ {
        self.facets.iter().flat_map(|facet| facet.winding.iter().copied())
    }

    /// The greatest signed distance from a facet's plane to `point`; negative inside.
    pub fn outside_by(&self, point: DVec3) -> f64 {
        self.facets.iter().map(|facet| facet.plane.height(point)).fold(f64::MIN, f64::max)
    }
}
