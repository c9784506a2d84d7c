//! Light and decal marking (Quake's `R_MarkLights`): finds the faces that dynamic lights, decals and blob shadows
//! touch. These are built into the faces' cached surfaces, so they stop at edges, lie at the right depth, and cost
//! nothing per pixel.

use glam::{DVec3, Vec3};
use index_vec::{IndexVec, index_vec};

use crate::geometry::{Bounds, Pose};
use crate::level::parts::{BrushModelId, FaceId};
use crate::render::scene::Scene;
use crate::render::world::{Face, MoverStates, RenderWorld, dynamic_lights, is_in_range, is_valid_radius};

/// How far from a decal's centre its face may be.
const DECAL_DEPTH: f64 = 1.5;
/// The cosine of the largest angle between a decal's normal and a face that receives it.
const DECAL_MIN_COSINE: f64 = 0.9;
/// A shadow fades out as its actor rises to this height above the floor.
const SHADOW_DROP: f64 = 96.0;
/// A shadow also falls on a step or slope this far above its actor's origin.
const SHADOW_RISE: f64 = 8.0;
const SHADOW_DARKNESS: f64 = 0.6;
/// The z of the normal of the steepest floor that receives a shadow.
const FLOOR_MIN_NORMAL_Z: f64 = 0.5;

/// A light, decal or shadow on one face, in the coordinates of the face's brush model.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfaceEffect {
    pub(super) centre: DVec3,
    pub(super) radius: f32,
    pub(super) kind: EffectKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum EffectKind {
    Light(Vec3),
    /// A decal or shadow, with its darkness at the centre, which is on the face's plane.
    Decal(f32),
}

/// Given a face, and the position and direction of a light, decal or shadow in the coordinates of the face's brush
/// model: the effect's centre and kind, if it touches the face.
type Projector<'a> = &'a dyn Fn(&Face, DVec3, DVec3) -> Option<(DVec3, EffectKind)>;

struct Entry {
    effect: SurfaceEffect,
    face: FaceId,
    /// The number of the light, decal or shadow, so that each marks a face only once.
    emitter: usize,
    next: Option<u32>,
}

/// A linked list of effects for each face.
pub(crate) struct SurfaceEffects {
    first: IndexVec<FaceId, Option<u32>>,
    entries: Vec<Entry>,
    emitter_count: usize,
}

impl SurfaceEffects {
    pub(crate) fn new(faces: usize) -> Self {
        Self { first: index_vec![None; faces], entries: Vec::new(), emitter_count: 0 }
    }

    /// The effects on `face`, last marked first.
    #[inline(always)]
    pub(super) fn on(&self, face: FaceId) -> impl Iterator<Item = &SurfaceEffect> {
        let entry = |index: Option<u32>| index.map(|index| &self.entries[index as usize]);
        std::iter::successors(entry(self.first[face]), move |last| entry(last.next)).map(|entry| &entry.effect)
    }

    /// Marks the faces for this frame's lights, decals and shadows, in place of the last frame's.
    pub(crate) fn update(&mut self, world: &RenderWorld, movers: &MoverStates, scene: &Scene) {
        for entry in self.entries.drain(..) {
            self.first[entry.face] = None;
        }
        self.emitter_count = 0;
        let mut mark_faces = |centre: DVec3, direction: DVec3, radius: f32, drop: f64, project: Projector| {
            if is_in_range(centre) && is_valid_radius(radius) {
                let bounds = Bounds::around([centre, centre - DVec3::Z * drop]).grown(f64::from(radius) + DECAL_DEPTH);
                let poses = movers.in_scene().map(|(model, mover)| (model, &mover.pose));
                for (model, pose) in [(BrushModelId::WORLD, &Pose::IDENTITY)].into_iter().chain(poses) {
                    let centre = pose.inverse_transform_point(centre);
                    let direction = pose.inverse().transform_vector(direction);
                    self.add(world, model, pose.inverse_transform_bounds(bounds), &|face| {
                        project(face, centre, direction).map(|(centre, kind)| SurfaceEffect { centre, radius, kind })
                    });
                }
                self.emitter_count += 1;
            }
        };
        for light in dynamic_lights(scene) {
            mark_faces(light.position, DVec3::ZERO, light.radius, 0.0, &|face, centre, _| {
                let is_reached = (0.0..f64::from(light.radius)).contains(&face.plane.height(centre));
                is_reached.then_some((centre, EffectKind::Light(light.colour)))
            });
        }
        for mark in scene.marks.iter().filter(|mark| mark.darkness > 0.0) {
            mark_faces(mark.position, mark.normal.normalize_or_zero(), mark.radius, 0.0, &|face, centre, normal| {
                let is_on =
                    face.plane.normal.dot(normal) > DECAL_MIN_COSINE && face.plane.height(centre).abs() < DECAL_DEPTH;
                is_on.then(|| (face.plane.project(centre), EffectKind::Decal(mark.darkness.min(1.0))))
            });
        }
        for actor in &scene.actors {
            mark_faces(actor.position, DVec3::Z, actor.shadow, SHADOW_DROP, &|face, centre, up| {
                let normal_z = face.plane.normal.dot(up);
                let drop = face.plane.height(centre) / normal_z;
                let is_below = normal_z > FLOOR_MIN_NORMAL_Z && (-SHADOW_RISE..SHADOW_DROP).contains(&drop);
                let darkness = SHADOW_DARKNESS * (1.0 - drop.max(0.0) / SHADOW_DROP);
                is_below.then(|| (centre - up * drop, EffectKind::Decal(darkness as f32)))
            });
        }
    }

    /// Calls `project` on each face of `model` near `bounds` that the current emitter has not marked, and links the
    /// effects.
    fn add(
        &mut self,
        world: &RenderWorld,
        model: BrushModelId,
        bounds: Bounds,
        project: &dyn Fn(&Face) -> Option<SurfaceEffect>,
    ) {
        let geometry = world.level.geometry();
        if !geometry.models[model].bounds.touches(&bounds) {
            return;
        }
        geometry.visit_leaves(geometry.models[model].root, &|plane| bounds.distance_range(plane), &mut |leaf| {
            for &id in &geometry.leaves[leaf].faces {
                let face = &world.bsp.faces[id];
                let next = self.first[id];
                if next.is_some_and(|next| self.entries[next as usize].emitter == self.emitter_count) {
                    continue;
                }
                if let Some(effect) =
                    project(face).filter(|effect| face.cull_box.touches_sphere(effect.centre, effect.radius))
                {
                    self.first[id] = Some(self.entries.len() as u32);
                    self.entries.push(Entry { effect, face: id, emitter: self.emitter_count, next });
                }
            }
        });
    }
}
