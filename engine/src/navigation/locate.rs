//! Finds where on a mesh a body is.

use glam::{DVec2, DVec3};

use crate::geometry::Bounds;
use crate::level::parts::{Mesh, Polygon, PolygonId};

/// Where a body's own polygon may lie from its feet. The mesh is made for a box, so a round body gets into corners
/// that it does not cover, and stands lower on slopes; and a jumping body is above it.
const AROUND_FEET: Bounds = Bounds { min: DVec3::new(-32.0, -32.0, -96.0), max: DVec3::new(32.0, 32.0, 32.0) };
/// A floor further down counts for this share of its distance, since that is where a body is going to land.
const BELOW_WEIGHT: f64 = 0.25;

/// A point of a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// The polygon that it is on.
    pub polygon: PolygonId,
    /// The point.
    pub feet: DVec3,
}

/// The place on `mesh` of a body whose feet are at `feet`, among the polygons that are `usable`.
pub fn locate(mesh: &Mesh, feet: DVec3, usable: impl Fn(&Polygon) -> bool) -> Option<Place> {
    locate_within(mesh, feet, AROUND_FEET.moved(feet), usable)
}

/// The nearest place to `feet` that is in `region` and on a `usable` polygon.
pub fn locate_within(mesh: &Mesh, feet: DVec3, region: Bounds, usable: impl Fn(&Polygon) -> bool) -> Option<Place> {
    let polygons = mesh.polygons_near(region).filter(|&id| usable(&mesh.polygons()[id]));
    let places = polygons.map(|polygon| Place { polygon, feet: nearest(&mesh.polygons()[polygon], feet.truncate()) });
    let distance = |place: &Place| {
        let offset = place.feet - feet;
        offset.with_z(offset.z.max(offset.z * -BELOW_WEIGHT)).length_squared()
    };
    places.filter(|place| region.contains(place.feet)).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The point of `polygon` that is nearest to `place` as seen from above.
pub fn nearest(polygon: &Polygon, place: DVec2) -> DVec3 {
    let edges = polygon.winding.edges().map(|(start, end)| (start.truncate(), (end - start).truncate()));
    let facing = edges.filter(|(start, along)| along.perp_dot(place - start) < 0.0);
    let points =
        facing.map(|(start, along)| start + along * (along.dot(place - start) / along.dot(along)).clamp(0.0, 1.0));
    let nearest = points.min_by(|a, b| a.distance_squared(place).total_cmp(&b.distance_squared(place)));
    polygon.at(nearest.unwrap_or(place))
}
