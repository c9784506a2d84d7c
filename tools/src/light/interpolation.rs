//! Interpolates the light on patches at the points between them.
//!
//! A point takes a weighted mean of the nearby patches that have a similar normal and are not occluded, whichever faces
//! they are on. So the light is smooth across the seams between faces, and stops at walls.

use glam::{IVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::FaceId;
use rustc_hash::FxHashMap;

use super::patches::{Patch, Patches};
use super::scene::LightScene;
use super::style_layers::{LayeredLight, SampleLight};
use super::surface::Sample;
use super::trace::{Ray, Tracer};

/// A patch contributes to a point only if the cosine between their normals is greater than this.
const MIN_COSINE: f32 = 0.5;
/// The extra weight, in the squared distance from a point to a patch, of the part along the point's normal.
const HEIGHT_PENALTY: f32 = 8.0;
/// Samples are processed in groups of this many, which their order keeps close together.
const GROUP: usize = 16;

pub(super) struct PatchInterpolator<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    patches: &'a Patches,
    radius: f32,
    /// Whether rays test that a point can see each patch. If not, light leaks through anything thinner than the
    /// radius.
    pub tests_occlusion: bool,
    /// A spatial hash of the patches that are not in solid.
    buckets: FxHashMap<IVec3, Vec<PatchPoint>>,
}

/// The data from which a patch's weight is computed.
#[derive(Clone, Copy)]
struct PatchPoint {
    position: Vec3,
    normal: Vec3,
    trace_target: Vec3,
    weight: f32,
    patch: u32,
}

impl<'a> PatchInterpolator<'a> {
    /// Interpolates over `radius` patch widths. Each patch counts by its area times its `weight`.
    pub(super) fn new(
        scene: &'a LightScene,
        tracer: &'a Tracer,
        patches: &'a Patches,
        radius: f32,
        weight: impl Fn(usize) -> f32,
    ) -> Self {
        let mut interpolator = Self {
            scene,
            tracer,
            patches,
            radius: patches.size * radius,
            tests_occlusion: true,
            buckets: FxHashMap::default(),
        };
        for (patch, &Patch { position, normal, area, trace_target, .. }) in (0..).zip(&patches.all) {
            if let Some(trace_target) = trace_target {
                let point = PatchPoint { position, normal, trace_target, weight: area * weight(patch as usize), patch };
                interpolator.buckets.entry(interpolator.bucket(position)).or_default().push(point);
            }
        }
        interpolator
    }

    /// Interpolates each of `lights`, which have an entry for each patch, at `samples` of `face`.
    pub(super) fn interpolate<const N: usize>(
        &self,
        face: FaceId,
        samples: &[Sample],
        lights: [&[LayeredLight]; N],
    ) -> [SampleLight; N] {
        // A face is convex, so its own patches are not occluded unless an entity stands on it.
        let has_no_casters = self.scene.shadow_casters_within(self.scene.face_planes[face].bounds).next().is_none();
        let unoccluded = if has_no_casters { self.patches.of_face(face) } else { 0..0 };
        let mut results = lights.map(|_| SampleLight::dark(samples.len()));
        let mut add = |sample: usize, patch: usize, weight: f32| {
            for (result, light) in results.iter_mut().zip(lights) {
                result.add(sample, &light[patch], weight);
            }
        };
        let mut points = Vec::new();
        let mut weights = Vec::new();
        let mut rays = Vec::new();
        for (first, samples) in (0..).step_by(GROUP).zip(samples.chunks(GROUP)) {
            self.find_points(samples, &mut points);
            if points.iter().all(|point| lights.iter().all(|light| light[point.patch as usize].total() == 0.0)) {
                continue;
            }
            weights.clear();
            for point in &points {
                let start = weights.len();
                weights.extend(samples.iter().map(|sample| self.weight(sample, point)));
                if self.tests_occlusion && !unoccluded.contains(&(point.patch as usize)) {
                    let counted = (start..).zip(samples).filter(|&(pair, _)| weights[pair] > 0.0);
                    rays.extend(
                        counted.map(|(pair, sample)| (pair, Ray::between(sample.position, point.trace_target))),
                    );
                }
            }
            self.tracer.cast(rays.drain(..), |pair, hit| weights[pair] *= f32::from(hit.is_clear()));

            let mut totals = [0.0; GROUP];
            for weights in weights.chunks_exact(samples.len()) {
                totals.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight);
            }
            for (point, weights) in points.iter().zip(weights.chunks_exact(samples.len())) {
                for (index, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
                    add(first + index, point.patch as usize, weight / totals[index]);
                }
            }
            for (index, sample) in samples.iter().enumerate().filter(|&(index, _)| totals[index] == 0.0) {
                if let Some(patch) = self.patches.at(face, sample.position) {
                    add(first + index, patch, 1.0);
                }
            }
        }
        results
    }

    fn bucket(&self, position: Vec3) -> IVec3 {
        (position / (2.0 * self.radius)).floor().as_ivec3()
    }

    fn find_points(&self, samples: &[Sample], points: &mut Vec<PatchPoint>) {
        let bounds = Bounds::around(samples.iter().map(|sample| sample.position.as_dvec3()));
        let min = bounds.min.as_vec3();
        let max = bounds.max.as_vec3();
        let normal = samples[0].normal;
        let bend = samples.iter().map(|sample| sample.normal.distance(normal)).fold(0.0, f32::max);
        let may_contribute = |point: &&PatchPoint| {
            point.normal.dot(normal) + bend > MIN_COSINE
                && point.position.max(min).min(max).distance_squared(point.position) < self.radius * self.radius
        };
        let low = self.bucket(min - self.radius);
        let high = self.bucket(max + self.radius);
        points.clear();
        for z in low.z..=high.z {
            for y in low.y..=high.y {
                for bucket in (low.x..=high.x).filter_map(|x| self.buckets.get(&IVec3::new(x, y, z))) {
                    points.extend(bucket.iter().filter(may_contribute));
                }
            }
        }
    }

    #[inline]
    fn weight(&self, sample: &Sample, point: &PatchPoint) -> f32 {
        let offset = point.position - sample.position;
        let height = offset.dot(sample.normal);
        let nearness = 1.0 - (offset.length_squared() + HEIGHT_PENALTY * height * height) / (self.radius * self.radius);
        let root = nearness.max(0.0) * (point.normal.dot(sample.normal) - MIN_COSINE).max(0.0);
        root * root * point.weight
    }
}
