//! Directions as a player thinks of them: yaw 0 looks along +x, yaw 90 along +y, and pitch is positive downward.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// An angle in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Degrees(pub f64);

impl Degrees {
    /// The sine and cosine. They are exact at right angles, so that what is meant to follow an axis does.
    pub fn sin_cos(self) -> (f64, f64) {
        match self.0.rem_euclid(360.0) {
            0.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            degrees => libm::sincos(degrees.to_radians()),
        }
    }
}

/// Where something looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Angles {
    /// The turn about z, from +x towards +y.
    pub yaw: Degrees,
    /// The tilt below the horizon.
    pub pitch: Degrees,
}

impl Angles {
    /// Angles from a yaw and a pitch in degrees.
    pub const fn new(yaw: f64, pitch: f64) -> Self {
        Self { yaw: Degrees(yaw), pitch: Degrees(pitch) }
    }

    /// The unit vector that is looked along.
    pub fn forward(self) -> DVec3 {
        let ((sin_yaw, cos_yaw), (sin_pitch, cos_pitch)) = (self.yaw.sin_cos(), self.pitch.sin_cos());
        DVec3::new(cos_yaw * cos_pitch, sin_yaw * cos_pitch, -sin_pitch)
    }

    /// The level unit vector to the looker's right.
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
}
