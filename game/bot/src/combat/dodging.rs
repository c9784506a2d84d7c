//! Dodging and circle-strafing: predicts a few runs and jumps, over safe floor only, and picks the one with the best
//! position for the least expected damage.

use glam::{DVec2, DVec3};
use halfspace_engine::math::{Degrees, Random};
use halfspace_engine::navigation::NavPoint;
use halfspace_engine::physics::{JUMP_SPEED, MoveInput};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::Tick;

use super::enemies::Enemy;
use super::threats::{PREDICTION_SECONDS, PREDICTION_STEPS, Threat, threats};
use crate::pathing::{arrive_at, raycast_floor, run_at};
use crate::perception::Perception;

/// The ticks between choices, and the number of directions tried.
const DODGE_TICKS: u32 = 5;
const DIRECTIONS: u32 = 12;
/// The time constant with which a body takes up a new velocity, in seconds.
const ACCELERATION_SECONDS: f64 = 0.12;
/// The gain with which sideways drift is countered. The bot brakes `BRAKING_SECONDS` before the floor ends, unless it
/// is slower than `MIN_BRAKING_SPEED`.
const DRIFT_GAIN: f64 = 2.0;
const BRAKING_SECONDS: f64 = 0.06;
const MIN_BRAKING_SPEED: f64 = 60.0;
/// The length of the floor raycast, the margin kept from the floor's end, and the least clearance for a dodge.
const RAYCAST_LENGTH: f64 = RUN_SPEED * PREDICTION_SECONDS;
const MARGIN: f64 = 16.0;
const MIN_CLEARANCE: f64 = 52.0;
/// Score weights, in points of damage: keeping to the path; each unit from the wanted distance; strafing in the
/// preferred direction; open floor; keeping the last direction; and losing sight of the enemy.
const PATH_WEIGHT: f64 = 4.0;
const DISTANCE_WEIGHT: f64 = 0.02;
const STRAFE_WEIGHT: f64 = 1.5;
const CLEARANCE_WEIGHT: f64 = 2.0;
const STEADINESS_WEIGHT: f64 = 0.8;
const SIGHT_WEIGHT: f64 = 3.0;
/// A jump cannot be steered, so it is only for threats that cannot be sidestepped.
const JUMP_COST: f64 = 5.0;
/// The seconds for which one strafing direction is preferred.
const STRAFE_SECONDS: std::ops::Range<f64> = 0.8..2.5;

/// What the bot would do if there were no threats.
#[derive(Clone, Copy)]
pub(super) enum DodgeMode<'a> {
    /// Follow the path, at this velocity.
    Travel(DVec2),
    /// Fight an enemy from this distance.
    Engage(&'a Enemy, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Dodge {
    /// A unit vector, or zero for standing still.
    direction: DVec2,
    clearance: f64,
    jumps: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dodger {
    /// None while the bot keeps to its path.
    dodge: Option<Dodge>,
    until: Tick,
    is_clockwise: bool,
    next_strafe_change: Tick,
}

impl Dodger {
    /// The move input that replaces following the path, if any.
    pub(super) fn dodge(
        &mut self,
        perception: &Perception,
        enemies: &[Enemy],
        mode: DodgeMode,
        random: &mut Random,
    ) -> Option<MoveInput> {
        if perception.now() >= self.next_strafe_change {
            self.is_clockwise = random.below(2) == 0;
            self.next_strafe_change = perception.now().after(random.between(STRAFE_SECONDS));
        }
        if perception.now() >= self.until && perception.me.on_ground {
            self.dodge = self.choose(perception, enemies, mode);
            self.until = Tick(perception.now().0.saturating_add(DODGE_TICKS));
        }
        let dodge = self.dodge.as_mut()?;
        let jump = std::mem::take(&mut dodge.jumps);
        let velocity = perception.me.velocity.truncate();
        let (drift, speed) = velocity.normalize_and_length();
        let is_skidding = |place| {
            speed > MIN_BRAKING_SPEED && floor_clearance(perception, place, drift) < MARGIN + speed * BRAKING_SECONDS
        };
        Some(match dodge.direction {
            _ if perception.me.on_ground && perception.place().is_some_and(is_skidding) => run_at(-drift * RUN_SPEED),
            DVec2::ZERO => MoveInput { jump, ..arrive_at(perception, perception.feet()) },
            direction => {
                let lean = direction * RUN_SPEED - velocity.reject_from_normalized(direction) * DRIFT_GAIN;
                MoveInput { jump, ..run_at(lean.normalize_or(direction) * RUN_SPEED) }
            }
        })
    }

    /// Whether the bot is in the air because of a dodge.
    pub(super) fn is_airborne(&self, perception: &Perception) -> bool {
        self.dodge.is_some() && !perception.can_steer() && perception.now() < self.until.after(PREDICTION_SECONDS)
    }

    pub(super) fn cancel(&mut self) {
        self.dodge = None;
    }

    fn choose(&self, perception: &Perception, enemies: &[Enemy], mode: DodgeMode) -> Option<Dodge> {
        let threats = threats(perception, enemies);
        let radii = perception.me.shape.radii();
        // The expected damage of a dodge, and where it has taken the bot at half time.
        let predict = |dodge: Dodge| {
            let trajectory = trajectory(perception, dodge);
            (
                threats.iter().map(|threat: &Threat| threat.expected_damage(&trajectory, radii)).sum::<f64>(),
                trajectory[PREDICTION_STEPS / 2],
            )
        };
        let (mut best, first) = match mode {
            DodgeMode::Travel(velocity) => {
                let (expected_damage, _) =
                    predict(Dodge { direction: velocity / RUN_SPEED, clearance: RAYCAST_LENGTH, jumps: false });
                if expected_damage < 1.0 {
                    return None;
                }
                ((PATH_WEIGHT + CLEARANCE_WEIGHT + STEADINESS_WEIGHT - expected_damage, None), velocity)
            }
            DodgeMode::Engage(enemy, _) => ((f64::MIN, None), (enemy.centre - perception.me.position).truncate()),
        };
        let place = perception.place()?;
        let first = first.normalize_or(DVec2::X);
        let directions = (0..DIRECTIONS).map(|index| {
            let (sin, cos) = Degrees(360.0 * f64::from(index) / f64::from(DIRECTIONS)).sin_cos();
            first.rotate(DVec2::new(cos, sin))
        });
        let runs = directions.map(|direction| Dodge {
            direction,
            clearance: clearance_with_enemies(perception, place, enemies, direction),
            jumps: false,
        });
        let still = Dodge { direction: DVec2::ZERO, clearance: 0.0, jumps: false };
        for dodge in runs.filter(|dodge| dodge.clearance >= MIN_CLEARANCE).chain([still]) {
            let (running_damage, midway) = predict(dodge);
            let score = self.score(perception, mode, dodge, midway);
            let mut options = vec![(score - running_damage, Some(dodge))];
            if running_damage > JUMP_COST && can_jump(perception, place, enemies, dodge) {
                let jump = Dodge { jumps: true, ..dodge };
                options.push((score - predict(jump).0 - JUMP_COST, Some(jump)));
            }
            best = options.into_iter().fold(best, |best, option| if option.0 > best.0 { option } else { best });
        }
        best.1
    }

    /// The score of a dodge that passes through `midway`, apart from its expected damage.
    fn score(&self, perception: &Perception, mode: DodgeMode, dodge: Dodge, midway: DVec3) -> f64 {
        let steadiness = self.dodge.map_or(0.0, |last| last.direction.dot(dodge.direction)) * STEADINESS_WEIGHT;
        let aim = match mode {
            DodgeMode::Travel(velocity) => dodge.direction.dot(velocity / RUN_SPEED) * PATH_WEIGHT / 2.0,
            DodgeMode::Engage(enemy, distance) => {
                let across =
                    (enemy.centre - perception.me.position).truncate().normalize_or_zero().perp_dot(dodge.direction);
                let strafing = if (across > 0.0) == self.is_clockwise { across.abs() } else { across.abs() / 3.0 };
                let is_hidden = perception
                    .trace_fraction(midway + perception.me.eye - perception.me.position, enemy.aim_point)
                    < 1.0;
                strafing * STRAFE_WEIGHT
                    - (midway.distance(enemy.centre) - distance).abs() * DISTANCE_WEIGHT
                    - if is_hidden { SIGHT_WEIGHT } else { 0.0 }
            }
        };
        aim + steadiness + dodge.clearance / RAYCAST_LENGTH * CLEARANCE_WEIGHT
    }
}

/// How far the bot can run along `direction` before a wall, a ledge or a hazard.
fn floor_clearance(perception: &Perception, place: NavPoint, direction: DVec2) -> f64 {
    let here = &perception.mesh.polygons()[place.polygon];
    raycast_floor(perception.mesh, place, direction, RAYCAST_LENGTH, |floor| {
        let is_stable = floor
            .conditions
            .iter()
            .all(|condition| !condition.is_at_stop || condition.stop == 0 || here.conditions.contains(condition));
        (!floor.is_harmful() || here.is_harmful()) && is_stable && !floor.is_low && perception.are_conditions_met(floor)
    })
}

/// The floor clearance, cut short by any enemy in the way.
fn clearance_with_enemies(perception: &Perception, place: NavPoint, enemies: &[Enemy], direction: DVec2) -> f64 {
    let bodies = enemies.iter().filter_map(|enemy| {
        let offset = enemy.centre - perception.me.position;
        let reach = enemy.shape.radii() + perception.me.shape.radii();
        let along = offset.truncate().dot(direction);
        let beside = offset.truncate().perp_dot(direction);
        (along > 0.0 && beside.abs() < reach.x && offset.z.abs() < reach.z).then_some(along - reach.x + MARGIN)
    });
    bodies.fold(floor_clearance(perception, place, direction), f64::min)
}

/// Whether there is floor all the way under a jump, which keeps the velocity that it begins with.
fn can_jump(perception: &Perception, place: NavPoint, enemies: &[Enemy], dodge: Dodge) -> bool {
    let (direction, speed) = perception.me.velocity.truncate().normalize_and_length();
    let length = speed * 2.0 * JUMP_SPEED / perception.gravity();
    length < MARGIN
        || (direction.dot(dodge.direction) > 0.8
            && clearance_with_enemies(perception, place, enemies, direction) > length + MARGIN)
}

/// The predicted centre of the body during a dodge, at each time step.
fn trajectory(perception: &Perception, dodge: Dodge) -> [DVec3; PREDICTION_STEPS + 1] {
    let velocity = perception.me.velocity.truncate();
    let wanted = dodge.direction * RUN_SPEED;
    let gravity = perception.gravity();
    std::array::from_fn(|index| {
        let seconds = PREDICTION_SECONDS * index as f64 / PREDICTION_STEPS as f64;
        let lag = if dodge.jumps { seconds } else { seconds * ACCELERATION_SECONDS / (seconds + ACCELERATION_SECONDS) };
        let travelled = wanted * seconds + (velocity - wanted) * lag;
        let excess = (travelled.dot(dodge.direction) - (dodge.clearance - MARGIN)).max(0.0);
        let height = if dodge.jumps { (JUMP_SPEED - gravity * seconds / 2.0).max(0.0) * seconds } else { 0.0 };
        perception.me.position + (travelled - dodge.direction * excess).extend(height)
    })
}
