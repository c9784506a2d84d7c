//! Shadows: the fraction of each luxel that a light can see, by adaptive supersampling.
//!
//! A luxel is a tent-weighted mean over the squares around it. Shadow rays go from its centre and from sixteen coarse
//! points, the centres of the nearest squares. Only if they disagree is a shadow's edge near, and then subsamples
//! measure the lit fraction. The choice depends only on the luxel's position, so it makes no seam.

use std::cell::Cell;
use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, mask32x16};
use glam::{Vec2, Vec3};
use halfspace_engine::level::parts::LightStyle;

use super::luxel_layout::in_tiles;
use super::scene::LightScene;
use super::sources::{LightSource, ShadowEdge};
use super::style_layers::LayeredLight;
use super::surface::{LightSurface, Sample, SamplePacket, place_samples};
use super::trace::{Ray, Tracer, Transmission};
use super::vector_packet::{Scalars, VectorPacket, WIDTH, each_lane, first_lanes};

const SUBSAMPLES: usize = 32;
/// Subsample `i` is in column `i` and row `i` times this, so each has its own row and column, and none is near another.
const SUBSAMPLE_STRIDE: f32 = 7.0;
/// Each part of a soft light uses the subsample this many after the previous part's, so that the two patterns are
/// uncorrelated.
const PART_STRIDE: usize = 13;
/// Aliasing cannot be seen in a shadow that is fainter than this fraction of full brightness.
const FAINT_SHADOW: f32 = 1.0 / 24.0;
/// The side of the square of coarse points around a luxel.
const COARSE_ACROSS: usize = 4;

/// Where each subsample is, in luxels from its sample.
static SUBSAMPLE_OFFSETS: LazyLock<[Vec2; SUBSAMPLES]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let fractions = (Vec2::new(1.0, SUBSAMPLE_STRIDE) * index as f32 + 0.5) / SUBSAMPLES as f32;
        Vec2::new(tent(fractions.x), tent(fractions.y.fract()))
    })
});

type Subsamples = [VectorPacket; SUBSAMPLES / WIDTH];

#[derive(Clone, Copy, PartialEq)]
enum CoarseResult {
    Unneeded,
    Pending,
    Lit,
    Dark,
}

/// The coarse points and subsamples of one surface. They are placed when first needed, and serve every light.
pub(super) struct Shadows<'a> {
    scene: &'a LightScene<'a>,
    tracer: &'a Tracer<'a>,
    surface: &'a LightSurface,
    antialiases_shadows: bool,
    /// The centre of each square between luxels, and of two more rings of squares around them. They are listed tile by
    /// tile, each with its index in `coarse_results`.
    coarse_points: Vec<(usize, Vec3)>,
    /// Whether each coarse point sees the current light, row by row.
    coarse_results: Vec<CoarseResult>,
    /// For each sample, its index in `subsamples`.
    subsample_indices: Vec<Option<usize>>,
    subsamples: Vec<Subsamples>,
}

impl<'a> Shadows<'a> {
    pub(super) fn new(
        scene: &'a LightScene,
        tracer: &'a Tracer,
        surface: &'a LightSurface,
        antialiases_shadows: bool,
    ) -> Self {
        let subsample_indices = vec![None; surface.samples.len()];
        Self {
            scene,
            tracer,
            surface,
            antialiases_shadows,
            coarse_points: vec![],
            coarse_results: vec![],
            subsample_indices,
            subsamples: vec![],
        }
    }

    /// Sets the lit fraction of each sample at which `source` has any strength, and clears the others. `packets` are
    /// the surface's samples.
    pub(super) fn measure(
        &mut self,
        source: &LightSource,
        packets: &[SamplePacket],
        strengths: &[Scalars],
        lit_fractions: &mut [Scalars],
    ) {
        let Self { scene, tracer, antialiases_shadows, .. } = *self;
        let edge = if antialiases_shadows { source.edge } else { ShadowEdge::Diffuse };
        if let ShadowEdge::Blurred(part) = edge {
            return self.measure_part(source, part, strengths.as_flattened(), lit_fractions.as_flattened_mut());
        }
        let tracer = &source.tracer_from(tracer, self.surface.bounds);
        dispatch!(tracer.simd, simd => {
            for ((packet, strengths), lit_fractions) in packets.iter().zip(strengths).zip(&mut *lit_fractions) {
                let reached = f32x16::load_array_ref(simd, strengths).simd_gt(0.0).to_bitmask();
                let lit = mask32x16::from_bitmask(simd, source.lit_lanes(scene, tracer, &packet.positions, reached));
                *lit_fractions = lit.select(f32x16::splat(simd, 1.0), f32x16::splat(simd, 0.0)).into();
            }
        });
        if edge == ShadowEdge::Sharp {
            let min_strength = FAINT_SHADOW / source.colour.abs().max_element();
            let strengths = strengths.as_flattened();
            let chosen = (0..strengths.len()).filter(|&index| strengths[index] > min_strength);
            self.antialias(source, chosen, lit_fractions.as_flattened_mut());
        }
    }

    /// The samples whose light from `source` crosses a filter, each with the factor on that light in each style.
    /// The factors include the shadows. `lit_fractions` is what [`Self::measure`] set.
    pub(super) fn filtered(
        &mut self,
        source: &LightSource,
        lit_fractions: &[f32],
        first_steady_style: Option<LightStyle>,
    ) -> Vec<(usize, LayeredLight)> {
        let Self { scene, tracer, surface, .. } = *self;
        let filters = tracer.filters();
        let reach = surface.layout.steps.iter().map(|step| step.length()).sum::<f32>();
        if filters.is_empty() || !filters.touch(source.ray_bounds(scene, surface.bounds).grown(reach.into())) {
            return Vec::new();
        }
        let is_sharp = self.antialiases_shadows && source.edge == ShadowEdge::Sharp;
        let mut points = Vec::new();
        let on_sample = |(index, sample): (usize, &Sample)| {
            if lit_fractions[index] == 0.0 || !filters.are_near(source.ray_from(scene, sample.position), reach) {
                return None;
            }
            points.clear();
            let weight = if is_sharp {
                for packet in self.subsamples_of(index) {
                    let lit = source.lit_lanes(scene, tracer, packet, first_lanes(WIDTH));
                    points.extend(each_lane(lit).map(|lane| packet.get(lane)));
                }
                1.0 / SUBSAMPLES as f32
            } else {
                points.push(sample.position);
                lit_fractions[index]
            };
            let mut factors = LayeredLight::default();
            let mut is_filtered = false;
            for &point in &points {
                let transmission = source.transmission(scene, tracer, point);
                is_filtered |= transmission.is_some();
                let transmission = transmission.unwrap_or(Transmission::CLEAR).with_styles_below(first_steady_style);
                transmission.pass(source.style, Vec3::splat(weight), |style, part| factors.add_to_layer(style, part));
            }
            is_filtered.then_some((index, factors))
        };
        surface.samples.iter().enumerate().filter_map(on_sample).collect()
    }

    /// The same as [`Self::measure`] for one part of a soft light, whose rays start at a subsample.
    fn measure_part(&mut self, source: &LightSource, part: usize, strengths: &[f32], lit_fractions: &mut [f32]) {
        let Self { scene, tracer, .. } = *self;
        let subsample = part * PART_STRIDE % SUBSAMPLES;
        let reached = (0..strengths.len()).filter(|&index| strengths[index] > 0.0);
        let points = reached.map(|index| (index, self.subsamples_of(index)[subsample / WIDTH].get(subsample % WIDTH)));
        lit_fractions.fill(0.0);
        source.trace_shadows(scene, tracer, points, |index, is_lit| lit_fractions[index] = f32::from(is_lit));
    }

    /// `lit_fractions` holds 1 or 0 for each sample, by whether its centre is lit. Refines that for the `chosen`
    /// samples.
    fn antialias(
        &mut self,
        source: &LightSource,
        chosen: impl Iterator<Item = usize> + Clone,
        lit_fractions: &mut [f32],
    ) {
        if chosen.clone().next().is_none() {
            return;
        }
        if self.coarse_points.is_empty() {
            self.place_coarse_points();
        }
        let Self { scene, tracer, surface, .. } = *self;
        let width = surface.layout.size()[0] + COARSE_ACROSS - 1;
        let rows_around = |index: usize| {
            let Sample { row, column, .. } = surface.samples[index];
            let firsts = (0..COARSE_ACROSS).map(move |step| (usize::from(row) + step) * width + usize::from(column));
            firsts.map(|first| first..first + COARSE_ACROSS)
        };

        self.coarse_results.fill(CoarseResult::Unneeded);
        for index in chosen.clone() {
            for row in rows_around(index) {
                self.coarse_results[row].fill(CoarseResult::Pending);
            }
        }
        let coarse_results = Cell::from_mut(&mut self.coarse_results[..]).as_slice_of_cells();
        let pending =
            self.coarse_points.iter().filter(|&&(coarse, _)| coarse_results[coarse].get() == CoarseResult::Pending);
        source.trace_shadows(scene, tracer, pending.copied(), |coarse, is_lit| {
            coarse_results[coarse].set(if is_lit { CoarseResult::Lit } else { CoarseResult::Dark });
        });

        for index in chosen {
            let opposite = if lit_fractions[index] > 0.0 { CoarseResult::Dark } else { CoarseResult::Lit };
            if rows_around(index).any(|row| self.coarse_results[row].contains(&opposite)) {
                let lit_in = |points| source.lit_lanes(scene, tracer, points, first_lanes(WIDTH)).count_ones();
                let lit: u32 = self.subsamples_of(index).iter().map(lit_in).sum();
                lit_fractions[index] = lit as f32 / SUBSAMPLES as f32;
            }
        }
    }

    fn place_coarse_points(&mut self) {
        let layout = &self.surface.layout;
        let [width, height] = layout.size().map(|side| side + COARSE_ACROSS - 1);
        let coordinates: Vec<_> = in_tiles([width, height]).collect();
        let points = coordinates
            .iter()
            .map(|&[x, y]| layout.point(Vec2::new(x as f32, y as f32) - 0.5 * (COARSE_ACROSS - 1) as f32));

        place_samples(self.scene, self.tracer, self.surface.face, points, |index, position| {
            let [x, y] = coordinates[index];
            self.coarse_points.push((y * width + x, position));
        });
        self.coarse_results = vec![CoarseResult::Unneeded; coordinates.len()];
    }

    fn subsamples_of(&mut self, sample: usize) -> &Subsamples {
        let index = *self.subsample_indices[sample].get_or_insert_with(|| {
            let from = self.surface.samples[sample].position;
            let [across, down] = self.surface.layout.steps;
            let rays = SUBSAMPLE_OFFSETS.map(|offset| Ray { from, along: across * offset.x + down * offset.y });
            let mut points = Subsamples::default();
            self.tracer.move_points(&rays, |index, end| points[index / WIDTH].set(index % WIDTH, end.unwrap_or(from)));
            self.subsamples.push(points);
            self.subsamples.len() - 1
        });
        &self.subsamples[index]
    }
}

/// Maps a uniform fraction from 0 to 1 to a tent distribution from -1 to 1.
fn tent(fraction: f32) -> f32 {
    if fraction < 0.5 { (2.0 * fraction).sqrt() - 1.0 } else { 1.0 - (2.0 - 2.0 * fraction).sqrt() }
}
