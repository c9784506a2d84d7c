//! Limits on a scene's positions, radii and time. They keep the renderer's arithmetic finite.

use glam::DVec3;

use crate::geometry::MAX_COORDINATE;
use crate::render::scene::Scene;

/// Time wraps after this many seconds, so that no value derived from it overflows.
const TIME_WRAP: f64 = (1 << 22) as f64;

/// The largest radius of a light, decal or shadow.
const MAX_RADIUS: f32 = 4096.0;

/// Whether `point` is finite, and near enough to a level to be drawn.
pub(crate) fn is_in_range(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE * 4.0)).all()
}

pub(crate) fn is_valid_radius(radius: f32) -> bool {
    radius > 0.0 && radius <= MAX_RADIUS
}

/// The time that a scene is drawn at.
pub(super) fn wrapped_time(scene: &Scene) -> f64 {
    if scene.time.is_finite() { scene.time.rem_euclid(TIME_WRAP) } else { 0.0 }
}
