//! Poses a model, lights its corners, and traces the triangles that face the eye.

use glam::{Affine3A, DAffine3, DVec2, DVec3, Vec3};

use super::ambience;
use super::batch::Batch;
use super::moment::is_in_reach;
use super::outline::Tracer;
use super::paint::{Join, Paint, Source};
use super::things::Sight;
use super::view::{Gradient, View, axes};
use super::{Actor, Parts};
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;

/// The weapon is seen through a lens of its own, whatever the field of view: this many frame heights of focal length,
/// which is 90 degrees on a 16:9 frame.
const WEAPON_FOCAL: f64 = 8.0 / 9.0;
/// No actor is drawn larger than this many times its model.
const MAX_SCALE: f32 = 1024.0;

struct Corner {
    on_screen: DVec3,
    light: Vec3,
}

/// Room to pose models in.
#[derive(Default)]
pub(super) struct Poser {
    parts: Vec<Affine3A>,
    corners: Vec<Corner>,
    tracer: Tracer,
}

/// From a model's own frame to its holder's.
fn placement(actor: &Actor) -> Option<DAffine3> {
    let placement =
        DAffine3::from_mat3_translation(axes(actor.angles, actor.roll) * f64::from(actor.scale), actor.position);
    let is_sound =
        actor.scale > 0.0 && actor.scale <= MAX_SCALE && actor.seconds.is_finite() && actor.highlight.is_finite();
    (is_sound && placement.is_finite() && is_in_reach(actor.position)).then_some(placement)
}

impl Poser {
    pub(super) fn add_actor(&mut self, sight: &Sight, index: u32, actor: &Actor, batch: &mut Batch) {
        let Some(mut placement) = placement(actor) else { return };
        let mut own = actor.model.bounds();
        if let Parts::Only(part) = actor.parts {
            let Some(piece) = actor.model.part_bounds(part) else { return };
            (own, placement) = (piece, placement * DAffine3::from_translation(-piece.centre()));
        }
        let (middle, half) = (placement.transform_point3(own.centre()), placement.matrix3.abs() * own.size() * 0.5);
        let bounds = Bounds { min: middle - half, max: middle + half };
        if sight.reaches(bounds) {
            let ambience = ambience::at(sight.moment, bounds, actor.highlight);
            self.add(sight.view, Some(index), actor, placement, &ambience, batch);
        }
    }

    pub(super) fn add_weapon(&mut self, sight: &Sight, weapon: &Actor, batch: &mut Batch) {
        let Some(placement) = placement(weapon) else { return };
        let View { eye, axes, frame, .. } = *sight.view;
        let view = View::from_parts(eye, axes, DVec2::splat(f64::from(frame.bottom) * WEAPON_FOCAL), frame);
        let ambience = ambience::at(sight.moment, Bounds::around([eye]), weapon.highlight);
        self.add(&view, None, weapon, DAffine3::from_mat3_translation(axes, eye) * placement, &ambience, batch);
    }

    fn add(
        &mut self,
        view: &View,
        index: Option<u32>,
        actor: &Actor,
        placement: DAffine3,
        ambience: &AmbientCube,
        batch: &mut Batch,
    ) {
        self.parts.resize(actor.model.part_count(), Affine3A::IDENTITY);
        actor.model.pose(actor.animation, actor.seconds, &mut self.parts);
        for mesh in &actor.model.meshes {
            let to_world = match actor.parts {
                Parts::Only(part) if part == mesh.part => placement,
                Parts::Only(_) => continue,
                Parts::Without(missing) if missing >> mesh.part & 1 == 1 => continue,
                Parts::All | Parts::Without(_) => placement * self.parts[mesh.part].as_daffine3(),
            };
            let (turn, to_screen) = (to_world.matrix3.as_mat3(), view.projection(to_world));
            self.corners.clear();
            for vertex in &mesh.vertices {
                // `facing` goes by the squares of a normal's parts, so no root is needed to scale it.
                let normal = turn * vertex.normal;
                let light = ambience.facing(normal) * (1.0 / normal.length_squared().max(f32::MIN_POSITIVE));
                self.corners.push(Corner { on_screen: to_screen.transform_point3(vertex.position.as_dvec3()), light });
            }
            let is_inside_out = turn.determinant() < 0.0;
            for &[a, b, c] in &mesh.triangles {
                let (b, c) = if is_inside_out { (c, b) } else { (b, c) };
                let (first, second, third) = (usize::from(a), usize::from(b), usize::from(c));
                let on_screen = |corner: usize| self.corners[corner].on_screen;
                let (a, b, c) = (on_screen(first), on_screen(second), on_screen(third));
                let volume = a.dot(b.cross(c));
                if if view.is_flipped { volume <= 0.0 } else { volume >= 0.0 } {
                    continue;
                }
                let Some(outline) = self.tracer.trace(view, [a, b, c].into_iter(), &mut batch.edges) else { continue };
                // Each corner's share of a pixel, times the pixel's nearness.
                let scale = 1.0 / volume;
                let shares = [b.cross(c) * scale, c.cross(a) * scale, a.cross(b) * scale];
                let blend = |a: f32, b: f32, c: f32| {
                    Gradient::new(shares[0] * f64::from(a) + shares[1] * f64::from(b) + shares[2] * f64::from(c))
                };
                // Spelled out, because mapping over small arrays is not inlined here and costs a tenth of a crowd.
                let (a, b, c) = (&mesh.vertices[first], &mesh.vertices[second], &mesh.vertices[third]);
                let place = [blend(a.uv[0], b.uv[0], c.uv[0]), blend(a.uv[1], b.uv[1], c.uv[1])];
                let (a, b, c) = (self.corners[first].light, self.corners[second].light, self.corners[third].light);
                let light = [blend(a.x, b.x, c.x), blend(a.y, b.y, c.y), blend(a.z, b.z, c.z)];
                let source = Source::Skin { actor: index, skin: mesh.skin as u32 };
                batch.add(
                    outline,
                    Paint { nearness: blend(1.0, 1.0, 1.0), place, source, join: Join::Replace },
                    Some(light),
                );
            }
        }
    }
}
