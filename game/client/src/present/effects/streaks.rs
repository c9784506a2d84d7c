//! Lines of light: tracers and beams. The renderer has no lines, so each is a string of glows, spaced by their
//! distance from the eye so that it looks unbroken and costs the same however long it is.

use std::collections::VecDeque;
use std::iter;

use glam::DVec3;
use halfspace_engine::math::Random;
use halfspace_engine::render::{DynamicLight, Scene, Sprite};

use super::{keep, scatter};
use crate::present::canvas::{faded, mixed};
use crate::present::moment::Moment;
use crate::present::theatre::{Theatre, shining};
use halfspace_sim::protocol::{PlayerId, Who};
use halfspace_sim::rules::Colour;

const MAX_TRACERS: usize = 64;
const MAX_BEAMS: usize = 16;
const TRACER_SPEED: f64 = 3600.0;
const TRACER_LENGTH: f64 = 70.0;
const TRACER_COLOUR: u32 = 0xc0ff_c878;
/// A little longer than from one of a beam's shots to the next.
const BEAM_SECONDS: f64 = 0.1;
const BEAM_WIDTH: f64 = 9.0;
/// The arc that crawls round a beam has this many kinks, and takes a new shape this often a second.
const KINKS: u32 = 9;
const ARCS_PER_SECOND: f64 = 30.0;
/// No line is wider than this share of its distance from the eye, and its glows are no closer than the other.
const WIDEST: f64 = 0.11;
const CLOSEST: f64 = 0.004;
const MAX_GLOWS: usize = 256;
/// Lines add none to a scene that has this many. Thousands of missiles would otherwise make millions.
const MAX_SPRITES: usize = 32_768;

struct Beam {
    by: Who,
    ends: [DVec3; 2],
    colour: u32,
    born: f64,
}

#[derive(Default)]
pub(super) struct Streaks {
    /// The ends of each, and when it sets out.
    tracers: VecDeque<([DVec3; 2], f64)>,
    beams: VecDeque<Beam>,
}

impl Streaks {
    pub(super) fn add_tracer(&mut self, ends: [DVec3; 2], born: f64) {
        keep(&mut self.tracers, MAX_TRACERS, (ends, born));
    }

    pub(super) fn add_beam(&mut self, by: Who, ends: [DVec3; 2], colour: u32, born: f64) {
        self.beams.retain(|beam| beam.by != by || by == Who::Level);
        keep(&mut self.beams, MAX_BEAMS, Beam { by, ends, colour, born });
    }

    pub(super) fn forget(&mut self, now: f64) {
        self.tracers.retain(|([from, to], born)| (now - born) * TRACER_SPEED < from.distance(*to) + TRACER_LENGTH);
        self.beams.retain(|beam| now - beam.born < BEAM_SECONDS);
    }

    pub(super) fn compose(
        &self,
        theatre: &Theatre,
        moment: &Moment,
        own: Option<(PlayerId, DVec3)>,
        scene: &mut Scene,
    ) {
        let now = moment.seconds();
        for &([from, to], born) in &self.tracers {
            let flown = (now - born) * TRACER_SPEED;
            let ends = [flown - TRACER_LENGTH, flown].map(|along| from.move_towards(to, along.max(0.0)));
            streak(theatre, ends, 1.6, TRACER_COLOUR, scene);
        }
        for beam in &self.beams {
            // The viewer's own beam follows the aim in every frame, and not only at each shot.
            let camera = scene.camera;
            let aimed = camera.eye + camera.angles.forward() * beam.ends[1].distance(camera.eye);
            let own = own.filter(|&(id, _)| beam.by == Who::Player(id));
            draw_beam(theatre, own.map_or(beam.ends, |(_, muzzle)| [muzzle, aimed]), beam.colour, now, scene);
        }
    }
}

fn draw_beam(theatre: &Theatre, [from, to]: [DVec3; 2], colour: u32, now: f64, scene: &mut Scene) {
    let (white, eye) = (mixed(colour, u32::MAX, 0.7), scene.camera.eye);
    line(theatre, [from, to], BEAM_WIDTH, 1.0, |_| faded(colour, 0.3), scene);
    line(theatre, [from, to], BEAM_WIDTH, 0.35, |_| white, scene);
    let mut random = Random::new((now * ARCS_PER_SECOND) as u64);
    let mut last = from;
    for kink in 1..=KINKS {
        let along = f64::from(kink) / f64::from(KINKS);
        let straight = from.lerp(to, along * along);
        let stray = if kink == KINKS { 0.0 } else { (straight.distance(eye) * 0.045).min(7.0) };
        let next = straight + scatter(&mut random, stray);
        line(theatre, [last, next], BEAM_WIDTH, 0.16, |_| colour, scene);
        last = next;
    }
    let (tip, light) = (to.move_towards(from, 6.0), Colour(colour).channels());
    theatre.glow(tip, random.between(26.0..38.0), white, scene);
    scene.lights.extend([from.midpoint(to), tip].map(|at| DynamicLight::new(at, 140.0, light * 0.8)));
}

/// A line that brightens from nothing at its first end.
pub(in crate::present) fn streak(theatre: &Theatre, ends: [DVec3; 2], width: f64, colour: u32, scene: &mut Scene) {
    line(theatre, ends, width, 1.0, |along| faded(colour, along), scene);
}

/// Draws `share` of a line that is `width` wide wherever that is not too wide for the view.
fn line(theatre: &Theatre, ends: [DVec3; 2], width: f64, share: f64, colour: impl Fn(f64) -> u32, scene: &mut Scene) {
    let ([from, to], eye) = (ends, scene.camera.eye);
    let (Some(glow), Some(way)) = (theatre.art.sprite("glow"), (to - from).try_normalize()) else { return };
    let size_at = |at: DVec3| (width.min(at.distance(eye) * WIDEST) * share).max(at.distance(eye) * CLOSEST * 2.0);
    let next = |&along: &f64| {
        let at = from + way * along;
        // Seen end on, a line is foreshortened and needs fewer glows.
        let slant = way.cross((at - eye).normalize_or_zero()).length().max(0.04);
        Some(along + size_at(at) * 0.25 / slant).filter(|&along| along < from.distance(to))
    };
    let most = MAX_GLOWS.min(MAX_SPRITES.saturating_sub(scene.sprites.len()));
    scene.sprites.extend(iter::successors(Some(0.0), next).take(most).map(|along| {
        let at = from + way * along;
        shining(Sprite::new(glow.clone(), at, size_at(at) as f32), colour(along / from.distance(to)))
    }));
}
