//! What a level's entities ask a client to show: switched effects, fog and cutscene cameras.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::{Angles, Degrees};
use serde::{Deserialize, Serialize};

use super::Tick;

/// An entity with an on and an off state. An [effect](crate::LevelEffect) is listed while it is on, and a trigger that
/// moves players, which prediction needs, while it is off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SwitchView {
    /// Its index among the level's entities.
    pub entity: u32,
    /// Whether it is on.
    pub is_on: bool,
    /// When it was switched on.
    pub since: Tick,
}

/// Distance fog.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fog {
    /// As in the worldspawn's `fog`. With 0 the air is clear.
    pub density: f64,
    /// Red, green and blue, from 0 to 1.
    pub colour: DVec3,
}

impl Fog {
    /// The fog at `fraction` of the way to `other`. Clear air has no colour of its own.
    #[must_use]
    pub fn lerp(self, other: Self, fraction: f64) -> Self {
        let colour = match (self.density, other.density) {
            (0.0, _) => other.colour,
            (_, 0.0) => self.colour,
            _ => self.colour.lerp(other.colour, fraction),
        };
        Self { density: self.density.lerp(other.density, fraction), colour }
    }
}

/// The camera of a cutscene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CameraView {
    /// Its position.
    pub eye: DVec3,
    /// Where it looks.
    pub angles: Angles,
    /// Its field of view.
    pub field_of_view: Degrees,
    /// How many cuts there have been. Two views that differ in this must not be interpolated.
    pub cuts: u32,
}

impl CameraView {
    /// The view at `fraction` of the way to `after`, or `after` itself across a cut.
    #[must_use]
    pub fn lerp(self, after: Self, fraction: f64) -> Self {
        if self.cuts != after.cuts {
            return after;
        }
        let yaw = self.angles.yaw.turn(after.angles.yaw, fraction);
        Self {
            eye: self.eye.lerp(after.eye, fraction),
            angles: Angles::new(yaw.0, self.angles.pitch.0.lerp(after.angles.pitch.0, fraction)),
            field_of_view: Degrees(self.field_of_view.0.lerp(after.field_of_view.0, fraction)),
            cuts: self.cuts,
        }
    }
}

/// A line that a script shows on the HUD.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HudSlot {
    /// Its words.
    pub text: String,
    /// The name of its icon, or nothing.
    pub icon: String,
    /// How full its bar is, out of 255, if it has one.
    pub bar: Option<u8>,
    /// As `0xRRGGBB`, if not the HUD's own.
    pub colour: Option<u32>,
}
