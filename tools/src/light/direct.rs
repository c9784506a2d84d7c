//! Direct light from point lights and suns, as factors on gamma-space colours.

use std::collections::BTreeSet;

use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{CellId, LightStyle, MaterialKind};
use rayon::prelude::*;

use super::culling::{LightCulling, cells_touching};
use super::scene::LightScene;
use super::shadows::Shadows;
use super::sources::{LightKind, LightSource};
use super::style_layers::SampleLight;
use super::surface::LightSurface;
use super::trace::Tracer;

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
        let culling = LightCulling::new(scene.level, &light_cells, |source, bounds| sources[source].reaches(bounds));
        Self { scene, tracer, sources, culling }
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
    pub(super) fn on_surface(&self, surface: &LightSurface, antialiases_shadows: bool) -> SampleLight {
        let samples = &surface.samples;
        let plane = self.scene.face_planes[surface.face].plane;
        let mut sample_light = SampleLight::dark(samples.len());
        let mut shadows = Shadows::new(self.scene, self.tracer, surface, antialiases_shadows);
        let mut strengths = vec![0.0; samples.len()];
        let mut lit_fractions = vec![0.0; samples.len()];
        let is_in_front = |source: &LightSource| match source.kind {
            _ if surface.is_curved => true,
            LightKind::Point(point_light) => plane.signed_distance(point_light.position) > 0.0,
            LightKind::Sun(direction) => plane.normal.dot(direction) >= 0.0,
        };
        self.each_source(surface.bounds, |source| {
            if !is_in_front(source) {
                return;
            }
            for (strength, sample) in strengths.iter_mut().zip(samples) {
                let (value, direction) = source.light_at(sample.position);
                let cosine = direction.dot(sample.normal);
                *strength = if source.is_minimum() {
                    value
                } else {
                    value * source.incidence(cosine.max(0.0)) * (1.0 + cosine / TERMINATOR_FADE).clamp(0.0, 1.0)
                };
            }
            shadows.measure(source, &strengths, &mut lit_fractions);
            if lit_fractions.iter().any(|&fraction| fraction > 0.0) {
                for ((light, strength), fraction) in
                    sample_light.layer(source.style).iter_mut().zip(&strengths).zip(&lit_fractions)
                {
                    add(light, source, strength * fraction);
                }
            }
        });
        sample_light
    }

    /// The light on the six sides of a probe at each of `points`.
    pub(super) fn on_probes(&self, points: &[Vec3]) -> SampleLight {
        let mut sample_light = SampleLight::dark(points.len() * AMBIENT_CUBE_SIDES.len());
        self.each_source(Bounds::around(points.iter().map(|point| point.as_dvec3())), |source| {
            let reached = points.iter().enumerate().filter(|&(_, &point)| source.light_at(point).0 > 0.0);
            self.tracer.cast(
                reached.map(|(index, &point)| (index, source.ray_from(point, self.scene))),
                |index, hit| {
                    if source.is_reached_by(hit) {
                        let (value, direction) = source.light_at(points[index]);
                        for (light, side) in sample_light.layer(source.style)[index * AMBIENT_CUBE_SIDES.len()..]
                            .iter_mut()
                            .zip(AMBIENT_CUBE_SIDES)
                        {
                            // A side represents all the normals around its own, and some of those face a light that is
                            // edge on to the side.
                            let cosine = side.dot(direction);
                            let fraction = source.incidence(cosine.max(0.0)) * (0.5 + cosine).clamp(0.0, 1.0);
                            add(light, source, if source.is_minimum() { value } else { value * fraction });
                        }
                    }
                },
            );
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
fn add(light: &mut Vec3, source: &LightSource, factor: f32) {
    *light = if source.is_minimum() { light.max(source.colour * factor) } else { *light + source.colour * factor };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::compile_geometry;
    use crate::light::quality::Quality;
    use crate::light::sources;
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
        let scene = LightScene::new(&level);
        let tracer = Tracer::new(&scene);
        let mut direct =
            DirectLight::new(&scene, &tracer, sources::read(&scene, &tracer, &Quality::FAST, &mut Vec::new()));
        let regions = [(level.geometry().world().bounds.grown(8.0), 100)];
        assert_eq!(direct.limit_styles(&regions, 300), None);
        assert_eq!(direct.limit_styles(&regions, 299), Some(4));
        assert_eq!(direct.sources.iter().map(|source| source.style).collect::<Vec<_>>(), [1, 2, 3, 0]);
    }
}
