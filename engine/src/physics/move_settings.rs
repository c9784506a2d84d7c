//! Movement tuning: the numbers that make one character feel unlike another.

use super::ground::{MIN_WALK_NORMAL, STEP_HEIGHT};
use crate::error::{ArgumentError, check_range};

/// A jump's initial upward speed. Under ordinary gravity it rises 45.6 units.
pub const JUMP_SPEED: f64 = 270.0;
/// No setting or input is a greater speed or gravity. The broad phase's margins allow for this much.
pub(super) const MAX_RATE: f64 = 10_000.0;

/// How a [`CharacterController`](super::CharacterController) moves. The default is Quake's movement.
///
/// Speeds are in units a second, from 0 to 10,000. Accelerations and frictions are from 0 to 1,000.
///
/// ```
/// # use halfspace_engine::physics::MoveSettings;
/// let mut on_ice = MoveSettings::default();
/// on_ice.friction = 0.3;
/// on_ice.acceleration = 1.5;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MoveSettings {
    /// The acceleration of a fall, from 0 to 10,000. `None` is the level's.
    pub gravity: Option<f64>,
    /// A jump's initial upward speed: 270.
    pub jump_speed: f64,
    /// The speed gained in a second on the ground and in liquid, as a multiple of the wish speed: 10.
    pub acceleration: f64,
    /// The speed lost in a second on the ground and in liquid, as a multiple of the current speed: 4.
    pub friction: f64,
    /// Below this speed, friction acts as at this speed, so that a body stops instead of slowing for ever: 100.
    pub stop_speed: f64,
    /// As `acceleration`, in the air: 10.
    pub air_acceleration: f64,
    /// Air control: the most speed along the wish direction that steering in the air gives: 30.
    #[doc(alias = "air_control")]
    pub air_speed: f64,
    /// The horizontal speed lost in a second in the air, as a multiple of that speed: 0.
    pub air_friction: f64,
    /// A factor on the wish speed when crouched, up to 1: 0.5.
    pub crouch_speed_scale: f64,
    /// A factor on the wish speed when swimming, up to 1: 0.7.
    pub swim_speed_scale: f64,
    /// The tallest ledge that is walked up or down, up to 1,024: 18. If it is above the body's vertical radius, the
    /// round foot rides over a slightly higher one.
    pub step_height: f64,
    /// The cosine of the steepest slope that can be stood on, from 0.2 to 0.99: 0.707, which is 45 degrees.
    #[doc(alias = "max_slope")]
    pub min_ground_normal: f64,
    /// The speed limit along each axis: 2,000.
    pub max_speed: f64,
}

impl Default for MoveSettings {
    fn default() -> Self {
        Self {
            gravity: None,
            jump_speed: JUMP_SPEED,
            acceleration: 10.0,
            friction: 4.0,
            stop_speed: 100.0,
            air_acceleration: 10.0,
            air_speed: 30.0,
            air_friction: 0.0,
            crouch_speed_scale: 0.5,
            swim_speed_scale: 0.7,
            step_height: STEP_HEIGHT,
            min_ground_normal: MIN_WALK_NORMAL,
            max_speed: 2000.0,
        }
    }
}

impl MoveSettings {
    pub(super) fn validate(&self) -> Result<(), ArgumentError> {
        let ranges = [
            ("`gravity`", self.gravity.unwrap_or_default(), 0.0..=MAX_RATE),
            ("`jump_speed`", self.jump_speed, 0.0..=MAX_RATE),
            ("`acceleration`", self.acceleration, 0.0..=1000.0),
            ("`friction`", self.friction, 0.0..=1000.0),
            ("`stop_speed`", self.stop_speed, 0.0..=MAX_RATE),
            ("`air_acceleration`", self.air_acceleration, 0.0..=1000.0),
            ("`air_speed`", self.air_speed, 0.0..=MAX_RATE),
            ("`air_friction`", self.air_friction, 0.0..=1000.0),
            ("`crouch_speed_scale`", self.crouch_speed_scale, 0.0..=1.0),
            ("`swim_speed_scale`", self.swim_speed_scale, 0.0..=1.0),
            ("`step_height`", self.step_height, 0.0..=1024.0),
            ("`min_ground_normal`", self.min_ground_normal, 0.2..=0.99),
            ("`max_speed`", self.max_speed, 0.0..=MAX_RATE),
        ];
        ranges.into_iter().try_for_each(|(name, value, range)| check_range(name, value, range))
    }
}
