//! Skinning data: the joints of a model's skeletons, and the weights that bind vertices to them.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Affine3A;
use gltf::json::mesh::Semantic;
use gltf::json::{self, Index};
use smallvec::SmallVec;

use super::gltf_file::{GltfFile, check_limit};
use super::hierarchy::Hierarchy;
use super::primitive::PrimitiveReader;
use super::transform::convert_matrix;
use crate::asset::AssetError;

/// In all of a model's skeletons. Some exporters repeat the skeleton for each object.
const MAX_JOINTS: usize = 16_384;

#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    pub(super) part: usize,
    /// From a mesh's space to the part's.
    pub(super) inverse_bind: Affine3A,
}

/// The joints that move a vertex, as indices among the model's, with weights that are positive and sum to 1.
pub(super) type Influences = SmallVec<[(u16, f32); 4]>;

/// How a mesh's vertices follow the joints. Many vertices have the same influences, so each distinct set is blended once.
#[derive(Clone, Debug)]
pub(super) struct Skinning {
    pub(super) sets: Vec<Influences>,
    /// The index in `sets` for each vertex.
    pub(super) set_of: Vec<u32>,
}

/// The skeletons that a model's meshes use, which glTF calls skins.
#[derive(Default)]
pub(super) struct Skeletons {
    pub(super) joints: Vec<Joint>,
    ranges: BTreeMap<usize, Range<usize>>,
}

impl Skeletons {
    /// Where the joints of `skin` are in `joints`.
    pub(super) fn add(
        &mut self,
        file: &GltfFile,
        hierarchy: &Hierarchy,
        skin: Index<json::Skin>,
    ) -> Result<Range<usize>, AssetError> {
        if let Some(known) = self.ranges.get(&skin.value()) {
            return Ok(known.clone());
        }
        let start = self.joints.len();
        let added = self.add_joints(file, hierarchy, file.get("skin", skin)?);
        added.map_err(|cause| AssetError::new(format!("skin {skin}: {cause}")))?;
        self.ranges.insert(skin.value(), start..self.joints.len());
        Ok(start..self.joints.len())
    }

    fn add_joints(&mut self, file: &GltfFile, hierarchy: &Hierarchy, skin: &json::Skin) -> Result<(), AssetError> {
        check_limit(MAX_JOINTS, self.joints.len() + skin.joints.len(), "joints")?;
        let matrices = skin.inverse_bind_matrices.map(|accessor| file.read(accessor)).transpose()?;
        for (index, &node) in skin.joints.iter().enumerate() {
            let part = hierarchy.part_of(node);
            let part = part.ok_or_else(|| AssetError::new(format!("its joint, node {node}, is not in the scene")))?;
            let inverse_bind = match &matrices {
                Some(matrices) => matrices.get(index).copied().map(convert_matrix).filter(|it| it.is_finite()),
                None => Some(Affine3A::IDENTITY),
            };
            let inverse_bind = inverse_bind.ok_or_else(|| AssetError::new("a joint has no inverse bind matrix"))?;
            self.joints.push(Joint { part, inverse_bind });
        }
        Ok(())
    }
}

impl Skinning {
    /// The skinning of a primitive whose skeleton is `joints`; `None` if it has no weights.
    pub(super) fn read(reader: &PrimitiveReader, joints: Range<usize>) -> Result<Option<Self>, AssetError> {
        let mut attributes = Vec::new();
        while let Some(indices) = reader.attribute::<4>(Semantic::Joints(attributes.len() as u32))? {
            let weights = reader.attribute::<4>(Semantic::Weights(attributes.len() as u32))?;
            attributes.push((indices, weights.ok_or_else(|| AssetError::new("has joints without weights"))?));
        }
        let Some((first_indices, _)) = attributes.first() else { return Ok(None) };
        let mut skinning = Self { sets: Vec::new(), set_of: Vec::new() };
        let mut known: BTreeMap<SmallVec<[(u16, u32); 4]>, u32> = BTreeMap::new();
        for (vertex, &[first_joint, ..]) in first_indices.iter().enumerate() {
            let pairs =
                attributes.iter().flat_map(|(indices, weights)| indices[vertex].into_iter().zip(weights[vertex]));
            let set = influences(pairs, first_joint, &joints)?;
            let key = set.iter().map(|&(joint, weight)| (joint, weight.to_bits())).collect();
            let index = known.entry(key).or_insert_with(|| {
                skinning.sets.push(set);
                skinning.sets.len() as u32 - 1
            });
            skinning.set_of.push(*index);
        }
        Ok(Some(skinning))
    }
}

/// Normalises a vertex's pairs of a joint and a weight. A vertex with no weight follows `first_joint`, as in three.js.
fn influences(
    pairs: impl Iterator<Item = (f32, f32)>,
    first_joint: f32,
    joints: &Range<usize>,
) -> Result<Influences, AssetError> {
    let mut pairs: SmallVec<[(f32, f32); 4]> = pairs.filter(|&(_, weight)| weight > 0.0).collect();
    if pairs.is_empty() {
        pairs.push((first_joint, 1.0));
    }
    let total: f64 = pairs.iter().map(|&(_, weight)| f64::from(weight)).sum();
    let influence = |(joint, weight): (f32, f32)| {
        let joint = joints.clone().nth(joint as usize);
        let joint = joint.ok_or_else(|| AssetError::new("has a vertex whose joint is not in its skin"))?;
        Ok((joint as u16, (f64::from(weight) / total) as f32))
    };
    pairs.into_iter().map(influence).collect()
}
