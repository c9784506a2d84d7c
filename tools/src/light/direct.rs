//! Direct light from point lights and suns, as factors on gamma-space colours.

use std::collections::BTreeSet;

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
use super::style_layers::{LayeredLight, SampleLight};
use super::surface::LightSurface;
use super::trace::Tracer;
use super::world_keys::BounceModel;

/// In Quake, a surface that is edge on to a light still gets half of it. On a phong-shaded curve that would end in a
/// hard line, so the light fades out as the cosine falls this far below 0.
const TERMINATOR_FADE: f32 = 0.5;
/// A limit on a face's mean light, far past white, so that no bounce of it overflows.
const MAX_MEAN: f32 = 1e3;
/// The normal of each side of a probe.
pub(super) const AMBIENT_CUBE_SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

/// The direct light on one face.
pub(super) struct SurfaceLight {
    pub samples: SampleLight,
    pub occlusion: Occlusion,
    /// For ericw-tools' bounce: the mean of the light that bounces, before it is clamped.
    pub mean: LayeredLight,
}

pub(super) struct DirectLight<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    /// Minimum lights come last, since they act on the sum of the others.
    sources: Vec<LightSource>,
    culling: LightCulling,
    /// Whether dirt darkens any light.
    has_dirt: bool,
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
        Self { scene, tracer, sources, culling, has_dirt }
    }

    /// Makes the lights of the highest styles steady, if all styles' layers together would have more than `limit`
    /// samples. `regions` are the boxes to be lit, each with its number of samples. Returns the first style that was
    /// made steady.
    pub(super) fn limit_styles(&mut self, regions: &[(Bounds, usize)], limit: usize) -> Option<LightStyle> {
        let styled: BTreeSet<LightStyle> =
            self.sources.iter().map(|source| source.style).filter(|&style| style != 0).collect();
        if styled.len() * regions.iter().map(|(_, samples)| samples).sum::<usize>() <= limit {
            return None;
        }
        let reaching = |&(bounds, _): &(Bounds, usize)| {
            let mut styles = BTreeSet::new();
            self.each_source(bounds, |source| styles.extend([source.style]));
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
        Some(first)
    }

    /// The light at each of a surface's samples.
    pub(super) fn on_surface(&self, surface: &LightSurface, quality: &Quality) -> SurfaceLight {
        let Self { scene, .. } = *self;
        let tracer = self.tracer.for_face(surface.face);
        let count = surface.samples.len();
        let dirt_rays = if self.has_dirt { quality.dirt_rays } else { 0 };
        let occlusion = Occlusion::measure(scene, &tracer, surface, dirt_rays);
        let mut result = SurfaceLight { samples: SampleLight::dark(count), occlusion, mean: LayeredLight::default() };
        if scene.keys(surface.face).ignores_light {
            return result;
        }

        let world_dirt = scene.world_keys.dirt.strength;
        let world_dirt_factors = result.occlusion.factors(world_dirt);
        let mut shadows = Shadows::new(scene, &tracer, surface, quality.antialiases_shadows);
        let mut strengths = vec![0.0; count];
        let mut lit_fractions = vec![0.0; count];
        self.each_source(surface.bounds, |source| {
            if !self.unshadowed_strengths(surface, source, &mut strengths) {
                return;
            }
            shadows.measure(source, &strengths, &mut lit_fractions);
            if lit_fractions.iter().all(|&fraction| fraction == 0.0) {
                return;
            }
            multiply(&mut strengths, &lit_fractions);
            match source.dirt {
                Some(dirt) if dirt == world_dirt => multiply(&mut strengths, &world_dirt_factors),
                Some(dirt) => multiply(&mut strengths, &result.occlusion.factors(dirt)),
                None => {}
            }
            for (light, &strength) in result.samples.layer(source.style).iter_mut().zip(&strengths) {
                add(light, source, strength);
            }
            if scene.world_keys.bounce.model == BounceModel::Ericw && !source.is_minimum() {
                let mean = source.colour * (source.bounce_scale * strengths.iter().sum::<f32>() / count as f32);
                // Negative lights do not bounce.
                result.mean.add_to_layer(source.style, mean.clamp(Vec3::ZERO, Vec3::splat(MAX_MEAN)));
            }
        });
        result
    }

    /// Sets the factor on the source's colour at each sample. Returns false, and sets none, if it is behind the face.
    fn unshadowed_strengths(&self, surface: &LightSurface, source: &LightSource, strengths: &mut [f32]) -> bool {
        let plane = self.scene.face_planes[surface.face].plane;
        let is_two_sided = source.bleeds || self.scene.keys(surface.face).is_two_sided;
        let is_in_front = match source.kind {
            _ if surface.is_curved || is_two_sided => true,
            LightKind::Point(point_light) => plane.signed_distance(point_light.position) > 0.0,
            LightKind::Sun(direction) => plane.normal.dot(direction) >= 0.0,
        };
        if is_in_front {
            for (strength, sample) in strengths.iter_mut().zip(&surface.samples) {
                let (value, direction) = source.light_at(sample.position);
                let cosine = direction.dot(sample.normal);
                let cosine = if is_two_sided { cosine.abs() } else { cosine };
                *strength = if source.is_minimum() {
                    value
                } else {
                    value * source.incidence(cosine.max(0.0)) * (1.0 + cosine / TERMINATOR_FADE).clamp(0.0, 1.0)
                };
            }
        }
        is_in_front
    }

    /// The light on the six sides of a probe at each of `points`.
    pub(super) fn on_probes(&self, points: &[Vec3]) -> SampleLight {
        let mut sample_light = SampleLight::dark(points.len() * AMBIENT_CUBE_SIDES.len());
        self.each_source(Bounds::around(points.iter().map(|point| point.as_dvec3())), |source| {
            let reached = points.iter().copied().enumerate().filter(|&(_, point)| source.light_at(point).0 > 0.0);
            source.trace_shadows(self.scene, self.tracer, reached, |index, is_lit| {
                if is_lit {
                    let (value, direction) = source.light_at(points[index]);
                    let sides = &mut sample_light.layer(source.style)[index * AMBIENT_CUBE_SIDES.len()..];
                    for (light, side) in sides.iter_mut().zip(AMBIENT_CUBE_SIDES) {
                        // A side represents all the normals around its own, and some of those face a light that is
                        // edge on to the side.
                        let cosine = side.dot(direction);
                        let fraction = source.incidence(cosine.max(0.0)) * (0.5 + cosine).clamp(0.0, 1.0);
                        add(light, source, if source.is_minimum() { value } else { value * fraction });
                    }
                }
            });
        });
        sample_light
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

#[inline]
fn add(light: &mut Vec3, source: &LightSource, factor: f32) {
    *light = if source.is_minimum() { light.max(source.colour * factor) } else { *light + source.colour * factor };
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
