//! The camera in a player's head: its bob and lean, the jolts of firing, wounds, blasts and landings, and its fall.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::Camera;

use super::{Subject, shock};
use crate::present::moment::{Moment, catch_up, feet, wave};
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{Event, PlayerView, Who};

/// The speed at which bob and lean are at their fullest.
const RUNNING: f64 = 320.0;
const BOB_HEIGHT: f64 = 0.9;
const LEAN_DEGREES: f64 = 1.3;
const PACE_LAG: f64 = 0.1;
/// A landing that is slower than this is only a step down.
const SOFT_LANDING: f64 = 180.0;
/// A jolt is over after this many times the time that it takes to peak.
const JOLT_LENGTH: f64 = 8.0;
const MAX_JOLTS: usize = 32;
const FALL_SECONDS: f64 = 0.7;
/// The height and lean of a dead player's eye.
const DEAD_EYE: f64 = 10.0;
const DEAD_ROLL: f64 = 38.0;

/// A push that swells for `peak` seconds and dies away.
#[derive(Clone, Copy, Default)]
struct Jolt {
    born: f64,
    peak: f64,
    pitch: f64,
    roll: f64,
    drop: f64,
    /// Degrees of trembling.
    shake: f64,
}

/// What the weapon shares of the head's movement.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    /// From 0, standing or in the air, to 1 at a run.
    pub(super) pace: f64,
    pub(super) drop: f64,
    pub(super) pitch: f64,
}

#[derive(Default)]
pub(super) struct Head {
    jolts: Vec<Jolt>,
    /// At each of the two Snapshots.
    pace: [f64; 2],
}

impl Head {
    pub(super) fn observe(&mut self, moment: &Moment, player: &PlayerView) {
        let now = moment.seconds();
        self.jolts.retain(|jolt| now - jolt.born < jolt.peak * JOLT_LENGTH);
        let pace = if player.on_ground { (player.velocity.truncate().length() / RUNNING).min(1.0) } else { 0.0 };
        self.pace = [self.pace[1], self.pace[1].lerp(pace, catch_up(moment.interval(), PACE_LAG))];
        let fall = moment.before.player(player.id).filter(|before| !before.on_ground).map_or(0.0, |it| -it.velocity.z);
        if player.on_ground && fall > SOFT_LANDING {
            let drop = (fall / 75.0).min(11.0);
            self.add(Jolt { born: now, peak: 0.07, drop, pitch: drop * 0.25, ..Jolt::default() });
        }
    }

    pub(super) fn hear(&mut self, theatre: &Theatre, now: f64, player: &PlayerView, event: &Event) {
        let (me, none) = (Who::Player(player.id), Jolt { born: now, ..Jolt::default() });
        match *event {
            Event::Fired { by, .. } if by == me => {
                let recoil = theatre.rules.weapons.get(player.weapon).map_or(0.0, |weapon| weapon.recoil);
                self.add(Jolt { peak: 0.045, pitch: -recoil * 0.6, ..none });
            }
            Event::Hurt { who, damage, at, from, .. } if who == me => {
                let (away, force) =
                    ((at - from).normalize_or(DVec3::NEG_Z), (1.2 + f64::from(damage) * 0.1).clamp(0.0, 5.0));
                let pitch = away.dot(player.angles.forward()) - away.z;
                self.add(Jolt {
                    peak: 0.06,
                    pitch: pitch * force,
                    roll: away.dot(player.angles.right()) * force,
                    ..none
                });
            }
            Event::Explosion { attack, at } => {
                let shock = shock(theatre, player, attack, at);
                self.add(Jolt { peak: 0.08, shake: 1.6 * shock * shock, ..none });
            }
            _ => {}
        }
    }

    fn add(&mut self, jolt: Jolt) {
        if self.jolts.len() < MAX_JOLTS {
            self.jolts.push(jolt);
        }
    }

    pub(super) fn compose(&self, subject: &Subject, view: Angles, camera: &mut Camera) -> Motion {
        let Subject { moment, player, gait, comfort, .. } = subject;
        let (now, pace) = (moment.seconds(), self.pace[0].lerp(self.pace[1], moment.share));
        let strength = |jolt: &Jolt| {
            let age = (now - jolt.born).max(0.0) / jolt.peak;
            age * libm::exp(1.0 - age)
        };
        let sum = |part: fn(&Jolt) -> f64| self.jolts.iter().map(|jolt| part(jolt) * strength(jolt)).sum::<f64>();
        let (drop, pitch, shake) = (sum(|jolt| jolt.drop), sum(|jolt| jolt.pitch), sum(|jolt| jolt.shake).min(2.5));
        let lean = (player.velocity.dot(view.right()) / RUNNING).clamp(-1.0, 1.0) * LEAN_DEGREES;
        let bob = BOB_HEIGHT * pace * wave(gait.cycles * 2.0 - 0.25);
        let amount = comfort.view_bob;
        camera.eye = player.eye + DVec3::Z * (bob - drop.min(12.0)) * amount;
        camera.angles = Angles::new(view.yaw.0, view.pitch.0 + (pitch + shake * wave(now * 19.0)) * amount);
        camera.roll = Degrees((lean + sum(|jolt| jolt.roll).clamp(-8.0, 8.0) + shake * wave(now * 13.0)) * amount);
        if player.health <= 0 {
            let fallen = (moment.since(player.hurt) / FALL_SECONDS).min(1.0);
            camera.eye.z = camera.eye.z.lerp(feet(player).z + DEAD_EYE, fallen * fallen);
            camera.roll.0 += DEAD_ROLL * fallen * fallen * amount;
        }
        Motion { pace: pace * amount, drop, pitch }
    }
}
