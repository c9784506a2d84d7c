//! Direct light from point lights and suns, as factors on gamma-space colours.

use std::collections::BTreeSet;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, mask32x16};
use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{CellId, LightStyle, MaterialKind};
use rayon::prelude::*;

use super::culling::{LightCulling, cells_touching};
use super::dirt::Occlusion;
use super::quality::Quality;
use super::scene::LightScene;
use super::shadows::Shadows;
use super::sources::{LightKind, LightSource};
use super::style_layers::{PacketLight, SampleLight};
use super::surface::{LightSurface, SamplePacket};
use super::surface_sums::{SurfaceLight, SurfaceSums};
use super::trace::Tracer;
use super::vector_packet::{Scalars, VectorPacket, Vectors, WIDTH, dot, each_lane, first_lanes, splat};

/// In Quake, a surface that is edge on to a light still gets half of it. On a phong-shaded curve that would end in a
/// hard line, so the light fades out as the cosine falls this far below 0.
const TERMINATOR_FADE: f32 = 0.5;
/// The normal of each side of a probe.
pub(super) const AMBIENT_CUBE_SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

pub(super) struct DirectLight<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    /// Minimum lights come last, since they act on the sum of the others.
    sources: Vec<LightSource>,
    culling: LightCulling,
    /// Whether dirt darkens any light.
    has_dirt: bool,
    /// From this style on, lights stay on and switchable shadows are not cast.
    first_steady_style: Option<LightStyle>,
}

impl<'a> DirectLight<'a> {
    pub(super) fn new(scene: &'a LightScene, tracer: &'a Tracer, mut sources: Vec<LightSource>) -> Self {
        let geometry = scene.geometry;
        sources.sort_by_key(LightSource::is_minimum);
        let is_sky = |&face: &_| geometry.material(face).kind == MaterialKind::Sky;
        let under_sky: Vec<CellId> =
            geometry.cells.indices().filter(|&cell| geometry.cells[cell].faces.iter().any(is_sky)).collect();
        let cell = |source: &LightSource| match source.kind {
            LightKind::Point(point_light) => Some(geometry.cell_at(point_light.position.as_dvec3())),
            LightKind::Sun(_) => None,
        };
        let cells: Vec<_> = sources.iter().map(cell).collect();
        let light_cells: Vec<_> =
            cells.iter().map(|cell| cell.as_ref().map_or(&under_sky[..], Option::as_slice)).collect();
        let culling = LightCulling::new(scene, &light_cells, |source, bounds| sources[source].reaches(bounds));
        let has_dirt = scene.world_keys.dirt.darkens_minimum || sources.iter().any(|source| source.dirt.is_some());
        Self { scene, tracer, sources, culling, has_dirt, first_steady_style: None }
    }

    /// Makes the lights of the highest styles steady, if all styles' layers together would have more than `limit`
    /// samples. `regions` are the boxes to be lit, each with its number of samples. Returns the first style that was
    /// made steady.
    pub(super) fn limit_styles(&mut self, regions: &[(Bounds, usize)], limit: usize) -> Option<LightStyle> {
        let filters = self.tracer.filters();
        let shadow_styles = filters.styles_within(self.scene.geometry.world().bounds);
        let styled: BTreeSet<LightStyle> =
            self.sources.iter().map(|source| source.style).filter(|&style| style != 0).chain(shadow_styles).collect();
        if styled.len() * regions.iter().map(|(_, samples)| samples).sum::<usize>() <= limit {
            return None;
        }
        let reaching = |&(bounds, _): &(Bounds, usize)| {
            let mut styles = BTreeSet::new();
            self.each_source(bounds, |source| {
                styles.insert(source.style);
                styles.extend(filters.styles_within(source.ray_bounds(self.scene, bounds)));
            });
            Vec::from_iter(styles)
        };
        let mut costs = [0; LightStyle::MAX as usize + 1];
        for (styles, (_, samples)) in regions.par_iter().map(reaching).collect::<Vec<_>>().into_iter().zip(regions) {
            for style in styles {
                costs[usize::from(style)] += samples;
            }
        }
        let first = styled.into_iter().find(|&style| costs[1..=usize::from(style)].iter().sum::<usize>() > limit)?;
        for source in self.sources.iter_mut().filter(|source| source.style >= first) {
            source.style = 0;
        }
        self.first_steady_style = Some(first);
        Some(first)
    }

    /// The light at each of a surface's samples.
    pub(super) fn on_surface(&self, surface: &LightSurface, quality: &Quality) -> SurfaceLight {
        let Self { scene, .. } = *self;
        let tracer = self.tracer.for_face(surface.face);
        let count = surface.samples.len();
        let dirt_rays = if self.has_dirt { quality.dirt_rays } else { 0 };
        let occlusion = Occlusion::measure(scene, &tracer, surface, dirt_rays);
        let packets: Vec<_> = surface.samples.chunks(WIDTH).map(SamplePacket::new).collect();
        let mut sums = SurfaceSums::new(scene, tracer.simd, surface, &packets);
        if scene.keys(surface.face).ignores_light {
            return sums.finish(occlusion);
        }

        let world_dirt = scene.world_keys.dirt.strength;
        let world_dirt_factors = occlusion.factors(world_dirt);
        let mut shadows = Shadows::new(scene, &tracer, surface, quality.antialiases_shadows);
        let mut strengths = vec![Scalars::default(); packets.len()];
        let mut lit_fractions = strengths.clone();
        self.each_source(surface.bounds, |source| {
            if !self.unshadowed_strengths(surface, &packets, source, &mut strengths) {
                return;
            }
            shadows.measure(source, &packets, &strengths, &mut lit_fractions);
            if lit_fractions.iter().all(|fractions| *fractions == Scalars::default()) {
                return;
            }
            let lit_fractions = lit_fractions.as_flattened_mut();
            let mut filtered = shadows.filtered(source, lit_fractions, self.first_steady_style);
            for (sample, factors) in &filtered {
                // A minimum light cannot be split among styles, and keeps what always gets through.
                let kept = factors.find(source.style).map_or(0.0, |factor| factor.max_element());
                lit_fractions[*sample] = if source.is_minimum() { kept } else { 1.0 };
            }
            filtered.retain(|_| !source.is_minimum());
            let at_samples = &mut strengths.as_flattened_mut()[..count];
            multiply(at_samples, lit_fractions);
            match source.dirt {
                Some(dirt) if dirt == world_dirt => multiply(at_samples, &world_dirt_factors),
                Some(dirt) => multiply(at_samples, &occlusion.factors(dirt)),
                None => {}
            }
            for (sample, factors) in filtered {
                let strength = std::mem::take(&mut at_samples[sample]);
                sums.add_filtered(source, sample, &factors.times(source.colour * strength));
            }
            sums.add(source, &strengths);
        });
        sums.finish(occlusion)
    }

    /// Sets the factor on the source's colour at each sample, and 0 in spare lanes. Returns false, and sets none, if
    /// the source is behind the face.
    fn unshadowed_strengths(
        &self,
        surface: &LightSurface,
        packets: &[SamplePacket],
        source: &LightSource,
        strengths: &mut [Scalars],
    ) -> bool {
        let plane = self.scene.face_planes[surface.face].plane;
        let is_two_sided = source.bleeds || self.scene.keys(surface.face).is_two_sided;
        let is_in_front = match source.kind {
            _ if surface.is_curved || is_two_sided => true,
            LightKind::Point(point_light) => plane.signed_distance(point_light.position) > 0.0,
            LightKind::Sun(direction) => plane.normal.dot(direction) >= 0.0,
        };
        if is_in_front {
            dispatch!(self.tracer.simd, simd => {
                for (strengths, packet) in strengths.iter_mut().zip(packets) {
                    *strengths = packet_strengths(simd, source, packet, is_two_sided).into();
                }
            });
        }
        is_in_front
    }

    /// The light on the six sides of a probe at each of `points`, which fill one packet at most.
    pub(super) fn on_probes(&self, points: &[Vec3]) -> SampleLight {
        const SIDES: usize = AMBIENT_CUBE_SIDES.len();
        let packet = VectorPacket::new(points.iter().copied());
        let mut light = PacketLight::dark(SIDES);
        self.each_source(Bounds::around(points.iter().map(|point| point.as_dvec3())), |source| {
            dispatch!(self.tracer.simd, simd => self.add_to_probes(simd, source, &packet, points.len(), &mut light));
        });
        light.unpack(points.len() * SIDES, |sample| sample % SIDES * WIDTH + sample / SIDES)
    }

    /// `light` has a packet for each side of the probes at the first `count` of `points`.
    #[inline(always)]
    fn add_to_probes<S: Simd>(
        &self,
        simd: S,
        source: &LightSource,
        points: &VectorPacket,
        count: usize,
        light: &mut PacketLight,
    ) {
        let (values, directions) = source.light_at(simd, points);
        let reached = values.simd_gt(0.0).to_bitmask() & first_lanes(count);
        let lit = source.lit_lanes(self.scene, self.tracer, points, reached);
        if lit == 0 {
            return;
        }
        let mut clear = lit;
        if !self.tracer.filters().is_empty() {
            for lane in each_lane(lit) {
                let Some(transmission) = source.transmission(self.scene, self.tracer, points.get(lane)) else {
                    continue;
                };
                clear &= !(1 << lane);
                for (side, normal) in AMBIENT_CUBE_SIDES.into_iter().enumerate().filter(|_| !source.is_minimum()) {
                    let whole = source.colour * (values * side_fractions(source, normal, directions))[lane];
                    let receive = |style, part| light.add_to_lane(style, side * WIDTH + lane, part);
                    transmission.with_styles_below(self.first_steady_style).pass(source.style, whole, receive);
                }
            }
        }
        let values = mask32x16::from_bitmask(simd, clear).select(values, f32x16::splat(simd, 0.0));
        for (light, side) in light.layer(source.style).iter_mut().zip(AMBIENT_CUBE_SIDES) {
            let fractions = side_fractions(source, side, directions);
            source.add_to(light, if source.is_minimum() { values } else { values * fractions });
        }
    }

    fn each_source(&self, bounds: Bounds, visit: impl FnMut(&LightSource)) {
        if bounds != Bounds::EMPTY {
            let cells = cells_touching(self.scene.geometry, bounds);
            let visible = self.culling.visible_lights(&cells).map(|index| &self.sources[index]);
            visible.filter(|source| source.reaches(&bounds)).for_each(visit);
        }
    }
}

#[inline]
fn multiply(strengths: &mut [f32], factors: &[f32]) {
    for (strength, factor) in strengths.iter_mut().zip(factors) {
        *strength *= factor;
    }
}

#[inline(always)]
fn packet_strengths<S: Simd>(simd: S, source: &LightSource, packet: &SamplePacket, is_two_sided: bool) -> f32x16<S> {
    let (values, directions) = source.light_at(simd, &packet.positions);
    let values = mask32x16::from_bitmask(simd, packet.lanes).select(values, f32x16::splat(simd, 0.0));
    if source.is_minimum() {
        return values;
    }
    let cosines = dot(directions, packet.normals.load(simd));
    let cosines = if is_two_sided { cosines.abs() } else { cosines };
    values * source.incidence(cosines.max(0.0)) * (cosines / TERMINATOR_FADE + 1.0).max(0.0).min(1.0)
}

/// The fraction of the light from each of `directions` that a probe's side takes. A side represents all the normals
/// around its own, and some of those face a light that is edge on to the side.
#[inline(always)]
fn side_fractions<S: Simd>(source: &LightSource, side: Vec3, directions: Vectors<S>) -> f32x16<S> {
    let cosines = dot(splat(directions[0].simd, side), directions);
    source.incidence(cosines.max(0.0)) * (cosines + 0.5).max(0.0).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::compile_geometry;
    use crate::light::trace::ShadowCasters;
    use crate::light::{ShadowBrushes, sources};
    use crate::load::Loaded;

    #[test]
    fn styles_are_limited_by_the_samples_that_they_reach() {
        let light = |(style, x)| format!(r#"{{ "classname" "light" "style" "{style}" "origin" "{x} 0 0" }}"#);
        let lights: String = [(1, 20), (2, 900), (3, 20), (4, 20)].map(light).concat();
        // With no walls the space around the one brush stays open.
        let brush = "{ ( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) a 0 0 0 1 1 ( 0 0 0 ) ( 0 0 1 ) ( 1 0 0 ) a 0 0 0 1 1
            ( 0 0 0 ) ( 1 0 0 ) ( 0 1 0 ) a 0 0 0 1 1 ( 8 0 0 ) ( 0 0 8 ) ( 0 8 0 ) a 0 0 0 1 1 }";
        let text = format!(r#"{{ "classname" "worldspawn" {brush} }} {lights}"#);
        let level = compile_geometry(&Loaded::from_text("a.map", text).unwrap()).unwrap().0;
        let shadow_brushes = ShadowBrushes::default();
        let scene = LightScene::new(&level, &shadow_brushes);
        let casters = ShadowCasters::new(&scene, &mut Vec::new());
        let tracer = casters.tracer();
        let mut direct =
            DirectLight::new(&scene, &tracer, sources::read(&scene, &tracer, &Quality::FAST, &mut Vec::new()));
        let regions = [(level.geometry().world().bounds.grown(8.0), 100)];
        assert_eq!(direct.limit_styles(&regions, 300), None);
        assert_eq!(direct.limit_styles(&regions, 299), Some(4));
        assert_eq!(direct.sources.iter().map(|source| source.style).collect::<Vec<_>>(), [1, 2, 3, 0]);
    }
}
