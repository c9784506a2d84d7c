//! Animation clips: the tracks that move a model's parts and weigh its morph targets.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};
use gltf::json::animation::{Interpolation, Property, Sampler};
use gltf::json::validation::Checked;

use super::gltf_file::{GltfFile, check_limit};
use super::hierarchy::Hierarchy;
use super::track::{Keyframe, Track};
use super::transform::{Transform, convert_rotation, convert_translation, from_gltf_axes};
use crate::asset::AssetError;

const MAX_ANIMATIONS: usize = 4096;
/// The memory that a track takes besides its keys, in numbers.
const TRACK_OVERHEAD: usize = 32;

/// A handle to an animation clip. It is valid only for the model that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "clip")]
pub struct AnimationId(pub(super) usize);

impl AnimationId {
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Debug)]
pub(super) struct Animation {
    pub(super) name: String,
    pub(super) duration: f32,
    /// The parts that it moves, in order.
    pub(super) parts: Vec<(usize, PartTracks)>,
    /// The morph weights that it changes.
    pub(super) weights: Vec<(usize, Track<f32>)>,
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
            translation: self.translation.sample(seconds).unwrap_or(rest.translation),
            rotation: self.rotation.sample(seconds).unwrap_or(rest.rotation),
            scale: self.scale.sample(seconds).unwrap_or(rest.scale),
        }
    }

    fn duration(&self) -> f32 {
        self.translation.duration().max(self.rotation.duration()).max(self.scale.duration())
    }
}

pub(super) fn read(file: &GltfFile, hierarchy: &Hierarchy) -> Result<Vec<Animation>, AssetError> {
    check_limit(MAX_ANIMATIONS, file.root.animations.len(), "animations")?;
    let numbered = file.root.animations.iter().enumerate();
    numbered
        .map(|(index, source)| {
            read_one(file, hierarchy, source).map_err(|cause| AssetError::new(format!("animation {index}: {cause}")))
        })
        .collect()
}

fn read_one(file: &GltfFile, hierarchy: &Hierarchy, source: &gltf::json::Animation) -> Result<Animation, AssetError> {
    let mut parts: BTreeMap<usize, PartTracks> = BTreeMap::new();
    let mut weights = BTreeMap::new();
    for channel in &source.channels {
        let Some(part) = hierarchy.part_of(channel.target.node) else { continue };
        let sampler = source.samplers.get(channel.sampler.value());
        let sampler = sampler.ok_or_else(|| AssetError::new(format!("there is no sampler {}", channel.sampler)))?;
        match channel.target.path {
            Checked::Valid(Property::Translation) => {
                parts.entry(part).or_default().translation = read_track(file, sampler, convert_translation)?;
            }
            Checked::Valid(Property::Rotation) => {
                parts.entry(part).or_default().rotation = read_track(file, sampler, convert_rotation)?;
            }
            Checked::Valid(Property::Scale) => {
                parts.entry(part).or_default().scale = read_track(file, sampler, from_gltf_axes)?;
            }
            Checked::Valid(Property::MorphTargetWeights) => {
                let indices = hierarchy.parts[part].weights.clone();
                weights.extend(indices.clone().zip(read_weight_tracks(file, sampler, indices.len())?));
            }
            Checked::Invalid => {}
        }
    }
    let durations = parts.values().map(PartTracks::duration).chain(weights.values().map(Track::duration));
    Ok(Animation {
        name: source.name.clone().unwrap_or_default(),
        duration: durations.fold(0.0, f32::max),
        parts: parts.into_iter().collect(),
        weights: weights.into_iter().collect(),
    })
}

fn read_track<T: Keyframe, const N: usize>(
    file: &GltfFile,
    sampler: &Sampler,
    convert: fn([f32; N]) -> T,
) -> Result<Track<T>, AssetError> {
    file.spend_numbers(TRACK_OVERHEAD)?;
    let times = file.read::<1>(sampler.input)?.into_flattened();
    let outputs: Vec<T> = file.read(sampler.output)?.into_iter().map(convert).collect();
    Track::new(times, &outputs, interpolation(sampler))
}

/// A track for each of `count` morph targets, whose outputs are interleaved.
fn read_weight_tracks(file: &GltfFile, sampler: &Sampler, count: usize) -> Result<Vec<Track<f32>>, AssetError> {
    file.spend_numbers(count * TRACK_OVERHEAD)?;
    let times = file.read::<1>(sampler.input)?.into_flattened();
    let outputs = file.read::<1>(sampler.output)?.into_flattened();
    let track = |target: usize| {
        let own: Vec<f32> = outputs.iter().copied().skip(target).step_by(count).collect();
        Track::new(times.clone(), &own, interpolation(sampler))
    };
    (0..count).map(track).collect()
}

fn interpolation(sampler: &Sampler) -> Interpolation {
    if let Checked::Valid(interpolation) = sampler.interpolation { interpolation } else { Interpolation::Linear }
}
