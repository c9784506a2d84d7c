//! The node hierarchy of a glTF scene, flattened into a list of rigid parts.

use gltf::json::{Index, Node};

use super::gltf_file::{GltfFile, check_limit};
use super::transform::Transform;
use crate::asset::AssetError;

pub(super) const MAX_PARTS: usize = 128;

/// One rigid node of a model.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) name: String,
    pub(super) parent: Option<usize>,
    /// Its transform when no animation moves it.
    pub(super) rest: Transform,
}

/// The scene's nodes, parents first, and the part that each becomes.
pub(super) fn read(file: &GltfFile) -> Result<(Vec<Index<Node>>, Vec<Part>), AssetError> {
    let scene = file.get("scene", file.root.scene.unwrap_or(Index::new(0)))?;
    let mut stack: Vec<_> = scene.nodes.iter().rev().map(|&node| (node, None)).collect();
    let mut nodes = Vec::new();
    let mut parts = Vec::new();
    while let Some((index, parent)) = stack.pop() {
        if nodes.contains(&index) {
            return Err(AssetError::new(format!("node {index} is in the scene twice")));
        }
        check_limit(MAX_PARTS, nodes.len() + 1, "nodes")?;
        let node = file.get("node", index)?;
        let rest = Transform::of(node).ok_or_else(|| AssetError::new(format!("node {index} has a bad transform")))?;
        stack.extend(node.children.iter().flatten().rev().map(|&child| (child, Some(parts.len()))));
        nodes.push(index);
        parts.push(Part { name: node.name.clone().unwrap_or_default(), parent, rest });
    }
    Ok((nodes, parts))
}
