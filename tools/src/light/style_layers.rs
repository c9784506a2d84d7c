//! Light style layers: light kept separately for each style, and the sum of direct and indirect light that a level
//! stores.

use glam::Vec3;
use halfspace_engine::level::parts::LightStyle;

use super::gamma::{to_gamma, to_linear};
use super::tone_map::{ToneMap, clamp_keeping_hue};
use super::vector_packet::{VectorPacket, WIDTH};

/// A layer that is nowhere brighter than this is dropped, which saves the renderer from mixing it.
const MIN_LAYER_LIGHT: f32 = 1.0 / 128.0;

/// Steady light, and that of each other style that is present.
#[derive(Clone, Debug, Default)]
pub(super) struct Layers<T> {
    pub steady: T,
    /// In order of style.
    pub styled: Vec<(LightStyle, T)>,
}

impl<T> Layers<T> {
    pub(super) fn iter(&self) -> impl Iterator<Item = (LightStyle, &T)> {
        std::iter::once((0, &self.steady)).chain(self.styled.iter().map(|(style, layer)| (*style, layer)))
    }

    fn get(&self, style: LightStyle) -> Option<&T> {
        self.styled.iter().find(|layer| layer.0 == style).map(|(_, layer)| layer)
    }

    /// The layer of `style`, which may be 0.
    pub(super) fn find(&self, style: LightStyle) -> Option<&T> {
        if style == 0 { Some(&self.steady) } else { self.get(style) }
    }

    fn get_or_add(&mut self, style: LightStyle, blank: impl FnOnce() -> T) -> &mut T {
        if style == 0 {
            return &mut self.steady;
        }
        let index = self.styled.binary_search_by_key(&style, |layer| layer.0).unwrap_or_else(|index| {
            self.styled.insert(index, (style, blank()));
            index
        });
        &mut self.styled[index].1
    }
}

/// The light at one point.
pub(super) type LayeredLight = Layers<Vec3>;

impl LayeredLight {
    #[inline]
    pub(super) fn add(&mut self, other: &Self, factor: Vec3) {
        self.steady += other.steady * factor;
        for &(style, light) in &other.styled {
            *self.get_or_add(style, Vec3::default) += light * factor;
        }
    }

    pub(super) fn add_to_layer(&mut self, style: LightStyle, light: Vec3) {
        *self.get_or_add(style, Vec3::default) += light;
    }

    pub(super) fn times(&self, factor: Vec3) -> Self {
        Self {
            steady: self.steady * factor,
            styled: self.styled.iter().map(|&(style, light)| (style, light * factor)).collect(),
        }
    }

    /// The sum over all styles and channels.
    pub(super) fn total(&self) -> f32 {
        self.iter().map(|(_, light)| light.element_sum()).sum()
    }
}

/// The light at each sample in a list, in packets, for adding up.
pub(super) type PacketLight = Layers<Vec<VectorPacket>>;

impl PacketLight {
    pub(super) fn dark(packets: usize) -> Self {
        Self { steady: vec![VectorPacket::default(); packets], styled: Vec::new() }
    }

    #[inline]
    pub(super) fn layer(&mut self, style: LightStyle) -> &mut [VectorPacket] {
        let packets = self.steady.len();
        self.get_or_add(style, || vec![VectorPacket::default(); packets])
    }

    /// Adds `light` to one lane, counted through all the packets.
    pub(super) fn add_to_lane(&mut self, style: LightStyle, lane: usize, light: Vec3) {
        let packet = &mut self.layer(style)[lane / WIDTH];
        packet.set(lane % WIDTH, packet.get(lane % WIDTH) + light);
    }

    /// The light at `count` samples. `place` gives each one's lane, counted through all the packets.
    pub(super) fn unpack(&self, count: usize, place: impl Fn(usize) -> usize) -> SampleLight {
        let unpack =
            |layer: &[VectorPacket]| (0..count).map(&place).map(|at| layer[at / WIDTH].get(at % WIDTH)).collect();
        let styled = self.styled.iter().map(|(style, layer)| (*style, unpack(layer))).collect();
        SampleLight { steady: unpack(&self.steady), styled }
    }
}

/// The light at each sample in a list.
pub(super) type SampleLight = Layers<Vec<Vec3>>;

impl SampleLight {
    pub(super) fn dark(samples: usize) -> Self {
        Self { steady: vec![Vec3::ZERO; samples], styled: Vec::new() }
    }

    pub(super) fn layer(&mut self, style: LightStyle) -> &mut [Vec3] {
        let samples = self.steady.len();
        self.get_or_add(style, || vec![Vec3::ZERO; samples])
    }

    pub(super) fn at(&self, sample: usize) -> LayeredLight {
        LayeredLight {
            steady: self.steady[sample],
            styled: self.styled.iter().map(|(style, layer)| (*style, layer[sample])).collect(),
        }
    }

    pub(super) fn layers_mut(&mut self) -> impl Iterator<Item = &mut Vec<Vec3>> {
        std::iter::once(&mut self.steady).chain(self.styled.iter_mut().map(|(_, layer)| layer))
    }

    #[inline]
    pub(super) fn add(&mut self, sample: usize, other: &LayeredLight, factor: f32) {
        self.steady[sample] += other.steady * factor;
        for &(style, light) in &other.styled {
            self.layer(style)[sample] += light * factor;
        }
    }

    /// This light plus `other`. Where `factors` has an entry for a sample, it is a factor on `other`.
    pub(super) fn plus(&self, other: &Self, factors: &[f32]) -> Self {
        let mut sum = self.clone();
        for (style, layer) in other.iter() {
            for (at, (sum, light)) in sum.layer(style).iter_mut().zip(layer).enumerate() {
                *sum += light * factors.get(at).unwrap_or(&1.0);
            }
        }
        sum
    }

    /// The linear light of a weighted blend of gamma-space samples. Each style's layer holds what the style adds to the
    /// steady light.
    pub(super) fn linear_blend(&self, blend: [(usize, f32); 4]) -> LayeredLight {
        let at = |layer: &[Vec3]| blend.iter().map(|&(sample, weight)| layer[sample] * weight).sum::<Vec3>();
        let gamma = at(&self.steady);
        let steady = to_linear(clamp_keeping_hue(gamma));
        let added = |(style, layer): &(LightStyle, Vec<Vec3>)| {
            let added = (to_linear(clamp_keeping_hue(gamma + at(layer))) - steady).max(Vec3::ZERO);
            (added != Vec3::ZERO).then_some((*style, added))
        };
        LayeredLight { steady, styled: self.styled.iter().filter_map(added).collect() }
    }

    /// Adds the linear light `indirect` to this gamma-space light, and tone maps the sum. Where `dirt` has an entry for
    /// a sample, it is a factor on the minimum light. The renderer adds layers in gamma space, so each style's layer is
    /// the difference that it makes to the steady layer.
    pub(super) fn compose(&self, indirect: &SampleLight, tone_map: &ToneMap, dirt: &[f32]) -> SampleLight {
        let gamma = |at: usize, direct: Vec3, indirect: Vec3| {
            let direct = clamp_keeping_hue(direct);
            let sum = if indirect == Vec3::ZERO { direct } else { to_gamma(to_linear(direct) + indirect) };
            tone_map.apply(sum, dirt.get(at).copied().unwrap_or(1.0))
        };
        let steady: Vec<_> = (0..self.steady.len()).map(|at| gamma(at, self.steady[at], indirect.steady[at])).collect();
        let mut styles: Vec<_> = self.styled.iter().chain(&indirect.styled).map(|layer| layer.0).collect();
        styles.sort_unstable();
        styles.dedup();
        let difference = |style: LightStyle| {
            let with = |sample_light: &SampleLight, at: usize| {
                sample_light.steady[at] + sample_light.get(style).map_or(Vec3::ZERO, |layer| layer[at])
            };
            let added = |at: usize| (gamma(at, with(self, at), with(indirect, at)) - steady[at]).max(Vec3::ZERO);
            let layer: Vec<_> = (0..steady.len()).map(added).collect();
            layer.iter().any(|light| light.max_element() > MIN_LAYER_LIGHT).then_some((style, layer))
        };
        let styled = styles.into_iter().filter_map(difference).collect();
        SampleLight { steady, styled }
    }
}
