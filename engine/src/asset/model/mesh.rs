//! Triangle meshes, read from glTF primitives. Every index that comes out is in range.

use glam::{Vec2, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Index, Material, Node};

use super::gltf_file::{GltfFile, check_limit};
use super::skin::Skins;
use super::transform::{UNITS_PER_METRE, from_gltf_axes};
use crate::asset::{AssetError, Image};

/// An object is exported as one primitive for each of its materials, so this bounds the materials too.
const MAX_PRIMITIVES: usize = 4096;
/// Vertex indices are 16-bit.
const MAX_VERTICES: usize = 1 << 16;

/// Triangles that move with one part and use one skin.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub(crate) part: usize,
    pub(crate) skin: usize,
    pub(crate) vertices: Vec<Vertex>,
    /// Anticlockwise as seen from outside.
    pub(crate) triangles: Vec<[u16; 3]>,
}

/// A vertex, in its part's local space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) position: Vec3,
    pub(crate) normal: Vec3,
    /// (0, 0) is the skin's top left corner and (1, 1) its bottom right; beyond that it repeats.
    pub(crate) uv: Vec2,
}

/// The meshes of `nodes`, and their skins.
pub(super) fn read(file: &GltfFile, nodes: &[Index<Node>]) -> Result<(Vec<Mesh>, Vec<Image>), AssetError> {
    let mut meshes = Vec::new();
    let mut skins = Skins::default();
    let mut primitives = 0;
    let default_material = Material::default();
    for (part, &node) in nodes.iter().enumerate() {
        let Some(mesh) = file.get("node", node)?.mesh else { continue };
        for primitive in &file.get("mesh", mesh)?.primitives {
            if matches!(primitive.mode, Checked::Valid(Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip)) {
                continue;
            }
            primitives += 1;
            check_limit(MAX_PRIMITIVES, primitives, "primitives")?;
            let material =
                primitive.material.map_or(Ok(&default_material), |material| file.get("material", material))?;
            let (vertices, triangles) = read_primitive(file, primitive, material)
                .map_err(|cause| AssetError::new(format!("mesh {mesh}: {cause}")))?;
            let front = Mesh { part, skin: skins.add(file, material)?, vertices, triangles };
            let back = material.double_sided.then(|| reversed(&front));
            meshes.push(front);
            meshes.extend(back);
        }
    }
    Ok((meshes, skins.images))
}

fn read_primitive(
    file: &GltfFile,
    primitive: &Primitive,
    material: &Material,
) -> Result<(Vec<Vertex>, Vec<[u16; 3]>), AssetError> {
    if primitive.mode != Checked::Valid(Mode::Triangles) {
        return Err(AssetError::new("is not made of separate triangles"));
    }
    let attribute = |semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
    let positions = file.read(attribute(Semantic::Positions).ok_or_else(|| AssetError::new("has no positions"))?)?;
    let count = positions.len();
    let normals = attribute(Semantic::Normals).map(|normals| file.read(normals)).transpose()?;
    // A skin is one image, so all of it uses the base colour texture's coordinate set.
    let texture = material.pbr_metallic_roughness.base_color_texture.as_ref().or(material.emissive_texture.as_ref());
    let uvs = attribute(Semantic::TexCoords(texture.map_or(0, |texture| texture.tex_coord)));
    let uvs = uvs.map_or_else(|| Ok(vec![[0.0; 2]; count]), |uvs| file.read(uvs))?;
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
            // Without normals each triangle is flat-shaded, so it needs vertices of its own.
            let flat = |triangle: &[usize; 3]| {
                let [a, b, c] = triangle.map(|corner| from_gltf_axes(positions[corner]));
                triangle.map(|corner| vertex(corner, (b - a).cross(c - a)))
            };
            let vertices = corners.as_chunks().0.iter().flat_map(flat).collect();
            corners = (0..corners.len()).collect();
            vertices
        }
    };
    check_limit(MAX_VERTICES, vertices.len(), "vertices")?;
    Ok((vertices, corners.as_chunks::<3>().0.iter().map(|corners| corners.map(|corner| corner as u16)).collect()))
}

/// The back faces of `mesh`.
fn reversed(mesh: &Mesh) -> Mesh {
    let vertices = mesh.vertices.iter().map(|&vertex| Vertex { normal: -vertex.normal, ..vertex }).collect();
    Mesh { vertices, triangles: mesh.triangles.iter().map(|&[a, b, c]| [a, c, b]).collect(), ..*mesh }
}
