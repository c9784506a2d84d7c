//! Alias models: poses a model, lights its vertices, culls back faces and projects the other triangles.

use glam::{DAffine3, DVec2, DVec3, Vec3};

use super::batch::Batch;
use super::lighting::light_at;
use super::placement::{model_transform, pose_actor};
use crate::asset::ModelPose;
use crate::asset::model::{Deformer, Mesh, PosedMesh};
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;
use crate::render::raster::{BlendMode, ColourSource, EdgeBuilder, Gradient, Shader};
use crate::render::scene::{Actor, Parts};
use crate::render::visibility::{EntityCuller, View};

/// The weapon (view model) has its own focal length, whatever the field of view. It is in frame heights, and gives 90
/// degrees on a 16:9 frame.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;

struct ProjectedVertex {
    on_screen: DVec3,
    light: Vec3,
}

/// One thread's scratch for posing and projecting models.
#[derive(Default)]
pub(super) struct ModelPoser {
    pose: ModelPose,
    deformer: Deformer,
    projector: MeshProjector,
}

#[derive(Default)]
struct MeshProjector {
    vertices: Vec<ProjectedVertex>,
    edge_builder: EdgeBuilder,
}

/// One posed mesh, and how it is drawn.
struct MeshDraw<'a> {
    mesh: &'a Mesh,
    posed: PosedMesh<'a>,
    to_world: DAffine3,
    source: ColourSource,
    ambient: &'a AmbientCube,
}

/// Which side of a mesh's triangles is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Front,
    Back,
}

impl ModelPoser {
    pub(super) fn add_actor(&mut self, culler: &EntityCuller, index: u32, actor: &Actor, batch: &mut Batch) {
        let Some(mut transform) = model_transform(actor) else { return };
        let model = &actor.model;
        let mut local_bounds = model.bounds();
        // The bounds of every pose of a skeleton are too loose to say where its light comes from.
        let mut lit_bounds = if model.is_skinned() { model.rest_bounds() } else { local_bounds };
        if let Parts::Only(part) = actor.parts {
            let Some(piece) = model.part_bounds(part) else { return };
            local_bounds = piece;
            lit_bounds = piece;
            transform *= DAffine3::from_translation(-piece.centre());
        }
        // A rotated part may leave the model's bounds.
        let has_bounds = actor.part_rotations.is_empty();
        if !model.meshes.is_empty() && (!has_bounds || culler.may_see(local_bounds.transformed(transform))) {
            let ambient = light_at(culler.context, lit_bounds.transformed(transform), actor.highlight);
            self.add(culler.view, Some(index), actor, transform, &ambient, batch);
        }
    }

    pub(super) fn add_weapon(&mut self, culler: &EntityCuller, weapon: &Actor, batch: &mut Batch) {
        let Some(transform) = model_transform(weapon) else { return };
        let View { eye, axes, frame, .. } = *culler.view;
        let view = View::from_parts(eye, axes, DVec2::splat(f64::from(frame.bottom) * WEAPON_FOCAL), frame);
        let ambient = light_at(culler.context, Bounds::around([eye]), weapon.highlight);
        self.add(&view, None, weapon, DAffine3::from_mat3_translation(axes, eye) * transform, &ambient, batch);
    }

    fn add(
        &mut self,
        view: &View,
        index: Option<u32>,
        actor: &Actor,
        transform: DAffine3,
        ambient: &AmbientCube,
        batch: &mut Batch,
    ) {
        pose_actor(actor, &mut self.pose);
        for mesh in &actor.model.meshes {
            let (posed, to_world) = match actor.parts {
                Parts::Only(part) if part == mesh.part => (PosedMesh::unposed(mesh), transform),
                Parts::Only(_) => continue,
                Parts::Without(missing) if missing.unbounded_shr(mesh.part as u32) & 1 == 1 => continue,
                Parts::All | Parts::Without(_) => {
                    let posed = self.deformer.deform(mesh, &self.pose);
                    let to_world = transform * posed.to_model.as_daffine3();
                    (posed, to_world)
                }
            };
            let source = ColourSource::Skin { actor: index, skin: mesh.skin as u32 };
            self.projector.add(view, &MeshDraw { mesh, posed, to_world, source, ambient }, batch);
        }
    }
}

impl MeshProjector {
    fn add(&mut self, view: &View, draw: &MeshDraw, batch: &mut Batch) {
        let to_screen = view.projection(draw.to_world);
        self.vertices.clear();
        self.vertices.extend(draw.posed.vertices.iter().map(|vertex| ProjectedVertex {
            on_screen: to_screen.transform_point3(vertex.position.as_dvec3()),
            light: Vec3::ZERO,
        }));
        for &side in if draw.mesh.is_two_sided { &[Side::Front, Side::Back][..] } else { &[Side::Front] } {
            self.light_vertices(draw, side);
            self.add_triangles(view, draw, side, batch);
        }
    }

    fn light_vertices(&mut self, draw: &MeshDraw, side: Side) {
        let rotation = draw.to_world.matrix3.as_mat3() * if side == Side::Back { -1.0 } else { 1.0 };
        for (projected, vertex) in self.vertices.iter_mut().zip(draw.posed.vertices) {
            // `facing` weighs by the squares of the normal's components, so normalising needs no square root.
            let normal = rotation * vertex.normal;
            projected.light = draw.ambient.facing(normal) * (1.0 / normal.length_squared().max(f32::MIN_POSITIVE));
        }
        for (projected, &colour) in self.vertices.iter_mut().zip(&draw.mesh.colours) {
            projected.light *= colour;
        }
    }

    fn add_triangles(&mut self, view: &View, draw: &MeshDraw, side: Side, batch: &mut Batch) {
        let MeshDraw { mesh, ref posed, to_world, source, .. } = *draw;
        let is_inside_out = (to_world.matrix3.determinant() < 0.0) ^ posed.is_reflected ^ (side == Side::Back);
        for &[a, b, c] in &mesh.triangles {
            let (b, c) = if is_inside_out { (c, b) } else { (b, c) };
            let first = a as usize;
            let second = b as usize;
            let third = c as usize;
            let on_screen = |at: usize| self.vertices[at].on_screen;
            let a = on_screen(first);
            let b = on_screen(second);
            let c = on_screen(third);
            let volume = a.dot(b.cross(c));
            let is_back_face = if view.is_flipped { volume <= 0.0 } else { volume >= 0.0 };
            if is_back_face {
                continue;
            }
            let Some(projected) = self.edge_builder.add_polygon(view, [a, b, c].into_iter(), &mut batch.edges) else {
                continue;
            };
            // Each vertex's barycentric weight at a pixel, times the pixel's inverse depth.
            let scale = 1.0 / volume;
            let weights = [b.cross(c) * scale, c.cross(a) * scale, a.cross(b) * scale];
            let interpolate = |a: f32, b: f32, c: f32| {
                Gradient::new(weights[0] * f64::from(a) + weights[1] * f64::from(b) + weights[2] * f64::from(c))
            };
            // Unrolled by hand: `array::map` is not inlined here, and costs a tenth of the time for a crowd of
            // models.
            let a = &mesh.vertices[first];
            let b = &mesh.vertices[second];
            let c = &mesh.vertices[third];
            let uv = [interpolate(a.uv[0], b.uv[0], c.uv[0]), interpolate(a.uv[1], b.uv[1], c.uv[1])];
            let a = self.vertices[first].light;
            let b = self.vertices[second].light;
            let c = self.vertices[third].light;
            let light = [interpolate(a.x, b.x, c.x), interpolate(a.y, b.y, c.y), interpolate(a.z, b.z, c.z)];
            let shader = Shader { inv_depth: interpolate(1.0, 1.0, 1.0), uv, source, blend: BlendMode::Replace };
            batch.add(projected, shader, Some(light));
        }
    }
}
