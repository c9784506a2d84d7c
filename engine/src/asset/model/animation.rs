//! Keyframe animation: each part's transform, relative to its parent, at any time. A track's times ascend, it has a
//! value for each, and its rotations have unit length.

use glam::{Quat, Vec3};
use gltf::json::animation::{Interpolation, Property, Sampler};
use gltf::json::validation::Checked;
use gltf::json::{Index, Node};

use super::gltf_file::{GltfFile, check_limit};
use super::transform::{Transform, convert_rotation, convert_scale, convert_translation};
use crate::asset::AssetError;

const MAX_ANIMATIONS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Animation {
    pub(super) name: String,
    pub(super) duration: f32,
    /// One for each of the model's parts.
    pub(super) parts: Vec<PartTracks>,
}

/// An animation's tracks for one part.
#[derive(Clone, Debug, Default)]
pub(super) struct PartTracks {
    pub(super) translation: Track<Vec3>,
    pub(super) rotation: Track<Quat>,
    pub(super) scale: Track<Vec3>,
}

impl PartTracks {
    pub(super) fn sample(&self, rest: Transform, seconds: f32) -> Transform {
        Transform {
            translation: self.translation.sample(seconds, Vec3::lerp).unwrap_or(rest.translation),
            rotation: self.rotation.sample(seconds, Quat::slerp).unwrap_or(rest.rotation),
            scale: self.scale.sample(seconds, Vec3::lerp).unwrap_or(rest.scale),
        }
    }
}

/// The keyframes of one property. With no keys, the part keeps its rest value.
#[derive(Clone, Debug, Default)]
pub(super) struct Track<T> {
    times: Vec<f32>,
    pub(super) values: Vec<T>,
    stepped: bool,
}

impl<T: Copy> Track<T> {
    fn read<const N: usize>(
        file: &GltfFile,
        sampler: &Sampler,
        convert: fn([f32; N]) -> Option<T>,
    ) -> Result<Self, AssetError> {
        let times = file.read::<1>(sampler.input)?.into_flattened();
        if times[0] < 0.0 || !times.is_sorted() {
            return Err(AssetError::new("its keys are out of order"));
        }
        // A spline's key is a value between two tangents.
        let per_key = if sampler.interpolation == Checked::Valid(Interpolation::CubicSpline) { 3 } else { 1 };
        let values = file.read(sampler.output)?.into_iter().skip(per_key / 2).step_by(per_key).map(convert);
        let values = values.collect::<Option<Vec<T>>>().filter(|values| values.len() == times.len());
        let values = values.ok_or_else(|| AssetError::new("a key has no usable value"))?;
        Ok(Track { times, values, stepped: sampler.interpolation == Checked::Valid(Interpolation::Step) })
    }

    fn sample(&self, seconds: f32, interpolate: impl Fn(T, T, f32) -> T) -> Option<T> {
        let next = self.times.partition_point(|&time| time <= seconds);
        let last = next.saturating_sub(1);
        if self.stepped || next == 0 || next == self.times.len() {
            return self.values.get(last).copied();
        }
        let fraction = (seconds - self.times[last]) / (self.times[next] - self.times[last]);
        Some(interpolate(self.values[last], self.values[next], fraction))
    }
}

pub(super) fn read(file: &GltfFile, nodes: &[Index<Node>]) -> Result<Vec<Animation>, AssetError> {
    check_limit(MAX_ANIMATIONS, file.root.animations.len(), "animations")?;
    let numbered = file.root.animations.iter().enumerate();
    numbered
        .map(|(index, source)| {
            read_one(file, nodes, source).map_err(|cause| AssetError::new(format!("animation {index}: {cause}")))
        })
        .collect()
}

fn read_one(file: &GltfFile, nodes: &[Index<Node>], source: &gltf::json::Animation) -> Result<Animation, AssetError> {
    let mut parts = vec![PartTracks::default(); nodes.len()];
    for channel in &source.channels {
        let Some(part) = nodes.iter().position(|&node| node == channel.target.node) else { continue };
        let sampler = source.samplers.get(channel.sampler.value());
        let sampler = sampler.ok_or_else(|| AssetError::new(format!("there is no sampler {}", channel.sampler)))?;
        match channel.target.path {
            Checked::Valid(Property::Translation) => {
                parts[part].translation = Track::read(file, sampler, convert_translation)?
            }
            Checked::Valid(Property::Rotation) => parts[part].rotation = Track::read(file, sampler, convert_rotation)?,
            Checked::Valid(Property::Scale) => parts[part].scale = Track::read(file, sampler, convert_scale)?,
            Checked::Valid(Property::MorphTargetWeights) | Checked::Invalid => {}
        }
    }
    let tracks = parts.iter().flat_map(|part| [&part.translation.times, &part.rotation.times, &part.scale.times]);
    let duration = tracks.filter_map(|times| times.last().copied()).fold(0.0, f32::max);
    Ok(Animation { name: source.name.clone().unwrap_or_default(), duration, parts })
}
