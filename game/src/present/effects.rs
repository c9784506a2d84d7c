//! What Events leave in the air: drops, dust, sparks, fireballs, scorches and the flash of being hurt.
//! They move once a tick, so they look the same at any frame rate and stand still in a pause.

use std::collections::VecDeque;

use glam::DVec3;
use halfspace_engine::collision::{contents, ray};
use halfspace_engine::level::{Contents, Level};
use halfspace_engine::math::Random;
use halfspace_engine::physics::{self, GRAVITY};
use halfspace_engine::render::{DynamicLight, Mark, Particle, Scene, Sprite};

use super::bursts::{self, Burst, Puff};
use super::canvas::faded;
use super::wreckage::Wreckage;
use crate::library::Art;
use crate::protocol::{Noise, TICK_SECONDS};

const MAX_SPECKS: usize = 4096;
const MAX_SCORCHES: usize = 64;

/// Further from a body's centre than its top or its feet.
const BODY_REACH: f64 = 48.0;

const SCORCH_RADIUS: f32 = 40.0;

const HURT_COLOUR: u32 = 0x00d0_2010;
const HURT_FADE_PER_SECOND: f64 = 0.8;
const MAX_HURT: f64 = 0.5;

struct Speck {
    body: physics::Particle,
    /// Where it was a tick ago.
    before: DVec3,
    seconds_left: f64,
    look: Particle,
}

struct Playing {
    puff: &'static Puff,
    at: DVec3,
    seconds: f64,
}

pub(super) struct Effects {
    random: Random,
    specks: Vec<Speck>,
    puffs: Vec<Playing>,
    wreckage: Wreckage,
    scorches: VecDeque<Mark>,
    /// The opacity of the red wash.
    hurt: f64,
}

impl Default for Effects {
    fn default() -> Self {
        let (specks, puffs, wreckage, scorches) = Default::default();
        Self { random: Random::new(0), specks, puffs, wreckage, scorches, hurt: 0.0 }
    }
}

impl Effects {
    pub(super) fn hurt(&mut self, damage: i32) {
        self.hurt = (self.hurt + 0.15 + f64::from(damage) / 100.0).min(MAX_HURT);
    }

    pub(super) fn noise(&mut self, level: &Level, noise: Noise, at: DVec3) {
        match noise {
            Noise::Splash => match liquid_surface(level, at) {
                Some((surface, Contents::Lava)) => self.throw(&bursts::SLAG, surface),
                Some((surface, Contents::Slime)) => self.throw(&bursts::SLIME, surface),
                Some((surface, _)) => {
                    self.throw(&bursts::DROPS, surface);
                    self.play(&bursts::SPLASH, surface + DVec3::Z * f64::from(bursts::SPLASH.size) / 2.0);
                }
                None => {}
            },
            Noise::Landing => {
                if let Some(floor) = ray(level, at, at - DVec3::Z * BODY_REACH) {
                    self.throw(&bursts::DUST, floor.point + floor.normal * 2.0);
                }
            }
            Noise::Bounce(_) => self.throw(&bursts::CHIPS, at),
            Noise::Teleport => self.throw(&bursts::SHIMMER, at),
            Noise::Respawn => self.throw(&bursts::GLINT, at),
            _ => {}
        }
    }

    pub(super) fn explode(&mut self, level: &Level, at: DVec3) {
        self.throw(&bursts::SPARKS, at);
        self.play(&bursts::FIREBALL, at);
        self.wreckage.scatter(at, &mut self.random);
        let reaches = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(|way| way * f64::from(SCORCH_RADIUS));
        let walls =
            reaches.filter_map(|reach| ray(level, at, at + reach)).filter(|hit| hit.contents == Contents::Solid);
        for wall in walls {
            let mut scorch = Mark::new(wall.point, wall.normal, SCORCH_RADIUS);
            scorch.darkness = 0.8 * (1.0 - wall.fraction as f32);
            self.scorches.push_front(scorch);
        }
        self.scorches.truncate(MAX_SCORCHES);
    }

    fn play(&mut self, puff: &'static Puff, at: DVec3) {
        self.puffs.push(Playing { puff, at, seconds: 0.0 });
    }

    fn throw(&mut self, burst: &Burst, at: DVec3) {
        let [wide, tall] = burst.extent;
        for _ in 0..burst.count.min(MAX_SPECKS - self.specks.len()) {
            let mut spread = || self.random.between(-1.0..1.0);
            let way = DVec3::new(spread(), spread(), spread()).normalize_or(DVec3::Z);
            let start = at + way * DVec3::new(wide, wide, tall);
            let velocity = way * self.random.between(burst.speed.clone()) + DVec3::Z * burst.lift;
            let mut body = physics::Particle::new(start, velocity, f64::from(burst.size) / 2.0);
            (body.gravity, body.drag) = (GRAVITY * burst.weight, burst.drag);
            let mut look = Particle::new(start, burst.size, burst.colours[self.random.below(burst.colours.len())]);
            look.blend = burst.blend;
            let seconds_left = self.random.between(burst.seconds.clone());
            self.specks.push(Speck { body, before: start, seconds_left, look });
        }
    }

    pub(super) fn tick(&mut self, level: &Level) {
        self.specks.retain_mut(|speck| {
            speck.before = speck.body.position();
            speck.body.advance(level, TICK_SECONDS);
            speck.seconds_left -= TICK_SECONDS;
            speck.seconds_left > 0.0
        });
        self.puffs.retain_mut(|playing| {
            playing.seconds += TICK_SECONDS;
            playing.seconds < playing.puff.seconds
        });
        self.wreckage.tick(level);
        self.hurt = (self.hurt - HURT_FADE_PER_SECOND * TICK_SECONDS).max(0.0);
    }

    pub(super) fn compose(&self, share: f64, art: &Art, scene: &mut Scene) {
        const FADE_SECONDS: f64 = 0.2;
        scene.particles.extend(self.specks.iter().map(|speck| {
            let mut look = speck.look;
            look.position = speck.before.lerp(speck.body.position(), share);
            look.colour = faded(look.colour, speck.seconds_left / FADE_SECONDS);
            look
        }));
        for &Playing { puff, at, seconds } in &self.puffs {
            let spent = (seconds / puff.seconds) as f32;
            scene
                .lights
                .extend(puff.light.map(|(radius, colour)| DynamicLight::new(at, radius, colour * (1.0 - spent))));
            scene.sprites.extend(art.sprite(puff.sprite).map(|strip| {
                let frames = strip.width() / strip.height();
                let mut sprite = Sprite::new(strip, at, puff.size);
                sprite.frame = (spent * frames as f32) as u32;
                sprite
            }));
        }
        self.wreckage.compose(share, art, scene);
        scene.marks.extend(&self.scorches);
        scene.flash = faded(0xff00_0000 | HURT_COLOUR, self.hurt);
    }
}

/// Just above the top of the liquid that a body at `centre` is crossing, with what that liquid is.
fn liquid_surface(level: &Level, centre: DVec3) -> Option<(DVec3, Contents)> {
    let downward = (0..=2 * BODY_REACH as u32).map(|depth| centre + DVec3::Z * (BODY_REACH - f64::from(depth)));
    let mut probes = downward.map(|point| (point + DVec3::Z, contents(level, point)));
    probes.find(|(_, contents)| matches!(contents, Contents::Water | Contents::Slime | Contents::Lava))
}
