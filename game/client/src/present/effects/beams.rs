//! Tracers and beams, drawn as glow lines.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_engine::math::Random;
use halfspace_engine::render::{DynamicLight, Scene};
use halfspace_sim::protocol::{Actor, PlayerId};
use halfspace_sim::rules::Colour;

use super::spawning::{push_bounded, random_offset};
use crate::present::colour::{faded, mixed};
use crate::present::glow_line::{add_glow_line, add_streak};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

const MAX_TRACERS: usize = 64;
const MAX_BEAMS: usize = 16;
const TRACER_SPEED: f64 = 3600.0;
const TRACER_LENGTH: f64 = 70.0;
const TRACER_COLOUR: u32 = 0xc0ff_c878;
/// A little longer than the interval between a beam's shots.
const BEAM_SECONDS: f64 = 0.1;
const BEAM_WIDTH: f64 = 9.0;
/// The lightning arc round a beam has this many segments, and takes a new shape this often per second.
const ARC_SEGMENTS: u32 = 9;
const ARCS_PER_SECOND: f64 = 30.0;
struct Beam {
    by: Actor,
    ends: [DVec3; 2],
    colour: u32,
    start_time: f64,
}

#[derive(Default)]
pub(super) struct Beams {
    /// The end points and start time of each.
    tracers: VecDeque<([DVec3; 2], f64)>,
    beams: VecDeque<Beam>,
}

impl Beams {
    pub(super) fn add_tracer(&mut self, ends: [DVec3; 2], start_time: f64) {
        push_bounded(&mut self.tracers, MAX_TRACERS, (ends, start_time));
    }

    pub(super) fn add_beam(&mut self, by: Actor, ends: [DVec3; 2], colour: u32, start_time: f64) {
        self.beams.retain(|beam| beam.by != by || by == Actor::Level);
        push_bounded(&mut self.beams, MAX_BEAMS, Beam { by, ends, colour, start_time });
    }

    pub(super) fn expire(&mut self, now: f64) {
        self.tracers
            .retain(|([from, to], start_time)| (now - start_time) * TRACER_SPEED < from.distance(*to) + TRACER_LENGTH);
        self.beams.retain(|beam| now - beam.start_time < BEAM_SECONDS);
    }

    pub(super) fn add_to_scene(
        &self,
        resources: &LevelResources,
        interp: &Interpolation,
        own: Option<(PlayerId, DVec3)>,
        scene: &mut Scene,
    ) {
        let now = interp.seconds();
        for &([from, to], start_time) in &self.tracers {
            let flown = (now - start_time) * TRACER_SPEED;
            let ends = [flown - TRACER_LENGTH, flown].map(|along| from.move_towards(to, along.max(0.0)));
            add_streak(&resources.art, ends, 1.6, TRACER_COLOUR, scene);
        }
        for beam in &self.beams {
            // The viewer's own beam follows the aim every frame, not only at each shot.
            let camera = scene.camera;
            let aimed = camera.eye + camera.angles.forward() * beam.ends[1].distance(camera.eye);
            let own = own.filter(|&(id, _)| beam.by == Actor::Player(id));
            add_beam_to_scene(resources, own.map_or(beam.ends, |(_, muzzle)| [muzzle, aimed]), beam.colour, now, scene);
        }
    }
}

fn add_beam_to_scene(resources: &LevelResources, [from, to]: [DVec3; 2], colour: u32, now: f64, scene: &mut Scene) {
    let white = mixed(colour, u32::MAX, 0.7);
    let eye = scene.camera.eye;
    add_glow_line(&resources.art, [from, to], BEAM_WIDTH, 1.0, |_| faded(colour, 0.3), scene);
    add_glow_line(&resources.art, [from, to], BEAM_WIDTH, 0.35, |_| white, scene);
    let mut random = Random::new((now * ARCS_PER_SECOND) as u64);
    let mut last = from;
    for segment in 1..=ARC_SEGMENTS {
        let along = f64::from(segment) / f64::from(ARC_SEGMENTS);
        let straight = from.lerp(to, along * along);
        let jitter = if segment == ARC_SEGMENTS { 0.0 } else { (straight.distance(eye) * 0.045).min(7.0) };
        let next = straight + random_offset(&mut random, jitter);
        add_glow_line(&resources.art, [last, next], BEAM_WIDTH, 0.16, |_| colour, scene);
        last = next;
    }
    let tip = to.move_towards(from, 6.0);
    let light = Colour(colour).channels();
    resources.add_glow(tip, random.between(26.0..38.0), white, scene);
    scene.lights.extend([from.midpoint(to), tip].map(|at| DynamicLight::new(at, 140.0, light * 0.8)));
}
