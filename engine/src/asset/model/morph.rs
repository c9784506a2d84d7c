//! Morph targets (shape keys): weighted displacements of a mesh's vertices.

use std::ops::Range;

use glam::Vec3;

use super::primitive::PrimitiveReader;
use super::transform::{convert_translation, from_gltf_axes};
use crate::asset::AssetError;

#[derive(Clone, Debug)]
pub(super) struct MorphTarget {
    /// The index of its weight among the model's.
    pub(super) weight: usize,
    /// Only of the vertices that it changes.
    pub(super) displacements: Vec<Displacement>,
}

/// What a morph target adds to a vertex, at a weight of 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Displacement {
    pub(super) vertex: usize,
    pub(super) position: Vec3,
    pub(super) normal: Vec3,
}

/// The morph targets of a primitive, which take the model's `weights` in order.
pub(super) fn read(reader: &PrimitiveReader, weights: Range<usize>) -> Result<Vec<MorphTarget>, AssetError> {
    let mut targets = Vec::new();
    for (target, weight) in reader.primitive.targets.iter().flatten().zip(weights) {
        let positions = target.positions.map(|accessor| reader.read(accessor)).transpose()?.unwrap_or_default();
        let normals = target.normals.map(|accessor| reader.read(accessor)).transpose()?.unwrap_or_default();
        let displacements = (0..positions.len().max(normals.len())).map(|vertex| Displacement {
            vertex,
            position: positions.get(vertex).copied().map_or(Vec3::ZERO, convert_translation),
            normal: normals.get(vertex).copied().map_or(Vec3::ZERO, from_gltf_axes),
        });
        let displacements = displacements.filter(|it| it.position != Vec3::ZERO || it.normal != Vec3::ZERO).collect();
        targets.push(MorphTarget { weight, displacements });
    }
    Ok(targets)
}
