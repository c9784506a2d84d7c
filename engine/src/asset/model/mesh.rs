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
            if matches!(primitive.mode, Checked::Valid(Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip)) {
                continue;
            }
            let skin = materials.iter().position(|&material| material == primitive.material).unwrap_or_else(|| {
                materials.push(primitive.material);
                materials.len() - 1
            });
            at_most(MAX_MESHES, meshes.len() + 1, "meshes")?;
            at_most(MAX_SKINS, materials.len(), "materials")?;
            let (vertices, triangles) =
                geometry(file, primitive).map_err(|cause| AssetError::new(format!("mesh {mesh}: {cause}")))?;
            let front = Mesh { part, skin, vertices, triangles };
            let material = primitive.material.map(|material| file.get("material", material)).transpose()?;
            let back = material.is_some_and(|material| material.double_sided).then(|| reversed(&front));
            meshes.push(front);
            meshes.extend(back);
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
    let positions = file.read(attribute(Semantic::Positions).ok_or_else(|| AssetError::new("has no positions"))?)?;
    let count = positions.len();
    let normals = attribute(Semantic::Normals).map(|normals| file.read(normals)).transpose()?;
    let uvs = attribute(Semantic::TexCoords(0)).map_or_else(|| Ok(vec![[0.0; 2]; count]), |uvs| file.read(uvs))?;
    if normals.as_ref().is_some_and(|normals| normals.len() != count) || uvs.len() != count {
        return Err(AssetError::new("has attributes of different lengths"));
    }
    let vertex = |index: usize, normal: Vec3| Vertex {
        position: from_gltf_axes(positions[index]) * UNITS_PER_METRE,
        normal: normal.normalize_or(Vec3::Z),
        uv: Vec2::from(uvs[index]),
    };

    let mut corners: Vec<usize> = match primitive.indices {
        Some(indices) => file.read(indices)?.into_iter().map(|[corner]| corner as usize).collect(),
        None => (0..count).collect(),
    };
    if !corners.len().is_multiple_of(3) || corners.iter().any(|&corner| corner >= count) {
        return Err(AssetError::new("has a triangle with a missing corner"));
    }
    let vertices: Vec<Vertex> = match normals {
        Some(normals) => (0..count).map(|index| vertex(index, from_gltf_axes(normals[index]))).collect(),
        None => {
            // Each triangle is then flat, so it needs corners of its own.
            let flat = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|corner| from_gltf_axes(positions[corner]));
                triangle.map(|corner| vertex(corner, (b - a).cross(c - a)))
            };
            let vertices = corners.as_chunks().0.iter().flat_map(flat).collect();
            corners = (0..corners.len()).collect();
            vertices
        }
    };
    at_most(MAX_VERTICES, vertices.len(), "vertices")?;
    Ok((vertices, corners.as_chunks::<3>().0.iter().map(|corners| corners.map(|corner| corner as u16)).collect()))
}

/// The other side of `mesh`.
fn reversed(mesh: &Mesh) -> Mesh {
    let vertices = mesh.vertices.iter().map(|&vertex| Vertex { normal: -vertex.normal, ..vertex }).collect();
    Mesh { vertices, triangles: mesh.triangles.iter().map(|&[a, b, c]| [a, c, b]).collect(), ..*mesh }
}
