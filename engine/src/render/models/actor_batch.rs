//! One actor in one view. Its large meshes are projected once. Its small ones are left for the bands that they are in,
//! where the depth buffer shows most of a crowd's to be hidden before any vertex is touched.

use fearless_simd::Simd;
use glam::{Affine3A, Mat3A};

use super::clipper::ClipVolume;
use super::lighting::ModelLight;
use super::projector::{MeshDraw, MeshProjector};
use super::triangles::{SkinId, TriangleBatch};
use crate::render::scene::Scene;
use crate::render::simd::TILE;
use crate::render::visibility::Rect;

/// A rigid mesh that is small on the screen, and wholly within the clip volume.
pub(crate) struct SmallMesh {
    pub(crate) rect: Rect,
    /// No 1/z of its pixels is greater.
    pub(crate) max_inv_depth: f32,
    /// Its index in the model, and the error that its level of detail may have.
    pub(super) mesh: u32,
    pub(super) max_error: f32,
    pub(super) to_screen: Affine3A,
    pub(super) normal_matrix: Mat3A,
    pub(super) is_clockwise: bool,
}

pub(crate) struct ActorBatch {
    pub(crate) projected: TriangleBatch,
    pub(crate) small_meshes: Vec<SmallMesh>,
    /// The bounds of both.
    pub(crate) rect: Rect,
    /// As in [`SkinId`].
    pub(super) actor: u32,
    pub(super) light: ModelLight,
}

impl Default for ActorBatch {
    fn default() -> Self {
        let projected = TriangleBatch::default();
        Self { projected, small_meshes: Vec::new(), rect: Rect::EMPTY, actor: 0, light: ModelLight::FULLBRIGHT }
    }
}

/// One thread's scratch for projecting small meshes.
#[derive(Default)]
pub(crate) struct SmallMeshProjector {
    projector: MeshProjector,
    batch: TriangleBatch,
}

impl ActorBatch {
    pub(super) fn clear(&mut self) {
        self.projected.clear();
        self.small_meshes.clear();
        self.rect = Rect::EMPTY;
    }

    /// Projects the triangles of one of its small meshes that are in `band`.
    #[inline(always)]
    pub(crate) fn project<'a, S: Simd>(
        &self,
        simd: S,
        scene: &Scene,
        small: &SmallMesh,
        band: usize,
        SmallMeshProjector { projector, batch }: &'a mut SmallMeshProjector,
    ) -> &'a TriangleBatch {
        let SmallMesh { to_screen, normal_matrix, is_clockwise, rect, .. } = *small;
        let mesh = scene.actors[self.actor as usize].model.meshes[small.mesh as usize].simplified(small.max_error);
        let scissor = rect.intersection(Rect { top: (band * TILE) as u16, bottom: ((band + 1) * TILE) as u16, ..rect });
        let light = &self.light;
        let volume = &ClipVolume::EVERYTHING;
        let draw = MeshDraw {
            mesh,
            vertices: &mesh.lanes.vertices,
            to_screen,
            normal_matrix,
            is_clockwise,
            light,
            volume,
            scissor,
        };
        batch.clear();
        projector.add(simd, draw, batch);
        batch.end_mesh(SkinId { actor: self.actor, skin: mesh.skin as u32, mip: 0 });
        batch.finish();
        batch
    }
}
