//! Convex solids, as the space behind a set of planes.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::winding::Winding;
use super::{Bounds, Plane};

/// Just above the rounding of `f64` at the size of a covering square, so that a solid's sides meet exactly.
const THICKNESS: f64 = 1e-7;

/// One side of a convex solid, facing out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Facet {
    /// The plane that it lies on.
    pub plane: Plane,
    /// Its outline.
    pub winding: Winding,
}

/// A convex solid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polyhedron {
    /// The sides that have an area.
    pub facets: Vec<Facet>,
    /// The box around them.
    pub bounds: Bounds,
}

impl Polyhedron {
    /// The space behind all of `planes`, which must differ from each other. Planes that do not touch it are left out.
    pub fn behind(planes: &[Plane]) -> Self {
        let facet = |(index, plane): (usize, &Plane)| {
            let mut others = planes[..index].iter().chain(&planes[index + 1..]);
            let winding = others.try_fold(Winding::covering(plane), |rest, other| rest.behind(other, THICKNESS))?;
            Some(Facet { plane: *plane, winding })
        };
        let facets: Vec<Facet> = planes.iter().enumerate().filter_map(facet).collect();
        let bounds = Bounds::around(facets.iter().flat_map(|facet| facet.winding.iter().copied()));
        Self { facets, bounds }
    }

    /// Every facet's corners; a corner comes once for each facet that it belongs to.
    pub fn corners(&self) -> impl Iterator<Item = DVec3> + '_ {
        self.facets.iter().flat_map(|facet| facet.winding.iter().copied())
    }

    /// How far `point` is in front of the facet that it is most in front of; negative inside.
    pub fn outside_by(&self, point: DVec3) -> f64 {
        self.facets.iter().map(|facet| facet.plane.height(point)).fold(f64::MIN, f64::max)
    }
}
