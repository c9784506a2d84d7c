//! A model that is made in code, such as a piece of a broken wall.

use glam::{DVec3, Quat, Vec2, Vec3};
use gltf::json::Index;

use super::Model;
use super::hierarchy::{Hierarchy, Part};
use super::mesh::Mesh;
use super::skin::Skin;
use super::transform::Transform;
use super::vertex::Vertex;
use crate::asset::Image;
use crate::geometry::Bounds;

#[doc(hidden)]
impl Model {
    /// One flat-shaded part. Each corner is a finite position with its texture coordinates, anticlockwise from outside.
    /// If it `is_cut_out`, the texels of `image` with under half of the alpha are holes.
    pub fn from_triangles(triangles: &[[(Vec3, Vec2); 3]], image: &Image, is_cut_out: bool) -> Model {
        let vertices = triangles.iter().flat_map(|corners| {
            let [a, b, c] = corners.map(|(position, _)| position);
            let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
            corners.map(|(position, uv)| Vertex { position, normal, uv })
        });
        let indices = (0..triangles.len() as u32).map(|index| [0, 1, 2].map(|corner| 3 * index + corner));
        let mesh = Mesh { is_two_sided: is_cut_out, ..Mesh::rigid(vertices.collect(), indices.collect()) };
        Self::of_one_part(mesh, image, is_cut_out)
    }

    pub(super) fn of_one_part(mesh: Mesh, image: &Image, is_cut_out: bool) -> Model {
        let rest = Transform { translation: Vec3::ZERO, rotation: Quat::IDENTITY, scale: Vec3::ONE };
        let mut hierarchy = Hierarchy::default();
        hierarchy.parts.push(Part { name: String::new(), node: Index::new(0), parent: None, rest, weights: 0..0 });
        let bounds = Bounds::around(mesh.vertices.iter().map(|vertex| DVec3::from(vertex.position)));
        Model {
            hierarchy,
            joints: Vec::new(),
            animations: [].into(),
            bounds,
            rest_bounds: bounds,
            warnings: Vec::new(),
            meshes: vec![mesh.prepared()],
            skins: [Skin::without_glow(image, is_cut_out)].into(),
        }
    }
}
