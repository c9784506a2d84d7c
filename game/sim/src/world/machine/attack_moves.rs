//! A machine's attack moves. Each is chosen, telegraphed by a warning, struck, and followed by a cooldown. None deals
//! damage before its warning ends.

use glam::DVec3;
use halfspace_engine::math::Angles;

use super::ai::MachineAi;
use super::perception::TargetInfo;
use super::state::{ActiveMove, Enemy, SpawnCause, Steering};
use super::terrain::SAFE_FALL;
use crate::entity_ref::EntityRef;
use crate::protocol::{Action, Event, MachineCue, MoveKind, Noise, Tick};
use crate::rules::{MoveRow, MoveStyle};
use crate::world::damage::DamageInfo;

/// The time from the start of a strike until a melee hit or the first shot, as in the clips.
const SWING_SECONDS: f64 = 0.1;
/// The least time that a strike lasts after its last shot.
const FOLLOW_THROUGH_SECONDS: f64 = 0.25;
/// The range of the random factor on a row's `rest`.
const REST_SHARE: std::ops::Range<f64> = 0.6..1.4;
/// A charge hits bodies at this gap and within this arc. It has stalled if it keeps less than this fraction of its
/// speed.
const CHARGE_CONTACT_GAP: f64 = 8.0;
const CHARGE_ARC: f64 = 150.0;
const STALL_FRACTION: f64 = 0.3;
/// Melee knockback also points upward, so that a heavy hit lifts its victim off the floor.
const MELEE_LIFT: DVec3 = DVec3::new(0.0, 0.0, 0.35);
/// A leap aims this far past the enemy.
const OVERSHOOT: f64 = 72.0;
/// The least cosine between a machine's facing and its enemy for a move to start, unless the move hits all round.
const MIN_FACING_COSINE: f64 = 0.5;

impl MachineAi<'_> {
    /// Starts a random one of the usable moves, weighted by `often`. Returns whether there was one.
    pub(super) fn start_move(&mut self, enemy: &Enemy, target: &TargetInfo) -> bool {
        if self.now < self.me().next_attack {
            return false;
        }
        let rules = self.scenario.rules();
        let mut chosen = None;
        let mut total = 0.0;
        for &kind in &self.row.moves {
            if self.is_usable(&rules[kind], enemy, target) {
                total += rules[kind].often;
                chosen = if self.chance(rules[kind].often / total) { Some(kind) } else { chosen };
            }
        }
        let Some(kind) = chosen else { return false };
        self.begin_move(kind);
        true
    }

    /// Begins the warning of a move.
    pub(super) fn begin_move(&mut self, kind: MoveKind) {
        let me = self.me_mut();
        me.active_move = Some(ActiveMove { kind, volleys_fired: 0, due: Tick::NEVER });
        me.steering = Steering::Stand;
        me.path_request = None;
        self.begin(Action::Warn, self.scenario.rules()[kind].warn * self.skill.warning / self.haste());
        self.emit_cue(MachineCue::Warn);
    }

    /// Runs the move in progress for one tick.
    pub(super) fn continue_move(&mut self) {
        let Some(active_move) = self.me().active_move else { return self.begin(Action::Idle, 0.0) };
        let row = &self.scenario.rules()[active_move.kind];
        let is_over = self.now >= self.me().until;
        let is_committed =
            self.me().action == Action::Strike && matches!(row.style, MoveStyle::Blow | MoveStyle::Charge);
        if let Some(target) = self.aim_target().filter(|_| !is_committed) {
            self.turn_to(target.centre - self.me().centre());
        }
        match self.me().action {
            Action::Warn if is_over => self.strike(active_move, row),
            Action::Warn => {}
            _ if row.style == MoveStyle::Charge && active_move.volleys_fired == 0 => self.charge(active_move, row),
            _ if is_over => self.end_move(row, 0.0),
            _ if self.now >= active_move.due && active_move.volleys_fired < row.volleys => {
                let next = ActiveMove {
                    volleys_fired: active_move.volleys_fired + 1,
                    due: self.now.after(row.interval),
                    ..active_move
                };
                self.me_mut().active_move = Some(next);
                match row.style {
                    MoveStyle::Blow => self.melee_attack(row),
                    MoveStyle::Summon => self.summon(row),
                    MoveStyle::Shoot | MoveStyle::Lob | MoveStyle::Ring => self.fire_volley(row),
                    MoveStyle::Charge => {}
                }
            }
            _ => {}
        }
    }

    fn is_usable(&self, row: &MoveRow, enemy: &Enemy, target: &TargetInfo) -> bool {
        let me = self.me();
        let offset = target.centre - self.me().centre();
        let goes_all_round = matches!(row.style, MoveStyle::Ring | MoveStyle::Summon) || row.arc >= 360.0;
        let is_faced =
            offset.with_z(0.0).try_normalize().is_none_or(|direction| direction.dot(me.facing()) > MIN_FACING_COSINE);
        (row.first_phase..=row.last_phase).contains(&me.phase.into())
            && (row.nearest..=row.furthest).contains(&self.gap(target))
            && if enemy.is_in_sight { is_faced || goes_all_round } else { self.seconds_since(enemy.seen) < row.blind }
            && match row.style {
                MoveStyle::Blow => true,
                MoveStyle::Charge => !self.is_immobile() && self.can_charge(row, target),
                MoveStyle::Shoot => self.has_line_of_fire(enemy, target),
                MoveStyle::Lob => self.aim_target().is_some_and(|target| self.arc_to(row, target.feet()).is_some()),
                MoveStyle::Ring => (target.feet().z - me.feet().z).abs() < SAFE_FALL,
                MoveStyle::Summon => self.world.minions(self.id).count() * 2 <= usize::from(row.fan),
            }
    }

    fn can_charge(&self, row: &MoveRow, target: &TargetInfo) -> bool {
        let offset = target.feet() - self.me().feet();
        if self.moves_in_3d() {
            return self.row.flies || self.contents_at(target.centre).is_liquid();
        }
        let highest = row.lift * row.lift / (2.0 * self.scenario.level().gravity()) + SAFE_FALL;
        let is_in_reach = self.me().body.ground().is_some() && (-self.row.max_drop..highest).contains(&offset.z);
        let short_of_it = offset.with_z(0.0).normalize_or_zero() * self.gap(target);
        is_in_reach
            && if row.lift > 0.0 {
                self.leap(row, offset, target).is_some()
            } else {
                self.try_step(short_of_it).is_some()
            }
    }

    /// The velocity of a leap along `direction` that lands on safe ground: past the enemy if possible, or else at it.
    fn leap(&self, row: &MoveRow, direction: DVec3, target: &TargetInfo) -> Option<DVec3> {
        let direction = direction.with_z(0.0).normalize_or_zero();
        let offset = target.feet() - self.me().feet();
        let drop = (-offset.z).max(0.0);
        let gravity = self.scenario.level().gravity();
        let seconds = (row.lift + (row.lift * row.lift + 2.0 * gravity * drop).sqrt()) / gravity;
        let speeds = [OVERSHOOT, 0.0].map(|past| ((offset.truncate().length() + past) / seconds).min(row.speed));
        let lands =
            |speed: &f64| self.floor_under(self.me().feet() + direction * speed * seconds, drop + SAFE_FALL).is_some();
        speeds.into_iter().find(lands).map(|speed| direction * speed + DVec3::Z * row.lift)
    }

    fn strike(&mut self, active_move: ActiveMove, row: &MoveRow) {
        let Some(target) = self.enemy_info() else { return self.end_move(row, 0.0) };
        if row.style == MoveStyle::Charge {
            let velocity = match self.me().facing() {
                _ if self.moves_in_3d() => Some((target.centre - self.me().centre()).normalize_or_zero() * row.speed),
                direction if row.lift > 0.0 => self.leap(row, direction, &target),
                direction => Some(direction * row.speed),
            };
            let Some(velocity) = velocity else { return self.end_move(row, 0.0) };
            self.me_mut().body.set_velocity(velocity);
        }
        let firing = SWING_SECONDS + row.interval * f64::from(row.volleys - 1) + FOLLOW_THROUGH_SECONDS;
        self.me_mut().active_move = Some(ActiveMove { due: self.now.after(SWING_SECONDS), ..active_move });
        self.begin(Action::Strike, row.strike.max(firing));
        self.emit_cue(MachineCue::Strike);
    }

    fn charge(&mut self, active_move: ActiveMove, row: &MoveRow) {
        let body = &self.me().body;
        let facing = self.me().facing();
        let velocity = body.velocity();
        let is_on_ground = body.ground().is_some();
        let has_stalled = if row.lift > 0.0 { is_on_ground } else { velocity.length() < row.speed * STALL_FRACTION };
        if self.hit_all(row, CHARGE_CONTACT_GAP, CHARGE_ARC) {
            self.me_mut().active_move = Some(ActiveMove { volleys_fired: 1, ..active_move });
            self.me_mut().body.set_velocity(DVec3::Z * velocity.z.min(0.0));
        } else if has_stalled || self.now >= self.me().until {
            if has_stalled && row.lift == 0.0 {
                self.emit_cue(MachineCue::Slam);
            }
            self.end_move(row, row.reel);
        } else if row.lift == 0.0 && is_on_ground {
            self.me_mut().body.set_velocity(facing * row.speed);
        }
    }

    fn melee_attack(&mut self, row: &MoveRow) {
        if row.arc >= 360.0 {
            self.emit_cue(MachineCue::Slam);
        }
        self.hit_all(row, row.reach, row.arc);
    }

    /// Hits each body within `reach` and `arc`. Machines other than its enemy are hit only by a trampling move. Returns
    /// whether a player or its enemy was hit.
    fn hit_all(&mut self, row: &MoveRow, reach: f64, arc: f64) -> bool {
        if self.world.is_event_limit_reached() {
            return false;
        }
        let me = self.me();
        let least = Angles::new(arc / 2.0, 0.0).forward().x;
        let is_enemy = |entity| me.enemy.is_some_and(|enemy| enemy.entity == entity);
        let tramples = arc >= 360.0 || (row.style == MoveStyle::Charge && row.lift == 0.0);
        let machines = self.world.machines.near(me.bounds().grown(reach)).into_iter().map(EntityRef::Machine);
        let machines = machines.filter(|&entity| entity != self.entity() && (tramples || is_enemy(entity)));
        let everybody = self.world.players().map(|(id, _)| EntityRef::Player(id)).chain(machines);
        let hits: Vec<(EntityRef, TargetInfo, DVec3)> = everybody
            .filter_map(|entity| {
                let target = self.target_info(entity).filter(|target| self.gap(target) <= reach)?;
                let away = (target.centre - me.centre()).with_z(0.0).normalize_or(me.facing());
                (away.dot(me.facing()) >= least && self.sees(&target)).then_some((entity, target, away))
            })
            .collect();
        let has_hit = hits.iter().any(|&(entity, ..)| matches!(entity, EntityRef::Player(_)) || is_enemy(entity));
        let Some(attack) = row.attack else { return has_hit };
        for (entity, target, away) in hits {
            let hit = DamageInfo::of(
                attack,
                &self.scenario.rules()[attack],
                self.entity(),
                self.me().centre(),
                away + MELEE_LIFT,
            );
            let at = target.centre - away * target.shape.wide();
            self.world.events.push(Event::Impact { attack, at, normal: -away, on: entity.actor() });
            self.world.damage(self.scenario, entity, hit);
        }
        has_hit
    }

    fn summon(&mut self, row: &MoveRow) {
        let Some((kind, enemy)) = row.machine.zip(self.me().enemy) else { return };
        let me = self.me();
        let shape = self.scenario.rules()[kind].shape();
        let feet = me.feet();
        let yaw = me.yaw;
        let distance = me.shape.wide() + 2.0 * shape.wide();
        for index in 0..row.fan {
            let direction = Angles::new(yaw.0 + 360.0 * (f64::from(index) + 0.5) / f64::from(row.fan), 0.0).forward();
            let position = feet + direction * distance + DVec3::Z * shape.tall();
            if self.is_line_clear(self.eye(), position)
                && (self.scenario.rules()[kind].flies || self.floor_under(position, shape.tall() + SAFE_FALL).is_some())
                && let Some(id) =
                    self.world.add_machine(self.scenario, kind, SpawnCause::Summoned(self.id), position, yaw)
            {
                self.world.emit_sound(Noise::Teleport, position);
                self.other(id).set_enemy(enemy.entity);
            }
        }
    }

    fn end_move(&mut self, row: &MoveRow, reel: f64) {
        let rest = row.rest * self.random().between(REST_SHARE) * self.skill.rest / self.haste();
        let next_attack = self.now.after(reel + rest);
        let wants_cover = self.chance(self.row.cover);
        let me = self.me_mut();
        me.active_move = None;
        me.next_attack = next_attack;
        me.wants_cover = wants_cover;
        self.begin(if reel > 0.0 { Action::Flinch } else { Action::Idle }, reel);
    }
}
