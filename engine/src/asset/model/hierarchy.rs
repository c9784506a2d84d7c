//! The node hierarchy of a glTF scene, flattened into a list of parts.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Affine3A;
use gltf::json::{Index, Node};

use super::gltf_file::{GltfFile, check_limit};
use super::transform::Transform;
use crate::asset::AssetError;

pub(super) const MAX_PARTS: usize = 1024;
/// In all of a model's objects. A face that is rigged for speech has about fifty.
const MAX_MORPH_TARGETS: usize = 4096;

/// One node of a model: an object or a bone.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) name: String,
    pub(super) node: Index<Node>,
    pub(super) parent: Option<usize>,
    /// Its transform when no animation moves it.
    pub(super) rest: Transform,
    /// The weights of its morph targets, among the model's.
    pub(super) weights: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Hierarchy {
    /// Parents come before their children.
    pub(super) parts: Vec<Part>,
    /// The transform above all the parts.
    pub(super) root: Option<Affine3A>,
    /// Every morph weight, when no animation changes it.
    pub(super) rest_weights: Vec<f32>,
    parts_by_node: BTreeMap<usize, usize>,
}

impl Hierarchy {
    pub(super) fn read(file: &GltfFile) -> Result<Self, AssetError> {
        let scene = file.get("scene", file.root.scene.unwrap_or(Index::new(0)))?;
        let mut stack: Vec<_> = scene.nodes.iter().rev().map(|&node| (node, None)).collect();
        let mut hierarchy = Self::default();
        while let Some((index, parent)) = stack.pop() {
            let part = hierarchy.parts.len();
            if hierarchy.parts_by_node.insert(index.value(), part).is_some() {
                return Err(AssetError::new(format!("node {index} is in the scene twice")));
            }
            check_limit(MAX_PARTS, part + 1, "nodes")?;
            let node = file.get("node", index)?;
            let rest =
                Transform::of(node).ok_or_else(|| AssetError::new(format!("node {index} has a bad transform")))?;
            let weights = hierarchy.add_weights(file, node)?;
            stack.extend(node.children.iter().flatten().rev().map(|&child| (child, Some(part))));
            let name = node.name.clone().unwrap_or_default();
            hierarchy.parts.push(Part { name, node: index, parent, rest, weights });
        }
        Ok(hierarchy)
    }

    /// The part that `node` became, if it is in the scene.
    pub(super) fn part_of(&self, node: Index<Node>) -> Option<usize> {
        self.parts_by_node.get(&node.value()).copied()
    }

    fn add_weights(&mut self, file: &GltfFile, node: &Node) -> Result<Range<usize>, AssetError> {
        let start = self.rest_weights.len();
        if let Some(mesh) = node.mesh {
            let mesh = file.get("mesh", mesh)?;
            let counts = mesh.primitives.iter().map(|primitive| primitive.targets.as_ref().map_or(0, Vec::len));
            let count = counts.max().unwrap_or(0);
            check_limit(MAX_MORPH_TARGETS, start + count, "morph targets")?;
            self.rest_weights.extend(node.weights.iter().chain(&mesh.weights).next().into_iter().flatten());
            self.rest_weights.resize(start + count, 0.0);
        }
        Ok(start..self.rest_weights.len())
    }
}
