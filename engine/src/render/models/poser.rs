//! Alias models: poses a model, lights its vertices, culls back faces and projects the other triangles.

use glam::{Affine3A, DAffine3, DVec2, DVec3, Vec3};

use super::batch::Batch;
use super::lighting::light_at;
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;
use crate::render::raster::{BlendMode, ColourSource, EdgeBuilder, Gradient, Shader};
use crate::render::scene::{Actor, Parts};
use crate::render::visibility::{EntityCuller, View, basis};
use crate::render::world::is_in_range;

/// The weapon (view model) has its own focal length, whatever the field of view. It is in frame heights, and gives 90
/// degrees on a 16:9 frame.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;
/// No actor is drawn larger than this many times its model.
const MAX_SCALE: f32 = 1024.0;

struct ProjectedVertex {
    on_screen: DVec3,
    light: Vec3,
}

/// One thread's scratch for posing and projecting models.
#[derive(Default)]
pub(super) struct ModelPoser {
    parts: Vec<Affine3A>,
    vertices: Vec<ProjectedVertex>,
    edge_builder: EdgeBuilder,
}

/// The transform from model space to world space, or to eye space for the weapon. `None` if the actor is invalid.
fn model_transform(actor: &Actor) -> Option<DAffine3> {
    let transform =
        DAffine3::from_mat3_translation(basis(actor.angles, actor.roll) * f64::from(actor.scale), actor.position);
    let is_valid =
        actor.scale > 0.0 && actor.scale <= MAX_SCALE && actor.seconds.is_finite() && actor.highlight.is_finite();
    (is_valid && transform.is_finite() && is_in_range(actor.position)).then_some(transform)
}

impl ModelPoser {
    pub(super) fn add_actor(&mut self, culler: &EntityCuller, index: u32, actor: &Actor, batch: &mut Batch) {
        let Some(mut transform) = model_transform(actor) else { return };
        let mut local_bounds = actor.model.bounds();
        if let Parts::Only(part) = actor.parts {
            let Some(piece) = actor.model.part_bounds(part) else { return };
            local_bounds = piece;
            transform *= DAffine3::from_translation(-piece.centre());
        }
        let centre = transform.transform_point3(local_bounds.centre());
        let half = transform.matrix3.abs() * local_bounds.size() * 0.5;
        let bounds = Bounds { min: centre - half, max: centre + half };
        if culler.may_see(bounds) {
            let ambient = light_at(culler.context, bounds, actor.highlight);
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
        self.parts.resize(actor.model.part_count(), Affine3A::IDENTITY);
        actor.model.pose(actor.animation, actor.seconds, &mut self.parts);
        for mesh in &actor.model.meshes {
            let to_world = match actor.parts {
                Parts::Only(part) if part == mesh.part => transform,
                Parts::Only(_) => continue,
                Parts::Without(missing) if missing >> mesh.part & 1 == 1 => continue,
                Parts::All | Parts::Without(_) => transform * self.parts[mesh.part].as_daffine3(),
            };
            let rotation = to_world.matrix3.as_mat3();
            let to_screen = view.projection(to_world);
            self.vertices.clear();
            for vertex in &mesh.vertices {
                // `facing` weighs by the squares of the normal's components, so normalising needs no square root.
                let normal = rotation * vertex.normal;
                let light = ambient.facing(normal) * (1.0 / normal.length_squared().max(f32::MIN_POSITIVE));
                let on_screen = to_screen.transform_point3(vertex.position.as_dvec3());
                self.vertices.push(ProjectedVertex { on_screen, light });
            }
            let is_inside_out = rotation.determinant() < 0.0;
            for &[a, b, c] in &mesh.triangles {
                let (b, c) = if is_inside_out { (c, b) } else { (b, c) };
                let first = usize::from(a);
                let second = usize::from(b);
                let third = usize::from(c);
                let on_screen = |at: usize| self.vertices[at].on_screen;
                let a = on_screen(first);
                let b = on_screen(second);
                let c = on_screen(third);
                let volume = a.dot(b.cross(c));
                let is_back_face = if view.is_flipped { volume <= 0.0 } else { volume >= 0.0 };
                if is_back_face {
                    continue;
                }
                let Some(projected) = self.edge_builder.add_polygon(view, [a, b, c].into_iter(), &mut batch.edges)
                else {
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
                let source = ColourSource::Skin { actor: index, skin: mesh.skin as u32 };
                let shader = Shader { inv_depth: interpolate(1.0, 1.0, 1.0), uv, source, blend: BlendMode::Replace };
                batch.add(projected, shader, Some(light));
            }
        }
    }
}
