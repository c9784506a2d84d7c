//! Finds the face on which a ray has landed. The tree tells only which leaf it came from.

use glam::Vec3;
use halfspace_engine::level::parts::{FaceId, LeafId};
use index_vec::IndexVec;

use super::{Hit, Obstacle, Ray};
use crate::light::scene::Scene;

/// How far off a face a ray may land and still be on it. An `f32` at the edge of the world is good to 1/64.
const ON_FACE: f32 = 0.25;

/// A face in a box, by which nearly all the wrong ones are passed over.
struct Boxed {
    min: Vec3,
    max: Vec3,
    face: FaceId,
}

pub(in crate::light) struct FaceFinder<'a> {
    scene: &'a Scene<'a>,
    leaves: IndexVec<LeafId, Vec<Boxed>>,
}

impl<'a> FaceFinder<'a> {
    pub(in crate::light) fn new(scene: &'a Scene) -> Self {
        let boxed = |&face: &FaceId| {
            let bounds = scene.outlines[face].bounds.grown(ON_FACE.into());
            Boxed { min: bounds.min.as_vec3(), max: bounds.max.as_vec3(), face }
        };
        Self {
            scene,
            leaves: scene.geometry.leaves.iter().map(|leaf| leaf.faces.iter().map(boxed).collect()).collect(),
        }
    }

    /// The face whose front a ray lands on.
    pub(in crate::light) fn find(&self, ray: Ray, hit: Hit) -> Option<FaceId> {
        let point = ray.at(hit.fraction);
        let is_met = |&face: &FaceId| {
            let outline = &self.scene.outlines[face];
            outline.plane.normal.dot(ray.along) < 0.0
                && outline.plane.height(point).abs() < ON_FACE
                && outline.edges.iter().all(|edge| edge.height(point) < ON_FACE)
        };
        let holds = |boxed: &&Boxed| (boxed.min - point).max(point - boxed.max).max_element() <= 0.0;
        match hit.obstacle {
            Obstacle::Screen(face) => Some(face).filter(is_met),
            Obstacle::Wall(leaf) => self.leaves[leaf].iter().filter(holds).map(|boxed| boxed.face).find(is_met),
            _ => None,
        }
    }
}
