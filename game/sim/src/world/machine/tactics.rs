//! A machine's decisions: patrol, chase, attack, keep its distance, sidestep or take cover.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::math::Angles;

use super::ai::{MachineAi, THINK_TICKS};
use super::perception::TargetInfo;
use super::state::{Enemy, Steering};
use crate::protocol::{Action, TICK_SECONDS};

/// A machine that makes less than this share of its speed is blocked.
const BLOCKED_FRACTION: f64 = 0.15;
/// A machine that has moved less than this distance in this time pauses for a while, to let a queue clear.
const MIN_PROGRESS: f64 = 40.0;
const PROGRESS_SECONDS: f64 = 2.5;
const STUCK_PAUSE_SECONDS: Range<f64> = 1.0..2.5;
/// A path is stale once its goal has moved by this fraction of the distance to it, and at least this far; or at this
/// age.
const STALE_SHARE: f64 = 0.25;
const STALE_DISTANCE: f64 = 40.0;
const STALE_SECONDS: f64 = 2.5;
/// The length of a sidestep: to get round an obstacle, to be harder to hit, and to dodge a line of fire.
const UNBLOCK_STEP: Range<f64> = 32.0..64.0;
const STRAFE_STEP: Range<f64> = 72.0..176.0;
const DODGE_STEP: Range<f64> = 96.0..144.0;
/// The chance of changing the preferred side, at each think and at each sidestep.
const SWERVE_CHANCE: f64 = 0.2;
const REVERSE_CHANCE: f64 = 0.35;
/// How many positions are tried for cover, how far off they are, and how long the machine stays.
const COVER_TRIES: u32 = 8;
const COVER_DISTANCE: Range<f64> = 64.0..240.0;
const COVER_SECONDS: Range<f64> = 0.5..1.3;
/// A flyer's preferred height above its enemy's feet.
const CRUISE_HEIGHT: Range<f64> = 40.0..150.0;
/// The fraction of recent damage that still counts towards a flinch after a think.
const RECENT_DAMAGE_DECAY: f64 = 0.8;
/// A patrol is at its corner when it is this near.
const AT_CORNER: f64 = 24.0;

impl MachineAi<'_> {
    pub(super) fn decide(&mut self) {
        let is_blocked = self.is_blocked();
        self.me_mut().recent_damage = (f64::from(self.me().recent_damage) * RECENT_DAMAGE_DECAY) as i32;
        if self.me().is_busy() {
            return;
        }
        let Some((enemy, target)) = self.me().enemy.zip(self.enemy_info()) else { return self.patrol(is_blocked) };
        let is_going = !is_blocked && matches!(self.me().steering, Steering::Go { until, .. } if self.now < until);
        if std::mem::take(&mut self.me_mut().wants_cover) && enemy.is_in_sight && self.take_cover(&target) {
            return;
        }
        if self.start_move(&enemy, &target) || self.is_immobile() {
            return;
        }
        let dodges =
            enemy.is_in_sight && self.row.dodge > 0.0 && self.is_aimed_at(&target) && self.chance(self.row.dodge);
        if dodges && self.sidestep(&target, DODGE_STEP, 0.0) {
            return;
        }
        if !is_going {
            self.manoeuvre(&enemy, &target, is_blocked);
        }
    }

    fn manoeuvre(&mut self, enemy: &Enemy, target: &TargetInfo, is_blocked: bool) {
        let gap = self.gap(target);
        if !enemy.is_in_sight || gap >= self.row.closes_to {
            self.change_sides(SWERVE_CHANCE);
            let has_arrived = enemy.is_in_sight && gap < self.me().shape.wide();
            if !has_arrived && self.is_stuck() {
                let pause = self.random().between(STUCK_PAUSE_SECONDS);
                self.go_to(self.me().feet(), if enemy.is_in_sight { pause / 3.0 } else { pause });
            } else if !(is_blocked && !has_arrived && self.step_aside()) {
                self.request_path(target.feet());
            }
            return;
        }
        let backs_off = gap < self.row.keeps_off && self.sidestep(target, STRAFE_STEP, -1.5);
        let inward = if gap < (self.row.keeps_off + self.row.closes_to) / 2.0 { 0.0 } else { 0.4 };
        if !backs_off && !self.sidestep(target, STRAFE_STEP, inward) {
            self.go_to(self.me().feet(), 0.4);
        }
    }

    fn patrol(&mut self, is_blocked: bool) {
        let Some(corner) = self.def().and_then(|def| def.patrol.get(self.me().corner?)) else { return };
        if matches!(self.me().steering, Steering::Go { until, .. } if self.now < until)
            || (is_blocked && self.step_aside())
        {
            return;
        }
        let has_finished_path = matches!(&self.me().steering,
            Steering::Follow { follower, is_direct: false, .. } if follower.next_waypoint().is_none());
        if has_finished_path || (corner.feet - self.me().feet()).truncate().length() < AT_CORNER {
            self.me_mut().corner = corner.next;
            self.go_to(self.me().feet(), corner.wait);
        } else {
            self.request_path(corner.feet);
        }
    }

    /// Requests a path to `position`, unless the current path is still good.
    pub(super) fn request_path(&mut self, position: DVec3) {
        let slack = (position.distance(self.me().feet()) * STALE_SHARE).max(STALE_DISTANCE);
        let is_path_fresh = matches!(self.me().steering, Steering::Follow { goal, planned, .. }
            if goal.distance(position) < slack && self.seconds_since(planned) < STALE_SECONDS);
        let is_falling =
            !self.moves_in_3d() && self.me().body.ground().is_none() && self.me().body.velocity().z < -100.0;
        if !is_path_fresh && !is_falling {
            self.me_mut().path_request = Some(position);
        }
    }

    /// Steps across the enemy's line of fire, and `inward` units towards it for each unit across.
    fn sidestep(&mut self, target: &TargetInfo, distance: Range<f64>, inward: f64) -> bool {
        let towards = (target.centre - self.me().centre()).with_z(0.0).normalize_or(DVec3::X);
        self.change_sides(REVERSE_CHANCE);
        let distance = self.random().between(distance);
        let climb = if self.row.flies {
            target.feet().z + self.random().between(CRUISE_HEIGHT) - self.me().feet().z
        } else {
            0.0
        };
        for climb in [climb.clamp(-distance, distance), 0.0].into_iter().take(1 + usize::from(self.row.flies)) {
            for _ in 0..2 {
                let path = (self.sideways(towards) + towards * inward).normalize() * distance + DVec3::Z * climb;
                if let Some(to) = self.try_step(path) {
                    self.go_to(to, 0.0);
                    return true;
                }
                self.me_mut().prefers_left ^= true;
            }
        }
        false
    }

    /// Steps aside from whatever has stopped it.
    fn step_aside(&mut self) -> bool {
        let ahead = self.me().facing();
        let distance = self.random().between(UNBLOCK_STEP);
        let climb = if self.row.flies { self.random().between(-1.0..1.0) } else { 0.0 };
        let to = self.try_step((self.sideways(ahead) + DVec3::Z * climb) * distance);
        self.change_sides(if to.is_some() { REVERSE_CHANCE } else { 1.0 });
        to.map(|to| self.go_to(to, 0.0)).is_some()
    }

    fn take_cover(&mut self, target: &TargetInfo) -> bool {
        let start = self.random().between(0.0..360.0);
        for index in 0..COVER_TRIES {
            let direction = Angles::new(start + 360.0 * f64::from(index) / f64::from(COVER_TRIES), 0.0).forward();
            let path = direction * self.random().between(COVER_DISTANCE);
            let is_hidden = !self.is_line_clear(self.eye() + path, target.centre + DVec3::Z * target.shape.tall());
            if let Some(to) = is_hidden.then(|| self.try_step(path)).flatten() {
                let stay = self.random().between(COVER_SECONDS);
                self.go_to(to, stay);
                let Steering::Go { until, .. } = self.me().steering else { continue };
                self.me_mut().next_attack = self.me().next_attack.max(until);
                return true;
            }
        }
        false
    }

    /// Heads straight for `to`, and stays there for `stay` seconds.
    fn go_to(&mut self, to: DVec3, stay: f64) {
        let until = self.now.after(self.me().feet().distance(to) / self.speed().max(1.0) + stay);
        let me = self.me_mut();
        me.steering = Steering::Go { to, until };
        me.path_request = None;
    }

    fn change_sides(&mut self, chance: f64) {
        if self.chance(chance) {
            self.me_mut().prefers_left ^= true;
        }
    }

    pub(super) fn sideways(&self, ahead: DVec3) -> DVec3 {
        DVec3::Z.cross(ahead) * if self.me().prefers_left { 1.0 } else { -1.0 }
    }

    fn is_aimed_at(&self, target: &TargetInfo) -> bool {
        let offset = self.me().centre() - target.centre;
        target.aim.is_some_and(|aim| aim.dot(offset) > 0.0 && offset.cross(aim).length() < 2.0 * self.me().shape.wide())
    }

    fn is_stuck(&mut self) -> bool {
        let feet = self.me().feet();
        let now = self.now;
        let (position, since) = self.me().last_progress;
        let is_overdue = self.seconds_since(since) > PROGRESS_SECONDS;
        let has_progressed = position.distance(feet) > MIN_PROGRESS;
        if is_overdue || has_progressed {
            self.me_mut().last_progress = (feet, now);
        }
        is_overdue
            && !has_progressed
            && self.me().action == Action::Move
            && self.me().since < since.after(PROGRESS_SECONDS / 2.0)
    }

    /// Whether the machine has been trying to move since its last think, and has hardly moved.
    fn is_blocked(&mut self) -> bool {
        let feet = self.me().feet();
        let least = self.speed() * f64::from(THINK_TICKS) * TICK_SECONDS * BLOCKED_FRACTION;
        let me = self.me_mut();
        let before = std::mem::replace(&mut me.last_think_position, (me.action == Action::Move).then_some(feet));
        me.last_think_position.is_some() && before.is_some_and(|before| before.distance(feet) < least)
    }
}
