//! Tone mapping: the last step from a sum of gamma-space light to the value that a level stores.

use glam::Vec3;

/// The greatest factor on a texture.
const MAX_LIGHT: f32 = 2.0;
/// The factor that `_gamma` leaves unchanged: the brightest value of Quake's lightmaps.
const GAMMA_WHITE: f32 = 255.0 / 128.0;

/// The keys that act on the sum of all light, in the order in which they do.
#[derive(Clone, Copy)]
pub(super) struct ToneMap {
    pub minimum: Vec3,
    /// The limit of the brightest channel.
    pub maximum: f32,
    /// 0 makes the light grey, and 1 leaves its colour.
    pub saturation: f32,
    pub gamma: f32,
}

impl ToneMap {
    /// `dirt` is a factor on the minimum.
    #[inline]
    pub(super) fn apply(&self, light: Vec3, dirt: f32) -> Vec3 {
        let mut light = light.max(self.minimum * dirt);
        if light.max_element() > self.maximum {
            light *= self.maximum / light.max_element();
        }
        if self.saturation != 1.0 {
            light = Vec3::splat(light.max_element()).lerp(light, self.saturation);
        }
        light = clamp_keeping_hue(light);
        if self.gamma != 1.0 {
            light = light.map(|channel| libm::powf(channel / GAMMA_WHITE, 1.0 / self.gamma) * GAMMA_WHITE);
            light = clamp_keeping_hue(light);
        }
        light
    }
}

/// Light that is too bright is dimmed as a whole, so that it keeps its hue.
#[inline]
pub(super) fn clamp_keeping_hue(gamma: Vec3) -> Vec3 {
    gamma.max(Vec3::ZERO) * (MAX_LIGHT / gamma.max_element().max(MAX_LIGHT))
}
