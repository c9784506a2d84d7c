//! Model: a hierarchy of rigid, textured parts, and named animations that move them. Everything is in map units, z up,
//! facing +x; every index and number was validated when it was decoded.

mod animation;
mod gltf_file;
mod hierarchy;
mod mesh;
mod pose_bounds;
mod skin;
#[cfg(test)]
mod tests;
mod transform;

use animation::Animation;
use glam::{Affine3A, Vec3};
use gltf_file::GltfFile;
use hierarchy::Part;
pub(crate) use mesh::Mesh;

use super::{AssetError, Image};
use crate::geometry::Bounds;

/// A model: a hierarchy of rigid parts, with their skins and animations.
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
    /// Parents come before their children.
    parts: Vec<Part>,
    animations: Vec<Animation>,
    bounds: Bounds,
    pub(crate) meshes: Vec<Mesh>,
    /// Opaque. In place of alpha, the top byte is the glow: 0 takes the scene's light, and 255 is fullbright.
    pub(crate) skins: Vec<Image>,
}

/// A handle to an animation clip. It is valid only for the model that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "clip")]
pub struct AnimationId(usize);

impl Model {
    /// The most parts that a model may have.
    pub const MAX_PARTS: usize = hierarchy::MAX_PARTS;

    /// Reads a glTF file (`.glb` or `.gltf`) that carries its own buffers and textures.
    ///
    /// glTF's metres, y up and front along +z become 32 units, z up and front along +x. Nodes are rigid parts: skinning
    /// and morph targets are ignored, and spline keys are interpolated linearly.
    ///
    /// # Errors
    /// If the file is damaged, or has more than 128 nodes, 4,096 primitives, 65,536 vertices in one, 64 animations,
    /// 134 million texels in its materials, or four million numbers in its meshes and animations.
    pub fn decode(bytes: &[u8]) -> Result<Model, AssetError> {
        Self::decode_among(bytes, &|path| Err(format!("it is in another file, `{path}`")))
    }

    /// As [`decode`](Self::decode), for a model with external files: `beside` loads each one, or returns an error. The
    /// paths are passed on unchecked, so `beside` must decide which are allowed.
    #[doc(alias = "decode_with_loader")]
    pub fn decode_among(bytes: &[u8], beside: &dyn Fn(&str) -> Result<Vec<u8>, String>) -> Result<Model, AssetError> {
        let file = GltfFile::open(bytes, beside)?;
        let (nodes, parts) = hierarchy::read(&file)?;
        let (meshes, skins) = mesh::read(&file, &nodes)?;
        let animations = animation::read(&file, &nodes)?;
        let bounds = pose_bounds::of_every_pose(&parts, &meshes, &animations)?;
        Ok(Model { parts, animations, bounds, meshes, skins })
    }

    /// A bounding box of the model in every pose. It is loose wherever a part rotates.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Every triangle in a [`pose`](Self::pose), anticlockwise as seen from outside.
    #[doc(hidden)]
    pub fn triangles<'a>(&'a self, pose: &'a [Affine3A]) -> impl Iterator<Item = [Vec3; 3]> + 'a {
        let posed = self.meshes.iter().filter_map(|mesh| Some((mesh, pose.get(mesh.part)?)));
        posed.flat_map(|(mesh, matrix)| {
            let position = move |corner: u16| matrix.transform_point3(mesh.vertices[usize::from(corner)].position);
            mesh.triangles.iter().map(move |corners| corners.map(position))
        })
    }

    /// How many parts it has. They are indexed from 0, each after its parent.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The index of the part of this name, such as a weapon's `muzzle`.
    #[doc(alias("node", "tag"))]
    pub fn part(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.name == name)
    }

    /// The parent of `part`, which has a lower index.
    #[doc(hidden)]
    pub fn parent(&self, part: usize) -> Option<usize> {
        self.parts.get(part)?.parent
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

    /// The animation of this name.
    pub fn animation(&self, name: &str) -> Option<AnimationId> {
        self.animations.iter().position(|animation| animation.name == name).map(AnimationId)
    }

    /// How long an animation lasts, in seconds. Its last pose then holds, so to loop it take the time modulo this.
    pub fn duration(&self, animation: AnimationId) -> f32 {
        self.animations.get(animation.0).map_or(0.0, |animation| animation.duration)
    }

    /// Writes each part's local-to-model matrix, `seconds` into an animation, or in the rest pose with none. Parts
    /// beyond `matrices` are left out.
    #[doc(hidden)]
    pub fn pose(&self, animation: Option<AnimationId>, seconds: f32, matrices: &mut [Affine3A]) {
        let animation = animation.and_then(|id| self.animations.get(id.0));
        for (index, part) in self.parts.iter().enumerate().take(matrices.len()) {
            let transform = animation.map_or(part.rest, |animation| animation.parts[index].sample(part.rest, seconds));
            let local = transform.matrix();
            matrices[index] = part.parent.map_or(local, |parent| matrices[parent] * local);
        }
    }
}
