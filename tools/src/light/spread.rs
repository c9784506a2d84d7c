//! From the light on patches to the light at luxels.
//!
//! A luxel takes a weighted mean of the patches around it that face its way and are in its sight, whichever faces
//! they are on. So the light is smooth across the seams between faces, and stops at walls.

use glam::{IVec3, Vec3};
use halfspace_engine::geometry::Bounds;
use rustc_hash::FxHashMap;

use super::layers::{Energy, Sheet};
use super::patches::{Patch, Patches};
use super::surface::{Sample, Surface};
use super::trace::{Ray, Tracer};

/// How far a patch's light is spread, in patches.
const RADIUS: f32 = 1.75;
/// The least cosine between the normals of a luxel and a patch that counts for it.
const LEAST_ALIKE: f32 = 0.5;
/// The square of a patch's height above a luxel counts this many times more than that of its distance along the face.
const HEIGHT_PENALTY: f32 = 8.0;
/// Samples are taken this many at a time, and are listed so that those are close together.
const GROUP: usize = 16;

pub(super) struct Spread {
    radius: f32,
    /// The open patches, by the cube that they are in.
    cubes: FxHashMap<IVec3, Vec<Site>>,
}

/// A patch, with what is needed to pass it over quickly.
#[derive(Clone, Copy)]
struct Site {
    position: Vec3,
    normal: Vec3,
    patch: u32,
}

impl Spread {
    pub(super) fn new(patches: &Patches) -> Self {
        let mut spread = Self { radius: patches.size * RADIUS, cubes: FxHashMap::default() };
        for (patch, &Patch { position, normal, lookout, .. }) in (0..).zip(&patches.all) {
            if lookout.is_some() {
                spread.cubes.entry(spread.cube(position)).or_default().push(Site { position, normal, patch });
            }
        }
        spread
    }

    /// The blend of the `light` on each patch at each of a surface's samples.
    pub(super) fn onto(&self, surface: &Surface, tracer: &Tracer, patches: &Patches, light: &[Energy]) -> Sheet {
        let mut sheet = Sheet::dark(surface.samples.len());
        let (own, mut sites, mut pairs) = (patches.of_face(surface.face), Vec::new(), Vec::new());
        for (first, samples) in (0..).step_by(GROUP).zip(surface.samples.chunks(GROUP)) {
            self.find_sites(samples, surface.is_curved, &mut sites);
            if sites.iter().all(|site| light[site.patch as usize].total() == 0.0) {
                continue;
            }
            pairs.clear();
            for site in &sites {
                let area = patches.all[site.patch as usize].area;
                let weights = samples.iter().map(|sample| self.weight(sample, site) * area).enumerate();
                pairs.extend(
                    weights.filter(|pair| pair.1 > 0.0).map(|(sample, weight)| (sample, site.patch as usize, weight)),
                );
            }

            // A face is convex, so its own patches need no ray.
            let mut hidden = vec![false; pairs.len()];
            let others = pairs.iter().enumerate().filter(|(_, (_, patch, _))| !own.contains(patch));
            let rays = others.filter_map(|(index, &(sample, patch, _))| {
                Some((index, Ray::between(samples[sample].position, patches.all[patch].lookout?)))
            });
            tracer.cast(rays, |index, hit| hidden[index] = !hit.is_clear());
            let seen = || pairs.iter().zip(&hidden).filter(|(_, hidden)| !**hidden).map(|(pair, _)| *pair);

            let mut totals = [0.0; GROUP];
            seen().for_each(|(sample, _, weight)| totals[sample] += weight);
            seen()
                .for_each(|(sample, patch, weight)| sheet.add(first + sample, &light[patch], weight / totals[sample]));
            for (index, sample) in samples.iter().enumerate().filter(|&(index, _)| totals[index] == 0.0) {
                if let Some(patch) = patches.at(surface.face, sample.position) {
                    sheet.add(first + index, &light[patch], 1.0);
                }
            }
        }
        sheet
    }

    fn cube(&self, point: Vec3) -> IVec3 {
        (point / (2.0 * self.radius)).floor().as_ivec3()
    }

    fn find_sites(&self, samples: &[Sample], is_curved: bool, sites: &mut Vec<Site>) {
        let bounds = Bounds::around(samples.iter().map(|sample| sample.position.as_dvec3()));
        let (min, max) = (bounds.min.as_vec3(), bounds.max.as_vec3());
        let may_count = |site: &&Site| {
            let is_alike = is_curved || site.normal.dot(samples[0].normal) > LEAST_ALIKE;
            is_alike && site.position.max(min).min(max).distance_squared(site.position) < self.radius * self.radius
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
        let weight = nearness.max(0.0) * (site.normal.dot(sample.normal) - LEAST_ALIKE).max(0.0);
        weight * weight
    }
}
