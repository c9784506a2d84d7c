//! Deforms a mesh into a pose: morph targets first, then linear blend skinning.

use glam::{Affine3A, Mat3A, Vec3A};

use super::lanes::{VertexBlock, vertex_blocks};
use super::mesh::Mesh;
use super::pose::ModelPose;
use super::skinning::{Influences, Skinning};
use super::vertex::Vertex;

/// Scratch for deforming meshes.
#[derive(Default)]
pub(crate) struct Deformer {
    vertices: Vec<Vertex>,
    blocks: Vec<VertexBlock>,
    blended_joints: Vec<Affine3A>,
}

/// A mesh's vertices in a pose. Their normals may have any length.
pub(crate) struct PosedMesh<'a> {
    pub(crate) vertices: &'a [VertexBlock],
    /// From the vertices' space to the model's.
    pub(crate) to_model: Affine3A,
    /// Whether the joints have reflected the vertices, so that the triangles wind the other way.
    pub(crate) is_reflected: bool,
}

impl<'a> PosedMesh<'a> {
    /// The vertices as the file has them.
    pub(crate) fn unposed(mesh: &'a Mesh) -> Self {
        Self { vertices: &mesh.lanes.vertices, to_model: Affine3A::IDENTITY, is_reflected: false }
    }
}

impl Deformer {
    /// `pose` must be of the model that has `mesh`.
    pub(crate) fn deform<'a>(&'a mut self, mesh: &'a Mesh, pose: &ModelPose) -> PosedMesh<'a> {
        let weights = &pose.local.weights;
        let mut targets = mesh.morph_targets.iter().filter(|target| weights[target.weight] != 0.0).peekable();
        let mut posed = PosedMesh { to_model: pose.parts[mesh.part], ..PosedMesh::unposed(mesh) };
        if targets.peek().is_none() && mesh.skinning.is_none() {
            return posed;
        }
        self.vertices.clone_from(&mesh.vertices);
        for target in targets {
            for displacement in &target.displacements {
                let vertex = &mut self.vertices[displacement.vertex];
                vertex.position += displacement.position * weights[target.weight];
                vertex.normal += displacement.normal * weights[target.weight];
            }
        }
        if let Some(skinning) = &mesh.skinning {
            self.follow_joints(skinning, &pose.joints);
            posed.to_model = Affine3A::IDENTITY;
            posed.is_reflected =
                skinning.sets.first().is_some_and(|set| pose.joints[usize::from(set[0].0)].matrix3.determinant() < 0.0);
        }
        self.blocks.clear();
        self.blocks.extend(vertex_blocks(&self.vertices));
        PosedMesh { vertices: &self.blocks, ..posed }
    }

    fn follow_joints(&mut self, skinning: &Skinning, joints: &[Affine3A]) {
        self.blended_joints.clear();
        self.blended_joints.extend(skinning.sets.iter().map(|set| blend(set, joints)));
        for (vertex, &set) in self.vertices.iter_mut().zip(&skinning.set_of) {
            let matrix = &self.blended_joints[set as usize];
            vertex.position = matrix.transform_point3(vertex.position);
            vertex.normal = matrix.transform_vector3(vertex.normal);
        }
    }
}

#[inline]
fn blend(influences: &Influences, joints: &[Affine3A]) -> Affine3A {
    let mut sum = Affine3A { matrix3: Mat3A::ZERO, translation: Vec3A::ZERO };
    for &(joint, weight) in influences {
        let matrix = &joints[usize::from(joint)];
        sum.matrix3 += matrix.matrix3 * weight;
        sum.translation += matrix.translation * weight;
    }
    sum
}
