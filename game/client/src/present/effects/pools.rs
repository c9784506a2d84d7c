//! The pools of live effects: spawning, simulation, and adding them to the Scene.

use std::collections::VecDeque;

use glam::{DVec3, FloatExt, Vec3};
use halfspace_engine::collision::ray;
use halfspace_engine::level::{Contents, Level};
use halfspace_engine::math::Random;
use halfspace_engine::physics::{self, GRAVITY};
use halfspace_engine::render::{Blend, DynamicLight, Mark, Particle, Scene};
use halfspace_sim::protocol::PlayerId;

use super::beams::Beams;
use super::debris::DebrisPool;
use super::presets::{Burst, SpriteEffect};
use super::spawning::{push_bounded, random_offset};
use crate::present::colour::faded;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::{LevelResources, additive};

/// Pool sizes. When a pool is full its oldest entry is dropped, which bounds the cost of a large fight.
const MAX_PARTICLES: usize = 2048;
const MAX_SPRITES: usize = 384;
const MAX_FLASHES: usize = 24;
const MAX_DECALS: usize = 128;
const PARTICLE_FADE_SECONDS: f64 = 0.2;
/// A sprite fades out within twice its own width of the eye, so that none hides the view.
const SPRITE_CLEARANCE: f64 = 0.5;

struct LiveParticle {
    body: physics::Particle,
    /// Its position at the previous Snapshot.
    before: DVec3,
    until: f64,
    appearance: Particle,
}

/// An effect with its position and start time.
struct Timed<T> {
    effect: T,
    at: DVec3,
    start_time: f64,
}

/// A dynamic light that fades out, with a sprite at its centre if it is a muzzle flash.
pub(super) struct Flash {
    pub(super) radius: f32,
    pub(super) colour: Vec3,
    pub(super) seconds: f64,
    pub(super) sprite: Option<String>,
    /// Where its light is, if that casts shadows.
    pub(super) shadows_from: Option<DVec3>,
}

impl Flash {
    /// A flash with no sprite and no shadows.
    pub(super) fn new(radius: f32, colour: Vec3, seconds: f64) -> Self {
        Self { radius, colour, seconds, sprite: None, shadows_from: None }
    }
}

/// Every live effect.
pub(in crate::present) struct Effects {
    pub(super) random: Random,
    /// The start time of new effects.
    pub(super) now: f64,
    /// The gravity of new particles.
    pub(super) gravity: f64,
    particles: VecDeque<LiveParticle>,
    sprites: VecDeque<Timed<SpriteEffect>>,
    flashes: VecDeque<Timed<Flash>>,
    decals: VecDeque<Mark>,
    pub(super) beams: Beams,
    pub(super) debris: DebrisPool,
}

impl Default for Effects {
    fn default() -> Self {
        Self {
            random: Random::new(0),
            now: 0.0,
            gravity: GRAVITY,
            particles: VecDeque::new(),
            sprites: VecDeque::new(),
            flashes: VecDeque::new(),
            decals: VecDeque::new(),
            beams: Beams::default(),
            debris: DebrisPool::default(),
        }
    }
}

impl Effects {
    /// Sets the clock to `now` and removes the effects that have ended.
    pub(super) fn expire(&mut self, now: f64) {
        self.now = now;
        self.particles.retain(|particle| particle.until > now);
        self.sprites.retain(|sprite| sprite.start_time + sprite.effect.seconds > now);
        self.flashes.retain(|flash| flash.start_time + flash.effect.seconds > now);
        self.beams.expire(now);
    }

    /// Moves the particles and the debris on by `seconds`.
    pub(super) fn simulate(&mut self, level: &Level, seconds: f64, on_bounce: impl FnMut(DVec3)) {
        for particle in &mut self.particles {
            particle.before = particle.body.position();
            particle.body.advance(level, seconds);
        }
        self.debris.advance(level, self.now, seconds, on_bounce);
    }

    /// Adds every effect to `scene`. `muzzle` is the viewing player's. `flash_scale` scales the dynamic lights.
    pub(in crate::present) fn add_to_scene(
        &self,
        resources: &LevelResources,
        interp: &Interpolation,
        muzzle: Option<(PlayerId, DVec3)>,
        flash_scale: f64,
        scene: &mut Scene,
    ) {
        let now = interp.seconds();
        scene.particles.extend(self.particles.iter().map(|particle| {
            let mut appearance = particle.appearance;
            appearance.position = particle.before.lerp(particle.body.position(), interp.fraction);
            appearance.colour = faded(appearance.colour, (particle.until - now) / PARTICLE_FADE_SECONDS);
            appearance
        }));
        for &Timed { effect: preset, at, start_time } in self.sprites.iter().filter(|preset| preset.start_time <= now) {
            let progress = ((now - start_time) / preset.seconds).min(1.0);
            let at = at + DVec3::Z * preset.rise * (now - start_time);
            let size = preset.sizes[0].lerp(preset.sizes[1], progress.sqrt());
            let clearance = (at.distance(scene.camera.eye) / size * SPRITE_CLEARANCE).min(1.0);
            scene.sprites.extend(resources.sprite(preset.sprite, progress, at, size).map(|mut sprite| {
                let strength = if preset.blend == Blend::Add { 1.0 - progress * progress } else { 1.0 };
                sprite.colour = faded(preset.colour, strength * (0.3 + clearance).min(1.0));
                sprite.blend = preset.blend;
                sprite
            }));
        }
        for Timed { effect: flash, at, start_time } in &self.flashes {
            let progress = ((now - start_time) / flash.seconds).clamp(0.0, 1.0);
            let colour = flash.colour * ((1.0 - progress) * flash_scale) as f32;
            let mut light = DynamicLight::new(flash.shadows_from.unwrap_or(*at), flash.radius, colour);
            light.casts_shadows = flash.shadows_from.is_some() && colour != Vec3::ZERO;
            scene.lights.push(light);
            let sprite = flash.sprite.as_ref().and_then(|name| resources.sprite(name, progress, *at, 28.0));
            scene.sprites.extend(sprite.map(|sprite| additive(sprite, u32::MAX)));
        }
        self.beams.add_to_scene(resources, interp, muzzle, scene);
        self.debris.add_to_scene(interp, scene);
        scene.marks.extend(&self.decals);
    }

    /// Spawns a burst of particles at `at`, with directions biased along `bias`.
    pub(super) fn spawn_burst(&mut self, burst: &Burst, at: DVec3, bias: DVec3) {
        let [horizontal, vertical] = burst.extent;
        for _ in 0..burst.count {
            let direction = (self.random_offset(1.0).normalize_or(DVec3::Z) + bias).normalize_or(DVec3::Z);
            let start = at + direction * DVec3::new(horizontal, horizontal, vertical);
            let velocity = direction * self.random.between(burst.speed.clone()) + DVec3::Z * burst.lift;
            let mut body = physics::Particle::new(start, velocity, f64::from(burst.size) / 2.0);
            body.gravity = self.gravity * burst.gravity_scale;
            body.drag = burst.drag;
            let mut appearance =
                Particle::new(start, burst.size, burst.colours[self.random.below(burst.colours.len())]);
            appearance.blend = burst.blend;
            let until = self.now + self.random.between(burst.seconds.clone());
            push_bounded(&mut self.particles, MAX_PARTICLES, LiveParticle { body, before: start, until, appearance });
        }
    }

    pub(super) fn spawn_sprite(&mut self, preset: SpriteEffect, at: DVec3) {
        self.spawn_sprite_after(0.0, preset, at);
    }

    pub(super) fn spawn_sprite_after(&mut self, seconds: f64, preset: SpriteEffect, at: DVec3) {
        push_bounded(&mut self.sprites, MAX_SPRITES, Timed { effect: preset, at, start_time: self.now + seconds });
    }

    pub(super) fn spawn_flash(&mut self, flash: Flash, at: DVec3) {
        push_bounded(&mut self.flashes, MAX_FLASHES, Timed { effect: flash, at, start_time: self.now });
    }

    /// Puts a decal on the world surface within `reach` of `at`, if any. Movers get none: it would be left in mid-air.
    pub(super) fn spawn_decal(
        &mut self,
        resources: &LevelResources,
        at: DVec3,
        reach: DVec3,
        radius: f64,
        darkness: f64,
    ) {
        if let Some(wall) = ray(&resources.level, at, at + reach).filter(|hit| hit.contents == Contents::Solid) {
            let mut mark = Mark::new(wall.point, wall.normal, radius as f32);
            mark.darkness = (darkness * (1.0 - wall.fraction * wall.fraction)) as f32;
            push_bounded(&mut self.decals, MAX_DECALS, mark);
        }
    }

    pub(super) fn random_offset(&mut self, max: f64) -> DVec3 {
        random_offset(&mut self.random, max)
    }
}
