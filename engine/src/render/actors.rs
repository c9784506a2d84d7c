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
    /// Worked out when a triangle that shows first needs it.
    light: Option<Vec3>,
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
            self.corners.extend(mesh.vertices.iter().map(|vertex| Corner {
                on_screen: to_screen.transform_point3(vertex.position.as_dvec3()),
                light: None,
            }));
            let is_inside_out = turn.determinant() < 0.0;
            for &[a, b, c] in &mesh.triangles {
                let triangle = if is_inside_out { [a, c, b] } else { [a, b, c] }.map(usize::from);
                let [a, b, c] = triangle.map(|corner| self.corners[corner].on_screen);
                let volume = a.dot(b.cross(c));
                if if view.is_flipped { volume <= 0.0 } else { volume >= 0.0 } {
                    continue;
                }
                let Some(outline) = self.tracer.trace(view, [a, b, c].into_iter(), &mut batch.edges) else { continue };
                // Each corner's share of a pixel, times the pixel's nearness.
                let shares = [b.cross(c), c.cross(a), a.cross(b)].map(|share| share * (1.0 / volume));
                let blend = |values: [f32; 3]| {
                    let [a, b, c] = values.map(f64::from);
                    Gradient::new(shares[0] * a + shares[1] * b + shares[2] * c)
                };
                let place = [0, 1].map(|axis| blend(triangle.map(|corner| mesh.vertices[corner].uv[axis])));
                let lights = triangle.map(|corner| {
                    *self.corners[corner].light.get_or_insert_with(|| {
                        // `facing` goes by the squares of a normal's parts, so no root is needed to scale it.
                        let normal = turn * mesh.vertices[corner].normal;
                        ambience.facing(normal) * (1.0 / normal.length_squared().max(f32::MIN_POSITIVE))
                    })
                });
                let light = [0, 1, 2].map(|channel| blend(lights.map(|light| light[channel])));
                let source = Source::Skin { actor: index, skin: mesh.skin as u32 };
                batch.add(
                    outline,
                    Paint { nearness: blend([1.0; 3]), place, source, join: Join::Replace },
                    Some(light),
                );
            }
        }
    }
}
