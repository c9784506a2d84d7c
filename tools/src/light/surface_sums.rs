//! The running sums of the direct light on one face: at each sample, towards its sources, and over the whole face.

use fearless_simd::prelude::*;
use fearless_simd::{Level as SimdLevel, dispatch, f32x16};
use glam::Vec3;

use super::directions::{self, luminance};
use super::dirt::Occlusion;
use super::scene::LightScene;
use super::sources::LightSource;
use super::style_layers::{LayeredLight, PacketLight, SampleLight};
use super::surface::{LightSurface, SamplePacket};
use super::vector_packet::{Scalars, WIDTH};
use super::world_keys::BounceModel;

/// A limit on a face's mean light, far past white, so that no bounce of it overflows.
const MAX_MEAN: f32 = 1e3;

/// The direct light on one face.
pub(super) struct SurfaceLight {
    pub samples: SampleLight,
    /// The sums of the vectors towards its sources, if the face needs directions.
    pub vectors: Option<SampleLight>,
    pub occlusion: Occlusion,
    /// For ericw-tools' bounce: the mean of the light that bounces, before it is clamped.
    pub mean: LayeredLight,
}

pub(super) struct SurfaceSums<'a> {
    simd: SimdLevel,
    packets: &'a [SamplePacket],
    /// How many samples the packets hold.
    count: usize,
    is_two_sided: bool,
    light: PacketLight,
    vectors: Option<PacketLight>,
    /// `None` unless light bounces as in ericw-tools.
    mean: Option<LayeredLight>,
}

impl<'a> SurfaceSums<'a> {
    pub(super) fn new(
        scene: &LightScene,
        simd: SimdLevel,
        surface: &LightSurface,
        packets: &'a [SamplePacket],
    ) -> Self {
        Self {
            simd,
            packets,
            count: surface.samples.len(),
            is_two_sided: scene.keys(surface.face).is_two_sided,
            light: PacketLight::dark(packets.len()),
            vectors: scene.needs_directions(surface.face).then(|| PacketLight::dark(packets.len())),
            mean: (scene.world_keys.bounce.model == BounceModel::Ericw).then(LayeredLight::default),
        }
    }

    /// Adds the colour of `source` times the strength at each sample.
    #[inline]
    pub(super) fn add(&mut self, source: &LightSource, strengths: &[Scalars]) {
        if let Some(mean) = self.mean.as_mut().filter(|_| !source.is_minimum()) {
            let sum = strengths.as_flattened()[..self.count].iter().sum::<f32>();
            mean.add_to_layer(source.style, bouncing(source.colour * (source.bounce_scale * sum / self.count as f32)));
        }
        let layer = self.light.layer(source.style);
        dispatch!(self.simd, simd => {
            for (light, strengths) in layer.iter_mut().zip(strengths) {
                source.add_to(light, f32x16::load_array_ref(simd, strengths));
            }
        });
        // Minimum and negative lights come from nowhere.
        let weight = luminance(source.colour);
        let Some(vectors) = self.vectors.as_mut().filter(|_| weight > 0.0 && !source.is_minimum()) else { return };
        let layer = vectors.layer(source.style);
        dispatch!(self.simd, simd => {
            for ((sums, packet), strengths) in layer.iter_mut().zip(self.packets).zip(strengths) {
                let towards = directions::towards(simd, source, packet, self.is_two_sided || source.bleeds);
                directions::add_weighted(sums, towards, f32x16::load_array_ref(simd, strengths) * weight);
            }
        });
    }

    /// Adds `light`, which is what filters have let through from `source` to one sample.
    pub(super) fn add_filtered(&mut self, source: &LightSource, sample: usize, light: &LayeredLight) {
        let towards = dispatch!(self.simd, simd => {
            let packet = &self.packets[sample / WIDTH];
            let towards = directions::towards(simd, source, packet, self.is_two_sided || source.bleeds);
            Vec3::from_array(towards.map(|axis| axis[sample % WIDTH]))
        });
        for (style, &light) in light.iter() {
            self.light.add_to_lane(style, sample, light);
            if let Some(vectors) = &mut self.vectors {
                vectors.add_to_lane(style, sample, towards * luminance(light).max(0.0));
            }
            if let Some(mean) = &mut self.mean {
                mean.add_to_layer(style, bouncing(light * source.bounce_scale) / self.count as f32);
            }
        }
    }

    pub(super) fn finish(self, occlusion: Occlusion) -> SurfaceLight {
        let unpack = |sums: PacketLight| sums.unpack(self.count, |sample| sample);
        let mean = self.mean.unwrap_or_default();
        SurfaceLight { samples: unpack(self.light), vectors: self.vectors.map(unpack), occlusion, mean }
    }
}

/// The part of `light` that bounces. Negative lights do not.
fn bouncing(light: Vec3) -> Vec3 {
    light.clamp(Vec3::ZERO, Vec3::splat(MAX_MEAN))
}
