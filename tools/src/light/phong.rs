//! Phong shading (`_phong`): normals that turn smoothly from face to face, so that brushwork is lit as the curve that
//! it approximates.

use glam::Vec3;
use halfspace_engine::geometry::winding::edges;
use halfspace_engine::level::parts::{FaceId, VertexId};
use index_vec::{IndexVec, index_vec};

use super::scene::LightScene;

/// How far past a face's edge its normals are extrapolated, in multiples of the distance from its centre to that edge.
const MAX_EXTRAPOLATION: f32 = 4.0;
/// A corner whose normal agrees this well with its face's is flat.
const FLAT_COSINE: f32 = 0.999_99;
/// A neighbour whose centre is this far in front of a face makes a concave edge with it.
const CONCAVE_HEIGHT: f32 = 0.1;

/// The smoothed faces that meet at each vertex, with the angle that each takes up there.
pub(super) struct PhongVertices(IndexVec<VertexId, Vec<(FaceId, f32)>>);

impl PhongVertices {
    pub(super) fn new(scene: &LightScene) -> Self {
        let geometry = scene.geometry;
        let mut faces_at = index_vec![Vec::new(); geometry.vertices.len()];
        for (id, face) in geometry.faces.iter_enumerated() {
            if scene.keys(id).phong.is_some() && scene.is_lit(id) {
                let corner = |index: usize| geometry.vertices[face.vertices[index % face.vertices.len()]];
                for (index, &vertex) in face.vertices.iter().enumerate() {
                    let [a, b] = [1, face.vertices.len() - 1].map(|step| corner(index + step) - corner(index));
                    faces_at[vertex].push((id, libm::atan2(a.cross(b).length(), a.dot(b)) as f32));
                }
            }
        }
        Self(faces_at)
    }

    /// `None` if the face is flat.
    pub(super) fn of(&self, scene: &LightScene, face: FaceId) -> Option<PhongFace> {
        let keys = scene.keys(face).phong?;
        let planes = &scene.face_planes[face];
        let flat = planes.plane.normal;
        let corner = |&vertex: &VertexId| {
            let weighted_normal = |&(other, angle): &(FaceId, f32)| {
                let other_keys = scene.keys(other).phong.filter(|other_keys| other_keys.group == keys.group)?;
                let min_cosine = match planes.plane.signed_distance(scene.face_planes[other].centre) > CONCAVE_HEIGHT {
                    true => keys.concave_cosine.max(other_keys.concave_cosine),
                    false => keys.convex_cosine.max(other_keys.convex_cosine),
                };
                let normal = scene.face_planes[other].plane.normal;
                let joins = normal.dot(flat) >= min_cosine && scene.is_in_world(other) == scene.is_in_world(face);
                joins.then_some(normal * angle)
            };
            let normal = self.0[vertex].iter().filter_map(weighted_normal).sum::<Vec3>().normalize_or(flat);
            (scene.geometry.vertices[vertex].as_vec3() - planes.centre, normal)
        };
        let corners: Vec<_> = scene.geometry.faces[face].vertices.iter().map(corner).collect();
        let middle = corners.iter().map(|(_, normal)| normal).sum::<Vec3>() / corners.len() as f32;
        let is_curved = corners.iter().any(|(_, normal)| normal.dot(flat) < FLAT_COSINE);
        is_curved.then_some(PhongFace { centre: planes.centre, flat, middle, corners })
    }
}

/// A face as a fan of triangles about its centre, with a normal at each corner.
pub(super) struct PhongFace {
    centre: Vec3,
    flat: Vec3,
    middle: Vec3,
    /// Each corner's offset from the centre, and its normal.
    corners: Vec<(Vec3, Vec3)>,
}

impl PhongFace {
    pub(super) fn normal_at(&self, point: Vec3) -> Vec3 {
        let offset = point - self.centre;
        let area = |a: Vec3, b: Vec3| a.cross(b).dot(self.flat);
        let in_sector = |((a, at_a), (b, at_b)): ((Vec3, Vec3), (Vec3, Vec3))| {
            let of_a = area(offset, b);
            let of_b = area(a, offset);
            let whole = area(a, b);
            (of_a >= 0.0 && of_b >= 0.0 && whole > 0.0).then(|| {
                let turn = (at_a - self.middle) * of_a + (at_b - self.middle) * of_b;
                self.middle + turn / whole.max((of_a + of_b) / MAX_EXTRAPOLATION)
            })
        };
        edges(&self.corners).find_map(in_sector).unwrap_or(self.middle).normalize_or(self.flat)
    }
}
