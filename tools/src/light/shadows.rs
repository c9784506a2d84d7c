//! How much of each luxel a source can see.
//!
//! A luxel is a tent-weighted mean over the squares around it. Rays go from its middle and from the middles of the
//! nearest sixteen squares. Only if they disagree is the edge of a shadow near, and then more rays measure its share.
//! The choice depends on nothing but the luxel's place, so it makes no seam.

use std::cell::Cell;

use glam::{Vec2, Vec3};

use super::lattice::in_tiles;
use super::scene::Scene;
use super::sources::{Edge, Source};
use super::surface::{Sample, Surface, place};
use super::trace::{Ray, Tracer};

const SUBSAMPLES: usize = 32;
/// Subsample `i` is in column `i` and row `i` times this, so each has its own row and column, and none is near another.
const SUBSAMPLE_STRIDE: f32 = 7.0;
/// Each part of a source uses the subsample this many after the last part's, so that the two patterns are unrelated.
const PART_STRIDE: usize = 13;
/// The steps in the edge of a shadow that is fainter than this share of painted cannot be seen on a texture.
const FAINT_SHADOW: f32 = 1.0 / 24.0;
/// The side of the block of scouts that watches over a luxel.
const SCOUTS_ACROSS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Unasked,
    Asked,
    Lit,
    Dark,
}

/// The points around one surface's samples. They are placed when they are first needed, and serve every source.
pub(super) struct Shadows<'a> {
    scene: &'a Scene<'a>,
    tracer: &'a Tracer<'a>,
    surface: &'a Surface,
    softens_edges: bool,
    /// The middle of each square between luxels, and of two more rings of squares around them. They are listed
    /// tile by tile, each with its index in `verdicts`.
    scouts: Vec<(usize, Vec3)>,
    /// What each scout has seen of the current source, row by row.
    verdicts: Vec<Verdict>,
    /// For each sample, its index in `subsamples`.
    refined: Vec<Option<usize>>,
    subsamples: Vec<[Vec3; SUBSAMPLES]>,
}

impl<'a> Shadows<'a> {
    pub(super) fn new(scene: &'a Scene, tracer: &'a Tracer, surface: &'a Surface, softens_edges: bool) -> Self {
        let refined = vec![None; surface.samples.len()];
        Self { scene, tracer, surface, softens_edges, scouts: vec![], verdicts: vec![], refined, subsamples: vec![] }
    }

    /// Sets the share of `source` that each sample with any strength can see.
    pub(super) fn measure(&mut self, source: &Source, strengths: &[f32], shares: &mut [f32]) {
        let Self { scene, tracer, surface, softens_edges, .. } = *self;
        let edge = if softens_edges { source.edge } else { Edge::Diffuse };
        let reached = (0..strengths.len()).filter(|&index| strengths[index] > 0.0);
        let start = |index: usize| match edge {
            Edge::Blurred(part) => self.subsamples_of(index)[part * PART_STRIDE % SUBSAMPLES],
            Edge::Sharp | Edge::Diffuse => surface.samples[index].position,
        };
        shares.fill(0.0);
        let rays = reached.clone().zip(reached.map(start)).map(|(index, from)| (index, source.ray_from(from, scene)));
        tracer.cast(rays, |index, hit| shares[index] = f32::from(source.is_reached_by(hit)));
        if edge == Edge::Sharp {
            let least = FAINT_SHADOW / source.colour.abs().max_element();
            self.soften(source, (0..strengths.len()).filter(|&index| strengths[index] > least), shares);
        }
    }

    /// `shares` holds 1 or 0 for each sample, by whether its middle is lit. Makes that exact for the `chosen` samples.
    fn soften(&mut self, source: &Source, chosen: impl Iterator<Item = usize> + Clone, shares: &mut [f32]) {
        if chosen.clone().next().is_none() {
            return;
        }
        if self.scouts.is_empty() {
            self.place_scouts();
        }
        let Self { scene, tracer, surface, .. } = *self;
        let width = surface.lattice.size()[0] + SCOUTS_ACROSS - 1;
        let rows_around = |index: usize| {
            let Sample { row, column, .. } = surface.samples[index];
            let firsts = (0..SCOUTS_ACROSS).map(move |step| (usize::from(row) + step) * width + usize::from(column));
            firsts.map(|first| first..first + SCOUTS_ACROSS)
        };

        self.verdicts.fill(Verdict::Unasked);
        for index in chosen.clone() {
            rows_around(index).for_each(|row| self.verdicts[row].fill(Verdict::Asked));
        }
        let verdicts = Cell::from_mut(&mut self.verdicts[..]).as_slice_of_cells();
        let asked = self.scouts.iter().filter(|&&(scout, _)| verdicts[scout].get() == Verdict::Asked);
        tracer.cast(asked.map(|&(scout, point)| (scout, source.ray_from(point, scene))), |scout, hit| {
            verdicts[scout].set(if source.is_reached_by(hit) { Verdict::Lit } else { Verdict::Dark });
        });

        for index in chosen {
            let contrary = if shares[index] > 0.0 { Verdict::Dark } else { Verdict::Lit };
            if rows_around(index).any(|row| self.verdicts[row].contains(&contrary)) {
                let (points, mut lit) = (self.subsamples_of(index), 0u8);
                let rays = points.iter().map(|&point| (0, source.ray_from(point, scene)));
                tracer.cast(rays, |_, hit| lit += u8::from(source.is_reached_by(hit)));
                shares[index] = f32::from(lit) / SUBSAMPLES as f32;
            }
        }
    }

    fn place_scouts(&mut self) {
        let lattice = &self.surface.lattice;
        let [width, height] = lattice.size().map(|side| side + SCOUTS_ACROSS - 1);
        let places: Vec<_> = in_tiles([width, height]).collect();
        let points = places
            .iter()
            .map(|&[x, y]| lattice.point(Vec2::new(x as f32, y as f32) - 0.5 * (SCOUTS_ACROSS - 1) as f32));

        place(self.scene, self.tracer, self.surface.face, points, |index, position| {
            let [x, y] = places[index];
            self.scouts.push((y * width + x, position));
        });
        self.verdicts = vec![Verdict::Unasked; places.len()];
    }

    fn subsamples_of(&mut self, sample: usize) -> &[Vec3; SUBSAMPLES] {
        let index = *self.refined[sample].get_or_insert_with(|| {
            let (from, [across, down]) = (self.surface.samples[sample].position, self.surface.lattice.steps);
            let spokes: [Ray; SUBSAMPLES] = std::array::from_fn(|index| {
                let place = (Vec2::new(1.0, SUBSAMPLE_STRIDE) * index as f32 + 0.5) / SUBSAMPLES as f32;
                Ray { from, along: across * tent(place.x) + down * tent(place.y.fract()) }
            });
            let mut points = [from; SUBSAMPLES];
            self.tracer.advance(&spokes, |index, end| points[index] = end.unwrap_or(from));
            self.subsamples.push(points);
            self.subsamples.len() - 1
        });
        &self.subsamples[index]
    }
}

/// Spreads even shares from 0 to 1 over -1 to 1, as densely as a tent is high.
fn tent(share: f32) -> f32 {
    if share < 0.5 { (2.0 * share).sqrt() - 1.0 } else { 1.0 - (2.0 - 2.0 * share).sqrt() }
}
