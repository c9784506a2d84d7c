//! Alias models: culls and poses a model, and picks the level of detail of each of its meshes.

use super::actor_batch::{ActorBatch, SmallMesh};
use glam::{Affine3A, DAffine3, DVec2, Mat3A, Vec3A};

use super::clipper::ClipVolume;
use super::lighting::light_at;
use super::placement::{model_transform, pose_actor};
use super::projector::{MeshDraw, MeshProjector};
use super::triangles::SkinId;
use crate::asset::ModelPose;
use crate::asset::model::{Deformer, Mesh, PosedMesh};
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;
use crate::render::scene::{Actor, Parts};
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
    ambient: AmbientCube,
    /// The depth of its nearest point, or less.
    min_depth: f64,
}

impl ModelPoser {
    pub(super) fn add_actor(&mut self, culler: &EntityCuller, index: u32, actor: &Actor, batch: &mut ActorBatch) {
        let Some(mut to_world) = model_transform(actor) else { return };
        let model = &actor.model;
        let mut local_bounds = model.bounds();
        // The bounds of every pose of a skeleton are too loose to say where its light comes from.
        let mut lit_bounds = if model.is_skinned() { model.rest_bounds() } else { local_bounds };
        if let Parts::Only(part) = actor.parts {
            let Some(piece) = model.part_bounds(part) else { return };
            local_bounds = piece;
            lit_bounds = piece;
            to_world *= DAffine3::from_translation(-piece.centre());
        }
        let bounds = local_bounds.transformed(to_world);
        // A rotated part may leave the model's bounds.
        let has_bounds = actor.part_rotations.is_empty();
        if !model.meshes.is_empty() && (!has_bounds || culler.may_see(bounds)) {
            let ambient = light_at(culler.context, lit_bounds.transformed(to_world), actor.highlight);
            let view = culler.view;
            let draw = ModelDraw { actor, index, view, to_world, ambient, min_depth: view.nearest_depth(bounds) };
            self.add(culler.context.simd, &draw, batch);
        }
    }

    pub(super) fn add_weapon(&mut self, culler: &EntityCuller, actor: &Actor, batch: &mut ActorBatch) {
        let Some(to_eye) = model_transform(actor) else { return };
        let View { eye, axes, frame, .. } = *culler.view;
        let view = &View::from_parts(eye, axes, DVec2::splat(f64::from(frame.bottom) * WEAPON_FOCAL), frame);
        let ambient = light_at(culler.context, Bounds::around([eye]), actor.highlight);
        let to_world = DAffine3::from_mat3_translation(axes, eye) * to_eye;
        let draw = ModelDraw { actor, index: SkinId::WEAPON, view, to_world, ambient, min_depth: 0.0 };
        self.add(culler.context.simd, &draw, batch);
    }

    fn add(&mut self, simd: fearless_simd::Level, model: &ModelDraw, batch: &mut ActorBatch) {
        batch.actor = model.index;
        batch.ambient = model.ambient;
        let ModelDraw { actor, view, .. } = *model;
        pose_actor(actor, &mut self.pose);
        let volume = &ClipVolume::new(view);
        let to_screen = view.projection(model.to_world).as_affine3a();
        let rotation = Mat3A::from(model.to_world.matrix3.as_mat3());
        // In the model's space.
        let max_error = (MAX_LOD_PIXELS * model.min_depth / view.focal.max_element()) as f32 / actor.scale;
        for (index, whole) in (0..).zip(&actor.model.meshes) {
            let (max_error, posed) = match actor.parts {
                Parts::Only(part) if part == whole.part => (max_error, PosedMesh::unposed(whole.simplified(max_error))),
                Parts::Only(_) => continue,
                Parts::Without(missing) if missing.unbounded_shr(whole.part as u32) & 1 == 1 => continue,
                Parts::All | Parts::Without(_) => {
                    let max_error = max_error / self.pose.scale_of(whole);
                    (max_error, self.deformer.deform(whole.simplified(max_error), &self.pose))
                }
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
            let ambient = &model.ambient;
            let scissor = view.frame;
            let draw = MeshDraw {
                mesh,
                vertices: posed.vertices,
                to_screen,
                normal_matrix,
                is_clockwise,
                ambient,
                volume,
                scissor,
            };
            with_simd!(simd, simd => self.projector.add(simd, draw, &mut batch.projected));
            batch.projected.end_mesh(SkinId { actor: model.index, skin: mesh.skin as u32 });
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
