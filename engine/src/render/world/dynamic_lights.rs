//! Dynamic lights: which of a scene's lights are drawn, and their falloff.

use super::limits::{is_in_range, is_valid_radius};
use crate::render::scene::{DynamicLight, Scene};

const MAX_LIGHTS: usize = 32;

/// The scene's lights that can be drawn.
pub(crate) fn dynamic_lights(scene: &Scene) -> impl Iterator<Item = &DynamicLight> {
    let is_valid = |light: &&DynamicLight| {
        is_in_range(light.position) && is_valid_radius(light.radius) && light.colour.is_finite()
    };
    scene.lights.iter().take(MAX_LIGHTS).filter(is_valid)
}

/// The share of a dynamic light that is left at `distance`.
#[inline(always)]
pub(crate) fn falloff(distance: f32, radius: f32) -> f32 {
    (1.0 - distance / radius).max(0.0)
}
