//! The first-person camera: view bob, strafe roll, view kicks from shots, damage, blasts and landings, and the fall at
//! death.

use glam::{DVec3, FloatExt};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::Camera;
use halfspace_sim::protocol::{Actor, Event, PlayerView};

use super::context::ViewContext;
use super::explosion::explosion_strength;
use crate::present::curves::{smoothing, wave};
use crate::present::interpolation::{Interpolation, feet};
use crate::present::level_resources::LevelResources;

/// The speed at which bob and roll are at their maximum.
const RUN_SPEED: f64 = 320.0;
const BOB_HEIGHT: f64 = 0.9;
const STRAFE_ROLL_DEGREES: f64 = 1.3;
/// The time constant with which the bob's strength follows the player's speed.
const BOB_SMOOTHING_SECONDS: f64 = 0.1;
/// A slower landing is only a step down, and gives no kick.
const SOFT_LANDING: f64 = 180.0;
/// A kick lasts this many times its time to peak.
const KICK_LENGTH: f64 = 8.0;
const MAX_KICKS: usize = 32;
const FALL_SECONDS: f64 = 0.7;
/// The eye height and roll of a dead player.
const DEAD_EYE: f64 = 10.0;
const DEAD_ROLL: f64 = 38.0;

/// A view kick: an impulse that grows for `peak` seconds and then decays.
#[derive(Clone, Copy, Default)]
struct ViewKick {
    start_time: f64,
    peak: f64,
    pitch: f64,
    roll: f64,
    drop: f64,
    /// The amplitude of screen shake, in degrees.
    shake: f64,
}

/// The part of the camera's motion that also moves the view model.
#[derive(Clone, Copy)]
pub(super) struct CameraMotion {
    /// From 0, standing or in the air, to 1 at a run.
    pub(super) pace: f64,
    pub(super) drop: f64,
    pub(super) pitch: f64,
}

#[derive(Default)]
pub(super) struct ViewCamera {
    kicks: Vec<ViewKick>,
    /// The [`CameraMotion::pace`] at each of the two Snapshots.
    pace: [f64; 2],
}

impl ViewCamera {
    pub(super) fn update(&mut self, interp: &Interpolation, player: &PlayerView) {
        let now = interp.seconds();
        self.kicks.retain(|kick| now - kick.start_time < kick.peak * KICK_LENGTH);
        let pace = if player.on_ground { (player.velocity.truncate().length() / RUN_SPEED).min(1.0) } else { 0.0 };
        self.pace = [self.pace[1], self.pace[1].lerp(pace, smoothing(interp.interval(), BOB_SMOOTHING_SECONDS))];
        let fall = interp.before.player(player.id).filter(|before| !before.on_ground).map_or(0.0, |it| -it.velocity.z);
        if player.on_ground && fall > SOFT_LANDING {
            let drop = (fall / 75.0).min(11.0);
            self.add(ViewKick { start_time: now, peak: 0.07, drop, pitch: drop * 0.25, ..ViewKick::default() });
        }
    }

    pub(super) fn on_event(&mut self, resources: &LevelResources, now: f64, player: &PlayerView, event: &Event) {
        let me = Actor::Player(player.id);
        let none = ViewKick { start_time: now, ..ViewKick::default() };
        match *event {
            Event::Fired { by, .. } if by == me => {
                let recoil = resources.rules.weapons.get(player.weapon).map_or(0.0, |weapon| weapon.recoil);
                self.add(ViewKick { peak: 0.045, pitch: -recoil * 0.6, ..none });
            }
            Event::Hurt { victim, damage, at, from, .. } if victim == me => {
                let away = (at - from).normalize_or(DVec3::NEG_Z);
                let force = (1.2 + f64::from(damage) * 0.1).clamp(0.0, 5.0);
                let pitch = away.dot(player.angles.forward()) - away.z;
                self.add(ViewKick {
                    peak: 0.06,
                    pitch: pitch * force,
                    roll: away.dot(player.angles.right()) * force,
                    ..none
                });
            }
            Event::Explosion { attack, at } => {
                let strength = explosion_strength(resources, player, attack, at);
                self.add(ViewKick { peak: 0.08, shake: 1.6 * strength * strength, ..none });
            }
            _ => {}
        }
    }

    fn add(&mut self, kick: ViewKick) {
        if self.kicks.len() < MAX_KICKS {
            self.kicks.push(kick);
        }
    }

    pub(super) fn apply(&self, context: &ViewContext, view: Angles, camera: &mut Camera) -> CameraMotion {
        let ViewContext { interp, player, walk_cycle, comfort, .. } = context;
        let now = interp.seconds();
        let pace = self.pace[0].lerp(self.pace[1], interp.fraction);
        let strength = |kick: &ViewKick| {
            let age = (now - kick.start_time).max(0.0) / kick.peak;
            age * libm::exp(1.0 - age)
        };
        let sum = |part: fn(&ViewKick) -> f64| self.kicks.iter().map(|kick| part(kick) * strength(kick)).sum::<f64>();
        let drop = sum(|kick| kick.drop);
        let pitch = sum(|kick| kick.pitch);
        let shake = sum(|kick| kick.shake).min(2.5);
        let strafe_roll = (player.velocity.dot(view.right()) / RUN_SPEED).clamp(-1.0, 1.0) * STRAFE_ROLL_DEGREES;
        let bob = BOB_HEIGHT * pace * wave(walk_cycle.cycles * 2.0 - 0.25);
        let amount = comfort.view_bob;
        camera.eye = player.eye + DVec3::Z * (bob - drop.min(12.0)) * amount;
        camera.angles = Angles::new(view.yaw.0, view.pitch.0 + (pitch + shake * wave(now * 19.0)) * amount);
        camera.roll =
            Degrees((strafe_roll + sum(|kick| kick.roll).clamp(-8.0, 8.0) + shake * wave(now * 13.0)) * amount);
        if player.health <= 0 {
            let fallen = (interp.since(player.hurt) / FALL_SECONDS).min(1.0);
            camera.eye.z = camera.eye.z.lerp(feet(player).z + DEAD_EYE, fallen * fallen);
            camera.roll.0 += DEAD_ROLL * fallen * fallen * amount;
        }
        CameraMotion { pace: pace * amount, drop, pitch }
    }
}
