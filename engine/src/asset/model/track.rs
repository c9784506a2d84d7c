//! Keyframe tracks: one property's value at any time. A track's times ascend, it has a value for each, and its
//! rotations have unit length.

use std::ops::{Add, Mul};

use glam::{FloatExt, Quat, Vec3, Vec4};
use gltf::json::animation::Interpolation;

use crate::asset::AssetError;

/// Between rotations this near, 16 degrees, a normalised lerp is within 0.005 degrees of a slerp, and much faster.
const MIN_LERP_COSINE: f32 = 0.99;

/// A value that a track can hold.
pub(super) trait Keyframe: Copy + Add<Output = Self> + Mul<f32, Output = Self> {
    fn interpolate(self, other: Self, fraction: f32) -> Self;

    /// The value as a key holds it; `None` if it cannot be used.
    fn normalised(self) -> Option<Self>;
}

impl Keyframe for f32 {
    fn interpolate(self, other: Self, fraction: f32) -> Self {
        FloatExt::lerp(self, other, fraction)
    }

    fn normalised(self) -> Option<Self> {
        self.is_finite().then_some(self)
    }
}

impl Keyframe for Vec3 {
    fn interpolate(self, other: Self, fraction: f32) -> Self {
        self.lerp(other, fraction)
    }

    fn normalised(self) -> Option<Self> {
        self.is_finite().then_some(self)
    }
}

impl Keyframe for Quat {
    fn interpolate(self, other: Self, fraction: f32) -> Self {
        if self.dot(other).abs() > MIN_LERP_COSINE { self.lerp(other, fraction) } else { self.slerp(other, fraction) }
    }

    fn normalised(self) -> Option<Self> {
        Vec4::from(self).try_normalize().map(Quat::from_vec4)
    }
}

/// The keyframes of one property. With no keys, the property keeps its rest value.
#[derive(Clone, Debug, Default)]
pub(super) struct Track<T> {
    times: Vec<f32>,
    values: Vec<T>,
    curve: Curve<T>,
}

/// How a track goes from one key to the next.
#[derive(Clone, Debug, Default)]
enum Curve<T> {
    Step,
    #[default]
    Linear,
    /// A cubic spline, with the two inner Bezier control points of each span between keys.
    Spline(Vec<[T; 2]>),
}

impl<T: Keyframe> Track<T> {
    /// `outputs` has a value for each time or, for a spline, a value between two tangents.
    pub(super) fn new(times: Vec<f32>, outputs: &[T], interpolation: Interpolation) -> Result<Self, AssetError> {
        if times.first().is_none_or(|&first| first < 0.0) || !times.is_sorted() {
            return Err(AssetError::new("its keys are out of order"));
        }
        let per_key = if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
        let values = outputs.chunks_exact(per_key).map(|key| key[per_key / 2].normalised());
        let values = values.collect::<Option<Vec<T>>>().filter(|values| values.len() == times.len());
        let values = values.ok_or_else(|| AssetError::new("a key has no usable value"))?;
        let control_points = |span: usize| {
            let third = (times[span + 1] - times[span]) / 3.0;
            [values[span] + outputs[3 * span + 2] * third, values[span + 1] + outputs[3 * span + 3] * -third]
        };
        let curve = match interpolation {
            Interpolation::Step => Curve::Step,
            Interpolation::Linear => Curve::Linear,
            Interpolation::CubicSpline => Curve::Spline((0..times.len() - 1).map(control_points).collect()),
        };
        Ok(Track { times, values, curve })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// The time of the last key.
    pub(super) fn duration(&self) -> f32 {
        self.times.last().copied().unwrap_or(0.0)
    }

    /// Values whose convex hull holds the whole curve.
    pub(super) fn hull(&self) -> impl Iterator<Item = T> + Clone {
        let control_points = if let Curve::Spline(points) = &self.curve { points.as_flattened() } else { &[] };
        self.values.iter().chain(control_points).copied()
    }

    pub(super) fn sample(&self, seconds: f32) -> Option<T> {
        let next = self.times.partition_point(|&time| time <= seconds);
        let last = next.saturating_sub(1);
        let from = *self.values.get(last)?;
        if next == 0 || next == self.times.len() {
            return Some(from);
        }
        let to = self.values[next];
        let t = (seconds - self.times[last]) / (self.times[next] - self.times[last]);
        Some(match &self.curve {
            Curve::Step => from,
            Curve::Linear => from.interpolate(to, t),
            Curve::Spline(points) => {
                let [leaving, arriving] = points[last];
                let s = 1.0 - t;
                let ends = from * (s * s * s) + to * (t * t * t);
                (ends + leaving * (3.0 * s * s * t) + arriving * (3.0 * s * t * t)).normalised().unwrap_or(from)
            }
        })
    }
}

impl Track<Vec3> {
    /// Takes away the steady motion from the first key to the last, so that the track ends where it starts.
    pub(super) fn remove_drift(&mut self) {
        let (Some(&first), Some(&last)) = (self.values.first(), self.values.last()) else { return };
        let start = self.times[0];
        let velocity = (last - first) / (self.duration() - start).max(f32::EPSILON);
        for (value, time) in self.values.iter_mut().zip(&self.times) {
            *value -= velocity * (time - start);
        }
        let Curve::Spline(spans) = &mut self.curve else { return };
        for ([leaving, arriving], times) in spans.iter_mut().zip(self.times.windows(2)) {
            let third = (times[1] - times[0]) / 3.0;
            *leaving -= velocity * (times[0] + third - start);
            *arriving -= velocity * (times[1] - third - start);
        }
    }
}
