//! Spawn keys: an entity's origin, angles and move distances, with Quake's defaults. The sim and the navigation
//! compiler both read them here, so the two cannot disagree.

use glam::DVec3;

use super::Entity;
use crate::geometry::MAX_COORDINATE;
use crate::math::Angles;

const DOOR_STARTS_OPEN: u32 = 1;
const SECRET_LEFT_FIRST: u32 = 2;
const SECRET_DOWN_FIRST: u32 = 4;
/// The default `lip`: how much of a door or a lift still shows at the end of its travel.
const LIP: f64 = 8.0;

#[doc(hidden)]
impl Entity {
    /// The value of `key`, clamped to the coordinate limit. As in Quake, 0 stands for `default`.
    pub fn number_or(&self, key: &str, default: f64) -> f64 {
        self.number(key).filter(|&value| value != 0.0).unwrap_or(default).clamp(-MAX_COORDINATE, MAX_COORDINATE)
    }

    /// Its `wait` in seconds; `None` if it waits for ever.
    pub fn wait(&self, default: f64) -> Option<f64> {
        Some(self.number_or("wait", default)).filter(|&seconds| seconds >= 0.0)
    }

    /// Its `origin`, clamped to the coordinate limit.
    pub fn origin(&self) -> DVec3 {
        self.vector("origin").unwrap_or_default().clamp(DVec3::splat(-MAX_COORDINATE), DVec3::splat(MAX_COORDINATE))
    }

    /// Its view angles: its `angle`, or else its `angles`. A yaw of -1 is up, and -2 down.
    pub fn facing(&self) -> Angles {
        let angles = self.number("angle").map(|yaw| DVec3::Y * yaw).or(self.vector("angles")).unwrap_or_default();
        match (angles.x, angles.y) {
            (0.0, -1.0) => Angles::new(0.0, -90.0),
            (0.0, -2.0) => Angles::new(0.0, 90.0),
            (pitch, yaw) => Angles::new(yaw, pitch),
        }
    }

    /// The names of what it removes when it fires.
    pub fn kill_targets(&self) -> impl Iterator<Item = &str> {
        ["killtarget", "killtarget2"].into_iter().filter_map(|key| self.get(key))
    }

    /// The offset by which a door or a button of `size` moves. `lip` is the default for its `lip` key.
    pub fn move_offset(&self, size: DVec3, lip: f64) -> DVec3 {
        let direction = self.facing().forward();
        direction * (direction.dot(size).abs() - self.number_or("lip", lip))
    }

    /// A door's offset at rest, and after it is triggered.
    pub fn door_stops(&self, size: DVec3) -> [DVec3; 2] {
        let offset = self.move_offset(size, LIP);
        if self.has_flag(DOOR_STARTS_OPEN) { [offset, DVec3::ZERO] } else { [DVec3::ZERO, offset] }
    }

    /// A secret door's offset once it has moved aside, and once it is open.
    pub fn secret_door_stops(&self, size: DVec3) -> [DVec3; 2] {
        let facing = self.facing();
        let aside = match (self.has_flag(SECRET_DOWN_FIRST), self.has_flag(SECRET_LEFT_FIRST)) {
            (true, _) => -facing.up(),
            (false, true) => -facing.right(),
            (false, false) => facing.right(),
        };
        let leg = |direction: DVec3, key: &str| direction * self.number_or(key, direction.dot(size).abs());
        let first = leg(aside, "t_width");
        [first, first + leg(facing.forward(), "t_length")]
    }

    /// How far a lift goes down from its position in the map.
    pub fn lift_height(&self, size: DVec3) -> f64 {
        self.number_or("height", size.z - LIP)
    }

    /// The velocity that a `trigger_push` gives.
    pub fn push_velocity(&self) -> DVec3 {
        self.facing().forward() * self.number_or("speed", 1000.0) * 10.0
    }
}
