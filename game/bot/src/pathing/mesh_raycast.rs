//! Navigation mesh raycast: how far a body can run in a straight line and stay on safe floor. It follows the mesh's
//! portals, which keep clear of ledges, teleporters and hazards, so it needs no sweep.

use glam::DVec2;
use halfspace_engine::level::parts::{LinkShape, NavMesh, NavPolygon};
use halfspace_engine::navigation::NavPoint;

/// A ray this far beside a portal still counts as passing through it, so that a ray through a corner is not lost.
const SLACK: f64 = 0.5;
/// No short run crosses more polygons than this.
const MAX_POLYGONS: usize = 16;

/// The distance from `from` along the unit vector `direction`, up to `limit`, that lies over polygons that are `safe`.
pub(crate) fn raycast_floor(
    mesh: &NavMesh,
    from: NavPoint,
    direction: DVec2,
    limit: f64,
    safe: impl Fn(&NavPolygon) -> bool,
) -> f64 {
    let start = from.feet.truncate();
    let mut polygon = &mesh.polygons()[from.polygon];
    let mut distance = 0.0;
    for _ in 0..MAX_POLYGONS {
        let sides = polygon.winding.edges().map(|(a, b)| (a.truncate(), (b - a).truncate()));
        let exits = sides.filter(|(_, along)| direction.perp_dot(*along) > 0.0);
        distance = exits
            .map(|(corner, along)| (corner - start).perp_dot(along) / direction.perp_dot(along))
            .fold(limit, f64::min);
        if distance >= limit {
            break;
        }
        let onward = polygon.links.iter().map(|link| &mesh.links()[link]).find(|link| {
            let LinkShape::Portal(ends) = link.shape else { return false };
            let [left, right] = ends.map(|end| direction.perp_dot(end.as_dvec3().truncate() - start));
            left > right && left > -SLACK && right < SLACK && !link.is_precarious && !link.is_low
        });
        match onward.map(|link| &mesh.polygons()[link.to]) {
            Some(next) if safe(next) => polygon = next,
            _ => break,
        }
    }
    distance.max(0.0)
}
