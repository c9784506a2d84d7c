//! Model: a hierarchy of parts, textured meshes that follow them, and named animations that move them. Everything is in
//! map units, z up, facing +x; every index and number was validated when it was decoded.

mod accessor;
mod adjust;
mod animation;
mod deform;
mod extensions;
mod from_mesh;
mod from_triangles;
mod gltf_file;
mod hierarchy;
mod lanes;
mod lod;
mod material;
mod mesh;
mod morph;
mod pose;
mod pose_bounds;
mod primitive;
mod simplify;
mod skin;
mod skinning;
#[cfg(test)]
mod tests;
mod track;
mod transform;
mod vertex;

use std::sync::Arc;

use animation::Animation;
pub use animation::AnimationId;
pub(crate) use deform::{Deformer, PosedMesh};
pub use from_mesh::TriangleMesh;
use glam::{Quat, Vec3};
use gltf_file::GltfFile;
use hierarchy::Hierarchy;
pub(crate) use lanes::VertexBlock;
pub(crate) use mesh::Mesh;
use mesh::Meshes;
pub use pose::{CrossFade, ModelPose};
pub(crate) use skin::Skin;
use skinning::Joint;

use super::AssetError;
use crate::geometry::Bounds;

/// A model: a hierarchy of parts, with rigid or skinned meshes, their skins and their animations.
///
/// ```no_run
/// # use halfspace_engine::asset::Model;
/// let model = Model::decode(&std::fs::read("gunner.glb")?)?;
/// let stride = model.animation("move").ok_or("it cannot move")?;
/// println!("{} parts; a stride takes {} seconds", model.part_count(), model.duration(stride));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    hierarchy: Hierarchy,
    joints: Vec<Joint>,
    animations: Arc<[Animation]>,
    bounds: Bounds,
    rest_bounds: Bounds,
    warnings: Vec<&'static str>,
    pub(crate) meshes: Vec<Mesh>,
    pub(crate) skins: Arc<[Skin]>,
}

impl Model {
    /// The most parts that a model may have.
    pub const MAX_PARTS: usize = hierarchy::MAX_PARTS;

    /// Reads a glTF file (`.glb` or `.gltf`) that carries its own buffers and textures.
    ///
    /// glTF's metres, y up and front along +z become 32 units, z up and front along +x. Each node is a part. Skinning,
    /// morph targets, vertex colours, cut-out materials, texture transforms and sparse accessors are read.
    ///
    /// # Errors
    /// If the file is damaged or compressed, or has more than 1,024 nodes, 4,096 primitives, 1.5 million triangles,
    /// 4,096 animations, 134 million texels in its materials, or 32 million numbers in its meshes and animations.
    pub fn decode(bytes: &[u8]) -> Result<Model, AssetError> {
        Self::decode_among(bytes, &|path| Err(format!("it is in another file, `{path}`")))
    }

    /// As [`decode`](Self::decode), for a model with external files: `beside` loads each one, or returns an error. The
    /// paths are passed on unchecked, so `beside` must decide which are allowed.
    #[doc(alias = "decode_with_loader")]
    pub fn decode_among(bytes: &[u8], beside: &dyn Fn(&str) -> Result<Vec<u8>, String>) -> Result<Model, AssetError> {
        let file = GltfFile::open(bytes, beside)?;
        let hierarchy = Hierarchy::read(&file)?;
        let Meshes { meshes, skins, skeletons, .. } = Meshes::read(&file, &hierarchy)?;
        let animations = animation::read(&file, &hierarchy)?;
        let model = Model {
            bounds: pose_bounds::of_every_pose(&hierarchy, &meshes, &skeletons.joints, &animations)?,
            rest_bounds: Bounds::EMPTY,
            hierarchy,
            joints: skeletons.joints,
            animations: animations.into(),
            warnings: file.into_warnings(),
            meshes: meshes.into_iter().map(Mesh::prepared).collect(),
            skins: skins.skins.into(),
        };
        Ok(model.with_rest_bounds())
    }

    fn with_rest_bounds(self) -> Model {
        let corners = self.triangles(&self.posed(None, 0.0)).into_flattened();
        Model { rest_bounds: Bounds::around(corners.into_iter().map(Vec3::as_dvec3)), ..self }
    }

    /// What its file asks for that is not drawn so.
    pub fn warnings(&self) -> &[&'static str] {
        &self.warnings
    }

    /// A bounding box of the model in every pose. It is loose wherever a part rotates.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The tight bounding box of the rest pose.
    pub fn rest_bounds(&self) -> Bounds {
        self.rest_bounds
    }

    /// Whether any of its meshes follows a skeleton.
    #[doc(hidden)]
    pub fn is_skinned(&self) -> bool {
        !self.joints.is_empty()
    }

    /// Every triangle in one of this model's poses, with its corners in the file's order.
    #[doc(hidden)]
    pub fn triangles(&self, pose: &ModelPose) -> Vec<[Vec3; 3]> {
        let mut deformer = Deformer::default();
        let mut triangles = Vec::new();
        for mesh in &self.meshes {
            let PosedMesh { vertices, to_model, .. } = deformer.deform(mesh, pose);
            let position = |corner: u32| to_model.transform_point3(VertexBlock::position_in(vertices, corner));
            triangles.extend(mesh.triangles.iter().map(|corners| corners.map(position)));
        }
        triangles
    }

    /// How many parts it has. They are indexed from 0, each after its parent.
    pub fn part_count(&self) -> usize {
        self.hierarchy.parts.len()
    }

    /// The index of the part of this name, such as a weapon's `muzzle`.
    #[doc(alias("node", "tag"))]
    pub fn part(&self, name: &str) -> Option<usize> {
        self.hierarchy.parts.iter().position(|part| part.name == name)
    }

    /// The names of its parts.
    pub fn part_names(&self) -> impl Iterator<Item = &str> {
        self.hierarchy.parts.iter().map(|part| part.name.as_str())
    }

    /// The parent of `part`, which has a lower index.
    pub fn parent(&self, part: usize) -> Option<usize> {
        self.hierarchy.parts.get(part)?.parent
    }

    /// The bounding box of one part in its local space; `None` if it has no mesh.
    pub fn part_bounds(&self, part: usize) -> Option<Bounds> {
        let vertices = self.meshes.iter().filter(|mesh| mesh.part == part).flat_map(|mesh| &mesh.vertices);
        let mut corners = vertices.map(|vertex| vertex.position.as_dvec3()).peekable();
        corners.peek().is_some().then(|| Bounds::around(corners))
    }

    /// The names of its animations.
    pub fn animation_names(&self) -> impl Iterator<Item = &str> {
        self.animations.iter().map(|animation| animation.name.as_str())
    }

    /// Its animations, in the order of [`animation_names`](Self::animation_names). Names may repeat, or be empty.
    pub fn animations(&self) -> impl Iterator<Item = (AnimationId, &str)> + Clone {
        self.animations.iter().enumerate().map(|(index, animation)| (AnimationId(index), animation.name.as_str()))
    }

    /// The animation of this name.
    pub fn animation(&self, name: &str) -> Option<AnimationId> {
        self.animations.iter().position(|animation| animation.name == name).map(AnimationId)
    }

    /// How long an animation lasts, in seconds. Its last pose then holds, so to loop it take the time modulo this.
    pub fn duration(&self, animation: AnimationId) -> f32 {
        self.animations.get(animation.0).map_or(0.0, |animation| animation.duration)
    }

    /// Poses the model `seconds` into an animation, or at rest with none.
    pub fn pose(&self, animation: Option<AnimationId>, seconds: f32, fade: Option<CrossFade>, pose: &mut ModelPose) {
        self.pose_and_rotate(animation, seconds, fade, &[], pose);
    }

    /// As [`pose`](Self::pose), with `rotations` after the animation. Their parts must be the model's.
    pub(crate) fn pose_and_rotate(
        &self,
        animation: Option<AnimationId>,
        seconds: f32,
        fade: Option<CrossFade>,
        rotations: &[(usize, Quat)],
        pose: &mut ModelPose,
    ) {
        let find = |id: Option<AnimationId>| self.animations.get(id?.0);
        pose.local.sample(&self.hierarchy, find(animation), seconds);
        if let Some(fade) = fade.filter(|fade| fade.weight > 0.0) {
            pose.fading.sample(&self.hierarchy, find(fade.animation), fade.seconds);
            pose.local.blend(&pose.fading, fade.weight.min(1.0));
        }
        for &(part, rotation) in rotations {
            pose.local.rotate(part, rotation);
        }
        pose.update_matrices(&self.hierarchy, &self.joints);
    }

    /// A new [`pose`](Self::pose), with no cross-fade.
    pub fn posed(&self, animation: Option<AnimationId>, seconds: f32) -> ModelPose {
        let mut pose = ModelPose::default();
        self.pose(animation, seconds, None, &mut pose);
        pose
    }
}
