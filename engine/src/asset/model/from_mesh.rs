//! A model from an indexed triangle mesh that a game makes in code.

use glam::{Vec2, Vec3};

use super::Model;
use super::mesh::{MAX_TRIANGLES, MAX_VERTICES, Mesh};
use super::vertex::Vertex;
use crate::asset::Image;
use crate::error::{ArgumentError, check_range, check_vector};
use crate::geometry::MAX_COORDINATE;

/// Further than this from 0, an `f32` texture coordinate no longer tells texels apart.
const MAX_UV: f64 = 65_536.0;

/// An indexed triangle mesh, in map units with z up and its front along +x. Each list of attributes is empty, or has
/// one for each position.
///
/// ```
/// use halfspace_engine::asset::{Image, Model, TriangleMesh};
/// use halfspace_engine::math::Vec3;
///
/// let mut sail = TriangleMesh::new(vec![Vec3::ZERO, Vec3::X * 40.0, Vec3::Z * 64.0], vec![[0, 1, 2]]);
/// sail.is_two_sided = true;
/// let model = Model::from_mesh(&sail, &Image::new(1, 1, vec![0xffe0_d0b0])?)?;
/// assert_eq!(model.bounds().size().z, 64.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TriangleMesh {
    /// The vertices.
    pub positions: Vec<Vec3>,
    /// Indices in `positions`, anticlockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// With none, each triangle is shaded flat.
    pub normals: Vec<Vec3>,
    /// Texture coordinates: (0, 0) is the image's top left corner and (1, 1) its bottom right, and it repeats.
    pub uvs: Vec<Vec2>,
    /// Factors on the image's red, green and blue, from 0 to 1.
    pub colours: Vec<Vec3>,
    /// Whether the backs of the triangles are drawn.
    pub is_two_sided: bool,
    /// Whether texels with under half of the alpha are holes.
    pub is_cut_out: bool,
}

impl TriangleMesh {
    /// A flat-shaded mesh in the colour of the image's corner.
    pub fn new(positions: Vec<Vec3>, triangles: Vec<[u32; 3]>) -> Self {
        Self { positions, triangles, ..Self::default() }
    }

    fn validate(&self) -> Result<(), ArgumentError> {
        let count = self.positions.len();
        check_range("the number of triangles", self.triangles.len() as f64, 1.0..=MAX_TRIANGLES as f64)?;
        check_range("the number of positions", count as f64, 1.0..=MAX_VERTICES as f64)?;
        for (name, length) in
            [("normals", self.normals.len()), ("uvs", self.uvs.len()), ("colours", self.colours.len())]
        {
            if length != 0 && length != count {
                return Err(ArgumentError::new(format!("the mesh has {count} positions, but {length} {name}")));
            }
        }
        for (triangle, corners) in self.triangles.iter().enumerate() {
            if let Some(corner) = corners.iter().find(|&&corner| corner as usize >= count) {
                return Err(ArgumentError::new(format!(
                    "triangle {triangle} uses vertex {corner}, but the mesh has {count} positions"
                )));
            }
        }
        (0..count).try_for_each(|index| {
            self.validate_vertex(index).map_err(|cause| ArgumentError::new(format!("vertex {index}: {cause}")))
        })
    }

    fn validate_vertex(&self, index: usize) -> Result<(), ArgumentError> {
        check_vector("its position", self.positions[index].as_dvec3(), MAX_COORDINATE)?;
        if let Some(normal) = self.normals.get(index).filter(|normal| normal.try_normalize().is_none()) {
            return Err(ArgumentError::new(format!("its normal, {normal}, has no direction")));
        }
        for coordinate in self.uvs.get(index).into_iter().flat_map(|uv| uv.to_array()) {
            check_range("a texture coordinate", coordinate.into(), -MAX_UV..=MAX_UV)?;
        }
        for channel in self.colours.get(index).into_iter().flat_map(|colour| colour.to_array()) {
            check_range("a colour", channel.into(), 0.0..=1.0)?;
        }
        Ok(())
    }

    fn vertex(&self, index: usize, normal: Vec3) -> Vertex {
        Vertex { position: self.positions[index], normal, uv: self.uvs.get(index).copied().unwrap_or_default() }
    }

    fn smooth_shaded(&self) -> Mesh {
        let vertices = self.normals.iter().enumerate().map(|(index, normal)| self.vertex(index, normal.normalize()));
        Mesh { colours: self.colours.clone(), ..Mesh::rigid(vertices.collect(), self.triangles.clone()) }
    }

    /// Gives each triangle vertices of its own, with its normal.
    fn flat_shaded(&self) -> Mesh {
        let mut mesh = Mesh::rigid(Vec::new(), Vec::new());
        for corners in &self.triangles {
            let corners = corners.map(|corner| corner as usize);
            let [a, b, c] = corners.map(|corner| self.positions[corner]);
            let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
            mesh.triangles.push([0, 1, 2].map(|corner| mesh.vertices.len() as u32 + corner));
            mesh.vertices.extend(corners.map(|corner| self.vertex(corner, normal)));
            mesh.colours.extend(corners.iter().filter_map(|&corner| self.colours.get(corner)));
        }
        mesh
    }
}

impl Model {
    /// A model of one part, with `image` for its skin and no animations.
    ///
    /// # Errors
    /// If the mesh has no triangles or over 1.5 million, an index is past its positions, a list has the wrong length,
    /// or a number is not finite or is out of range.
    pub fn from_mesh(mesh: &TriangleMesh, image: &Image) -> Result<Model, ArgumentError> {
        mesh.validate()?;
        let shaded = if mesh.normals.is_empty() { mesh.flat_shaded() } else { mesh.smooth_shaded() };
        Ok(Self::of_one_part(Mesh { is_two_sided: mesh.is_two_sided, ..shaded }, image, mesh.is_cut_out))
    }
}
