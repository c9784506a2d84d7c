//! What Events leave behind: specks, puffs, flashes of light, streaks, marks and scrap. All of it runs on the game's
//! time, so it looks the same at any frame rate and stands still in a pause.

mod reactions;
mod recipes;
mod streaks;
mod trails;
mod wreckage;

use std::collections::VecDeque;

use glam::{DVec3, FloatExt, Vec3};
use halfspace_engine::collision::ray;
use halfspace_engine::level::Contents;
use halfspace_engine::math::Random;
use halfspace_engine::physics::{self, GRAVITY};
use halfspace_engine::render::{Blend, DynamicLight, Mark, Particle, Scene};
pub(super) use reactions::Cause;
use recipes::{Burst, Puff};
use streaks::Streaks;
pub(super) use streaks::streak;
use wreckage::Wreckage;

use super::canvas::faded;
use super::moment::Moment;
use super::theatre::{Theatre, shining};
use halfspace_sim::protocol::PlayerId;

/// How long a muzzle's flash lasts.
pub(super) const FLASH_SECONDS: f64 = 0.075;

/// Past these, the oldest give way, so a great fight costs no more than a good one.
const MAX_SPECKS: usize = 2048;
const MAX_PUFFS: usize = 384;
const MAX_FLASHES: usize = 24;
const MAX_MARKS: usize = 128;
const SPECK_FADE_SECONDS: f64 = 0.2;
/// A puff thins out from twice its own width away, so that none blots out the view.
const PUFF_CLEARANCE: f64 = 0.5;

struct Speck {
    body: physics::Particle,
    /// Where it was at the Snapshot before.
    before: DVec3,
    until: f64,
    look: Particle,
}

/// Something that was begun at a known time and place.
struct Timed<T> {
    what: T,
    at: DVec3,
    born: f64,
}

/// A light that fades, and the sprite at its middle if it is a muzzle's.
struct Flash {
    radius: f32,
    colour: Vec3,
    seconds: f64,
    sprite: Option<String>,
}

pub(super) struct Effects {
    random: Random,
    /// The time at which new things are born.
    now: f64,
    specks: VecDeque<Speck>,
    puffs: VecDeque<Timed<Puff>>,
    flashes: VecDeque<Timed<Flash>>,
    marks: VecDeque<Mark>,
    streaks: Streaks,
    wreckage: Wreckage,
}

impl Default for Effects {
    fn default() -> Self {
        let (specks, puffs, flashes, marks, streaks, wreckage) = Default::default();
        Self { random: Random::new(0), now: 0.0, specks, puffs, flashes, marks, streaks, wreckage }
    }
}

impl Effects {
    /// Starts what the Events call for, and moves everything on to the later Snapshot. `knock` hears scrap land.
    pub(super) fn observe(&mut self, cause: &Cause, knock: impl FnMut(DVec3)) {
        let (level, now, seconds) = (&cause.theatre.level, cause.moment.seconds(), cause.moment.interval());
        self.now = now;
        self.specks.retain(|speck| speck.until > now);
        self.puffs.retain(|puff| puff.born + puff.what.seconds > now);
        self.flashes.retain(|flash| flash.born + flash.what.seconds > now);
        self.streaks.forget(now);
        self.react(cause);
        self.leave_trails(cause);
        for speck in &mut self.specks {
            speck.before = speck.body.position();
            speck.body.advance(level, seconds);
        }
        self.wreckage.advance(level, now, seconds, knock);
    }

    /// `muzzle` is that of the player whose eyes the scene is seen through. `glare` scales the light of flashes.
    pub(super) fn compose(
        &self,
        theatre: &Theatre,
        moment: &Moment,
        muzzle: Option<(PlayerId, DVec3)>,
        glare: f64,
        scene: &mut Scene,
    ) {
        let now = moment.seconds();
        scene.particles.extend(self.specks.iter().map(|speck| {
            let mut look = speck.look;
            look.position = speck.before.lerp(speck.body.position(), moment.share);
            look.colour = faded(look.colour, (speck.until - now) / SPECK_FADE_SECONDS);
            look
        }));
        for &Timed { what: puff, at, born } in self.puffs.iter().filter(|puff| puff.born <= now) {
            let spent = ((now - born) / puff.seconds).min(1.0);
            let (at, size) =
                (at + DVec3::Z * puff.rise * (now - born), puff.sizes[0].lerp(puff.sizes[1], spent.sqrt()));
            let clearance = (at.distance(scene.camera.eye) / size * PUFF_CLEARANCE).min(1.0);
            scene.sprites.extend(theatre.sprite(puff.sprite, spent, at, size).map(|mut sprite| {
                let strength = if puff.blend == Blend::Add { 1.0 - spent * spent } else { 1.0 };
                (sprite.colour, sprite.blend) = (faded(puff.colour, strength * (0.3 + clearance).min(1.0)), puff.blend);
                sprite
            }));
        }
        for Timed { what: flash, at, born } in &self.flashes {
            let spent = ((now - born) / flash.seconds).clamp(0.0, 1.0);
            scene.lights.push(DynamicLight::new(*at, flash.radius, flash.colour * ((1.0 - spent) * glare) as f32));
            let sprite = flash.sprite.as_ref().and_then(|name| theatre.sprite(name, spent, *at, 28.0));
            scene.sprites.extend(sprite.map(|sprite| shining(sprite, u32::MAX)));
        }
        self.streaks.compose(theatre, moment, muzzle, scene);
        self.wreckage.compose(moment, scene);
        scene.marks.extend(&self.marks);
    }

    /// Throws specks from `at`, leaning them along `bias`.
    fn throw(&mut self, burst: &Burst, at: DVec3, bias: DVec3) {
        let [wide, tall] = burst.extent;
        for _ in 0..burst.count {
            let way = (self.scatter(1.0).normalize_or(DVec3::Z) + bias).normalize_or(DVec3::Z);
            let start = at + way * DVec3::new(wide, wide, tall);
            let velocity = way * self.random.between(burst.speed.clone()) + DVec3::Z * burst.lift;
            let mut body = physics::Particle::new(start, velocity, f64::from(burst.size) / 2.0);
            (body.gravity, body.drag) = (GRAVITY * burst.weight, burst.drag);
            let mut look = Particle::new(start, burst.size, burst.colours[self.random.below(burst.colours.len())]);
            look.blend = burst.blend;
            let until = self.now + self.random.between(burst.seconds.clone());
            keep(&mut self.specks, MAX_SPECKS, Speck { body, before: start, until, look });
        }
    }

    fn puff(&mut self, puff: Puff, at: DVec3) {
        self.puff_after(0.0, puff, at);
    }

    fn puff_after(&mut self, seconds: f64, puff: Puff, at: DVec3) {
        keep(&mut self.puffs, MAX_PUFFS, Timed { what: puff, at, born: self.now + seconds });
    }

    fn flash(&mut self, flash: Flash, at: DVec3) {
        keep(&mut self.flashes, MAX_FLASHES, Timed { what: flash, at, born: self.now });
    }

    /// Stains the wall that lies within `reach` of `at`, if one does. Movers would leave a mark hanging in the air.
    fn stain(&mut self, theatre: &Theatre, at: DVec3, reach: DVec3, radius: f64, darkness: f64) {
        if let Some(wall) = ray(&theatre.level, at, at + reach).filter(|hit| hit.contents == Contents::Solid) {
            let mut mark = Mark::new(wall.point, wall.normal, radius as f32);
            mark.darkness = (darkness * (1.0 - wall.fraction * wall.fraction)) as f32;
            keep(&mut self.marks, MAX_MARKS, mark);
        }
    }

    fn scatter(&mut self, most: f64) -> DVec3 {
        scatter(&mut self.random, most)
    }
}

/// A random offset of up to `most` along each axis.
fn scatter(random: &mut Random, most: f64) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| random.between(-1.0..1.0))) * most
}

fn keep<T>(list: &mut VecDeque<T>, most: usize, new: T) {
    if list.len() >= most {
        list.pop_front();
    }
    list.push_back(new);
}
