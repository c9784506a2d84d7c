//! A level's particle emitters. Each particle is a function of its number and the time, and is not simulated, so a
//! plume is whole in a level's first frame and after a seek, and takes no room from a fight's particles.

use std::ops::Range;

use glam::{DVec3, FloatExt};
use halfspace_engine::collision::ray;
use halfspace_engine::math::Random;
use halfspace_engine::render::{Blend, DynamicLight, Particle, Scene};
use halfspace_sim::protocol::{Snapshot, Tick};
use halfspace_sim::rules::Colour;
use halfspace_sim::{Emitter, LevelEffect};

use super::emitter_looks::{Look, MAX_SECONDS, Shape};
use super::spawning::random_offset;
use crate::present::colour::{faded, mixed};
use crate::present::curves::wave;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

/// An emitter that is further off than this is not drawn. It fades out over the last quarter of the way.
const RANGE: f64 = 2048.0;
/// The particles of a frame, which go to the nearest emitters first. A puff counts as several, for the pixels it fills.
const BUDGET: usize = 6000;
const PUFF_COST: usize = 10;
/// More puffs than this in a second would only hide one another.
const MAX_PUFF_RATE: f64 = 40.0;
const MAX_BURST: f64 = 400.0;
/// Walls hide the particles that pass into them, but an emitter may be this far inside the one that it is on.
const MAX_EMBEDDING: f64 = 4.0;
const STREAK_DOTS: u32 = 6;
const STREAK_SECONDS: f64 = 0.03;
/// A burst of sparks lights its surroundings for this long.
const FLASH_SECONDS: f64 = 0.18;
const FLASH_RADIUS: f32 = 140.0;

/// The times at which emitters were on, for as long as their particles may live.
pub(in crate::present) struct Emitters {
    /// Each with its entity index. The end is infinite while it is on.
    runs: Vec<(u32, Range<f64>)>,
}

impl Emitters {
    pub(in crate::present) fn new(resources: &LevelResources, snapshot: &Snapshot) -> Self {
        let mut emitters = Self { runs: Vec::new() };
        emitters.update(resources, snapshot);
        emitters
    }

    /// Begins and ends runs to match `snapshot`.
    pub(in crate::present) fn update(&mut self, resources: &LevelResources, snapshot: &Snapshot) {
        let now = snapshot.tick.seconds();
        self.runs.retain(|(_, run)| now < run.end + MAX_SECONDS);
        let mut running = Vec::new();
        for (entity, run) in self.runs.iter_mut().filter(|(_, run)| run.end.is_infinite()) {
            if snapshot.switch(*entity).is_some_and(|switch| switch.is_on) {
                running.push(*entity)
            } else {
                run.end = now
            }
        }
        running.sort_unstable();
        for (switch, effect) in resources.active_effects(snapshot) {
            if matches!(effect, LevelEffect::Emitter(_)) && running.binary_search(&switch.entity).is_err() {
                let start = if switch.since == Tick(0) { f64::NEG_INFINITY } else { switch.since.seconds() };
                self.runs.push((switch.entity, start..f64::INFINITY));
            }
        }
    }

    /// `flash_scale` scales the light of sparks.
    pub(in crate::present) fn add_to_scene(
        &self,
        resources: &LevelResources,
        interp: &Interpolation,
        flash_scale: f64,
        scene: &mut Scene,
    ) {
        let eye = scene.camera.eye;
        let plumes = self.runs.iter().filter_map(|(entity, run)| {
            let LevelEffect::Emitter(emitter) = resources.effect(*entity)? else { return None };
            let extent = emitter.region.union(emitter.region.moved(emitter.line));
            let distance = eye.max(extent.min).min(extent.max).distance(eye);
            let look = Look::of(emitter.look);
            let plume = Plume { resources, entity: *entity, emitter, look, run, distance, flash_scale };
            (distance < RANGE && emitter.rate > 0.0).then_some(plume)
        });
        let mut plumes: Vec<Plume> = plumes.collect();
        plumes.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut budget = BUDGET;
        for plume in plumes {
            plume.add_to_scene(interp.seconds(), &mut budget, scene);
        }
    }
}

/// The particles of one run of an emitter.
struct Plume<'a> {
    resources: &'a LevelResources,
    entity: u32,
    emitter: &'a Emitter,
    look: &'static Look,
    run: &'a Range<f64>,
    /// From the eye.
    distance: f64,
    flash_scale: f64,
}

/// What is random about one particle.
struct Trajectory {
    start: DVec3,
    velocity: DVec3,
    seconds: f64,
    /// The phases of its sway and its twinkle.
    phases: DVec3,
    scale: f64,
}

impl Plume<'_> {
    /// Time is cut into slots, and one particle or one burst starts at a random moment of each.
    fn add_to_scene(&self, now: f64, budget: &mut usize, scene: &mut Scene) {
        let is_puff = self.look.shape == Shape::Puff;
        let rate = if is_puff { self.emitter.rate.min(MAX_PUFF_RATE) } else { self.emitter.rate };
        let slot_seconds = self.emitter.burst_seconds.unwrap_or(rate.recip());
        let count = (rate * slot_seconds).round().clamp(1.0, MAX_BURST) as usize;
        let cost = count * if is_puff { PUFF_COST } else { 1 };
        let slot_at = |time: f64| (time / slot_seconds).floor() as i64;
        for slot in (slot_at(self.run.start.max(now - self.look.seconds.end))..=slot_at(self.run.end.min(now))).rev() {
            let mut random = Random::new(Random::new(slot as u64).bits() ^ u64::from(self.entity));
            let start_time = (slot as f64 + random.unit()) * slot_seconds;
            let age = now - start_time;
            if !self.run.contains(&start_time) || !(0.0..self.look.seconds.end).contains(&age) {
                continue;
            }
            let Some(left) = budget.checked_sub(cost) else { return };
            *budget = left;
            let region = self.emitter.region;
            let start =
                region.centre() + random_offset(&mut random, 0.5) * region.size() + self.emitter.line * random.unit();
            if self.emitter.burst_seconds.is_some() && age < FLASH_SECONDS {
                self.add_flash(start, 1.0 - age / FLASH_SECONDS, scene);
            }
            for _ in 0..count {
                self.add_particle(&self.trajectory(start, &mut random), age, scene);
            }
        }
    }

    fn trajectory(&self, start: DVec3, random: &mut Random) -> Trajectory {
        let scatter = random_offset(random, 1.0).normalize_or_zero() * random.between(self.look.scatter.clone());
        Trajectory {
            start,
            velocity: self.emitter.velocity.unwrap_or(DVec3::Z * self.look.lift) * random.between(0.8..1.2) + scatter,
            seconds: random.between(self.look.seconds.clone()),
            phases: random_offset(random, 1.0),
            scale: random.between(0.75..1.25),
        }
    }

    /// The closed form of motion under gravity and linear drag.
    fn position(&self, trajectory: &Trajectory, age: f64) -> DVec3 {
        let Look { drag, gravity_scale, sway, .. } = *self.look;
        let terminal = DVec3::NEG_Z * self.resources.level.gravity() * gravity_scale / drag;
        let path = terminal * age + (trajectory.velocity - terminal) * (1.0 - libm::exp(-drag * age)) / drag;
        trajectory.start + path + trajectory.phases.map(|phase| wave(phase + age * 0.45)) * sway * age.min(1.0)
    }

    /// The colour at `progress`, from 0 to 1, of a particle's life.
    fn colour(&self, progress: f64) -> u32 {
        let own = mixed(self.look.colours[0], self.look.colours[1], progress);
        self.emitter.colour.map_or(own, |rgb| own & 0xff00_0000 | rgb)
    }

    fn add_particle(&self, trajectory: &Trajectory, age: f64, scene: &mut Scene) {
        let progress = age / trajectory.seconds;
        let at = self.position(trajectory, age);
        if progress >= 1.0 || ray(&self.resources.level, trajectory.start.move_towards(at, MAX_EMBEDDING), at).is_some()
        {
            return;
        }
        let [fade_in, fade_out] = self.look.fades;
        let opacity = (progress / fade_in).min((1.0 - progress) / fade_out).min(4.0 * (1.0 - self.distance / RANGE));
        let colour = faded(self.colour(progress), opacity);
        let size = self.look.sizes[0].lerp(self.look.sizes[1], progress.sqrt()) * trajectory.scale;
        let dot = |at, colour, is_additive| {
            let mut particle = Particle::new(at, size as f32, colour);
            particle.blend = if is_additive { Blend::Add } else { Blend::Over };
            particle
        };
        match self.look.shape {
            Shape::Dot => scene.particles.push(dot(at, colour, false)),
            Shape::Glint => {
                let colour = faded(colour, 0.75 + 0.25 * wave(trajectory.phases.x + age * 5.0));
                scene.particles.push(dot(at, colour, true));
                self.resources.add_glow(at, size * 6.0, faded(colour, 0.4), scene);
            }
            Shape::Streak { is_additive } => {
                // Dots that are further apart than their size would look like beads.
                let blur = self.position(trajectory, (age - STREAK_SECONDS).max(0.0)) - at;
                let tail = blur.clamp_length_max(size * f64::from(STREAK_DOTS));
                let behind = (0..STREAK_DOTS).map(|index| f64::from(index) / f64::from(STREAK_DOTS));
                scene.particles.extend(behind.map(|it| dot(at + tail * it, faded(colour, 1.0 - it), is_additive)));
            }
            Shape::Puff => {
                // A puff at the eye would hide the view.
                let clearance = at.distance(scene.camera.eye) / size - 0.5;
                scene.sprites.extend(self.resources.sprite("smoke", progress * 0.7, at, size).map(|mut sprite| {
                    sprite.colour = faded(colour, clearance);
                    sprite
                }));
            }
        }
    }

    fn add_flash(&self, at: DVec3, strength: f64, scene: &mut Scene) {
        if matches!(self.look.shape, Shape::Streak { is_additive: true }) {
            let colour = self.colour(0.3);
            let light = Colour(colour & 0x00ff_ffff).channels() * (strength * self.flash_scale) as f32;
            scene.lights.push(DynamicLight::new(at, FLASH_RADIUS, light));
            self.resources.add_glow(at, 28.0, faded(colour, strength), scene);
        }
    }
}
