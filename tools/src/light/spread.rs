//! From the light on patches to the light at points between them.
//!
//! A point takes a weighted mean of the patches around it that face its way and are in its sight, whichever faces
//! they are on. So the light is smooth across the seams between faces, and stops at walls.

use glam::{IVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::FaceId;
use rustc_hash::FxHashMap;

use super::layers::{Energy, Sheet};
use super::patches::{Patch, Patches};
use super::scene::Scene;
use super::surface::Sample;
use super::trace::{Ray, Tracer};

/// The least cosine between the normals of a point and a patch that counts for it.
const LEAST_ALIKE: f32 = 0.5;
/// The square of a patch's height above a point counts this many times more than that of its distance along the face.
const HEIGHT_PENALTY: f32 = 8.0;
/// Samples are taken this many at a time, and are listed so that those are close together.
const GROUP: usize = 16;

pub(super) struct Spread<'a> {
    scene: &'a Scene<'a>,
    tracer: &'a Tracer<'a>,
    patches: &'a Patches,
    radius: f32,
    /// If not, light passes through whatever is thinner than the radius.
    pub looks: bool,
    /// The open patches, by the cube that they are in.
    cubes: FxHashMap<IVec3, Vec<Site>>,
}

/// What is needed of a patch to weigh it.
#[derive(Clone, Copy)]
struct Site {
    position: Vec3,
    normal: Vec3,
    lookout: Vec3,
    weight: f32,
    patch: u32,
}

impl<'a> Spread<'a> {
    /// Spreads each patch's light over `radius` patches. It counts by its area times its `weight`.
    pub(super) fn new(
        scene: &'a Scene,
        tracer: &'a Tracer,
        patches: &'a Patches,
        radius: f32,
        weight: impl Fn(usize) -> f32,
    ) -> Self {
        let mut spread =
            Self { scene, tracer, patches, radius: patches.size * radius, looks: true, cubes: FxHashMap::default() };
        for (patch, &Patch { position, normal, area, lookout, .. }) in (0..).zip(&patches.all) {
            if let Some(lookout) = lookout {
                let site = Site { position, normal, lookout, weight: area * weight(patch as usize), patch };
                spread.cubes.entry(spread.cube(position)).or_default().push(site);
            }
        }
        spread
    }

    /// The blend of the `light` on each patch at each of some samples of `face`.
    pub(super) fn onto(&self, face: FaceId, samples: &[Sample], light: &[Energy]) -> Sheet {
        // A face is convex, so its own patches are in sight unless an entity stands on it.
        let is_bare = self.scene.casters_within(self.scene.outlines[face].bounds).next().is_none();
        let in_sight = if is_bare { self.patches.of_face(face) } else { 0..0 };
        let (mut sheet, mut sites, mut weights) = (Sheet::dark(samples.len()), Vec::new(), Vec::new());
        let mut rays = Vec::new();
        for (first, samples) in (0..).step_by(GROUP).zip(samples.chunks(GROUP)) {
            self.find_sites(samples, &mut sites);
            if sites.iter().all(|site| light[site.patch as usize].total() == 0.0) {
                continue;
            }
            weights.clear();
            for site in &sites {
                let start = weights.len();
                weights.extend(samples.iter().map(|sample| self.weight(sample, site)));
                if self.looks && !in_sight.contains(&(site.patch as usize)) {
                    let counted = (start..).zip(samples).filter(|&(pair, _)| weights[pair] > 0.0);
                    rays.extend(counted.map(|(pair, sample)| (pair, Ray::between(sample.position, site.lookout))));
                }
            }
            self.tracer.cast(rays.drain(..), |pair, hit| weights[pair] *= f32::from(hit.is_clear()));

            let mut totals = [0.0; GROUP];
            for weights in weights.chunks_exact(samples.len()) {
                totals.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight);
            }
            for (site, weights) in sites.iter().zip(weights.chunks_exact(samples.len())) {
                for (index, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
                    sheet.add(first + index, &light[site.patch as usize], weight / totals[index]);
                }
            }
            for (index, sample) in samples.iter().enumerate().filter(|&(index, _)| totals[index] == 0.0) {
                if let Some(patch) = self.patches.at(face, sample.position) {
                    sheet.add(first + index, &light[patch], 1.0);
                }
            }
        }
        sheet
    }

    fn cube(&self, point: Vec3) -> IVec3 {
        (point / (2.0 * self.radius)).floor().as_ivec3()
    }

    fn find_sites(&self, samples: &[Sample], sites: &mut Vec<Site>) {
        let bounds = Bounds::around(samples.iter().map(|sample| sample.position.as_dvec3()));
        let (min, max, normal) = (bounds.min.as_vec3(), bounds.max.as_vec3(), samples[0].normal);
        let bend = samples.iter().map(|sample| sample.normal.distance(normal)).fold(0.0, f32::max);
        let may_count = |site: &&Site| {
            site.normal.dot(normal) + bend > LEAST_ALIKE
                && site.position.max(min).min(max).distance_squared(site.position) < self.radius * self.radius
        };
        let (low, high) = (self.cube(min - self.radius), self.cube(max + self.radius));
        sites.clear();
        for z in low.z..=high.z {
            for y in low.y..=high.y {
                for cube in (low.x..=high.x).filter_map(|x| self.cubes.get(&IVec3::new(x, y, z))) {
                    sites.extend(cube.iter().filter(may_count));
                }
            }
        }
    }

    #[inline]
    fn weight(&self, sample: &Sample, site: &Site) -> f32 {
        let offset = site.position - sample.position;
        let height = offset.dot(sample.normal);
        let nearness = 1.0 - (offset.length_squared() + HEIGHT_PENALTY * height * height) / (self.radius * self.radius);
        let root = nearness.max(0.0) * (site.normal.dot(sample.normal) - LEAST_ALIKE).max(0.0);
        root * root * site.weight
    }
}
