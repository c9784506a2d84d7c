//! `_phong`: normals that turn smoothly from face to face, so that brushwork is shaded as the curve that it stands for.

use glam::Vec3;
use halfspace_engine::geometry::winding::edges;
use halfspace_engine::level::parts::{FaceId, VertexId};
use index_vec::{IndexVec, index_vec};

use super::scene::Scene;

/// How far past a face's edge its normals go on turning, in multiples of the way from its centre to that edge.
const FURTHEST: f32 = 4.0;
/// A corner whose normal agrees this well with its face's is flat.
const FLAT: f32 = 0.999_99;

/// The smoothed faces that meet at each vertex, with the angle that each takes up there.
pub(super) struct Curves(IndexVec<VertexId, Vec<(FaceId, f32)>>);

impl Curves {
    pub(super) fn new(scene: &Scene) -> Self {
        let geometry = scene.geometry;
        let mut meetings = index_vec![Vec::new(); geometry.vertices.len()];
        for (id, face) in geometry.faces.iter_enumerated() {
            if scene.keys(id).phong.is_some() && scene.is_lit(id) {
                let corner = |index: usize| geometry.vertices[face.vertices[index % face.vertices.len()]];
                for (index, &vertex) in face.vertices.iter().enumerate() {
                    let [a, b] = [1, face.vertices.len() - 1].map(|step| corner(index + step) - corner(index));
                    meetings[vertex].push((id, libm::atan2(a.cross(b).length(), a.dot(b)) as f32));
                }
            }
        }
        Self(meetings)
    }

    /// `None` if the face is flat.
    pub(super) fn of(&self, scene: &Scene, face: FaceId) -> Option<Curve> {
        let (least, outline) = (scene.keys(face).phong?, &scene.outlines[face]);
        let flat = outline.plane.normal;
        let corner = |&vertex: &VertexId| {
            let share = |&(other, angle): &(FaceId, f32)| {
                let normal = scene.outlines[other].plane.normal;
                let joins = normal.dot(flat) >= least.max(scene.keys(other).phong?);
                (joins && scene.is_in_world(other) == scene.is_in_world(face)).then_some(normal * angle)
            };
            let normal = self.0[vertex].iter().filter_map(share).sum::<Vec3>().normalize_or(flat);
            (scene.geometry.vertices[vertex].as_vec3() - outline.centre, normal)
        };
        let corners: Vec<_> = scene.geometry.faces[face].vertices.iter().map(corner).collect();
        let middle = corners.iter().map(|(_, normal)| normal).sum::<Vec3>() / corners.len() as f32;
        let is_curved = corners.iter().any(|(_, normal)| normal.dot(flat) < FLAT);
        is_curved.then_some(Curve { centre: outline.centre, flat, middle, corners })
    }
}

/// A face as a fan of triangles about its centre, with a normal at each corner.
pub(super) struct Curve {
    centre: Vec3,
    flat: Vec3,
    middle: Vec3,
    /// Each corner's offset from the centre, and its normal.
    corners: Vec<(Vec3, Vec3)>,
}

impl Curve {
    pub(super) fn normal_at(&self, point: Vec3) -> Vec3 {
        let (offset, area) = (point - self.centre, |a: Vec3, b: Vec3| a.cross(b).dot(self.flat));
        let in_sector = |((a, at_a), (b, at_b)): ((Vec3, Vec3), (Vec3, Vec3))| {
            let (of_a, of_b, whole) = (area(offset, b), area(a, offset), area(a, b));
            (of_a >= 0.0 && of_b >= 0.0 && whole > 0.0).then(|| {
                let turn = (at_a - self.middle) * of_a + (at_b - self.middle) * of_b;
                self.middle + turn / whole.max((of_a + of_b) / FURTHEST)
            })
        };
        edges(&self.corners).find_map(in_sector).unwrap_or(self.middle).normalize_or(self.flat)
    }
}
