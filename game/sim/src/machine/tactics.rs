//! What a machine does next: patrol, hunt, attack, keep its distance, sidestep or hide.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::math::Angles;

use super::route::Course;
use super::sense::{Foe, Quarry};
use super::turn::{THINK_TICKS, Turn};
use crate::protocol::{Action, TICK_SECONDS};

/// A machine that makes less than this share of its speed is blocked.
const BLOCKED: f64 = 0.15;
/// One that has got no further than this in so many seconds stands for a while, and lets a queue clear.
const HEADWAY: f64 = 40.0;
const PATIENCE_SECONDS: f64 = 2.5;
const SULK_SECONDS: Range<f64> = 1.0..2.5;
/// A path is stale once its goal has moved this share of the way to it, or at least so far; or at this age.
const STALE_SHARE: f64 = 0.25;
const STALE_DISTANCE: f64 = 40.0;
const STALE_SECONDS: f64 = 2.5;
/// How far it steps aside: to get round something, to be harder to hit, and to get out of a line of fire.
const SHUFFLE: Range<f64> = 32.0..64.0;
const STRAFE: Range<f64> = 72.0..176.0;
const DART: Range<f64> = 96.0..144.0;
/// The chance that it changes the side that it steps to, in a thought and with a step.
const SWERVE_CHANCE: f64 = 0.2;
const REVERSE_CHANCE: f64 = 0.35;
/// How many places it tries for cover, how far off, and how long it stays there.
const COVER_TRIES: u32 = 8;
const COVER_DISTANCE: Range<f64> = 64.0..240.0;
const COVER_SECONDS: Range<f64> = 0.5..1.3;
/// How far above its foe's feet a flyer likes to be.
const CRUISE: Range<f64> = 40.0..150.0;
/// The share of recent damage that still counts towards a flinch after a thought.
const SHOCK_KEPT: f64 = 0.8;
/// A patrol is at its corner when it is this near.
const AT_CORNER: f64 = 24.0;

impl Turn<'_> {
    pub(super) fn decide(&mut self) {
        let is_blocked = self.is_blocked();
        self.me_mut().shock = (f64::from(self.me().shock) * SHOCK_KEPT) as i32;
        if self.me().is_busy() {
            return;
        }
        let Some((foe, quarry)) = self.me().foe.zip(self.quarry()) else { return self.patrol(is_blocked) };
        let is_going = !is_blocked && matches!(self.me().course, Course::Go { until, .. } if self.now < until);
        if std::mem::take(&mut self.me_mut().wants_cover) && foe.is_in_sight && self.take_cover(&quarry) {
            return;
        }
        if self.start_assault(&foe, &quarry) || self.is_rooted() {
            return;
        }
        let dodges =
            foe.is_in_sight && self.row.dodge > 0.0 && self.is_aimed_at(&quarry) && self.chance(self.row.dodge);
        if dodges && self.sidestep(&quarry, DART, 0.0) {
            return;
        }
        if !is_going {
            self.manoeuvre(&foe, &quarry, is_blocked);
        }
    }

    fn manoeuvre(&mut self, foe: &Foe, quarry: &Quarry, is_blocked: bool) {
        let gap = self.gap(quarry);
        if !foe.is_in_sight || gap >= self.row.closes_to {
            self.change_sides(SWERVE_CHANCE);
            let has_arrived = foe.is_in_sight && gap < self.me().shape.wide();
            if !has_arrived && self.is_getting_nowhere() {
                let pause = self.random().between(SULK_SECONDS);
                self.go_to(self.me().feet(), if foe.is_in_sight { pause / 3.0 } else { pause });
            } else if !(is_blocked && !has_arrived && self.shuffle()) {
                self.make_for(quarry.feet());
            }
            return;
        }
        let backs_off = gap < self.row.keeps_off && self.sidestep(quarry, STRAFE, -1.5);
        let inward = if gap < (self.row.keeps_off + self.row.closes_to) / 2.0 { 0.0 } else { 0.4 };
        if !backs_off && !self.sidestep(quarry, STRAFE, inward) {
            self.go_to(self.me().feet(), 0.4);
        }
    }

    fn patrol(&mut self, is_blocked: bool) {
        let Some(corner) = self.plan().and_then(|plan| plan.patrol.get(self.me().corner?)) else { return };
        if matches!(self.me().course, Course::Go { until, .. } if self.now < until) || (is_blocked && self.shuffle()) {
            return;
        }
        let has_gone_as_far =
            matches!(&self.me().course, Course::Follow { pilot, is_direct: false, .. } if pilot.leg().is_none());
        if has_gone_as_far || (corner.feet - self.me().feet()).truncate().length() < AT_CORNER {
            self.me_mut().corner = corner.next;
            self.go_to(self.me().feet(), corner.wait);
        } else {
            self.make_for(corner.feet);
        }
    }

    /// Asks for a path to `place`, unless the one that it has will do.
    fn make_for(&mut self, place: DVec3) {
        let slack = (place.distance(self.me().feet()) * STALE_SHARE).max(STALE_DISTANCE);
        let will_do = matches!(self.me().course, Course::Follow { goal, planned, .. }
            if goal.distance(place) < slack && self.seconds_since(planned) < STALE_SECONDS);
        let is_falling = !self.is_aloft() && self.me().body.ground().is_none() && self.me().body.velocity().z < -100.0;
        if !will_do && !is_falling {
            self.me_mut().errand = Some(place);
        }
    }

    /// Steps across its foe's line of fire, and `inward` units towards it for each one across.
    fn sidestep(&mut self, quarry: &Quarry, distance: Range<f64>, inward: f64) -> bool {
        let towards = (quarry.centre - self.me().centre()).with_z(0.0).normalize_or(DVec3::X);
        self.change_sides(REVERSE_CHANCE);
        let distance = self.random().between(distance);
        let climb =
            if self.row.flies { quarry.feet().z + self.random().between(CRUISE) - self.me().feet().z } else { 0.0 };
        for climb in [climb.clamp(-distance, distance), 0.0].into_iter().take(1 + usize::from(self.row.flies)) {
            for _ in 0..2 {
                let path = (self.beside(towards) + towards * inward).normalize() * distance + DVec3::Z * climb;
                if let Some(to) = self.try_step(path) {
                    self.go_to(to, 0.0);
                    return true;
                }
                self.me_mut().leans_left ^= true;
            }
        }
        false
    }

    /// Steps aside from whatever has stopped it.
    fn shuffle(&mut self) -> bool {
        let (ahead, distance) = (self.me().facing(), self.random().between(SHUFFLE));
        let climb = if self.row.flies { self.random().between(-1.0..1.0) } else { 0.0 };
        let to = self.try_step((self.beside(ahead) + DVec3::Z * climb) * distance);
        self.change_sides(if to.is_some() { REVERSE_CHANCE } else { 1.0 });
        to.map(|to| self.go_to(to, 0.0)).is_some()
    }

    fn take_cover(&mut self, quarry: &Quarry) -> bool {
        let start = self.random().between(0.0..360.0);
        for index in 0..COVER_TRIES {
            let way = Angles::new(start + 360.0 * f64::from(index) / f64::from(COVER_TRIES), 0.0).forward();
            let path = way * self.random().between(COVER_DISTANCE);
            let is_hidden = !self.is_clear(self.eye() + path, quarry.centre + DVec3::Z * quarry.shape.tall());
            if let Some(to) = is_hidden.then(|| self.try_step(path)).flatten() {
                let stay = self.random().between(COVER_SECONDS);
                self.go_to(to, stay);
                let Course::Go { until, .. } = self.me().course else { continue };
                self.me_mut().ready = self.me().ready.max(until);
                return true;
            }
        }
        false
    }

    /// Sets out straight for `to`, to stay there for some seconds.
    fn go_to(&mut self, to: DVec3, stay: f64) {
        let until = self.now.after(self.me().feet().distance(to) / self.speed().max(1.0) + stay);
        let me = self.me_mut();
        (me.course, me.errand) = (Course::Go { to, until }, None);
    }

    fn change_sides(&mut self, chance: f64) {
        if self.chance(chance) {
            self.me_mut().leans_left ^= true;
        }
    }

    pub(super) fn beside(&self, ahead: DVec3) -> DVec3 {
        DVec3::Z.cross(ahead) * if self.me().leans_left { 1.0 } else { -1.0 }
    }

    fn is_aimed_at(&self, quarry: &Quarry) -> bool {
        let offset = self.me().centre() - quarry.centre;
        quarry.aim.is_some_and(|aim| aim.dot(offset) > 0.0 && offset.cross(aim).length() < 2.0 * self.me().shape.wide())
    }

    fn is_getting_nowhere(&mut self) -> bool {
        let (feet, now, (place, since)) = (self.me().feet(), self.now, self.me().landmark);
        let is_overdue = self.seconds_since(since) > PATIENCE_SECONDS;
        let has_got_on = place.distance(feet) > HEADWAY;
        if is_overdue || has_got_on {
            self.me_mut().landmark = (feet, now);
        }
        is_overdue
            && !has_got_on
            && self.me().action == Action::Move
            && self.me().since < since.after(PATIENCE_SECONDS / 2.0)
    }

    /// Whether it has been trying to move since its last thought, and has hardly done so.
    fn is_blocked(&mut self) -> bool {
        let (feet, least) = (self.me().feet(), self.speed() * f64::from(THINK_TICKS) * TICK_SECONDS * BLOCKED);
        let me = self.me_mut();
        let before = std::mem::replace(&mut me.set_out_from, (me.action == Action::Move).then_some(feet));
        me.set_out_from.is_some() && before.is_some_and(|before| before.distance(feet) < least)
    }
}
