//! Finds the faces that dynamic lights, marks and shadows fall on. They are worked into those faces' lit surfaces,
//! so they stop at edges, lie at the right depth, and cost nothing for each pixel.

use glam::{DVec3, Vec3};
use index_vec::{IndexVec, index_vec};

use super::moment::{Placements, Stage, is_in_reach};
use super::tables::Face;
use super::{DynamicLight, Scene};
use crate::geometry::Bounds;
use crate::level::parts::{BrushModelId, FaceId};

const MAX_LIGHTS: usize = 32;
/// No light, mark or shadow reaches further.
const MAX_RADIUS: f32 = 4096.0;
/// How far from a mark's middle its surface may be.
const MARK_DEPTH: f64 = 1.5;
/// The cosine of the most that a surface may lean from a mark's and still be stained.
const MARK_LEAN: f64 = 0.9;
/// A shadow fades out as its body rises to this height above the floor.
const SHADOW_DROP: f64 = 96.0;
/// A shadow also falls on a step or slope this far above its body's origin.
const SHADOW_RISE: f64 = 8.0;
const SHADOW_DARKNESS: f64 = 0.6;
/// The upward part of the normal of the steepest floor.
const FLOOR_LEAN: f64 = 0.5;

/// Something round on a face, placed where the face was built.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub(super) centre: DVec3,
    pub(super) radius: f32,
    pub(super) effect: Effect,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Light(Vec3),
    /// Darkens by this much at its middle, which is on the face's plane.
    Stain(f32),
}

/// Where something at a point falls on a face, if it does, and what it does there.
type Landing<'a> = &'a dyn Fn(&Face, DVec3) -> Option<(DVec3, Effect)>;

struct Entry {
    spot: Spot,
    face: FaceId,
    /// Which light, mark or shadow it comes from.
    cause: usize,
    next: Option<u32>,
}

/// A list of spots for each face.
pub(super) struct Spots {
    first: IndexVec<FaceId, Option<u32>>,
    entries: Vec<Entry>,
    causes: usize,
}

/// The scene's lights that can be drawn.
pub(super) fn lights(scene: &Scene) -> impl Iterator<Item = &DynamicLight> {
    let sound =
        |light: &&DynamicLight| is_in_reach(light.position) && is_radius(light.radius) && light.colour.is_finite();
    scene.lights.iter().take(MAX_LIGHTS).filter(sound)
}

fn is_radius(radius: f32) -> bool {
    radius > 0.0 && radius <= MAX_RADIUS
}

/// The share of a light that is left at `distance`.
#[inline(always)]
pub(super) fn falloff(distance: f32, radius: f32) -> f32 {
    (1.0 - distance / radius).max(0.0)
}

impl Spots {
    pub(super) fn new(faces: usize) -> Self {
        Self { first: index_vec![None; faces], entries: Vec::new(), causes: 0 }
    }

    #[inline(always)]
    pub(super) fn on(&self, face: FaceId) -> impl Iterator<Item = &Spot> {
        let entry = |index: Option<u32>| index.map(|index| &self.entries[index as usize]);
        std::iter::successors(entry(self.first[face]), move |last| entry(last.next)).map(|entry| &entry.spot)
    }

    pub(super) fn update(&mut self, stage: &Stage, placements: &Placements, scene: &Scene) {
        self.entries.drain(..).for_each(|entry| self.first[entry.face] = None);
        self.causes = 0;
        let mut scatter = |centre: DVec3, radius: f32, drop: f64, land: Landing| {
            if is_in_reach(centre) && is_radius(radius) {
                let reach = Bounds::around([centre, centre - DVec3::Z * drop]).grown(f64::from(radius) + MARK_DEPTH);
                for (model, offset) in [(BrushModelId::WORLD, DVec3::ZERO)].into_iter().chain(placements.movers()) {
                    self.add(stage, model, reach.moved(-offset), &|face| {
                        land(face, centre - offset).map(|(centre, effect)| Spot { centre, radius, effect })
                    });
                }
                self.causes += 1;
            }
        };
        for light in lights(scene) {
            scatter(light.position, light.radius, 0.0, &|face, centre| {
                let is_reached = (0.0..f64::from(light.radius)).contains(&face.plane.height(centre));
                is_reached.then_some((centre, Effect::Light(light.colour)))
            });
        }
        for mark in scene.marks.iter().filter(|mark| mark.darkness > 0.0) {
            let normal = mark.normal.normalize_or_zero();
            scatter(mark.position, mark.radius, 0.0, &|face, centre| {
                let is_on = face.plane.normal.dot(normal) > MARK_LEAN && face.plane.height(centre).abs() < MARK_DEPTH;
                is_on.then(|| (face.plane.project(centre), Effect::Stain(mark.darkness.min(1.0))))
            });
        }
        for actor in &scene.actors {
            scatter(actor.position, actor.shadow, SHADOW_DROP, &|face, centre| {
                let drop = face.plane.height(centre) / face.plane.normal.z;
                let is_below = face.plane.normal.z > FLOOR_LEAN && (-SHADOW_RISE..SHADOW_DROP).contains(&drop);
                let darkness = SHADOW_DARKNESS * (1.0 - drop.max(0.0) / SHADOW_DROP);
                is_below.then(|| (centre - DVec3::Z * drop, Effect::Stain(darkness as f32)))
            });
        }
    }

    /// Offers each face of `model` near `reach` to `land`, once.
    fn add(&mut self, stage: &Stage, model: BrushModelId, reach: Bounds, land: &dyn Fn(&Face) -> Option<Spot>) {
        let geometry = stage.level.geometry();
        if !geometry.models[model].bounds.touches(&reach) {
            return;
        }
        geometry.visit_leaves(geometry.models[model].root, &|plane| reach.heights(plane), &mut |leaf| {
            for &id in &geometry.leaves[leaf].faces {
                let (face, next) = (&stage.tables.faces[id], self.first[id]);
                if next.is_some_and(|next| self.entries[next as usize].cause == self.causes) {
                    continue;
                }
                if let Some(spot) = land(face).filter(|spot| face.extent.is_within(spot.centre, spot.radius)) {
                    self.first[id] = Some(self.entries.len() as u32);
                    self.entries.push(Entry { spot, face: id, cause: self.causes, next });
                }
            }
        });
    }
}
