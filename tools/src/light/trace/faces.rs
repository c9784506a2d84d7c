//! Finds the face that a ray hit. The BSP trace tells only which leaf the ray came from.

use glam::Vec3;
use halfspace_engine::level::parts::{FaceId, LeafId};
use index_vec::IndexVec;

use super::ray::{Hit, Obstacle, Ray};
use crate::light::scene::LightScene;

/// How far off a face a ray may land and still be on it. An `f32` at the edge of the world is good to 1/64.
const ON_FACE: f32 = 0.25;

/// A face with its bounding box, which rejects nearly all the wrong faces.
struct FaceBounds {
    min: Vec3,
    max: Vec3,
    face: FaceId,
}

pub(super) struct FaceFinder {
    leaves: IndexVec<LeafId, Vec<FaceBounds>>,
}

impl FaceFinder {
    pub(super) fn new(scene: &LightScene) -> Self {
        let face_bounds = |&face: &FaceId| {
            let bounds = scene.face_planes[face].bounds.grown(ON_FACE.into());
            FaceBounds { min: bounds.min.as_vec3(), max: bounds.max.as_vec3(), face }
        };
        Self { leaves: scene.geometry.leaves.iter().map(|leaf| leaf.faces.iter().map(face_bounds).collect()).collect() }
    }

    /// The face whose front a ray hit.
    pub(super) fn find(&self, scene: &LightScene, ray: Ray, hit: Hit) -> Option<FaceId> {
        let point = ray.at(hit.fraction);
        let is_hit = |&face: &FaceId| {
            let planes = &scene.face_planes[face];
            planes.plane.normal.dot(ray.along) < 0.0
                && planes.plane.signed_distance(point).abs() < ON_FACE
                && planes.edges.iter().all(|edge| edge.signed_distance(point) < ON_FACE)
        };
        let contains_point =
            |face_bounds: &&FaceBounds| (face_bounds.min - point).max(point - face_bounds.max).max_element() <= 0.0;
        match hit.obstacle {
            Obstacle::Occluder(face) => Some(face).filter(is_hit),
            Obstacle::Wall(leaf) | Obstacle::Sky(leaf) => {
                self.leaves[leaf].iter().filter(contains_point).map(|face_bounds| face_bounds.face).find(is_hit)
            }
            _ => None,
        }
    }
}
