//! Exact ellipsoid sweeps against the static world. The tree only narrows the search; the brushes give the answer.

use glam::DVec3;

use super::ellipsoid::{Ellipsoid, Hit};
use super::obstacles::Obstacles;
use super::ray::contents;
use crate::geometry::Plane;
use crate::level::Level;

/// A body that is no deeper than this in a brush is resting against it: above rounding, below anything meant.
const TOUCHING: f64 = 1e-6;

/// Where `shape` first touches solid, sky or a clip brush as its centre goes from `from` to `to`.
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
pub fn sweep(level: &Level, shape: Ellipsoid, from: DVec3, to: DVec3) -> Option<Hit> {
    let obstacles = along(level, shape, from, to);
    if !is_clear(level, &obstacles, shape, from) {
        return Some(Hit { fraction: 0.0, point: from, normal: DVec3::ZERO });
    }
    obstacles.sweep(shape, from, to - from).map(|(hit, ())| hit)
}

/// Whether `shape` is inside the level and overlaps nothing when its centre is at `centre`.
pub fn fits(level: &Level, shape: Ellipsoid, centre: DVec3) -> bool {
    is_clear(level, &along(level, shape, centre, centre), shape, centre)
}

fn is_clear(level: &Level, obstacles: &Obstacles<()>, shape: Ellipsoid, centre: DVec3) -> bool {
    !contents(level, centre).is_solid() && obstacles.overlaps(shape, centre).all(|overlap| overlap.depth <= TOUCHING)
}

fn along(level: &Level, shape: Ellipsoid, from: DVec3, to: DVec3) -> Obstacles<'_, ()> {
    let mut obstacles = Obstacles::within(shape.bounds(from).union(shape.bounds(to)));
    let heights = |plane: &Plane| {
        let (start, end, reach) = (plane.height(from), plane.height(to), shape.reach(plane.normal));
        (start.min(end) - reach, start.max(end) + reach)
    };
    obstacles.add_world_along(level.geometry(), &heights, ());
    obstacles
}
