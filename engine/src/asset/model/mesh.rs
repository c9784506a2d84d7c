//! Reads the triangles of a model's parts. Every index that comes out is in range.

use glam::{Vec2, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Index, Node};

use super::file::{File, at_most};
use super::{AssetError, Image, Mesh, UNITS_PER_METRE, Vertex, from_gltf_axes, skin};

const MAX_MESHES: usize = 256;
const MAX_SKINS: usize = 16;
/// Triangles name their corners in 16 bits.
const MAX_VERTICES: usize = 1 << 16;

/// The meshes of `nodes`, and the skins that they wear.
pub(super) fn read(file: &File, nodes: &[Index<Node>]) -> Result<(Vec<Mesh>, Vec<Image>), AssetError> {
    let (mut meshes, mut materials) = (Vec::new(), Vec::new());
    for (part, &node) in nodes.iter().enumerate() {
        let Some(mesh) = file.get("node", node)?.mesh else { continue };
        for primitive in &file.get("mesh", mesh)?.primitives {
            let skin = materials.iter().position(|&material| material == primitive.material).unwrap_or_else(|| {
                materials.push(primitive.material);
                materials.len() - 1
            });
            at_most(MAX_MESHES, meshes.len() + 1, "meshes")?;
            at_most(MAX_SKINS, materials.len(), "materials")?;
            let (vertices, triangles) =
                geometry(file, primitive).map_err(|cause| AssetError::new(format!("mesh {mesh}: {cause}")))?;
            meshes.push(Mesh { part, skin, vertices, triangles });
        }
    }
    let skins = materials.into_iter().map(|material| skin::read(file, material)).collect::<Result<_, _>>()?;
    Ok((meshes, skins))
}

fn geometry(file: &File, primitive: &Primitive) -> Result<(Vec<Vertex>, Vec<[u16; 3]>), AssetError> {
    if primitive.mode != Checked::Valid(Mode::Triangles) {
        return Err(AssetError::new("is not made of separate triangles"));
    }
    let attribute = |semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
    let (Some(positions), Some(normals)) = (attribute(Semantic::Positions), attribute(Semantic::Normals)) else {
        return Err(AssetError::new("needs both positions and normals"));
    };
    let (positions, normals) = (file.read(positions)?, file.read(normals)?);
    let count = positions.len();
    at_most(MAX_VERTICES, count, "vertices")?;
    let uvs = attribute(Semantic::TexCoords(0)).map_or_else(|| Ok(vec![[0.0; 2]; count]), |uvs| file.read(uvs))?;
    if normals.len() != count || uvs.len() != count {
        return Err(AssetError::new("has attributes of different lengths"));
    }
    let vertices = (0..count).map(|index| Vertex {
        position: from_gltf_axes(positions[index]) * UNITS_PER_METRE,
        normal: from_gltf_axes(normals[index]).normalize_or(Vec3::Z),
        uv: Vec2::from(uvs[index]),
    });

    let corners: Vec<usize> = match primitive.indices {
        Some(indices) => file.read(indices)?.into_iter().map(|[corner]| corner as usize).collect(),
        None => (0..count).collect(),
    };
    let (triangles, left_over) = corners.as_chunks::<3>();
    if !left_over.is_empty() || corners.iter().any(|&corner| corner >= count) {
        return Err(AssetError::new("has a triangle with a missing corner"));
    }
    Ok((vertices.collect(), triangles.iter().map(|corners| corners.map(|corner| corner as u16)).collect()))
}
