//! Weapon selection and aiming, from the rule tables: the best weapon for a target, target leading, and splash safety.

use glam::{DVec2, DVec3};
use halfspace_engine::math::Degrees;
use halfspace_sim::protocol::{AmmoKind, ThingKind, WeaponKind};
use halfspace_sim::rules::{AttackRow, ProjectileRow, WeaponRow};

use super::enemies::Enemy;
use crate::perception::Perception;

/// Added to the splash radius, since the bot and the projectile may both be moving.
const SPLASH_MARGIN: f64 = 24.0;
/// The fraction of its splash damage that a near miss deals on average.
const SPLASH_FRACTION: f64 = 0.75;
/// The factor on the value of ammunition for a weapon that the bot does not have yet.
const UNOWNED_WEAPON_FACTOR: f64 = 0.4;
/// The factor in favour of the held weapon, since switching takes time; then the factor just after a switch, and the
/// seconds for which that applies.
const HELD_WEAPON_BONUS: f64 = 1.3;
const JUST_SWITCHED_BONUS: f64 = 3.0;
const JUST_SWITCHED_SECONDS: f64 = 1.5;
/// The factor on the safe distance for a projectile that bounces, since it may come back.
const BOUNCE_FACTOR: f64 = 1.4;
/// A weapon's score falls as its ammunition runs low: with this many seconds of fire left, it is halved.
const LOW_AMMO_SECONDS: f64 = 1.5;
/// The fraction of its speed by which a target is expected to deviate from a straight line.
const DEVIATION: f64 = 0.5;
/// The longest time by which a target is led, in seconds.
const MAX_LEAD_SECONDS: f64 = 0.9;

/// A weapon's rows.
#[derive(Clone, Copy)]
pub(super) struct WeaponInfo<'a> {
    pub(super) kind: WeaponKind,
    row: &'a WeaponRow,
    attack: &'a AttackRow,
    projectile: Option<&'a ProjectileRow>,
    /// The level's.
    gravity: f64,
}

impl<'a> WeaponInfo<'a> {
    pub(super) fn of(perception: &Perception<'a>, kind: WeaponKind) -> Option<Self> {
        let row = perception.rules.weapons.get(kind)?;
        let attack = &perception.rules[row.attack];
        let projectile = attack.projectile.map(|kind| &perception.rules[kind]);
        Some(Self { kind, row, attack, projectile, gravity: perception.level.gravity() })
    }

    /// The weapons that the bot carries and has ammunition for.
    fn loaded(perception: &Perception<'a>) -> impl Iterator<Item = Self> {
        perception
            .me
            .weapons
            .iter()
            .filter_map(|kind| Self::of(perception, kind))
            .filter(|weapon| weapon.shots(perception) >= 1.0)
    }

    /// The best weapon against `enemy`. If none can hurt it from here, that is the weapon to close in with.
    pub(super) fn best(perception: &Perception<'a>, enemy: &Enemy) -> Option<Self> {
        let held_bonus = if perception.now() < perception.me.switched.after(JUST_SWITCHED_SECONDS) {
            JUST_SWITCHED_BONUS
        } else {
            HELD_WEAPON_BONUS
        };
        let score = |weapon: &Self| {
            let seconds = weapon.shots(perception) * weapon.row.interval;
            let ammo_factor = if weapon.row.ammo.is_some() { seconds / (seconds + LOW_AMMO_SECONDS) } else { 1.0 };
            let damage_rate =
                (weapon.damage() * weapon.hit_chance(perception, enemy)).min(enemy.health) / weapon.row.interval;
            let is_held = weapon.kind == perception.me.weapon;
            damage_rate * ammo_factor * if is_held { held_bonus } else { 1.0 }
                + if weapon.safe_distance() > 0.0 { 0.0 } else { weapon.range() * 1e-9 }
        };
        Self::loaded(perception).max_by(|a, b| score(a).total_cmp(&score(b)))
    }

    fn shots(&self, perception: &Perception) -> f64 {
        self.row.ammo.map_or(f64::MAX, |ammo| f64::from(perception.me.ammo[ammo.index()] / self.row.cost))
    }

    /// The damage of a shot that hits.
    fn damage(&self) -> f64 {
        f64::from(self.attack.count) * (f64::from(self.attack.damage) + f64::from(self.attack.splash) * SPLASH_FRACTION)
    }

    pub(super) fn range(&self) -> f64 {
        self.projectile.map_or(self.attack.range, |row| {
            (row.speed * row.fuse).min(row.speed * row.speed / (self.gravity * row.gravity).max(1.0))
        })
    }

    /// The least safe distance from the weapon's explosion; 0 if that cannot hurt the bot.
    pub(super) fn safe_distance(&self) -> f64 {
        if self.attack.splash > 0 && self.attack.self_damage > 0.0 {
            let bounces = self.projectile.is_some_and(|row| row.bounce > 0.0);
            (self.attack.splash_radius + SPLASH_MARGIN) * if bounces { BOUNCE_FACTOR } else { 1.0 }
        } else {
            0.0
        }
    }

    /// The best distance from which to use the weapon on a target of this `radius`.
    pub(super) fn best_distance(&self, radius: f64) -> f64 {
        let tight = 1.2 * radius / tan(self.attack.spread).max(1e-3);
        (tight.min(0.6 * self.range() + radius / 2.0).min(420.0 + radius)).max(1.4 * self.safe_distance() + radius)
    }

    /// The fraction of a shot that is expected to hit `enemy`.
    pub(super) fn hit_chance(&self, perception: &Perception, enemy: &Enemy) -> f64 {
        let distance = enemy.centre.distance(perception.me.eye);
        let gap = distance - enemy.shape.wide();
        if gap > self.range() || gap < self.safe_distance() {
            return 0.0;
        }
        let within = |size: f64, spread: f64| ((size + self.attack.girth) / (distance * tan(spread)).max(1.0)).min(1.0);
        let aimed = within(enemy.shape.wide(), self.attack.spread) * within(enemy.shape.tall(), self.attack.spread_up);
        aimed
            * self.projectile.map_or(1.0, |row| {
                let uses_splash = self.attack.splash > 0 && row.bounce == 0.0 && enemy.is_grounded;
                let slack = enemy.shape.wide() + if uses_splash { self.attack.splash_radius / 3.0 } else { 0.0 };
                let stray = enemy.velocity.length().max(enemy.top_speed / 2.0) * DEVIATION * distance / row.speed;
                let is_lobbed_into_roof = row.gravity > 0.0 && !self.has_clear_arc(perception, enemy, row);
                if is_lobbed_into_roof { 0.0 } else { (slack / stray.max(1.0)).min(1.0) }
            })
    }

    fn has_clear_arc(&self, perception: &Perception, enemy: &Enemy, row: &ProjectileRow) -> bool {
        let seconds = enemy.centre.distance(perception.me.eye) / row.speed;
        let top = perception.me.eye.midpoint(enemy.centre)
            + DVec3::Z * (self.gravity * row.gravity * seconds * seconds / 6.0);
        perception.trace_fraction(perception.me.eye, top) >= 1.0 && perception.trace_fraction(top, enemy.centre) >= 1.0
    }

    /// The point to hit: ahead of a moving enemy, and at its feet for splash damage.
    pub(super) fn aim_point(&self, perception: &Perception, enemy: &Enemy) -> DVec3 {
        let Some(row) = self.projectile else { return enemy.aim_point };
        let flight = |to: DVec3| (to.distance(perception.me.eye) / row.speed).min(MAX_LEAD_SECONDS);
        let drift = if enemy.is_grounded { enemy.velocity.with_z(0.0) } else { enemy.velocity * DEVIATION };
        let led = enemy.aim_point + drift * flight(enemy.aim_point + drift * flight(enemy.aim_point));
        let uses_splash = self.attack.splash > 0 && row.bounce == 0.0 && enemy.is_grounded && enemy.shape.wide() < 32.0;
        let low = led.with_z(enemy.centre.z - 0.7 * enemy.shape.tall());
        [uses_splash.then_some(low), Some(led)]
            .into_iter()
            .flatten()
            .find(|&aim_point| perception.sees(aim_point))
            .unwrap_or(enemy.aim_point)
    }

    /// The view direction that makes a shot land on `aim_point`.
    pub(super) fn aim(&self, eye: DVec3, aim_point: DVec3) -> DVec3 {
        let (heading, horizontal) = (aim_point - eye).truncate().normalize_and_length();
        let rise = aim_point.z - eye.z;
        let slope = match self.projectile.filter(|row| row.gravity > 0.0) {
            // The flatter of the two parabolas through the aim point.
            Some(row) => {
                let reach = row.speed * row.speed / (self.gravity * row.gravity);
                libm::atan2(
                    reach - (reach * reach - horizontal * horizontal - 2.0 * rise * reach).max(0.0).sqrt(),
                    horizontal,
                )
            }
            None => libm::atan2(rise, horizontal),
        };
        let (sin, cos) = Degrees(slope.to_degrees() - self.row.lift).sin_cos();
        (heading.normalize_or(DVec2::X) * cos).extend(sin)
    }

    /// Whether a shot along `direction` would neither explode near the bot nor set off an explosive box in range of it.
    pub(super) fn is_safe(&self, perception: &Perception, direction: DVec3, enemies: &[Enemy]) -> bool {
        let eye = perception.me.eye;
        let safe_distance = self.safe_distance();
        let is_in_line = |centre: DVec3, radius: f64, within: f64| {
            let along = (centre - eye).dot(direction);
            along > 0.0 && along < within + radius && (centre - eye - direction * along).length() < radius
        };
        let sets_off_box = perception.snapshot.things.iter().any(|thing| {
            let ThingKind::Prop(kind) = thing.kind else { return false };
            let Some(row) = perception.rules.props.get(kind) else { return false };
            let reach = row.blast.map_or(0.0, |attack| perception.rules[attack].splash_radius);
            let stray = 2.0 * row.radius.max(row.half_height) + safe_distance;
            thing.position.distance(eye) < reach && is_in_line(thing.position, stray, reach)
        });
        let is_clear =
            |beside: DVec3| perception.trace_fraction(eye + beside, eye + beside + direction * safe_distance) >= 1.0;
        let side = direction.cross(DVec3::Z) * 8.0;
        !sets_off_box
            && (safe_distance == 0.0
                || ([side, -side, DVec3::NEG_Z * 6.0].into_iter().all(is_clear)
                    && !enemies
                        .iter()
                        .any(|enemy| is_in_line(enemy.centre, enemy.shape.tall() + SPLASH_MARGIN, safe_distance))))
    }
}

fn tan(degrees: f64) -> f64 {
    libm::tan(degrees.min(80.0).to_radians())
}

/// The longest range among the weapons that the bot can fire.
pub(crate) fn longest_range(perception: &Perception) -> f64 {
    WeaponInfo::loaded(perception).map(|weapon| weapon.range()).fold(0.0, f64::max) + perception.me.shape.tall()
}

/// The most damage that the bot can do with a round of `ammo`.
pub(crate) fn damage_per_round(perception: &Perception, ammo: AmmoKind) -> f64 {
    let users = perception.rules.weapons.iter().filter(|(_, row)| row.ammo == Some(ammo));
    let damage = |weapon: WeaponInfo| {
        weapon.damage() / f64::from(weapon.row.cost)
            * if perception.me.weapons.has(weapon.kind) { 1.0 } else { UNOWNED_WEAPON_FACTOR }
    };
    users.filter_map(|(kind, _)| WeaponInfo::of(perception, kind)).map(damage).fold(0.0, f64::max)
}

/// The damage that all the bot's ammunition could do.
pub(crate) fn firepower(perception: &Perception) -> f64 {
    let usable =
        |(ammo, _): &(AmmoKind, _)| WeaponInfo::loaded(perception).any(|weapon| weapon.row.ammo == Some(*ammo));
    let kinds = perception.rules.ammo.iter().filter(usable);
    kinds.map(|(ammo, _)| f64::from(perception.me.ammo[ammo.index()]) * damage_per_round(perception, ammo)).sum()
}
