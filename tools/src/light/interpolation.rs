//! Interpolates the light on patches at the points between them.
//!
//! A point takes a weighted mean of the nearby patches that have a similar normal and are not occluded, whichever faces
//! they are on. So the light is smooth across the seams between faces, and stops at walls.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, mask32x16};
use glam::{IVec3, Vec3};
use halfspace_engine::level::parts::FaceId;
use rustc_hash::FxHashMap;

use super::patches::{Patch, Patches};
use super::scene::LightScene;
use super::style_layers::{LayeredLight, PacketLight, SampleLight};
use super::surface::{Sample, SamplePacket};
use super::trace::{Ray, Tracer};
use super::vector_packet::{Lanes, Scalars, WIDTH, dot, each_lane, offsets_to, splat};

/// A patch contributes to a point only if the cosine between their normals is greater than this.
const MIN_COSINE: f32 = 0.5;
/// The extra weight, in the squared distance from a point to a patch, of the part along the point's normal.
const HEIGHT_PENALTY: f32 = 8.0;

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
    pub(super) fn interpolate(&self, face: FaceId, samples: &[Sample], lights: &[&[LayeredLight]]) -> Vec<SampleLight> {
        let bounds = self.scene.face_planes[face].bounds;
        let filters = self.tracer.filters();
        let is_near_filter = !filters.is_empty() && filters.touch(bounds.grown(2.0 * f64::from(self.radius)));
        // A face is convex, so its own patches are not occluded unless an entity stands on it.
        let has_no_casters = self.scene.shadow_casters_within(bounds).next().is_none();
        let unoccluded = if has_no_casters { self.patches.of_face(face) } else { 0..0 };
        let mut results = vec![PacketLight::dark(samples.len().div_ceil(WIDTH)); lights.len()];
        let mut points = Vec::new();
        let mut weights = Vec::new();
        let mut rays = Vec::new();
        // The order of the samples keeps those of a packet close together.
        for (index, samples) in samples.chunks(WIDTH).enumerate() {
            self.find_points(samples, &mut points);
            if points.iter().all(|point| lights.iter().all(|light| light[point.patch as usize].total() == 0.0)) {
                continue;
            }
            let packet = SamplePacket::new(samples);
            self.weigh(&packet, &points, &mut weights);
            for (at, PatchWeights { point, lanes, .. }) in weights.iter_mut().enumerate() {
                // The two sides of a switched entity have different layers.
                for lane in each_lane(if is_near_filter { *lanes } else { 0 }) {
                    let is_cut_off = filters.first_barrier(Ray::between(samples[lane].position, point.position));
                    *lanes &= !(Lanes::from(is_cut_off.is_some()) << lane);
                }
                if self.tests_occlusion && !unoccluded.contains(&(point.patch as usize)) {
                    let ray = |lane: usize| Ray::between(samples[lane].position, point.trace_target);
                    rays.extend(each_lane(*lanes).map(|lane| (at * WIDTH + lane, ray(lane))));
                }
            }
            self.tracer.cast(rays.drain(..), |pair, hit| {
                weights[pair / WIDTH].lanes &= !(Lanes::from(!hit.is_clear()) << (pair % WIDTH));
            });

            let reached = weights.iter().fold(0, |reached, patch| reached | patch.lanes);
            for (result, light) in results.iter_mut().zip(lights) {
                dispatch!(self.tracer.simd, simd => add_weighted_mean(simd, &weights, light, result, index));
                for lane in each_lane(packet.lanes & !reached) {
                    let Some(patch) = self.patches.at(face, samples[lane].position) else { continue };
                    light[patch].iter().for_each(|(style, &light)| result.layer(style)[index].set(lane, light));
                }
            }
        }
        results.iter().map(|result| result.unpack(samples.len(), |sample| sample)).collect()
    }

    fn bucket(&self, position: Vec3) -> IVec3 {
        (position / (2.0 * self.radius)).floor().as_ivec3()
    }

    fn find_points(&self, samples: &[Sample], points: &mut Vec<PatchPoint>) {
        let min = samples.iter().map(|sample| sample.position).fold(Vec3::MAX, Vec3::min);
        let max = samples.iter().map(|sample| sample.position).fold(Vec3::MIN, Vec3::max);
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

    /// Sets `weights` to those of the `points` that count at any sample of `packet`.
    fn weigh(&self, packet: &SamplePacket, points: &[PatchPoint], weights: &mut Vec<PatchWeights>) {
        weights.clear();
        dispatch!(self.tracer.simd, simd => {
            for &point in points {
                let at_samples = self.weights(simd, packet, &point);
                let lanes = at_samples.simd_gt(0.0).to_bitmask() & packet.lanes;
                if lanes != 0 {
                    weights.push(PatchWeights { point, weights: at_samples.into(), lanes });
                }
            }
        });
    }

    #[inline(always)]
    fn weights<S: Simd>(&self, simd: S, packet: &SamplePacket, point: &PatchPoint) -> f32x16<S> {
        let normals = packet.normals.load(simd);
        let offsets = offsets_to(packet.positions.load(simd), point.position);
        let heights = dot(offsets, normals);
        let squares = dot(offsets, offsets) + heights * HEIGHT_PENALTY * heights;
        let nearness = f32x16::splat(simd, 1.0) - squares / (self.radius * self.radius);
        let roots = nearness.max(0.0) * (dot(splat(simd, point.normal), normals) - MIN_COSINE).max(0.0);
        roots * roots * point.weight
    }
}

/// The weight of one patch at each sample of a packet.
struct PatchWeights {
    point: PatchPoint,
    weights: Scalars,
    /// The samples at which it counts: it has a weight there, and is not occluded.
    lanes: Lanes,
}

impl PatchWeights {
    #[inline(always)]
    fn counted<S: Simd>(&self, simd: S) -> f32x16<S> {
        let weights = f32x16::load_array_ref(simd, &self.weights);
        mask32x16::from_bitmask(simd, self.lanes).select(weights, f32x16::splat(simd, 0.0))
    }
}

/// Adds the weighted mean of the patches' `light` to one packet of `result`.
#[inline(always)]
fn add_weighted_mean<S: Simd>(
    simd: S,
    weights: &[PatchWeights],
    light: &[LayeredLight],
    result: &mut PacketLight,
    packet: usize,
) {
    let mut totals = f32x16::splat(simd, 0.0);
    for patch in weights {
        totals += patch.counted(simd);
    }
    let totals = totals.simd_gt(0.0).select(totals, f32x16::splat(simd, 1.0));
    for patch in weights.iter().filter(|patch| patch.lanes != 0) {
        let shares = patch.counted(simd) / totals;
        let LayeredLight { steady, styled } = &light[patch.point.patch as usize];
        result.steady[packet].add_scaled(*steady, shares);
        for &(style, light) in styled {
            result.layer(style)[packet].add_scaled(light, shares);
        }
    }
}
