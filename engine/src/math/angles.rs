//! View angles: yaw 0 looks along +x, yaw 90 along +y, and pitch is positive downward.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// An angle in degrees.
///
/// ```
/// # use halfspace_engine::math::Degrees;
/// assert_eq!(Degrees(350.0).swing(Degrees(10.0)), 20.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Degrees(pub f64);

impl Degrees {
    /// The sine and cosine. They are exact at right angles, so that axial directions stay axial.
    pub fn sin_cos(self) -> (f64, f64) {
        match self.0.rem_euclid(360.0) {
            0.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            degrees => libm::sincos(degrees.to_radians()),
        }
    }

    /// The shortest signed angle from this one to `other`, from -180 to 180.
    #[doc(alias = "angle_delta")]
    pub fn swing(self, other: Self) -> f64 {
        (other.0 - self.0 + 180.0).rem_euclid(360.0) - 180.0
    }

    /// Interpolates towards `other` by the fraction `share`, the short way round.
    #[doc(alias = "lerp_angle")]
    pub fn turn(self, other: Self, share: f64) -> Self {
        Self(self.0 + self.swing(other) * share)
    }
}

/// View angles. Yaw 0 is along +x, yaw 90 along +y, and pitch is positive downward.
///
/// ```
/// # use halfspace_engine::math::{Angles, DVec3};
/// let down_a_slope = Angles::along(DVec3::new(5.0, 0.0, -5.0));
/// assert!((down_a_slope.pitch.0 - 45.0).abs() < 1e-9);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Angles {
    /// The rotation about z, from +x towards +y.
    pub yaw: Degrees,
    /// The tilt below the horizon.
    pub pitch: Degrees,
}

impl Angles {
    /// Angles from a yaw and a pitch in degrees.
    pub const fn new(yaw: f64, pitch: f64) -> Self {
        Self { yaw: Degrees(yaw), pitch: Degrees(pitch) }
    }

    /// The angles that look along `direction`, which may have any length.
    #[doc(alias("vectoangles", "from_direction"))]
    pub fn along(direction: DVec3) -> Self {
        let pitch = libm::atan2(-direction.z, direction.truncate().length());
        Self::new(libm::atan2(direction.y, direction.x).to_degrees(), pitch.to_degrees())
    }

    /// The unit view direction.
    #[doc(alias = "AngleVectors")]
    pub fn forward(self) -> DVec3 {
        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.sin_cos();
        DVec3::new(cos_yaw * cos_pitch, sin_yaw * cos_pitch, -sin_pitch)
    }

    /// The horizontal unit vector to the viewer's right.
    pub fn right(self) -> DVec3 {
        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        DVec3::new(sin_yaw, -cos_yaw, 0.0)
    }

    /// The unit vector towards the top of the view.
    pub fn up(self) -> DVec3 {
        self.right().cross(self.forward())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_follow_the_axes_exactly() {
        let north = Angles::new(90.0, 0.0);
        assert_eq!([north.forward(), north.right(), north.up()], [DVec3::Y, DVec3::X, DVec3::Z]);
        assert_eq!(Angles::new(-180.0, 90.0).forward(), DVec3::NEG_Z);
    }

    #[test]
    fn a_direction_round_trips_through_angles() {
        let direction = DVec3::new(-3.0, 4.0, -12.0);
        assert!(Angles::along(direction).forward().distance(direction / 13.0) < 1e-12);
    }

    #[test]
    fn interpolation_past_zero_goes_the_short_way() {
        assert_eq!(Degrees(350.0).turn(Degrees(10.0), 0.25), Degrees(355.0));
    }
}
