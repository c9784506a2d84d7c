//! The triangles of a glTF primitive, and its attributes in the order of their vertices.

use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index};

use super::gltf_file::GltfFile;
use crate::asset::AssetError;

/// Reads one primitive's attributes, with an element for each vertex.
pub(super) struct PrimitiveReader<'a> {
    pub(super) file: &'a GltfFile<'a>,
    pub(super) primitive: &'a Primitive,
    /// Anticlockwise as seen from outside.
    pub(super) triangles: Vec<[u32; 3]>,
    /// How many elements each of the file's attributes has.
    element_count: usize,
    /// Without normals each triangle is flat-shaded, so it has vertices of its own. This is the element of each.
    flat_elements: Option<Vec<u32>>,
}

impl<'a> PrimitiveReader<'a> {
    /// `None` if the primitive is points or lines. `check_size` is given its counts of vertices and of triangles.
    pub(super) fn new(
        file: &'a GltfFile<'a>,
        primitive: &'a Primitive,
        check_size: impl FnOnce(usize, usize) -> Result<(), AssetError>,
    ) -> Result<Option<Self>, AssetError> {
        let mode = match primitive.mode {
            Checked::Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) => mode,
            Checked::Valid(_) => return Ok(None),
            Checked::Invalid => return Err(AssetError::new("has an unknown `mode`")),
        };
        let count_of =
            |index| Ok(usize::try_from(file.get::<Accessor>("accessor", index)?.count.0).unwrap_or(usize::MAX));
        let element_count = count_of(positions(primitive)?)?;
        let corner_count = primitive.indices.map_or(Ok(element_count), count_of)?;
        let triangle_count = if mode == Mode::Triangles { corner_count / 3 } else { corner_count.saturating_sub(2) };
        let is_flat = attribute(primitive, Semantic::Normals).is_none();
        check_size(if is_flat { triangle_count.saturating_mul(3) } else { element_count }, triangle_count)?;

        let corners: Vec<u32> = match primitive.indices {
            Some(indices) => file.read(indices)?.into_iter().map(|[corner]| corner as u32).collect(),
            None => (0..corner_count as u32).collect(),
        };
        let is_incomplete = mode == Mode::Triangles && !corners.len().is_multiple_of(3);
        if is_incomplete || corners.iter().any(|&corner| corner as usize >= element_count) {
            return Err(AssetError::new("has a triangle with a missing corner"));
        }
        let mut triangles: Vec<[u32; 3]> =
            (0..triangle_count).map(|index| corners_of(mode, index).map(|corner| corners[corner])).collect();
        let flat_elements = is_flat.then(|| {
            let own_vertices = (0..triangle_count as u32).map(|index| [0, 1, 2].map(|corner| 3 * index + corner));
            std::mem::replace(&mut triangles, own_vertices.collect()).into_flattened()
        });
        Ok(Some(Self { file, primitive, triangles, element_count, flat_elements }))
    }

    pub(super) fn positions(&self) -> Result<Vec<[f32; 3]>, AssetError> {
        self.read(positions(self.primitive)?)
    }

    pub(super) fn accessor(&self, semantic: Semantic) -> Option<Index<Accessor>> {
        attribute(self.primitive, semantic)
    }

    pub(super) fn attribute<const N: usize>(&self, semantic: Semantic) -> Result<Option<Vec<[f32; N]>>, AssetError> {
        self.accessor(semantic).map(|accessor| self.read(accessor)).transpose()
    }

    pub(super) fn read<const N: usize>(&self, accessor: Index<Accessor>) -> Result<Vec<[f32; N]>, AssetError> {
        let elements = self.file.read(accessor)?;
        if elements.len() != self.element_count {
            return Err(AssetError::new("has attributes of different lengths"));
        }
        let Some(flat_elements) = &self.flat_elements else { return Ok(elements) };
        self.file.spend_numbers(flat_elements.len() * N)?;
        Ok(flat_elements.iter().map(|&element| elements[element as usize]).collect())
    }
}

fn attribute(primitive: &Primitive, semantic: Semantic) -> Option<Index<Accessor>> {
    primitive.attributes.get(&Checked::Valid(semantic)).copied()
}

fn positions(primitive: &Primitive) -> Result<Index<Accessor>, AssetError> {
    attribute(primitive, Semantic::Positions).ok_or_else(|| AssetError::new("has no positions"))
}

/// Where the corners of the triangle at `index` are in a primitive's list.
fn corners_of(mode: Mode, index: usize) -> [usize; 3] {
    match mode {
        Mode::TriangleStrip => [index, index + 1 + index % 2, index + 2 - index % 2],
        Mode::TriangleFan => [index + 1, index + 2, 0],
        _ => [3 * index, 3 * index + 1, 3 * index + 2],
    }
}
