//! Alias models: culls and poses a model, and picks the level of detail of each of its meshes.

use glam::{Affine3A, DAffine3, DVec2, Mat3A, Vec3A};

use super::actor_batch::{ActorBatch, SmallMesh};
use super::clipper::ClipVolume;
use super::lighting::ModelLight;
use super::placement::{Placement, model_transform, pose_actor, posed_mesh};
use super::projector::{MeshDraw, MeshProjector};
use super::triangles::SkinId;
use crate::asset::ModelPose;
use crate::asset::model::{Deformer, Mesh};
use crate::geometry::Bounds;
use crate::render::scene::Actor;
use crate::render::simd::with_simd;
use crate::render::visibility::{EntityCuller, Rect, View};

/// The weapon (view model) has its own focal length, whatever the field of view. It is in frame heights, and gives 90
/// degrees on a 16:9 frame.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;
/// A level of detail is used if its surface is within this many pixels of the whole mesh's.
const MAX_LOD_PIXELS: f64 = 1.0;
/// A mesh of up to this many pixels each way is small. Each band that shows it projects it again.
const MAX_SMALL_SIDE: f32 = 48.0;
/// Nearer than this, a mesh is never small.
const MIN_SMALL_DEPTH: f32 = 1.0;

/// One thread's scratch for posing and projecting models.
#[derive(Default)]
pub(super) struct ModelPoser {
    pose: ModelPose,
    deformer: Deformer,
    projector: MeshProjector,
}

/// An actor, and how it is drawn.
struct ModelDraw<'a> {
    actor: &'a Actor,
    index: u32,
    view: &'a View,
    to_world: DAffine3,
    light: ModelLight,
    /// The depth of its nearest point, or less.
    min_depth: f64,
}

impl ModelPoser {
    pub(super) fn add_actor(&mut self, culler: &EntityCuller, index: u32, actor: &Actor, batch: &mut ActorBatch) {
        let Some(Placement { to_world, bounds, lit_bounds }) = Placement::of(actor) else { return };
        // A rotated part may leave the model's bounds.
        let has_bounds = actor.part_rotations.is_empty();
        if !has_bounds || culler.may_see(bounds) {
            let light = ModelLight::new(culler, actor, lit_bounds);
            let view = culler.view;
            let draw = ModelDraw { actor, index, view, to_world, light, min_depth: view.nearest_depth(bounds) };
            self.add(culler.context.simd, &draw, batch);
        }
    }

    pub(super) fn add_weapon(&mut self, culler: &EntityCuller, actor: &Actor, batch: &mut ActorBatch) {
        let Some(to_eye) = model_transform(actor) else { return };
        let View { eye, axes, frame, .. } = *culler.view;
        let view = &View::from_parts(eye, axes, DVec2::splat(f64::from(frame.bottom) * WEAPON_FOCAL), frame);
        let light = ModelLight::new(culler, actor, Bounds::around([eye]));
        let to_world = DAffine3::from_mat3_translation(axes, eye) * to_eye;
        let draw = ModelDraw { actor, index: SkinId::WEAPON, view, to_world, light, min_depth: 0.0 };
        self.add(culler.context.simd, &draw, batch);
    }

    fn add(&mut self, simd: fearless_simd::Level, model: &ModelDraw, batch: &mut ActorBatch) {
        batch.actor = model.index;
        batch.light = model.light;
        let ModelDraw { actor, view, .. } = *model;
        pose_actor(actor, &mut self.pose);
        let volume = &ClipVolume::new(view);
        let to_screen = view.projection(model.to_world).as_affine3a();
        let rotation = Mat3A::from(model.to_world.matrix3.as_mat3());
        // In the model's space.
        let max_error = (MAX_LOD_PIXELS * model.min_depth / view.focal.max_element()) as f32 / actor.scale;
        for (index, whole) in (0..).zip(&actor.model.meshes) {
            let Some((max_error, posed)) = posed_mesh(actor, whole, &self.pose, max_error, &mut self.deformer) else {
                continue;
            };
            let to_screen = to_screen * posed.to_model;
            let normal_matrix = rotation * posed.to_model.matrix3;
            let is_clockwise = (posed.to_model.matrix3.determinant() < 0.0) ^ posed.is_reflected ^ view.is_flipped;
            if let Some((rect, max_inv_depth)) = small_bounds(model, whole, &to_screen) {
                if !rect.is_empty() {
                    batch.rect = batch.rect.union(rect);
                    batch.small_meshes.push(SmallMesh {
                        rect,
                        max_inv_depth,
                        mesh: index,
                        max_error,
                        to_screen,
                        normal_matrix,
                        is_clockwise,
                    });
                }
                continue;
            }
            let mesh = whole.simplified(max_error);
            let light = &model.light;
            let scissor = view.frame;
            let draw = MeshDraw {
                mesh,
                vertices: posed.vertices,
                to_screen,
                normal_matrix,
                is_clockwise,
                light,
                volume,
                scissor,
            };
            with_simd!(simd, simd => self.projector.add(simd, draw, &mut batch.projected));
            batch.projected.end_mesh(SkinId { actor: model.index, skin: mesh.skin as u32, mip: 0 });
        }
        batch.projected.finish();
        batch.rect = batch.rect.union(batch.projected.rect);
    }
}

/// The pixels that a mesh may cover and its greatest 1/z, if it is a [`SmallMesh`].
fn small_bounds(model: &ModelDraw, mesh: &Mesh, to_screen: &Affine3A) -> Option<(Rect, f32)> {
    let [centre, half] = mesh.rigid_box?.map(Vec3A::from);
    let centre = to_screen.transform_point3a(centre);
    let axes = [to_screen.x_axis * half.x, to_screen.y_axis * half.y, to_screen.z_axis * half.z];
    let min_depth = centre.z - axes[0].z.abs() - axes[1].z.abs() - axes[2].z.abs();
    // A step along an axis moves a point's image by the part of it that is not along the centre's line of sight.
    let sight = centre / centre.z;
    let sideways = |axis: Vec3A| (axis - sight * axis.z).abs();
    // The margin covers snapping to subpixels.
    let reach = (sideways(axes[0]) + sideways(axes[1]) + sideways(axes[2])) / min_depth + 0.125;
    let is_small = min_depth > MIN_SMALL_DEPTH && reach.x < MAX_SMALL_SIDE / 2.0 && reach.y < MAX_SMALL_SIDE / 2.0;
    if !is_small || model.index == SkinId::WEAPON || model.view.mirror.is_some() {
        return None;
    }
    let low = sight - reach + 1.0;
    let high = sight + reach + 1.0;
    let rect = Rect { left: low.x as u16, top: low.y as u16, right: high.x as u16, bottom: high.y as u16 };
    Some((rect.intersection(model.view.frame), 1.001 / min_depth))
}
