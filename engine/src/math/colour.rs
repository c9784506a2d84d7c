//! Gamma conversion between display values and linear light.
//!
//! The curve is a pure power, without sRGB's linear segment. Only then is multiplying gamma-encoded values, as the
//! renderer does, the same as multiplying linear ones.

use glam::Vec3;

const GAMMA: f32 = 2.2;

/// Decodes a gamma-encoded colour to linear light. 1 stays 1.
pub fn to_linear(encoded: Vec3) -> Vec3 {
    encoded.map(|channel| libm::powf(channel.max(0.0), GAMMA))
}

/// Gamma-encodes linear light. 1 stays 1.
pub fn to_gamma(linear: Vec3) -> Vec3 {
    linear.map(|channel| libm::powf(channel.max(0.0), 1.0 / GAMMA))
}
