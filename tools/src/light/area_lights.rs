//! Area lights: lava and glowing (emissive) texels, in linear light.
//!
//! A receiver adds up the form factors of all the emissive patches that it might see, as if nothing were in the way. A
//! few shadow rays, importance-sampled by each patch's contribution, then estimate how much of that light arrives.

use std::f32::consts::PI;

use glam::Vec3;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::{FaceId, LightStyle};
use rayon::prelude::*;

use super::culling::{LightCulling, cells_touching};
use super::directions::luminance;
use super::patches::{Patch, Patches};
use super::reflectivity::{Reflectivity, glow_image};
use super::sampling::GOLDEN_RATIO_STEP;
use super::scene::{LightScene, SAMPLE_OFFSET};
use super::style_layers::LayeredLight;
use super::trace::{Ray, Tracer};

pub(super) const MAX_RAYS: usize = 16;
/// Less linear light than this is ignored. In the dark it would show as 1% of full brightness.
const MIN_LIGHT: f32 = 4e-5;
/// From this many times its own radius away, a face is treated as one emitter.
const FAR_RADII: f32 = 3.0;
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
    /// The form factor to this emitter, divided by its area, from a surface at `point`. Without a `normal`, the surface
    /// faces the emitter.
    #[inline]
    fn form_factor_per_area(&self, point: Vec3, normal: Option<Vec3>) -> f32 {
        let offset = self.position - point;
        let square = offset.length_squared().max(f32::EPSILON);
        let arriving = normal.map_or_else(|| square.sqrt(), |normal| normal.dot(offset).max(0.0));
        (-self.normal.dot(offset)).max(0.0) * arriving / (square * (PI * square + self.area))
    }
}

struct EmissiveFace {
    whole: Emitter,
    parts: Vec<Emitter>,
    radius: f32,
    /// The distance past which its light is under `MIN_LIGHT`.
    reach: f32,
    bounds: Bounds,
}

impl EmissiveFace {
    fn distance_to(&self, bounds: &Bounds) -> f32 {
        let position = self.whole.position;
        position.distance(position.max(bounds.min.as_vec3()).min(bounds.max.as_vec3()))
    }
}

/// The linear light on one patch from area lights, and the sums of the vectors towards them.
#[derive(Clone, Default)]
pub(super) struct PatchGlow {
    pub light: LayeredLight,
    pub vectors: LayeredLight,
}

pub(super) struct AreaLights {
    faces: Vec<EmissiveFace>,
    culling: LightCulling,
    rays: usize,
}

impl AreaLights {
    pub(super) fn new(scene: &LightScene, reflectivity: &Reflectivity, patches: &Patches, rays: usize) -> Self {
        let faces: Vec<_> =
            scene.each_face().filter_map(|face| emissive_face(scene, reflectivity, patches, face)).collect();
        let light_cells: Vec<_> = faces.par_iter().map(|face| cells_touching(scene.geometry, face.bounds)).collect();
        let light_cells: Vec<_> = light_cells.iter().map(Vec::as_slice).collect();
        let culling = LightCulling::new(scene, &light_cells, |index, bounds| {
            faces[index].distance_to(bounds) < faces[index].reach
        });
        Self { faces, culling, rays }
    }

    /// The light on each patch of a face.
    pub(super) fn on_face(
        &self,
        scene: &LightScene,
        tracer: &Tracer,
        patches: &Patches,
        face: FaceId,
    ) -> Vec<PatchGlow> {
        let patches = &patches.all[patches.of_face(face)];
        let mut light = vec![PatchGlow::default(); patches.len()];
        if scene.is_lit(face) && !patches.is_empty() {
            let bounds = Bounds::around(patches.iter().map(|patch| patch.position.as_dvec3()));
            let mut nearby = self.near(scene, bounds, Some(face));
            for (patch, sum) in patches.iter().zip(&mut light).filter(|(patch, _)| patch.trace_target.is_some()) {
                nearby.gather(tracer, patch.position, Some(patch.normal), |style, light, direction| {
                    sum.light.add_to_layer(style, light);
                    sum.vectors.add_to_layer(style, direction * luminance(light));
                });
            }
        }
        light
    }

    /// The emitters that might shine on the front of `face`, or if there is none, on anything within `bounds`.
    pub(super) fn near(&self, scene: &LightScene, bounds: Bounds, face: Option<FaceId>) -> NearbyEmitters {
        let mut emitters = Vec::new();
        if !self.faces.is_empty() {
            let plane = face.map(|face| scene.geometry.planes[scene.geometry.faces[face].plane]);
            for emissive in
                self.culling.visible_lights(&cells_touching(scene.geometry, bounds)).map(|index| &self.faces[index])
            {
                let whole = emissive.whole;
                let distance = emissive.distance_to(&bounds);
                let front = Plane::through(whole.position.as_dvec3(), whole.normal.as_dvec3());
                let faces_it = || {
                    plane.is_none_or(|plane| emissive.bounds.distance_range(&plane).1 > f64::from(2.0 * SAMPLE_OFFSET))
                };
                if distance < emissive.reach && bounds.distance_range(&front).1 > 0.0 && faces_it() {
                    if distance > FAR_RADII * emissive.radius {
                        emitters.push(whole)
                    } else {
                        emitters.extend(&emissive.parts)
                    }
                }
            }
        }
        NearbyEmitters { cumulative_light: vec![0.0; emitters.len()], emitters, rays: self.rays }
    }
}

/// The emitters around one group of receivers.
pub(super) struct NearbyEmitters {
    emitters: Vec<Emitter>,
    /// Scratch space for the running sum of the emitters' contributions.
    cumulative_light: Vec<f32>,
    rays: usize,
}

impl NearbyEmitters {
    /// Calls `receive` with each part of the linear light that reaches `point`: its style, itself and its direction.
    /// With a `normal`, the light is weighted by the angle of incidence.
    pub(super) fn gather(
        &mut self,
        tracer: &Tracer,
        point: Vec3,
        normal: Option<Vec3>,
        mut receive: impl FnMut(LightStyle, Vec3, Vec3),
    ) {
        let mut total = 0.0;
        for (sum, emitter) in self.cumulative_light.iter_mut().zip(&self.emitters) {
            total += emitter.form_factor_per_area(point, normal) * emitter.power.element_sum();
            *sum = total;
        }
        if total < MIN_LIGHT {
            return;
        }
        let light_per_ray = total / self.rays as f32;
        let mut picks = [(0, 0.0); MAX_RAYS];
        let mut count = 0;
        for ray in 0..self.rays {
            let emitter = self.cumulative_light.partition_point(|&sum| sum < (ray as f32 + 0.5) * light_per_ray);
            if count == 0 || picks[count - 1].0 != emitter {
                picks[count].0 = emitter;
                count += 1;
            }
            picks[count - 1].1 += light_per_ray;
        }
        let rays = picks[..count].iter().map(|&(emitter, _)| Ray::between(point, self.emitters[emitter].position));
        tracer.cast(rays.enumerate(), |pick, hit| {
            if hit.is_clear() {
                let Emitter { position, power, .. } = self.emitters[picks[pick].0];
                let amount = picks[pick].1;
                let light = power * (amount / power.element_sum());
                let direction = (position - point).normalize_or_zero();
                match tracer.filters().transmission(Ray::between(point, position)) {
                    None => receive(0, light, direction),
                    Some(filtered) => {
                        filtered.to_linear().pass(0, light, |style, part| receive(style, part, direction))
                    }
                }
            }
        });
    }
}

fn emissive_face(
    scene: &LightScene,
    reflectivity: &Reflectivity,
    patches: &Patches,
    face: FaceId,
) -> Option<EmissiveFace> {
    let image = glow_image(scene, face)?;
    let planes = &scene.face_planes[face];
    let colour_at = |point: Vec3| {
        let [x, y] = scene.texel(face, point);
        reflectivity.linear_colour(image.texel_wrapped(x, y) | 0xff00_0000) * scene.keys(face).glow
    };
    let open = patches.windings(scene, face).filter(|&(index, _)| patches.all[index].trace_target.is_some());
    let parts: Vec<_> = open.filter_map(|(index, winding)| emitter(&patches.all[index], &winding, colour_at)).collect();
    let power: Vec3 = parts.iter().map(|part| part.power).sum();
    let moment: Vec3 = parts.iter().map(|part| (part.position - planes.centre) * part.power.element_sum()).sum();
    let position = planes.centre + moment / power.element_sum();
    let area = parts.iter().map(|part| part.area).sum();
    let radius = parts.iter().map(|part| part.position.distance(position) + 0.5 * part.area.sqrt()).reduce(f32::max)?;
    let reach = radius + (power.max_element() / (PI * MIN_LIGHT)).sqrt();
    let whole = Emitter { position, normal: planes.plane.normal, area, power };
    Some(EmissiveFace {
        whole,
        parts,
        radius,
        reach,
        bounds: planes.bounds.moved((planes.plane.normal * SAMPLE_OFFSET).as_dvec3()),
    })
}

/// The glow of one patch, placed at its centre of brightness.
fn emitter(patch: &Patch, winding: &Winding, colour_at: impl Fn(Vec3) -> Vec3) -> Option<Emitter> {
    let mut power = Vec3::ZERO;
    let mut moment = Vec3::ZERO;
    for pair in winding.windows(2).skip(1) {
        let corner = winding[0];
        let sides = [pair[0] - corner, pair[1] - corner];
        let area = 0.5 * sides[0].cross(sides[1]).length() as f32;
        let count = ((TEXELS_ACROSS * TEXELS_ACROSS) as f32 * area / patch.area).ceil() as usize;
        for index in 0..count {
            let out = ((index as f64 + 0.5) / count as f64).sqrt();
            let across = f64::from((index as f32 + 0.5) * GOLDEN_RATIO_STEP).fract();
            let point = (corner + sides[0].lerp(sides[1], across) * out).as_vec3();
            let light = colour_at(point) * (area / count as f32);
            power += light;
            moment += (point + patch.normal * SAMPLE_OFFSET - patch.position) * light.element_sum();
        }
    }
    let position = patch.position + moment / power.element_sum();
    (power.element_sum() > MIN_LIGHT).then_some(Emitter { position, normal: patch.normal, area: patch.area, power })
}
