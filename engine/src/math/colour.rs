//! Between the values that a screen shows and the linear light in which energy adds up.
//!
//! The curve is a pure power, not sRGB's with its straight toe. Only then does multiplying shown values, as the
//! renderer does, equal multiplying linear ones.

use glam::Vec3;

const GAMMA: f32 = 2.2;

/// The linear light of a shown value. 1 stays 1.
pub fn to_linear(shown: Vec3) -> Vec3 {
    shown.map(|channel| libm::powf(channel.max(0.0), GAMMA))
}

/// The shown value of linear light. 1 stays 1.
pub fn to_shown(linear: Vec3) -> Vec3 {
    linear.map(|channel| libm::powf(channel.max(0.0), 1.0 / GAMMA))
}
