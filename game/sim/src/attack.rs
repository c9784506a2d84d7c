//! Attacks, which are the same for players, machines and traps: rays that land at once, projectiles, and blasts.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::Degrees;
use smallvec::SmallVec;

use super::damage::Blow;
use super::rules::AttackRow;
use super::space::Owner;
use super::trace::{Ray, Struck};
use super::{Scenario, World};
use crate::protocol::{AttackKind, Event, Harm};

/// Pellets lie on a sunflower's spiral, so a shot is never all luck: no gap in it, and no clump.
const GOLDEN_ANGLE: f64 = 137.507_764;
/// A blast on a wall is set off this far from it, so that the wall shields nothing on its own side.
const STAND_OFF: f64 = 2.0;
/// A tick that has had this many Events makes no more attacks or blasts. The limits of the tables multiply to millions
/// of hits, and a blast among a thousand machines comes to a few thousand.
const MAX_EVENTS: usize = 16_384;

/// The damage of one attack, summed for each victim, so that armour rounds and a machine flinches once.
type Blows = SmallVec<[(Owner, Blow); 4]>;

impl World {
    /// Makes an attack from `from` along `aim`, whose length is a factor on the speed of projectiles.
    pub(crate) fn attack(&mut self, scenario: &Scenario, by: Owner, attack: AttackKind, from: DVec3, aim: DVec3) {
        if self.is_swamped() {
            return;
        }
        let row = &scenario.rules()[attack];
        self.events.push(Event::Fired { by: by.who(), attack, at: from });
        let mut blows = Blows::new();
        for way in self.scatter(row, aim.normalize_or(DVec3::X)) {
            match row.projectile {
                Some(_) => self.launch(scenario, by, attack, from, way * aim.length()),
                None => self.cast_ray(scenario, by, attack, [from, way], &mut blows),
            }
        }
        blows.into_iter().for_each(|(victim, blow)| self.damage(scenario, victim, blow));
        if let Some(player) = by.player().filter(|_| row.loud) {
            self.alert(player);
        }
    }

    /// Shows where a ray or a projectile has landed, and sets off its blast if it has one.
    pub(crate) fn land(&mut self, scenario: &Scenario, by: Owner, attack: AttackKind, struck: Struck) {
        if struck.is_sky {
            return;
        }
        if scenario.rules()[attack].splash > 0 {
            self.burst(scenario, by, attack, struck.point + struck.normal * STAND_OFF);
        } else {
            self.events.push(Event::Impact { attack, at: struck.point, normal: struck.normal, on: struck.owner.who() });
        }
    }

    /// Sets off an attack's blast. It hurts and throws whatever it can see, the less the further its surface is.
    pub(crate) fn burst(&mut self, scenario: &Scenario, by: Owner, attack: AttackKind, at: DVec3) {
        if self.is_swamped() {
            return;
        }
        let row = &scenario.rules()[attack];
        self.events.push(Event::Explosion { attack, at });
        for (victim, bounds) in self.victims(scenario, Bounds::around([at]).grown(row.splash_radius)) {
            let (nearest, centre) = (at.clamp(bounds.min, bounds.max), bounds.centre());
            let damage = f64::from(row.splash) * (1.0 - nearest.distance(at) / row.splash_radius);
            let is_exposed = |point| self.first_brush(scenario, at, point).is_none_or(|(_, owner)| owner == victim);
            let places = [centre, centre.with_z(bounds.max.z - 1.0), nearest.move_towards(centre, 1.0)];
            // A body's box has corners that the body lacks, and they may stick through a wall.
            let places = if self.body(victim).is_some() { &places[..2] } else { &places };
            if damage >= 1.0 && places.iter().copied().any(is_exposed) {
                let share = if victim == by { row.self_damage } else { 1.0 };
                let push = (centre - at).normalize_or(DVec3::Z) * damage * row.knockback;
                let blow =
                    Blow { damage: (damage * share).round() as i32, by, from: at, push, harm: Harm::Attack(attack) };
                self.damage(scenario, victim, blow);
            }
        }
    }

    /// Whether so much has happened in this tick that nothing more may strike.
    pub(crate) fn is_swamped(&self) -> bool {
        self.events.len() >= MAX_EVENTS
    }

    /// All that can be damaged in `region`, each with its box.
    fn victims(&self, scenario: &Scenario, region: Bounds) -> Vec<(Owner, Bounds)> {
        let models = &scenario.level().geometry().models;
        let bodies = self.figures(region).filter(|it| it.is_alive).map(|it| (it.owner, it.shape.bounds(it.centre)));
        let props = self.standing_props(scenario).map(|(owner, shape, centre)| (owner, shape.bounds(centre)));
        let movers = self.solid_movers(scenario, region).filter(|&(index, ..)| scenario.movers[index].health > 0);
        let movers = movers.map(|(index, model, offset)| (Owner::Mover(index), models[model].bounds.moved(offset)));
        let triggers = self.shootable_triggers(scenario, region).map(|(owner, model)| (owner, models[model].bounds));
        bodies.chain(props).chain(movers).chain(triggers).collect()
    }

    /// The unit directions of an attack's rays or projectiles.
    fn scatter(&mut self, row: &AttackRow, aim: DVec3) -> SmallVec<[DVec3; 16]> {
        if row.spread == 0.0 && row.spread_up == 0.0 {
            return SmallVec::from_elem(aim, row.count.into());
        }
        let right = aim.cross(DVec3::Z).normalize_or(DVec3::Y);
        let (up, twist) = (right.cross(aim), self.random.between(0.0..360.0));
        let way = |pellet: f64| {
            let out = ((pellet + self.random.unit()) / f64::from(row.count)).sqrt();
            let (sin, cos) = Degrees(twist + pellet * GOLDEN_ANGLE).sin_cos();
            let (aside, ahead) = Degrees(row.spread * out * cos).sin_cos();
            let (above, level) = Degrees(row.spread_up * out * sin).sin_cos();
            (aim * ahead + right * aside) * level + up * above
        };
        (0..row.count).map(f64::from).map(way).collect()
    }

    fn cast_ray(
        &mut self,
        scenario: &Scenario,
        by: Owner,
        attack: AttackKind,
        [from, way]: [DVec3; 2],
        blows: &mut Blows,
    ) {
        let row = &scenario.rules()[attack];
        let ray = Ray { from, to: from + way * row.range, girth: row.girth };
        let (mut passed, mut end) = (SmallVec::<[Owner; 4]>::from_elem(by, 1), ray.to);
        while let Some(struck) = self.shoot(scenario, ray, |owner| !passed.contains(&owner)) {
            let blow = Blow::of(attack, row, by, from, way);
            match blows.iter_mut().find(|(victim, _)| *victim == struck.owner) {
                Some((_, sum)) => (sum.damage, sum.push) = (sum.damage + blow.damage, sum.push + blow.push),
                None => blows.push((struck.owner, blow)),
            }
            self.land(scenario, by, attack, struck);
            if struck.owner.is_brush() || passed.len() > usize::from(row.pierces) {
                end = struck.point;
                break;
            }
            passed.push(struck.owner);
        }
        if row.beam.is_some() {
            self.events.push(Event::Beam { by: by.who(), attack, from, to: end });
        }
    }
}
