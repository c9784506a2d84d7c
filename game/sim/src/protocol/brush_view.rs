//! A mover's view in a Snapshot.

use glam::{DQuat, DVec3, FloatExt};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::parts::BrushModelId;
use serde::{Deserialize, Serialize};

/// A belt's travel wraps round at this, which is a whole number of most textures.
pub(crate) const BELT_PERIOD: f64 = 6144.0;
/// A rotation whose squared length is further than this from 1 has been quantised.
const UNIT_EPSILON: f64 = 1e-12;

/// A door, lift, button, train, rotator or wall.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BrushView {
    /// Its brushes.
    pub model: BrushModelId,
    /// How far they are from where they were built. For a mover that rotates, how far its pivot is.
    pub offset: DVec3,
    /// Whether it shows its other textures.
    pub pressed: bool,
    /// Its movement sound, while it moves.
    pub moving: Option<MoverSounds>,
    /// Its rotation. [`Self::pose`] gives it at unit length.
    #[serde(default)]
    pub rotation: DQuat,
    /// The centre of that rotation, where it was built.
    #[serde(default)]
    pub pivot: DVec3,
    /// How far a conveyor's belt has run.
    #[serde(default)]
    pub belt_travel: f64,
}

impl BrushView {
    /// A mover that is at rest at `pose`.
    pub const fn new(model: BrushModelId, Pose { offset, rotation, pivot }: Pose) -> Self {
        Self { model, offset, pressed: false, moving: None, rotation, pivot, belt_travel: 0.0 }
    }

    /// Where its brushes are.
    pub fn pose(&self) -> Pose {
        let length_squared = self.rotation.length_squared();
        let rotation = match (length_squared - 1.0).abs() {
            ..=UNIT_EPSILON => self.rotation,
            ..0.5 => self.rotation.normalize(),
            _ => DQuat::IDENTITY,
        };
        Pose { offset: self.offset, rotation, pivot: self.pivot }
    }

    /// This view at `offset`, with its rotation and its belt at `fraction` of the way from `before` to `after`.
    #[must_use]
    pub fn between(self, before: &Self, after: &Self, fraction: f64, offset: DVec3) -> Self {
        let belt_run = (after.belt_travel - before.belt_travel).rem_euclid(BELT_PERIOD);
        Self {
            offset,
            rotation: before.pose().lerp(&after.pose(), fraction).rotation,
            belt_travel: before.belt_travel.lerp(before.belt_travel + belt_run, fraction),
            ..self
        }
    }
}

/// The set of sounds that a mover makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MoverSounds {
    /// A motor and sliding metal: a door's by default.
    Door,
    /// A winch and a chain: a lift's or a train's by default.
    Lift,
    /// Grinding stone: a secret door's by default.
    Stone,
    /// None: a button's, or as a mapper asks.
    Silent,
}
