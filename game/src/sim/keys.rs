//! An entity's keys as the sim reads them: with Quake's defaults, and held to what arithmetic can bear.

use glam::DVec3;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Angles;

/// The value of `key`. As in Quake, 0 stands for `default`.
pub(super) fn number(entity: &Entity, key: &str, default: f64) -> f64 {
    entity.number(key).filter(|&value| value != 0.0).unwrap_or(default).clamp(-MAX_COORDINATE, MAX_COORDINATE)
}

/// Its `wait` in seconds; none if it is to wait for ever.
pub(super) fn wait(entity: &Entity, default: f64) -> Option<f64> {
    Some(number(entity, "wait", default)).filter(|&seconds| seconds >= 0.0)
}

pub(super) fn origin(entity: &Entity) -> DVec3 {
    entity.vector("origin").unwrap_or_default().clamp(DVec3::splat(-MAX_COORDINATE), DVec3::splat(MAX_COORDINATE))
}

/// The way that it faces: its `angle`, where -1 is up and -2 down, or else its `angles`.
pub(super) fn facing(entity: &Entity) -> Angles {
    match (entity.number("angle"), entity.vector("angles")) {
        (Some(-1.0), _) => Angles::new(0.0, -90.0),
        (Some(-2.0), _) => Angles::new(0.0, 90.0),
        (None, Some(angles)) => Angles::new(angles.y, angles.x),
        (yaw, _) => Angles::new(yaw.unwrap_or_default(), 0.0),
    }
}
