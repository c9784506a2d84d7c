//! The light that comes straight from lamps and suns, as factors on shown colours.

use std::collections::BTreeSet;

use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{CellId, MaterialKind, Style};
use rayon::prelude::*;

use super::layers::Sheet;
use super::scene::Scene;
use super::shadows::Shadows;
use super::sight::{Sight, cells_within};
use super::sources::{Shape, Source};
use super::surface::Surface;
use super::trace::Tracer;

/// Quake gives half its light to a surface that is edge on to it. On a curve that would end in a hard line, so it
/// fades out as the cosine falls this far below 0.
const DUSK: f32 = 0.5;
/// The way that each side of a probe faces.
pub(super) const SIDES: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z];

pub(super) struct Direct<'a> {
    scene: &'a Scene<'a>,
    tracer: &'a Tracer<'a>,
    /// Minimum lights come last, since they act on the sum of the others.
    sources: Vec<Source>,
    sight: Sight,
}

impl<'a> Direct<'a> {
    pub(super) fn new(scene: &'a Scene, tracer: &'a Tracer, mut sources: Vec<Source>) -> Self {
        let geometry = scene.geometry;
        sources.sort_by_key(Source::is_minimum);
        let is_sky = |&face: &_| geometry.material(face).kind == MaterialKind::Sky;
        let under_sky: Vec<CellId> =
            geometry.cells.indices().filter(|&cell| geometry.cells[cell].faces.iter().any(is_sky)).collect();
        let cell = |source: &Source| match source.shape {
            Shape::Lamp(lamp) => Some(geometry.cell_at(lamp.position.as_dvec3())),
            Shape::Sun(_) => None,
        };
        let cells: Vec<_> = sources.iter().map(cell).collect();
        let homes: Vec<_> = cells.iter().map(|cell| cell.as_ref().map_or(&under_sky[..], Option::as_slice)).collect();
        let sight = Sight::new(scene.level, &homes, |source, bounds| sources[source].reaches(bounds));
        Self { scene, tracer, sources, sight }
    }

    /// Makes steady the lights of the last styles, if the layers of all would have more than `most` samples together.
    /// `places` are the boxes to be lit, each with its number of samples. Returns the first style that has gone.
    pub(super) fn ration_styles(&mut self, places: &[(Bounds, usize)], most: usize) -> Option<Style> {
        let styled: BTreeSet<Style> =
            self.sources.iter().map(|source| source.style).filter(|&style| style != 0).collect();
        if styled.len() * places.iter().map(|(_, samples)| samples).sum::<usize>() <= most {
            return None;
        }
        let reaching = |&(bounds, _): &(Bounds, usize)| {
            let mut styles = BTreeSet::new();
            self.each_source(bounds, |source| styles.extend([source.style]));
            Vec::from_iter(styles)
        };
        let mut costs = [0; Style::MAX as usize + 1];
        for (styles, (_, samples)) in places.par_iter().map(reaching).collect::<Vec<_>>().into_iter().zip(places) {
            styles.into_iter().for_each(|style| costs[usize::from(style)] += samples);
        }
        let first = styled.into_iter().find(|&style| costs[1..=usize::from(style)].iter().sum::<usize>() > most)?;
        self.sources.iter_mut().filter(|source| source.style >= first).for_each(|source| source.style = 0);
        Some(first)
    }

    /// The light at each of a surface's samples.
    pub(super) fn on_surface(&self, surface: &Surface, softens_edges: bool) -> Sheet {
        let (samples, plane) = (&surface.samples, self.scene.outlines[surface.face].plane);
        let (mut sheet, mut shadows) =
            (Sheet::dark(samples.len()), Shadows::new(self.scene, self.tracer, surface, softens_edges));
        let (mut strengths, mut shares) = (vec![0.0; samples.len()], vec![0.0; samples.len()]);
        let is_in_front = |source: &Source| match source.shape {
            _ if surface.is_curved => true,
            Shape::Lamp(lamp) => plane.height(lamp.position) > 0.0,
            Shape::Sun(direction) => plane.normal.dot(direction) >= 0.0,
        };
        self.each_source(surface.bounds, |source| {
            if !is_in_front(source) {
                return;
            }
            for (strength, sample) in strengths.iter_mut().zip(samples) {
                let (value, direction) = source.shine(sample.position);
                let cosine = direction.dot(sample.normal);
                *strength = if source.is_minimum() {
                    value
                } else {
                    value * source.incidence(cosine.max(0.0)) * (1.0 + cosine / DUSK).clamp(0.0, 1.0)
                };
            }
            shadows.measure(source, &strengths, &mut shares);
            if shares.iter().any(|&share| share > 0.0) {
                for ((light, strength), share) in sheet.layer(source.style).iter_mut().zip(&strengths).zip(&shares) {
                    add(light, source, strength * share);
                }
            }
        });
        sheet
    }

    /// The light on the six sides of a probe at each of `points`.
    pub(super) fn on_probes(&self, points: &[Vec3]) -> Sheet {
        let mut sheet = Sheet::dark(points.len() * SIDES.len());
        self.each_source(Bounds::around(points.iter().map(|point| point.as_dvec3())), |source| {
            let reached = points.iter().enumerate().filter(|&(_, &point)| source.shine(point).0 > 0.0);
            self.tracer.cast(
                reached.map(|(index, &point)| (index, source.ray_from(point, self.scene))),
                |index, hit| {
                    if source.is_reached_by(hit) {
                        let (value, direction) = source.shine(points[index]);
                        for (light, side) in sheet.layer(source.style)[index * SIDES.len()..].iter_mut().zip(SIDES) {
                            // A side stands for the normals around it, of which some see a light that it has edge on.
                            let cosine = side.dot(direction);
                            let share = source.incidence(cosine.max(0.0)) * (0.5 + cosine).clamp(0.0, 1.0);
                            add(light, source, if source.is_minimum() { value } else { value * share });
                        }
                    }
                },
            );
        });
        sheet
    }

    fn each_source(&self, bounds: Bounds, shine: impl FnMut(&Source)) {
        if bounds != Bounds::EMPTY {
            let cells = cells_within(self.scene.geometry, bounds);
            let seen = self.sight.givers(&cells).map(|index| &self.sources[index]);
            seen.filter(|source| source.reaches(&bounds)).for_each(shine);
        }
    }
}

#[inline]
fn add(light: &mut Vec3, source: &Source, factor: f32) {
    *light = if source.is_minimum() { light.max(source.colour * factor) } else { *light + source.colour * factor };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::light::{Quality, sources};
    use crate::{Loaded, plan};

    #[test]
    fn styles_are_rationed_by_the_samples_that_they_reach() {
        let light = |(style, x)| format!(r#"{{ "classname" "light" "style" "{style}" "origin" "{x} 0 0" }}"#);
        let lights: String = [(1, 20), (2, 900), (3, 20), (4, 20)].map(light).concat();
        // With no walls the space around the one brush stays open.
        let brush = "{ ( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) a 0 0 0 1 1 ( 0 0 0 ) ( 0 0 1 ) ( 1 0 0 ) a 0 0 0 1 1
            ( 0 0 0 ) ( 1 0 0 ) ( 0 1 0 ) a 0 0 0 1 1 ( 8 0 0 ) ( 0 0 8 ) ( 0 8 0 ) a 0 0 0 1 1 }";
        let text = format!(r#"{{ "classname" "worldspawn" {brush} }} {lights}"#);
        let level = plan::survey(&Loaded::from_text("a.map", text).unwrap()).unwrap().0;
        let scene = Scene::new(&level);
        let tracer = Tracer::new(&scene);
        let mut direct = Direct::new(&scene, &tracer, sources::read(&scene, &tracer, &Quality::FAST, &mut Vec::new()));
        let places = [(level.geometry().world().bounds.grown(8.0), 100)];
        assert_eq!([300, 299].map(|most| direct.ration_styles(&places, most)), [None, Some(4)]);
        assert_eq!(direct.sources.iter().map(|source| source.style).collect::<Vec<_>>(), [1, 2, 3, 0]);
    }
}
