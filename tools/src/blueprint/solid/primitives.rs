//! The convex primitives that every shape is made from.

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::math::Degrees;

use super::Piece;
use crate::blueprint::budget::{MAX_HULL_POINTS, MAX_ROUND_SIDES};
use crate::tolerance::{PLANE_EPSILON, ROUNDING_EPSILON};

impl Piece {
    pub(crate) fn block(bounds: Bounds) -> Result<Self, String> {
        Self::behind(&bounds.planes()).checked()
    }

    /// The half of a box that is under a slope, which rises along the horizontal axis `uphill`.
    pub(crate) fn wedge(bounds: Bounds, uphill: DVec3) -> Result<Self, String> {
        let block = Self::block(bounds)?;
        let size = bounds.size();
        let slope = Plane::through(bounds.centre(), (DVec3::Z * size.dot(uphill.abs()) - uphill * size.z).normalize());
        let kept =
            block.hull.facets.iter().map(|facet| facet.plane).filter(|side| side.normal.dot(slope.normal) <= 0.0);
        Self::behind(&kept.chain([slope]).collect::<Vec<_>>()).checked()
    }

    /// A cone or a cylinder. A radius is measured to the flat sides. One side faces up, or north if the axis is
    /// vertical.
    pub(crate) fn cone(ends: [DVec3; 2], radii: [f64; 2], sides: usize) -> Result<Self, String> {
        if !(3..=MAX_ROUND_SIDES).contains(&sides) {
            return Err(format!("there must be from 3 to {MAX_ROUND_SIDES} sides"));
        }
        if radii[0].min(radii[1]) < 0.0 {
            return Err("a radius cannot be negative".into());
        }
        let along = (ends[1] - ends[0]).try_normalize().ok_or("the two ends are at the same place")?;
        let up = if along.truncate().length() < ROUNDING_EPSILON { DVec3::Y } else { DVec3::Z };
        let up = up.reject_from_normalized(along).normalize();
        let taper = (radii[0] - radii[1]) / ends[0].distance(ends[1]);
        let flats = (0..sides).map(|side| {
            let (sin, cos) = Degrees(360.0 * side as f64 / sides as f64).sin_cos();
            let out = up * cos + along.cross(up) * sin;
            Plane::through(ends[0] + out * radii[0], (out + along * taper).normalize())
        });
        let caps = [(ends[0], -along), (ends[1], along)].into_iter().zip(radii).filter(|&(_, radius)| radius > 0.0);
        let caps = caps.map(|((end, out), _)| Plane::through(end, out));
        Self::behind(&flats.chain(caps).collect::<Vec<_>>()).checked()
    }

    /// A box whose top `rise` units are half an ellipse, as seen along the horizontal axis `through`.
    pub(crate) fn arch(bounds: Bounds, through: DVec3, rise: f64, segments: usize) -> Result<Self, String> {
        if !(2..=MAX_ROUND_SIDES).contains(&segments) {
            return Err(format!("there must be from 2 to {MAX_ROUND_SIDES} segments"));
        }
        Self::block(bounds)?;
        let across = DVec3::Z.cross(through);
        let size = bounds.size();
        if !(1.0..=size.z).contains(&rise) {
            return Err(format!("the rise must be from 1 to the arch's height, which is {}", size.z));
        }
        let spring = bounds.centre().with_z(bounds.max.z - rise);
        let half_width = size.dot(across.abs()) / 2.0;
        let corner = |index: usize| {
            let (sin, cos) = Degrees(180.0 * index as f64 / segments as f64).sin_cos();
            DVec2::new(cos * half_width, sin * rise)
        };
        let curve = (0..segments).map(|index| {
            let start = corner(index);
            let out = (corner(index) - corner(index + 1)).perp().normalize();
            Plane::through(spring + across * start.x + DVec3::Z * start.y, across * out.x + DVec3::Z * out.y)
        });
        let is_kept = |side: &Plane| side.normal.z <= 0.0 && (rise < size.z || side.normal.dot(across) == 0.0);
        Self::behind(&bounds.planes().into_iter().filter(is_kept).chain(curve).collect::<Vec<_>>()).checked()
    }

    /// The convex hull of `points`.
    pub(crate) fn convex_hull(points: &[DVec3]) -> Result<Self, String> {
        if !(4..=MAX_HULL_POINTS).contains(&points.len()) {
            return Err(format!("a hull takes from 4 to {MAX_HULL_POINTS} points"));
        }
        let mut planes: Vec<Plane> = Vec::new();
        let pairs = (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        for corners in pairs.flat_map(|(a, b)| (0..b).map(move |c| [a, b, c].map(|index| points[index]))) {
            let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
            if normal.length() < PLANE_EPSILON {
                continue;
            }
            let plane = Plane::through(corners[0], normal.normalize());
            let distances = points.iter().map(|&point| plane.height(point));
            let plane = match Side::of(
                distances.fold((0.0, 0.0), |(low, high), at| (at.min(low), at.max(high))),
                ROUNDING_EPSILON,
            ) {
                Side::Back => plane,
                Side::Front => plane.flipped(),
                Side::On | Side::Both => continue,
            };
            if !planes.iter().any(|known| corners.iter().all(|&corner| known.height(corner).abs() < PLANE_EPSILON)) {
                planes.push(plane);
            }
        }
        Self::behind(&planes).checked()
    }
}
