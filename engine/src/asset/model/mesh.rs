//! Triangle meshes, read from glTF primitives. Every index that comes out is in range.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use gltf::json::Material;
use gltf::json::mesh::{Primitive, Semantic};

use super::gltf_file::{GltfFile, check_limit};
use super::hierarchy::Hierarchy;
use super::lanes::MeshLanes;
use super::material::{UvMapping, check_wrapping};
use super::morph::{self, MorphTarget};
use super::primitive::PrimitiveReader;
use super::skin::Skins;
use super::skinning::{Skeletons, Skinning};
use super::transform::{convert_translation, from_gltf_axes};
use super::vertex::Vertex;
use crate::asset::AssetError;
use crate::math::colour::to_gamma;

/// An object is exported as one primitive for each of its materials, so this bounds the materials too.
const MAX_PRIMITIVES: usize = 4096;
/// In the whole model. They bound the memory of a frame; a model that plays well has a hundredth of them.
pub(super) const MAX_TRIANGLES: usize = 1_500_000;
pub(super) const MAX_VERTICES: usize = 3 * MAX_TRIANGLES;

/// A level of detail of a mesh.
#[derive(Clone, Debug)]
pub(super) struct Lod {
    /// How far its surface is from the whole mesh's, in the mesh's space.
    pub(super) error: f32,
    pub(super) mesh: Mesh,
}

/// Triangles that belong to one part and use one skin.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub(crate) part: usize,
    pub(crate) skin: usize,
    pub(crate) vertices: Vec<Vertex>,
    /// A gamma-encoded factor on the skin for each vertex, or none at all.
    pub(crate) colours: Vec<Vec3>,
    /// Anticlockwise as seen from outside.
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) is_two_sided: bool,
    pub(super) morph_targets: Vec<MorphTarget>,
    /// With this the vertices follow joints, and not the mesh's part.
    pub(super) skinning: Option<Skinning>,
    /// From the finest. This and the rest are empty until the mesh is [prepared](Self::prepared).
    pub(super) lods: Arc<[Lod]>,
    /// The centre and the half size of the vertices, if nothing deforms them.
    pub(crate) rigid_box: Option<[Vec3; 2]>,
    pub(crate) lanes: MeshLanes,
}

impl Mesh {
    /// A one-sided mesh of the first part and the first skin, which nothing deforms.
    pub(super) fn rigid(vertices: Vec<Vertex>, triangles: Vec<[u32; 3]>) -> Self {
        Self {
            part: 0,
            skin: 0,
            vertices,
            colours: Vec::new(),
            triangles,
            is_two_sided: false,
            morph_targets: Vec::new(),
            skinning: None,
            lods: Arc::default(),
            rigid_box: None,
            lanes: MeshLanes::default(),
        }
    }
}

/// The meshes of a model, with the skins and the skeletons that they use.
#[derive(Default)]
pub(super) struct Meshes {
    pub(super) meshes: Vec<Mesh>,
    pub(super) skins: Skins,
    pub(super) skeletons: Skeletons,
    vertex_count: usize,
    triangle_count: usize,
}

/// What a primitive takes from the node that has its mesh.
struct Owner {
    part: usize,
    weights: Range<usize>,
    joints: Option<Range<usize>>,
}

impl Meshes {
    pub(super) fn read(file: &GltfFile, hierarchy: &Hierarchy) -> Result<Self, AssetError> {
        let mut all = Self::default();
        for (index, part) in hierarchy.parts.iter().enumerate() {
            let node = file.get("node", part.node)?;
            let Some(mesh) = node.mesh else { continue };
            let joints = node.skin.map(|skin| all.skeletons.add(file, hierarchy, skin)).transpose()?;
            let owner = Owner { part: index, weights: part.weights.clone(), joints };
            for primitive in &file.get("mesh", mesh)?.primitives {
                all.add(file, primitive, &owner).map_err(|cause| AssetError::new(format!("mesh {mesh}: {cause}")))?;
            }
        }
        Ok(all)
    }

    fn add(&mut self, file: &GltfFile, primitive: &Primitive, owner: &Owner) -> Result<(), AssetError> {
        let Some(reader) =
            PrimitiveReader::new(file, primitive, |vertices, triangles| self.count(vertices, triangles))?
        else {
            file.warn("points and lines are not drawn");
            return Ok(());
        };
        let default_material = Material::default();
        let material = primitive.material.map_or(Ok(&default_material), |material| file.get("material", material))?;
        self.meshes.push(Mesh {
            part: owner.part,
            vertices: read_vertices(&reader, material)?,
            colours: read_colours(&reader)?,
            is_two_sided: material.double_sided,
            morph_targets: morph::read(&reader, owner.weights.clone())?,
            skinning: owner.joints.clone().map_or(Ok(None), |joints| Skinning::read(&reader, joints))?,
            skin: self.skins.add(file, material)?,
            triangles: reader.triangles,
            lods: Arc::default(),
            rigid_box: None,
            lanes: MeshLanes::default(),
        });
        Ok(())
    }

    /// Counts another primitive against the limits.
    fn count(&mut self, vertices: usize, triangles: usize) -> Result<(), AssetError> {
        self.vertex_count = self.vertex_count.saturating_add(vertices);
        self.triangle_count = self.triangle_count.saturating_add(triangles);
        check_limit(MAX_PRIMITIVES, self.meshes.len() + 1, "primitives in the model")?;
        check_limit(MAX_TRIANGLES, self.triangle_count, "triangles in the model")?;
        check_limit(MAX_VERTICES, self.vertex_count, "vertices in the model")
    }
}

fn read_vertices(reader: &PrimitiveReader, material: &Material) -> Result<Vec<Vertex>, AssetError> {
    let positions = reader.positions()?;
    let normals: Vec<Vec3> = match reader.attribute(Semantic::Normals)? {
        Some(normals) => normals.into_iter().map(from_gltf_axes).collect(),
        None => positions.as_chunks().0.iter().flat_map(|&corners| [flat_normal(corners); 3]).collect(),
    };
    let mapping = UvMapping::of(reader.file, material);
    let uvs = reader.attribute(Semantic::TexCoords(mapping.set))?.unwrap_or_else(|| vec![[0.0; 2]; positions.len()]);
    let uvs: Vec<Vec2> = uvs.into_iter().map(|uv| mapping.apply(uv)).collect();
    if !uvs.iter().all(|uv| uv.is_finite()) {
        return Err(AssetError::new("has a texture transform that is out of range"));
    }
    check_wrapping(reader.file, material, &uvs)?;
    let vertex = |index: usize| Vertex {
        position: convert_translation(positions[index]),
        normal: normals[index].normalize_or(Vec3::Z),
        uv: uvs[index],
    };
    Ok((0..positions.len()).map(vertex).collect())
}

fn flat_normal(corners: [[f32; 3]; 3]) -> Vec3 {
    let [a, b, c] = corners.map(from_gltf_axes);
    (b - a).cross(c - a)
}

fn read_colours(reader: &PrimitiveReader) -> Result<Vec<Vec3>, AssetError> {
    let Some(accessor) = reader.accessor(Semantic::Colors(0)) else { return Ok(Vec::new()) };
    let encode = |linear: &[f32]| to_gamma(Vec3::from_slice(linear).min(Vec3::ONE));
    Ok(match reader.file.element_width(accessor)? {
        Some(4) => reader.read::<4>(accessor)?.iter().map(|colour| encode(colour)).collect(),
        _ => reader.read::<3>(accessor)?.iter().map(|colour| encode(colour)).collect(),
    })
}
