//! Judges weapons by their rows: which suits a target, where to point it, and whether it is safe to fire.

use glam::DVec3;
use halfspace_engine::math::Degrees;
use halfspace_engine::physics::GRAVITY;

use super::foes::Foe;
use crate::senses::Senses;
use halfspace_sim::protocol::{AmmoKind, ThingKind, WeaponKind};
use halfspace_sim::rules::{AttackRow, ProjectileRow, WeaponRow};

/// It keeps this much further from its own blast than that reaches, since both may be moving.
const BLAST_MARGIN: f64 = 24.0;
/// The share of a blast's damage that a shot deals, on average, if it lands near.
const BLAST_SHARE: f64 = 0.75;
/// Ammunition for a weapon that it has yet to find is worth this share, and the most that any round is worth.
const HOPE: f64 = 0.4;
/// The weapon in hand counts for this much more, since changing takes time; and for more in its first seconds.
const HABIT: f64 = 1.3;
const NOVELTY: (f64, f64) = (3.0, 1.5);
/// What bounces may come back, so it keeps this many times further from it.
const REBOUND: f64 = 1.4;
/// It spares a weapon as it runs low: with this many seconds of fire left, that counts for half.
const LOW_SECONDS: f64 = 1.5;
/// The share of its speed by which a target is expected to leave its course.
const FICKLENESS: f64 = 0.5;
/// Nothing is led by longer than this, in seconds.
const LONGEST_LEAD: f64 = 0.9;

/// A weapon's rows.
#[derive(Clone, Copy)]
pub(super) struct Arm<'a> {
    pub(super) kind: WeaponKind,
    row: &'a WeaponRow,
    attack: &'a AttackRow,
    projectile: Option<&'a ProjectileRow>,
}

impl<'a> Arm<'a> {
    pub(super) fn of(senses: &Senses<'a>, kind: WeaponKind) -> Option<Self> {
        let row = senses.rules.weapons.get(kind)?;
        let attack = &senses.rules[row.attack];
        Some(Self { kind, row, attack, projectile: attack.projectile.map(|kind| &senses.rules[kind]) })
    }

    /// Those that it carries and can fire.
    fn loaded(senses: &Senses<'a>) -> impl Iterator<Item = Self> {
        senses.me.weapons.iter().filter_map(|kind| Self::of(senses, kind)).filter(|arm| arm.shots(senses) >= 1.0)
    }

    /// The best for `foe`. If none can hurt it from here, that is the one to close in with.
    pub(super) fn best(senses: &Senses<'a>, foe: &Foe) -> Option<Self> {
        let habit = if senses.now() < senses.me.switched.after(NOVELTY.1) { NOVELTY.0 } else { HABIT };
        let merit = |arm: &Self| {
            let seconds = arm.shots(senses) * arm.row.interval;
            let thrift = if arm.row.ammo.is_some() { seconds / (seconds + LOW_SECONDS) } else { 1.0 };
            let useful = (arm.damage() * arm.chance(senses, foe)).min(foe.health) / arm.row.interval;
            let is_held = arm.kind == senses.me.weapon;
            useful * thrift * if is_held { habit } else { 1.0 }
                + if arm.blast() > 0.0 { 0.0 } else { arm.range() * 1e-9 }
        };
        Self::loaded(senses).max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }

    fn shots(&self, senses: &Senses) -> f64 {
        self.row.ammo.map_or(f64::MAX, |ammo| f64::from(senses.me.ammo[ammo.index()] / self.row.cost))
    }

    /// What a shot deals if all goes well.
    fn damage(&self) -> f64 {
        f64::from(self.attack.count) * (f64::from(self.attack.damage) + f64::from(self.attack.splash) * BLAST_SHARE)
    }

    pub(super) fn range(&self) -> f64 {
        self.projectile.map_or(self.attack.range, |row| {
            (row.speed * row.fuse).min(row.speed * row.speed / (GRAVITY * row.gravity).max(1.0))
        })
    }

    /// How far from its blast it must be.
    pub(super) fn blast(&self) -> f64 {
        if self.attack.splash > 0 && self.attack.self_damage > 0.0 {
            let bounces = self.projectile.is_some_and(|row| row.bounce > 0.0);
            (self.attack.splash_radius + BLAST_MARGIN) * if bounces { REBOUND } else { 1.0 }
        } else {
            0.0
        }
    }

    /// The distance from which it is best used on something `radius` wide.
    pub(super) fn best_distance(&self, radius: f64) -> f64 {
        let tight = 1.2 * radius / tan(self.attack.spread).max(1e-3);
        (tight.min(0.6 * self.range() + radius / 2.0).min(420.0 + radius)).max(1.4 * self.blast() + radius)
    }

    /// The share of a shot that is likely to land on `foe`.
    pub(super) fn chance(&self, senses: &Senses, foe: &Foe) -> f64 {
        let distance = foe.centre.distance(senses.me.eye);
        let gap = distance - foe.shape.wide();
        if gap > self.range() || gap < self.blast() {
            return 0.0;
        }
        let within = |size: f64, spread: f64| ((size + self.attack.girth) / (distance * tan(spread)).max(1.0)).min(1.0);
        let aimed = within(foe.shape.wide(), self.attack.spread) * within(foe.shape.tall(), self.attack.spread_up);
        aimed
            * self.projectile.map_or(1.0, |row| {
                let bursts = self.attack.splash > 0 && row.bounce == 0.0 && foe.is_grounded;
                let slack = foe.shape.wide() + if bursts { self.attack.splash_radius / 3.0 } else { 0.0 };
                let stray = foe.velocity.length().max(foe.pace / 2.0) * FICKLENESS * distance / row.speed;
                let is_lobbed_into_roof = row.gravity > 0.0 && !self.has_clear_arc(senses, foe, row);
                if is_lobbed_into_roof { 0.0 } else { (slack / stray.max(1.0)).min(1.0) }
            })
    }

    fn has_clear_arc(&self, senses: &Senses, foe: &Foe, row: &ProjectileRow) -> bool {
        let seconds = foe.centre.distance(senses.me.eye) / row.speed;
        let top = senses.me.eye.midpoint(foe.centre) + DVec3::Z * (GRAVITY * row.gravity * seconds * seconds / 6.0);
        senses.clear_share(senses.me.eye, top) >= 1.0 && senses.clear_share(top, foe.centre) >= 1.0
    }

    /// The point to hit: ahead of a moving foe, and for a blast at its feet.
    pub(super) fn mark(&self, senses: &Senses, foe: &Foe) -> DVec3 {
        let Some(row) = self.projectile else { return foe.mark };
        let flight = |to: DVec3| (to.distance(senses.me.eye) / row.speed).min(LONGEST_LEAD);
        let drift = if foe.is_grounded { foe.velocity.with_z(0.0) } else { foe.velocity * FICKLENESS };
        let led = foe.mark + drift * flight(foe.mark + drift * flight(foe.mark));
        let bursts = self.attack.splash > 0 && row.bounce == 0.0 && foe.is_grounded && foe.shape.wide() < 32.0;
        let low = led.with_z(foe.centre.z - 0.7 * foe.shape.tall());
        [bursts.then_some(low), Some(led)].into_iter().flatten().find(|&mark| senses.sees(mark)).unwrap_or(foe.mark)
    }

    /// The way to look for a shot to land on `mark`.
    pub(super) fn aim(&self, eye: DVec3, mark: DVec3) -> DVec3 {
        let (heading, level) = (mark - eye).truncate().normalize_and_length();
        let rise = mark.z - eye.z;
        let slope = match self.projectile.filter(|row| row.gravity > 0.0) {
            // The flatter of the two parabolas through the mark.
            Some(row) => {
                let reach = row.speed * row.speed / (GRAVITY * row.gravity);
                libm::atan2(reach - (reach * reach - level * level - 2.0 * rise * reach).max(0.0).sqrt(), level)
            }
            None => libm::atan2(rise, level),
        };
        let (sin, cos) = Degrees(slope.to_degrees() - self.row.lift).sin_cos();
        (heading.normalize_or(glam::DVec2::X) * cos).extend(sin)
    }

    /// Whether a shot along `way` would burst neither near the bot nor in a box that would take it along.
    pub(super) fn is_safe(&self, senses: &Senses, way: DVec3, foes: &[Foe]) -> bool {
        let (eye, blast) = (senses.me.eye, self.blast());
        let is_in_line = |centre: DVec3, radius: f64, within: f64| {
            let along = (centre - eye).dot(way);
            along > 0.0 && along < within + radius && (centre - eye - way * along).length() < radius
        };
        let sets_off_box = senses.snapshot.things.iter().any(|thing| {
            let ThingKind::Prop(kind) = thing.kind else { return false };
            let Some(row) = senses.rules.props.get(kind) else { return false };
            let reach = row.blast.map_or(0.0, |blast| senses.rules[blast].splash_radius);
            let stray = 2.0 * row.radius.max(row.half_height) + blast;
            thing.position.distance(eye) < reach && is_in_line(thing.position, stray, reach)
        });
        let is_clear = |beside: DVec3| senses.clear_share(eye + beside, eye + beside + way * blast) >= 1.0;
        let side = way.cross(DVec3::Z) * 8.0;
        !sets_off_box
            && (blast == 0.0
                || ([side, -side, DVec3::NEG_Z * 6.0].into_iter().all(is_clear)
                    && !foes.iter().any(|foe| is_in_line(foe.centre, foe.shape.tall() + BLAST_MARGIN, blast))))
    }
}

fn tan(degrees: f64) -> f64 {
    libm::tan(degrees.min(80.0).to_radians())
}

/// How far the weapons that it can fire reach.
pub(crate) fn longest_range(senses: &Senses) -> f64 {
    Arm::loaded(senses).map(|arm| arm.range()).fold(0.0, f64::max) + senses.me.shape.tall()
}

/// The most damage that a round of `ammo` does in its hands.
pub(crate) fn damage_per_round(senses: &Senses, ammo: AmmoKind) -> f64 {
    let users = senses.rules.weapons.iter().filter(|(_, row)| row.ammo == Some(ammo));
    let worth =
        |arm: Arm| arm.damage() / f64::from(arm.row.cost) * if senses.me.weapons.has(arm.kind) { 1.0 } else { HOPE };
    users.filter_map(|(kind, _)| Arm::of(senses, kind)).map(worth).fold(0.0, f64::max)
}

/// The damage that all its ammunition could do.
pub(crate) fn firepower(senses: &Senses) -> f64 {
    let usable = |(ammo, _): &(AmmoKind, _)| Arm::loaded(senses).any(|arm| arm.row.ammo == Some(*ammo));
    let kinds = senses.rules.ammo.iter().filter(usable);
    kinds.map(|(ammo, _)| f64::from(senses.me.ammo[ammo.index()]) * damage_per_round(senses, ammo)).sum()
}
