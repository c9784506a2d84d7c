//! A machine's attacks. Each is chosen, warned of, struck and rested from, and none does harm before its warning ends.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::physics::GRAVITY;
use serde::{Deserialize, Serialize};

use super::route::Course;
use super::sense::{Foe, Quarry};
use super::terrain::SAFE_FALL;
use super::turn::Turn;
use super::{MoveRow, Origin, Style};
use crate::damage::Blow;
use crate::protocol::{Action, Cue, Event, MoveKind, Noise, Tick};
use crate::space::Owner;

/// From the start of a strike until a blow lands or the first shot leaves, as in the clips.
const SWING_SECONDS: f64 = 0.1;
/// What a strike lasts beyond its last shot, at least.
const FOLLOW_THROUGH_SECONDS: f64 = 0.25;
/// A rest is this much of its row's, at random.
const REST_SHARE: std::ops::Range<f64> = 0.6..1.4;
/// A charge hits what is at this gap and within this arc; and has been stopped if it keeps less than this of its speed.
const CONTACT: f64 = 8.0;
const CHARGE_ARC: f64 = 150.0;
const STALLED: f64 = 0.3;
/// A blow throws upward too, so that a heavy one lifts its victim off the floor.
const UPPERCUT: DVec3 = DVec3::new(0.0, 0.0, 0.35);
/// A leap would carry it this far past its foe.
const OVERSHOOT: f64 = 72.0;
/// A machine must face its foe to within this cosine to begin, unless the move goes all round.
const FACING: f64 = 0.5;

/// A move that is being made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Assault {
    pub(super) kind: MoveKind,
    /// The volleys so far, and when the next is due.
    made: u16,
    due: Tick,
}

impl Turn<'_> {
    /// Begins one of the moves that would do now, if there is any.
    pub(super) fn start_assault(&mut self, foe: &Foe, quarry: &Quarry) -> bool {
        if self.now < self.me().ready {
            return false;
        }
        let (rules, mut chosen, mut total) = (self.scenario.rules(), None, 0.0);
        for &kind in &self.row.moves {
            if self.would_do(&rules[kind], foe, quarry) {
                total += rules[kind].often;
                chosen = if self.chance(rules[kind].often / total) { Some(kind) } else { chosen };
            }
        }
        let Some(kind) = chosen else { return false };
        let me = self.me_mut();
        (me.assault, me.course, me.errand) = (Some(Assault { kind, made: 0, due: Tick::NEVER }), Course::Stand, None);
        self.begin(Action::Warn, rules[kind].warn * self.skill.warning / self.haste());
        self.cue(Cue::Warn);
        true
    }

    /// Goes on with its move for a tick.
    pub(super) fn press_assault(&mut self) {
        let Some(assault) = self.me().assault else { return self.begin(Action::Idle, 0.0) };
        let (row, is_over) = (&self.scenario.rules()[assault.kind], self.now >= self.me().until);
        let is_committed = self.me().action == Action::Strike && matches!(row.style, Style::Blow | Style::Charge);
        if let Some(target) = self.target().filter(|_| !is_committed) {
            self.turn_to(target.centre - self.me().centre());
        }
        match self.me().action {
            Action::Warn if is_over => self.strike(assault, row),
            Action::Warn => {}
            _ if row.style == Style::Charge && assault.made == 0 => self.charge(assault, row),
            _ if is_over => self.end_assault(row, 0.0),
            _ if self.now >= assault.due && assault.made < row.volleys => {
                let next = Assault { made: assault.made + 1, due: self.now.after(row.interval), ..assault };
                self.me_mut().assault = Some(next);
                match row.style {
                    Style::Blow => self.land_blow(row),
                    Style::Summon => self.summon(row),
                    Style::Shoot | Style::Lob | Style::Ring => self.fire_volley(row),
                    Style::Charge => {}
                }
            }
            _ => {}
        }
    }

    fn would_do(&self, row: &MoveRow, foe: &Foe, quarry: &Quarry) -> bool {
        let (me, offset) = (self.me(), quarry.centre - self.me().centre());
        let goes_all_round = matches!(row.style, Style::Ring | Style::Summon) || row.arc >= 360.0;
        let is_faced = offset.with_z(0.0).try_normalize().is_none_or(|way| way.dot(me.facing()) > FACING);
        (row.first_phase..=row.last_phase).contains(&me.phase.into())
            && (row.nearest..=row.furthest).contains(&self.gap(quarry))
            && if foe.is_in_sight { is_faced || goes_all_round } else { self.seconds_since(foe.seen) < row.blind }
            && match row.style {
                Style::Blow => true,
                Style::Charge => !self.is_rooted() && self.can_charge(row, quarry),
                Style::Shoot => self.has_line_of_fire(foe, quarry),
                Style::Lob => self.target().is_some_and(|target| self.arc_to(row, target.feet()).is_some()),
                Style::Ring => (quarry.feet().z - me.feet().z).abs() < SAFE_FALL,
                Style::Summon => self.world.minions(self.id).count() * 2 <= usize::from(row.fan),
            }
    }

    fn can_charge(&self, row: &MoveRow, quarry: &Quarry) -> bool {
        let offset = quarry.feet() - self.me().feet();
        if self.is_aloft() {
            return self.row.flies || self.medium(quarry.centre).is_liquid();
        }
        let highest = row.lift * row.lift / (2.0 * GRAVITY) + SAFE_FALL;
        let is_in_reach = self.me().body.ground().is_some() && (-self.row.max_drop..highest).contains(&offset.z);
        let short_of_it = offset.with_z(0.0).normalize_or_zero() * self.gap(quarry);
        is_in_reach
            && if row.lift > 0.0 {
                self.leap(row, offset, quarry).is_some()
            } else {
                self.try_step(short_of_it).is_some()
            }
    }

    /// The velocity of a leap along `way` that ends on safe ground: past its foe if it can, or else at it.
    fn leap(&self, row: &MoveRow, way: DVec3, quarry: &Quarry) -> Option<DVec3> {
        let (way, offset) = (way.with_z(0.0).normalize_or_zero(), quarry.feet() - self.me().feet());
        let drop = (-offset.z).max(0.0);
        let seconds = (row.lift + (row.lift * row.lift + 2.0 * GRAVITY * drop).sqrt()) / GRAVITY;
        let speeds = [OVERSHOOT, 0.0].map(|past| ((offset.truncate().length() + past) / seconds).min(row.speed));
        let lands =
            |speed: &f64| self.floor_under(self.me().feet() + way * speed * seconds, drop + SAFE_FALL).is_some();
        speeds.into_iter().find(lands).map(|speed| way * speed + DVec3::Z * row.lift)
    }

    fn strike(&mut self, assault: Assault, row: &MoveRow) {
        let Some(quarry) = self.quarry() else { return self.end_assault(row, 0.0) };
        if row.style == Style::Charge {
            let velocity = match self.me().facing() {
                _ if self.is_aloft() => Some((quarry.centre - self.me().centre()).normalize_or_zero() * row.speed),
                way if row.lift > 0.0 => self.leap(row, way, &quarry),
                way => Some(way * row.speed),
            };
            let Some(velocity) = velocity else { return self.end_assault(row, 0.0) };
            self.me_mut().body.launch(velocity);
        }
        let firing = SWING_SECONDS + row.interval * f64::from(row.volleys - 1) + FOLLOW_THROUGH_SECONDS;
        self.me_mut().assault = Some(Assault { due: self.now.after(SWING_SECONDS), ..assault });
        self.begin(Action::Strike, row.strike.max(firing));
        self.cue(Cue::Strike);
    }

    fn charge(&mut self, assault: Assault, row: &MoveRow) {
        let (body, facing) = (&self.me().body, self.me().facing());
        let (velocity, is_on_ground) = (body.velocity(), body.ground().is_some());
        let has_stalled = if row.lift > 0.0 { is_on_ground } else { velocity.length() < row.speed * STALLED };
        if self.hit_all(row, CONTACT, CHARGE_ARC) {
            self.me_mut().assault = Some(Assault { made: 1, ..assault });
            self.me_mut().body.launch(DVec3::Z * velocity.z.min(0.0));
        } else if has_stalled || self.now >= self.me().until {
            if has_stalled && row.lift == 0.0 {
                self.cue(Cue::Slam);
            }
            self.end_assault(row, row.reel);
        } else if row.lift == 0.0 && is_on_ground {
            self.me_mut().body.launch(facing * row.speed);
        }
    }

    fn land_blow(&mut self, row: &MoveRow) {
        if row.arc >= 360.0 {
            self.cue(Cue::Slam);
        }
        self.hit_all(row, row.reach, row.arc);
    }

    /// Hits each body that is within `reach` and `arc`; other machines only if it tramples them. Returns
    /// whether a player or its foe was one.
    fn hit_all(&mut self, row: &MoveRow, reach: f64, arc: f64) -> bool {
        if self.world.is_swamped() {
            return false;
        }
        let (me, least) = (self.me(), Angles::new(arc / 2.0, 0.0).forward().x);
        let is_foe = |who| me.foe.is_some_and(|foe| foe.who == who);
        let tramples = arc >= 360.0 || (row.style == Style::Charge && row.lift == 0.0);
        let machines = self.world.machines.near(me.bounds().grown(reach)).into_iter().map(Owner::Machine);
        let machines = machines.filter(|&who| who != self.owner() && (tramples || is_foe(who)));
        let everybody = self.world.players().map(|(id, _)| Owner::Player(id)).chain(machines);
        let hits: Vec<(Owner, Quarry, DVec3)> = everybody
            .filter_map(|who| {
                let quarry = self.behold(who).filter(|quarry| self.gap(quarry) <= reach)?;
                let away = (quarry.centre - me.centre()).with_z(0.0).normalize_or(me.facing());
                (away.dot(me.facing()) >= least && self.sees(&quarry)).then_some((who, quarry, away))
            })
            .collect();
        let has_hit = hits.iter().any(|&(who, ..)| matches!(who, Owner::Player(_)) || is_foe(who));
        let Some(attack) = row.attack else { return has_hit };
        for (who, quarry, away) in hits {
            let blow =
                Blow::of(attack, &self.scenario.rules()[attack], self.owner(), self.me().centre(), away + UPPERCUT);
            let at = quarry.centre - away * quarry.shape.wide();
            self.world.events.push(Event::Impact { attack, at, normal: -away, on: who.who() });
            self.world.damage(self.scenario, who, blow);
        }
        has_hit
    }

    fn summon(&mut self, row: &MoveRow) {
        let Some((kind, foe)) = row.machine.zip(self.me().foe) else { return };
        let (me, shape) = (self.me(), self.scenario.rules()[kind].shape());
        let (feet, yaw, distance) = (me.feet(), me.yaw, me.shape.wide() + 2.0 * shape.wide());
        for index in 0..row.fan {
            let way = Angles::new(yaw.0 + 360.0 * (f64::from(index) + 0.5) / f64::from(row.fan), 0.0).forward();
            let place = feet + way * distance + DVec3::Z * shape.tall();
            if self.is_clear(self.eye(), place)
                && (self.scenario.rules()[kind].flies || self.floor_under(place, shape.tall() + SAFE_FALL).is_some())
                && let Some(id) = self.world.add_machine(self.scenario, kind, Origin::Summoned(self.id), place, yaw)
            {
                self.world.noise(Noise::Teleport, place);
                self.other(id).set_on(foe.who);
            }
        }
    }

    fn end_assault(&mut self, row: &MoveRow, reel: f64) {
        let rest = row.rest * self.random().between(REST_SHARE) * self.skill.rest / self.haste();
        let (ready, wants_cover) = (self.now.after(reel + rest), self.chance(self.row.cover));
        let me = self.me_mut();
        (me.assault, me.ready, me.wants_cover) = (None, ready, wants_cover);
        self.begin(if reel > 0.0 { Action::Flinch } else { Action::Idle }, reel);
    }
}
