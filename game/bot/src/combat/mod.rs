//! Combat: picks the target, the weapon and the moment to fire, and decides whether to stand and fight or to shoot on
//! the run.

mod dodging;
mod enemies;
mod threats;
mod weapons;

use dodging::{DodgeMode, Dodger};
use enemies::{Enemy, EnemyTracker};
use glam::{DVec2, DVec3};
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::math::Random;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::protocol::{Actor, Event, MachineId, Tick, WeaponKind};
use weapons::WeaponInfo;
pub(super) use weapons::{damage_per_round, firepower, longest_range};

use crate::pathing::arrive_at;
use crate::perception::Perception;

/// The hit chances below which the bot holds its fire, and above which it stops to fight.
const MIN_FIRE_CHANCE: f64 = 0.12;
const MIN_ENGAGE_CHANCE: f64 = 0.2;
/// The bot does not stop to fight an enemy that is further away than this.
const ENGAGE_DISTANCE: f64 = 750.0;
/// The bot closes in on an enemy that it cannot yet hit only from this near.
const CLOSING_DISTANCE: f64 = 260.0;
/// After this many seconds without a hit the bot disengages, and stops for no enemy during `DISENGAGE_SECONDS`.
const STALEMATE_SECONDS: f64 = 4.0;
const DISENGAGE_SECONDS: f64 = 3.0;
/// Factors on an enemy's distance when choosing a target: for the current target, and for a sleeping machine that is
/// not the goal.
const CURRENT_TARGET_FACTOR: f64 = 0.65;
const ASLEEP_FACTOR: f64 = 3.0;
/// The aim error is drawn again every `AIM_ERROR_TICKS`. It is no less than this fraction of the distance against
/// players, as a person's is when both sides dodge as they aim.
const PLAYER_AIM_ERROR: f64 = 0.04;
const AIM_ERROR_TICKS: u32 = 14;
/// A button or a door is aimed at as if it had this shape.
const SHOOTABLE_SHAPE: Ellipsoid = Ellipsoid::new(6.0, 6.0);

/// The aim and the weapon for one tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shot {
    /// The direction to look in.
    pub(super) aim: DVec3,
    pub(super) weapon: WeaponKind,
    /// The bot fires once its view is within this distance of `aim`, both being unit vectors; never if none.
    tolerance: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Combat {
    enemies: EnemyTracker,
    dodger: Dodger,
    target: Option<Enemy>,
    aim_error: DVec3,
    /// When the bot last landed a hit, or had no enemy to stand and fight.
    last_success: Tick,
    disengaged_until: Tick,
}

impl Combat {
    /// Updates the enemies and picks a target. `wanted` is a machine that the current task is to destroy.
    pub(super) fn observe(
        &mut self,
        perception: &Perception,
        events: &[Event],
        wanted: Option<MachineId>,
        random: &mut Random,
    ) {
        self.enemies.observe(perception, events);
        let me = Actor::Player(perception.me.id);
        if events.iter().any(|event| matches!(*event, Event::Hurt { victim, by, .. } if by == me && victim != me)) {
            self.last_success = perception.now();
        }
        let weighted_distance = |enemy: &Enemy| {
            let is_target = self.target.is_some_and(|target| target.actor == enemy.actor);
            let matters = enemy.is_awake || wanted.is_some_and(|id| enemy.actor == Actor::Machine(id));
            let gap = enemy.centre.distance(perception.me.eye) + enemy.health.min(ENGAGE_DISTANCE) / 2.0;
            gap * if is_target { CURRENT_TARGET_FACTOR } else { 1.0 } * if matters { 1.0 } else { ASLEEP_FACTOR }
        };
        let ready = self.enemies.all.iter().filter(|enemy| {
            enemy.is_visible && perception.now() >= enemy.noticed.after(perception.traits.reaction_seconds)
        });
        self.target = ready.min_by(|a, b| weighted_distance(a).total_cmp(&weighted_distance(b))).copied();
        if perception.now().0.is_multiple_of(AIM_ERROR_TICKS) {
            self.aim_error = DVec3::from_array(std::array::from_fn(|_| random.between(-1.0..1.0)));
        }
    }

    /// The last known position of the most recently seen enemy player.
    pub(super) fn chase_position(&self) -> Option<DVec3> {
        let players = self.enemies.all.iter().filter(|enemy| matches!(enemy.actor, Actor::Player(_)));
        players.max_by_key(|enemy| enemy.seen).map(|enemy| enemy.centre)
    }

    /// The shot to take at the target, if that is worth turning for.
    pub(super) fn shot(&self, perception: &Perception) -> Option<Shot> {
        let enemy = self.target.as_ref()?;
        let weapon = WeaponInfo::best(perception, enemy)?;
        let hit_chance = weapon.hit_chance(perception, enemy);
        let distance = enemy.centre.distance(perception.me.eye);
        let least_error = if matches!(enemy.actor, Actor::Player(_)) { PLAYER_AIM_ERROR } else { 0.0 };
        let aim_error = self.aim_error * distance * perception.traits.aim_error.max(least_error);
        let aim = weapon.aim(perception.me.eye, weapon.aim_point(perception, enemy) + aim_error);
        let tolerance =
            (hit_chance > MIN_FIRE_CHANCE).then(|| perception.traits.trigger_tolerance * enemy.shape.wide() / distance);
        (hit_chance > MIN_FIRE_CHANCE || distance < CLOSING_DISTANCE).then_some(Shot {
            aim,
            weapon: weapon.kind,
            tolerance,
        })
    }

    /// The shot that activates a shootable entity at `aim_point`.
    pub(super) fn shot_at(perception: &Perception, aim_point: DVec3) -> Option<Shot> {
        let surface = perception.me.eye.lerp(aim_point, perception.trace_fraction(perception.me.eye, aim_point));
        let weapon =
            WeaponInfo::best(perception, &Enemy::dummy(surface.move_towards(perception.me.eye, 1.0), SHOOTABLE_SHAPE))?;
        let tolerance = Some(SHOOTABLE_SHAPE.wide() / 2.0 / aim_point.distance(perception.me.eye).max(1.0));
        Some(Shot { aim: weapon.aim(perception.me.eye, aim_point), weapon: weapon.kind, tolerance })
    }

    /// Whether to pull the trigger for `shot`, looking along `view`.
    pub(super) fn should_fire(&self, perception: &Perception, shot: Shot, view: DVec3) -> bool {
        shot.weapon == perception.me.weapon
            && shot.tolerance.is_some_and(|tolerance| view.distance(shot.aim) < tolerance)
            && WeaponInfo::of(perception, shot.weapon)
                .is_some_and(|weapon| weapon.is_safe(perception, view, &self.enemies.all))
    }

    /// The move input that replaces following the path at `velocity`, if any. The bot stands and fights only if it
    /// `may_stop`.
    pub(super) fn dodge(
        &mut self,
        perception: &Perception,
        velocity: DVec2,
        may_stop: bool,
        random: &mut Random,
    ) -> Option<MoveInput> {
        let engagement = self.engagement(perception).filter(|_| may_stop && perception.now() >= self.disengaged_until);
        if engagement.is_none() {
            self.last_success = perception.now();
        } else if perception.now() > self.last_success.after(STALEMATE_SECONDS) {
            self.disengaged_until = perception.now().after(DISENGAGE_SECONDS);
        }
        if perception.lapses.not_dodging.is_on && !self.dodger.is_airborne(perception) {
            self.dodger.cancel();
            // It still walks up to an enemy that its weapon cannot reach.
            match engagement {
                None => return None,
                Some(_) if self.shot(perception).is_some_and(|shot| shot.tolerance.is_some()) => {
                    return Some(arrive_at(perception, perception.feet()));
                }
                Some(_) => {}
            }
        }
        let mode = engagement
            .as_ref()
            .map_or(DodgeMode::Travel(velocity), |(enemy, distance)| DodgeMode::Engage(enemy, *distance));
        self.dodger.dodge(perception, &self.enemies.all, mode, random)
    }

    pub(super) fn is_dodging_in_air(&self, perception: &Perception) -> bool {
        self.dodger.is_airborne(perception)
    }

    /// Ends the current dodge, since the path needs control of the movement.
    pub(super) fn cancel_dodge(&mut self, perception: &Perception) {
        self.dodger.cancel();
        self.last_success = perception.now();
    }

    /// The enemy to stand and fight, and the distance to keep from it.
    fn engagement(&self, perception: &Perception) -> Option<(Enemy, f64)> {
        let enemy = self.target?;
        let weapon = WeaponInfo::best(perception, &enemy)?;
        let offset = enemy.centre - perception.me.position;
        let can_close =
            offset.length() < CLOSING_DISTANCE + enemy.shape.wide() && offset.z.abs() < 2.0 * enemy.shape.tall();
        let is_in_range =
            offset.length() < ENGAGE_DISTANCE && weapon.hit_chance(perception, &enemy) > MIN_ENGAGE_CHANCE;
        (is_in_range || can_close).then(|| (enemy, weapon.best_distance(enemy.shape.wide())))
    }
}
