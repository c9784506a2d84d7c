//! Directional lightmaps: where the light on each luxel comes from, for normal and gloss maps.
//!
//! Beside each sum of light runs a sum of vectors: the unit vector towards each source, times the luminance that it
//! gives. The second over the luminance of the first is the mean direction.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec3;

use super::gamma::{to_gamma, to_linear};
use super::sources::LightSource;
use super::style_layers::{LayeredLight, SampleLight};
use super::surface::{Sample, SamplePacket};
use super::tone_map::clamp_keeping_hue;
use super::vector_packet::{VectorPacket, Vectors, dot};

/// Bounced light counts as a vector this long along the normal. From an evenly bright room it would be two thirds, but
/// that shows as a highlight on any glossy wall that is seen head on.
const BOUNCE_LENGTH: f32 = 0.5;
/// Light that is fainter than this has no direction.
const DARK: f32 = 1e-9;

/// By the weights of Rec. 709.
#[inline]
pub(super) fn luminance(light: Vec3) -> f32 {
    light.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

/// The unit vectors from a packet of samples towards `source`. On a face that is lit from behind too, they are mirrored
/// to its front.
#[inline(always)]
pub(super) fn towards<S: Simd>(simd: S, source: &LightSource, packet: &SamplePacket, is_two_sided: bool) -> Vectors<S> {
    let (_, directions) = source.light_at(simd, &packet.positions);
    if !is_two_sided {
        return directions;
    }
    let normals = packet.normals.load(simd);
    let lift = dot(directions, normals).min(0.0) * -2.0;
    [directions[0] + normals[0] * lift, directions[1] + normals[1] * lift, directions[2] + normals[2] * lift]
}

/// Adds each lane's vector times its weight to `sums`.
#[inline(always)]
pub(super) fn add_weighted<S: Simd>(sums: &mut VectorPacket, vectors: Vectors<S>, weights: f32x16<S>) {
    let [x, y, z] = sums.load(weights.simd);
    sums.0 = [(x + vectors[0] * weights).into(), (y + vectors[1] * weights).into(), (z + vectors[2] * weights).into()];
}

/// The vectors of the linear light on a patch. `glow` and its `glow_vectors` are the part of `light` that came straight
/// from area lights, and the rest has bounced.
pub(super) fn on_patch(
    light: &LayeredLight,
    glow: &LayeredLight,
    glow_vectors: &LayeredLight,
    normal: Vec3,
) -> LayeredLight {
    let mut vectors = glow_vectors.clone();
    for (style, &light) in light.iter() {
        let bounced = luminance(light - glow.find(style).copied().unwrap_or_default());
        vectors.add_to_layer(style, normal * (bounced * BOUNCE_LENGTH));
    }
    vectors
}

/// The sums of light and of vectors at the samples of one face.
pub(super) struct DirectionSums<'a> {
    pub samples: &'a [Sample],
    /// The gamma-space light of point lights and suns.
    pub direct: &'a SampleLight,
    pub direct_vectors: &'a SampleLight,
    /// The same light, with any bounces that are added in gamma space.
    pub gamma: &'a SampleLight,
    pub linear: &'a SampleLight,
    pub linear_vectors: &'a SampleLight,
}

impl DirectionSums<'_> {
    /// The mean direction at each sample, in each layer that `composed` has. `minimum` gives a sample's minimum light,
    /// which has no direction.
    pub(super) fn means(&self, composed: &SampleLight, minimum: impl Fn(usize) -> Vec3) -> SampleLight {
        let mut means = SampleLight::dark(self.samples.len());
        for (style, _) in composed.iter() {
            let layers = [self.direct, self.direct_vectors, self.gamma, self.linear, self.linear_vectors];
            let layers = layers.map(|sums| sums.find(style));
            for (at, mean) in means.layer(style).iter_mut().enumerate() {
                let [direct, direct_vector, gamma, linear, linear_vector] =
                    layers.map(|layer| layer.map_or(Vec3::ZERO, |layer| layer[at]));
                let bounced = self.samples[at].normal * (luminance(gamma - direct) * BOUNCE_LENGTH);
                let gamma_mean = ((direct_vector + bounced) / luminance(gamma).max(DARK)).clamp_length_max(1.0);
                // A style's layer is what it adds to the steady light.
                let added = match style {
                    0 => decoded(gamma),
                    _ => (decoded(self.gamma.steady[at] + gamma) - decoded(self.gamma.steady[at])).max(Vec3::ZERO),
                };
                *mean = (gamma_mean * luminance(added) + linear_vector) / luminance(added + linear).max(DARK);
                if style == 0 && minimum(at) != Vec3::ZERO {
                    let sum = to_gamma(added + linear);
                    *mean *= luminance(sum) / luminance(sum.max(minimum(at))).max(DARK);
                }
            }
        }
        means
    }
}

/// A mean direction as a lightmap stores it.
#[inline]
pub(super) fn quantised(mean: Vec3) -> [i8; 3] {
    let scaled = mean.clamp_length_max(1.0) * f32::from(i8::MAX);
    scaled.to_array().map(|part| (part + 0.5f32.copysign(part)) as i8)
}

#[inline]
fn decoded(gamma: Vec3) -> Vec3 {
    to_linear(clamp_keeping_hue(gamma))
}
