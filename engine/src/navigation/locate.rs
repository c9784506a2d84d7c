//! Point location: finds the navigation mesh polygon that a body is on.

use glam::{DVec2, DVec3};

use crate::geometry::Bounds;
use crate::level::parts::{NavMesh, NavPolygon, PolygonId};

/// The search box around a body's feet. The mesh is built for a box, so an ellipsoid gets into corners that the mesh
/// does not cover, and stands lower on slopes; and a jumping body is above the mesh.
const SEARCH_BOX: Bounds = Bounds { min: DVec3::new(-32.0, -32.0, -96.0), max: DVec3::new(32.0, 32.0, 32.0) };
/// Distance down to a floor is scaled by this, since that is where a body is going to land.
const BELOW_WEIGHT: f64 = 0.25;

/// A point on a navigation mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NavPoint {
    /// The polygon that it is on.
    pub polygon: PolygonId,
    /// The point.
    pub feet: DVec3,
}

/// The point on `mesh` of a body whose feet are at `feet`, among the polygons that are `usable`.
pub fn locate(mesh: &NavMesh, feet: DVec3, usable: impl Fn(&NavPolygon) -> bool) -> Option<NavPoint> {
    locate_within(mesh, feet, SEARCH_BOX.moved(feet), usable)
}

/// The nearest mesh point to `feet` that is in `region` and on a `usable` polygon.
pub fn locate_within(
    mesh: &NavMesh,
    feet: DVec3,
    region: Bounds,
    usable: impl Fn(&NavPolygon) -> bool,
) -> Option<NavPoint> {
    let polygons = mesh.polygons_near(region).filter(|&id| usable(&mesh.polygons()[id]));
    let candidates =
        polygons.map(|polygon| NavPoint { polygon, feet: closest_point(&mesh.polygons()[polygon], feet.truncate()) });
    let distance = |point: &NavPoint| {
        let offset = point.feet - feet;
        offset.with_z(offset.z.max(offset.z * -BELOW_WEIGHT)).length_squared()
    };
    candidates.filter(|point| region.contains(point.feet)).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The point of `polygon` that is nearest to `point` as seen from above.
pub fn closest_point(polygon: &NavPolygon, point: DVec2) -> DVec3 {
    let edges = polygon.winding.edges().map(|(start, end)| (start.truncate(), (end - start).truncate()));
    let facing = edges.filter(|(start, along)| along.perp_dot(point - start) < 0.0);
    let points =
        facing.map(|(start, along)| start + along * (along.dot(point - start) / along.dot(along)).clamp(0.0, 1.0));
    let nearest = points.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)));
    polygon.at(nearest.unwrap_or(point))
}
