//! Exact ellipsoid sweeps against the static world. The BSP tree is the broad phase, and brushes are the narrow phase.

use glam::DVec3;

use super::ellipsoid::{Ellipsoid, Hit};
use super::obstacles::Obstacles;
use super::ray::contents;
use crate::geometry::Plane;
use crate::level::Level;

/// Penetration up to this depth counts as resting contact. It is above rounding error and below any intended overlap.
pub(super) const CONTACT_EPSILON: f64 = 1e-6;

/// Sweeps `shape`'s centre from `from` to `to`, and returns its first contact with solid, sky or a clip brush.
///
/// A body that does not [fit](fits) at `from` is stopped at once. One that only touches a surface can slide along
/// it or leave it.
///
/// ```
/// # use halfspace_engine::{collision::{Ellipsoid, sweep}, level::Level, math::DVec3};
/// # fn demo(level: &Level, from: DVec3, to: DVec3) {
/// let player = Ellipsoid::new(16.0, 28.0);
/// let reached = sweep(level, player, from, to).map_or(to, |hit| from.lerp(to, hit.fraction));
/// # }
/// ```
#[doc(alias("trace", "shape_cast"))]
pub fn sweep(level: &Level, shape: Ellipsoid, from: DVec3, to: DVec3) -> Option<Hit> {
    let obstacles = gather_obstacles(level, shape, from, to);
    if !is_clear(level, &obstacles, shape, from) {
        return Some(Hit { fraction: 0.0, point: from, normal: DVec3::ZERO });
    }
    obstacles.sweep(shape, from, to - from).map(|(hit, ())| hit)
}

/// Whether `shape` is inside the level and overlaps nothing when its centre is at `centre`.
#[doc(alias = "test_position")]
pub fn fits(level: &Level, shape: Ellipsoid, centre: DVec3) -> bool {
    is_clear(level, &gather_obstacles(level, shape, centre, centre), shape, centre)
}

fn is_clear(level: &Level, obstacles: &Obstacles<()>, shape: Ellipsoid, centre: DVec3) -> bool {
    !contents(level, centre).is_solid()
        && obstacles.overlaps(shape, centre).all(|overlap| overlap.depth <= CONTACT_EPSILON)
}

fn gather_obstacles(level: &Level, shape: Ellipsoid, from: DVec3, to: DVec3) -> Obstacles<'_, ()> {
    let mut obstacles = Obstacles::within(shape.bounds(from).union(shape.bounds(to)));
    let distance_range = |plane: &Plane| {
        let start = plane.height(from);
        let end = plane.height(to);
        let support = shape.support_distance(plane.normal);
        (start.min(end) - support, start.max(end) + support)
    };
    obstacles.add_world_touching(level.geometry(), &distance_range, ());
    obstacles
}
