//! Spawn keys: an entity's origin, angles and move distances, with Quake's defaults. The sim and the navigation
//! compiler both read them here, so the two cannot disagree.

use glam::DVec3;

use super::lightmap::{FIRST_SWITCHED_STYLE, LightStyle};
use super::{Entity, ModelPlacement};
use crate::geometry::MAX_COORDINATE;
use crate::math::Angles;

pub(super) const DOOR_STARTS_OPEN: u32 = 1;
const SECRET_LEFT_FIRST: u32 = 2;
const SECRET_DOWN_FIRST: u32 = 4;
const TOGGLED_WALL_NOT_SOLID: u32 = 2;
const LASER_SOLID: u32 = 2;
const BOB_NOT_SOLID: u32 = 4;
const MOVEWALL_NOT_SOLID: u32 = 4;
const ROTATING_NOT_SOLID: u32 = 64;
/// The default `lip`: how much of a door or a lift still shows at the end of its travel.
const LIP: f64 = 8.0;
/// Ten times the usual gravity.
const MAX_ZONE_GRAVITY: f64 = 8000.0;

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

    /// The value of `key` as red, green and blue from 0 to 1. Editors write them from 0 to 1 or to 255.
    pub fn colour(&self, key: &str) -> Option<DVec3> {
        let colour = self.vector(key)?;
        Some((if colour.max_element() > 1.0 { colour / 255.0 } else { colour }).clamp(DVec3::ZERO, DVec3::ONE))
    }

    /// The style of the light that it stops, which the compiler gives to a brush entity with `_switchableshadow`.
    pub fn shadow_style(&self) -> Option<LightStyle> {
        Some(self.number("switchshadstyle")? as LightStyle).filter(|&style| style >= FIRST_SWITCHED_STYLE)
    }

    /// Whether it has an `angle` or `angles`.
    pub fn has_facing(&self) -> bool {
        self.get("angle").or(self.get("angles")).is_some()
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

    /// Whether the brushes of a mover stop bodies and shots.
    pub fn is_solid(&self) -> bool {
        match self.class() {
            "func_illusionary" | "func_water" | "misc_bob" | "rotate_object" => false,
            "func_togglevisiblewall" => !self.has_flag(TOGGLED_WALL_NOT_SOLID),
            "func_laser" => self.has_flag(LASER_SOLID),
            "func_bob" => !self.has_flag(BOB_NOT_SOLID),
            "func_movewall" => !self.has_flag(MOVEWALL_NOT_SOLID),
            "func_rotating" | "func_rotate_entity" | "func_rotate_door" | "func_rotate_train" => {
                !self.has_flag(ROTATING_NOT_SOLID)
            }
            ModelPlacement::CLASS => ModelPlacement::of(self).is_some_and(|placement| placement.is_solid),
            _ => true,
        }
    }

    /// The horizontal direction in which a conveyor's belt runs.
    pub fn belt_direction(&self) -> DVec3 {
        Angles::new(self.facing().yaw.0, 0.0).forward()
    }

    /// The gravity of a `trigger_gravity` or a `trigger_setgravity`, in a level that has `level_gravity`.
    pub fn trigger_gravity(&self, level_gravity: f64) -> f64 {
        let gravity = match self.class() {
            // As in Hipnotic, the key is a percentage, plus one.
            "trigger_setgravity" => level_gravity * (self.number_or("gravity", 101.0) - 1.0) / 100.0,
            _ => self.number("gravity").unwrap_or(level_gravity / 4.0),
        };
        gravity.clamp(0.0, MAX_ZONE_GRAVITY)
    }

    /// The velocity that a `trigger_push` gives.
    pub fn push_velocity(&self) -> DVec3 {
        self.facing().forward() * self.number_or("speed", 1000.0) * 10.0
    }
}
