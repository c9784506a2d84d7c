//! How much of each luxel a source can see.
//!
//! A luxel is a tent-weighted mean over the squares around it. Rays go from its middle and from the middles of the
//! nearest sixteen squares. Only if they disagree is the edge of a shadow near, and then more rays measure its share.
//! The choice depends on nothing but the luxel's place, so it makes no seam.

use glam::{Vec2, Vec3};

use super::lattice::in_tiles;
use super::scene::Scene;
use super::sources::Source;
use super::surface::{Sample, Surface, place};
use super::trace::{Ray, Tracer};

const SUBSAMPLES: usize = 32;
/// Subsample `i` is in column `i` and row `i` times this, so each has its own row and column, and none is near another.
const SUBSAMPLE_STRIDE: f32 = 7.0;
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
    /// The middle of each square between luxels, and of two more rings of squares around them, row by row.
    scouts: Vec<Option<Vec3>>,
    verdicts: Vec<Verdict>,
    /// For each sample, its index in `subsamples`.
    refined: Vec<Option<usize>>,
    subsamples: Vec<[Vec3; SUBSAMPLES]>,
}

impl<'a> Shadows<'a> {
    pub(super) fn new(scene: &'a Scene, tracer: &'a Tracer, surface: &'a Surface) -> Self {
        Self { scene, tracer, surface, scouts: vec![], verdicts: vec![], refined: vec![], subsamples: vec![] }
    }

    /// `shares` holds 1 or 0 for each sample, by whether its middle is lit. Makes that exact for the `chosen` samples.
    pub(super) fn soften(&mut self, source: &Source, chosen: &[usize], shares: &mut [f32]) {
        if chosen.is_empty() {
            return;
        }
        if self.scouts.is_empty() {
            self.place_scouts();
        }
        let Self { scene, tracer, surface, .. } = *self;
        let width = surface.lattice.size()[0] + SCOUTS_ACROSS - 1;
        let scouts_of = |sample: &Sample| {
            let first = usize::from(sample.row) * width + usize::from(sample.column);
            (0..SCOUTS_ACROSS * SCOUTS_ACROSS).map(move |at| first + at / SCOUTS_ACROSS * width + at % SCOUTS_ACROSS)
        };

        self.verdicts.fill(Verdict::Unasked);
        let verdicts = std::cell::Cell::from_mut(&mut self.verdicts[..]).as_slice_of_cells();
        let scouts = chosen.iter().flat_map(|&index| scouts_of(&surface.samples[index]));
        let rays = scouts.filter_map(|scout| {
            let point = self.scouts[scout].filter(|_| verdicts[scout].get() == Verdict::Unasked)?;
            verdicts[scout].set(Verdict::Asked);
            Some((scout, source.ray_from(point, scene)))
        });
        tracer.cast(rays, |scout, hit| {
            verdicts[scout].set(if source.is_reached_by(hit) { Verdict::Lit } else { Verdict::Dark });
        });

        for &index in chosen {
            let contrary = if shares[index] > 0.0 { Verdict::Dark } else { Verdict::Lit };
            if scouts_of(&surface.samples[index]).any(|scout| self.verdicts[scout] == contrary) {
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
        self.scouts = vec![None; places.len()];
        place(self.scene, self.tracer, self.surface.face, points, |index, position| {
            let [x, y] = places[index];
            self.scouts[y * width + x] = Some(position);
        });
        self.verdicts = vec![Verdict::Unasked; places.len()];
        self.refined = vec![None; self.surface.samples.len()];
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
