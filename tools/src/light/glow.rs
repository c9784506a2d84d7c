//! Lava and glowing texels as area lights, in linear light.
//!
//! A receiver adds up the form factors of all the glowing patches that it might see, as if nothing were in the way.
//! A few rays, shared out by what each patch gives, then tell how much of that arrives.

use std::f32::consts::PI;

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::FaceId;
use rayon::prelude::*;

use super::paint::{self, Paint};
use super::patches::{Patch, Patches};
use super::scene::{LIFT, Scene};
use super::sight::{Sight, cells_within};
use super::spirals::GOLDEN_TURN;
use super::trace::{Ray, Tracer};

pub(super) const MOST_RAYS: usize = 16;
/// The linear light below which a face's glow is not followed. In the dark it would show as 1% of painted.
const FAINTEST: f32 = 4e-5;
/// From this many times its own radius away, a face is as good as one patch.
const FAR: f32 = 3.0;
/// A patch's glow is the mean of this many texels each way.
const TEXELS_ACROSS: usize = 12;

/// A small glowing disc.
#[derive(Clone, Copy)]
pub(super) struct Emitter {
    position: Vec3,
    normal: Vec3,
    area: f32,
    /// Its linear colour times its area.
    power: Vec3,
}

impl Emitter {
    /// The form factor to it, over its area, from a surface at `point` that faces `normal`, or else faces it.
    #[inline]
    fn coupling(&self, point: Vec3, normal: Option<Vec3>) -> f32 {
        let offset = self.position - point;
        let square = offset.length_squared().max(f32::EPSILON);
        let arriving = normal.map_or_else(|| square.sqrt(), |normal| normal.dot(offset).max(0.0));
        (-self.normal.dot(offset)).max(0.0) * arriving / (square * (PI * square + self.area))
    }
}

struct GlowingFace {
    whole: Emitter,
    parts: Vec<Emitter>,
    radius: f32,
    /// The distance past which it is too faint to follow.
    reach: f32,
    bounds: Bounds,
}

impl GlowingFace {
    fn distance_to(&self, bounds: &Bounds) -> f32 {
        let position = self.whole.position;
        position.distance(position.max(bounds.min.as_vec3()).min(bounds.max.as_vec3()))
    }
}

pub(super) struct Glow {
    faces: Vec<GlowingFace>,
    sight: Sight,
    rays: usize,
}

impl Glow {
    pub(super) fn new(scene: &Scene, paint: &Paint, patches: &Patches, rays: usize) -> Self {
        let faces: Vec<_> = scene.each_face().filter_map(|face| glowing_face(scene, paint, patches, face)).collect();
        let homes: Vec<_> = faces.par_iter().map(|face| cells_within(scene.geometry, face.bounds)).collect();
        let homes: Vec<_> = homes.iter().map(Vec::as_slice).collect();
        let sight =
            Sight::new(scene.level, &homes, |index, bounds| faces[index].distance_to(bounds) < faces[index].reach);
        Self { faces, sight, rays }
    }

    /// The light on each patch of a face.
    pub(super) fn on_face(&self, scene: &Scene, tracer: &Tracer, patches: &Patches, face: FaceId) -> Vec<Vec3> {
        let (patches, mut light) = (&patches.all[patches.of_face(face)], Vec::new());
        light.resize(patches.len(), Vec3::ZERO);
        if scene.is_lit(face) && !patches.is_empty() {
            let bounds = Bounds::around(patches.iter().map(|patch| patch.position.as_dvec3()));
            let mut shining = self.near(scene, bounds, Some(face));
            for (patch, sum) in patches.iter().zip(&mut light).filter(|(patch, _)| patch.lookout.is_some()) {
                shining.shine(tracer, patch.position, Some(patch.normal), |light, _| *sum += light);
            }
        }
        light
    }

    /// The emitters that might shine on the front of `face`, or if there is none, on anything within `bounds`.
    pub(super) fn near(&self, scene: &Scene, bounds: Bounds, face: Option<FaceId>) -> Shining {
        let mut emitters = Vec::new();
        if !self.faces.is_empty() {
            let plane = face.map(|face| scene.geometry.planes[scene.geometry.faces[face].plane]);
            for glowing in self.sight.givers(&cells_within(scene.geometry, bounds)).map(|index| &self.faces[index]) {
                let (whole, distance) = (glowing.whole, glowing.distance_to(&bounds));
                let front = Plane::through(whole.position.as_dvec3(), whole.normal.as_dvec3());
                let faces_it = || plane.is_none_or(|plane| glowing.bounds.heights(&plane).1 > f64::from(2.0 * LIFT));
                if distance < glowing.reach && bounds.heights(&front).1 > 0.0 && faces_it() {
                    if distance > FAR * glowing.radius { emitters.push(whole) } else { emitters.extend(&glowing.parts) }
                }
            }
        }
        Shining { sums: vec![0.0; emitters.len()], emitters, rays: self.rays }
    }
}

/// The emitters around one group of receivers.
pub(super) struct Shining {
    emitters: Vec<Emitter>,
    /// Room for the running sum of what they give.
    sums: Vec<f32>,
    rays: usize,
}

impl Shining {
    /// Gives `arrive` the linear light that reaches `point`, in parts, each with the direction that it comes from.
    /// With a `normal`, the angle of incidence is counted in.
    pub(super) fn shine(
        &mut self,
        tracer: &Tracer,
        point: Vec3,
        normal: Option<Vec3>,
        mut arrive: impl FnMut(Vec3, Vec3),
    ) {
        let mut total = 0.0;
        for (sum, emitter) in self.sums.iter_mut().zip(&self.emitters) {
            total += emitter.coupling(point, normal) * emitter.power.element_sum();
            *sum = total;
        }
        if total < FAINTEST {
            return;
        }
        let share = total / self.rays as f32;
        let mut picks = [(0, 0.0); MOST_RAYS];
        let mut count = 0;
        for ray in 0..self.rays {
            let emitter = self.sums.partition_point(|&sum| sum < (ray as f32 + 0.5) * share);
            if count == 0 || picks[count - 1].0 != emitter {
                picks[count].0 = emitter;
                count += 1;
            }
            picks[count - 1].1 += share;
        }
        let rays = picks[..count].iter().map(|&(emitter, _)| Ray::between(point, self.emitters[emitter].position));
        tracer.cast(rays.enumerate(), |pick, hit| {
            if hit.is_clear() {
                let (Emitter { position, power, .. }, amount) = (self.emitters[picks[pick].0], picks[pick].1);
                arrive(power * (amount / power.element_sum()), (position - point).normalize_or_zero());
            }
        });
    }
}

fn glowing_face(scene: &Scene, paint: &Paint, patches: &Patches, face: FaceId) -> Option<GlowingFace> {
    let (image, winding, outline) = (paint::glow(scene, face)?, scene.geometry.winding(face), &scene.outlines[face]);
    let colour_at = |point: Vec3| {
        let [x, y] = scene.texel(face, point);
        paint.light(image.tiled(x, y) | 0xff00_0000) * scene.keys(face).glow
    };
    let open = patches.all[patches.of_face(face)].iter().filter(|patch| patch.lookout.is_some());
    let parts: Vec<_> = open.filter_map(|patch| emitter(patch, &patches.outline(patch, &winding), colour_at)).collect();
    let power: Vec3 = parts.iter().map(|part| part.power).sum();
    let moment: Vec3 = parts.iter().map(|part| (part.position - outline.centre) * part.power.element_sum()).sum();
    let (position, area) = (outline.centre + moment / power.element_sum(), parts.iter().map(|part| part.area).sum());
    let radius = parts.iter().map(|part| part.position.distance(position) + 0.5 * part.area.sqrt()).reduce(f32::max)?;
    let reach = radius + (power.max_element() / (PI * FAINTEST)).sqrt();
    let whole = Emitter { position, normal: outline.plane.normal, area, power };
    Some(GlowingFace {
        whole,
        parts,
        radius,
        reach,
        bounds: outline.bounds.moved((outline.plane.normal * LIFT).as_dvec3()),
    })
}

/// The glow of one patch, placed at its centre of brightness.
fn emitter(patch: &Patch, outline: &Winding, colour_at: impl Fn(Vec3) -> Vec3) -> Option<Emitter> {
    let (mut power, mut moment) = (Vec3::ZERO, Vec3::ZERO);
    for pair in outline.windows(2).skip(1) {
        let (corner, sides): (DVec3, _) = (outline[0], [pair[0] - outline[0], pair[1] - outline[0]]);
        let area = 0.5 * sides[0].cross(sides[1]).length() as f32;
        let count = ((TEXELS_ACROSS * TEXELS_ACROSS) as f32 * area / patch.area).ceil() as usize;
        for index in 0..count {
            let out = ((index as f64 + 0.5) / count as f64).sqrt();
            let across = f64::from((index as f32 + 0.5) * GOLDEN_TURN).fract();
            let point = (corner + sides[0].lerp(sides[1], across) * out).as_vec3();
            let light = colour_at(point) * (area / count as f32);
            power += light;
            moment += (point + patch.normal * LIFT - patch.position) * light.element_sum();
        }
    }
    let position = patch.position + moment / power.element_sum();
    (power.element_sum() > FAINTEST).then_some(Emitter { position, normal: patch.normal, area: patch.area, power })
}
