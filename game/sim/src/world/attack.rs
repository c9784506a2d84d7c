//! Attacks, shared by players, machines and traps: hitscan rays, projectiles and splash (radius) damage.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::Degrees;
use smallvec::SmallVec;

use super::World;
use super::damage::DamageInfo;
use super::trace::{Ray, TraceHit};
use crate::entity_ref::EntityRef;
use crate::protocol::{AttackKind, DamageCause, Event};
use crate::rules::AttackRow;
use crate::scenario::Scenario;

/// Pellets lie on a sunflower spiral, so that a shot has no gaps and no clumps.
const GOLDEN_ANGLE: f64 = 137.507_764;
/// An explosion on a wall is moved this far out, so that the wall shields nothing on its own side.
const EXPLOSION_OFFSET: f64 = 2.0;
/// A tick with this many Events makes no more attacks or explosions. A mod that sets every column to its limit could ask
/// for millions of hits in a tick, while an explosion among a thousand machines makes a few thousand.
const MAX_EVENTS: usize = 16_384;

/// The damage of one attack, summed for each victim, so that the armour's share is rounded once and a machine
/// feels pain once.
type HitsByVictim = SmallVec<[(EntityRef, DamageInfo); 4]>;

impl World {
    /// Fires an attack from `from` along `aim`. The length of `aim` scales the speed of projectiles.
    pub(crate) fn attack(&mut self, scenario: &Scenario, by: EntityRef, attack: AttackKind, from: DVec3, aim: DVec3) {
        if self.is_event_limit_reached() {
            return;
        }
        let row = &scenario.rules()[attack];
        self.events.push(Event::Fired { by: by.actor(), attack, at: from });
        let mut hits = HitsByVictim::new();
        for direction in self.spread_directions(row, aim.normalize_or(DVec3::X)) {
            match row.projectile {
                Some(_) => self.launch(scenario, by, attack, from, direction * aim.length()),
                None => self.cast_ray(scenario, by, attack, [from, direction], &mut hits),
            }
        }
        for (victim, hit) in hits {
            self.damage(scenario, victim, hit);
        }
        if let Some(player) = by.player().filter(|_| row.loud) {
            self.record_noise(player);
        }
    }

    /// Reports the impact of a ray or a projectile, and sets off its explosion if it has one.
    pub(crate) fn impact(&mut self, scenario: &Scenario, by: EntityRef, attack: AttackKind, trace: TraceHit) {
        if trace.is_sky {
            return;
        }
        if scenario.rules()[attack].splash > 0 {
            self.explode(scenario, by, attack, trace.point + trace.normal * EXPLOSION_OFFSET);
        } else {
            self.events.push(Event::Impact { attack, at: trace.point, normal: trace.normal, on: trace.entity.actor() });
        }
    }

    /// Radius damage: hurts and pushes everything in line of sight, falling off with the distance to its surface.
    pub(crate) fn explode(&mut self, scenario: &Scenario, by: EntityRef, attack: AttackKind, at: DVec3) {
        if self.is_event_limit_reached() {
            return;
        }
        let row = &scenario.rules()[attack];
        self.events.push(Event::Explosion { attack, at });
        for (victim, bounds) in self.victims(scenario, Bounds::around([at]).grown(row.splash_radius)) {
            let nearest = at.clamp(bounds.min, bounds.max);
            let centre = bounds.centre();
            let damage = f64::from(row.splash) * (1.0 - nearest.distance(at) / row.splash_radius);
            let is_exposed = |point| self.trace_brushes(scenario, at, point).is_none_or(|(_, entity)| entity == victim);
            let samples = [centre, centre.with_z(bounds.max.z - 1.0), nearest.move_towards(centre, 1.0)];
            // The corners of a body's bounding box lie outside the body, and may stick through a wall.
            let samples = if self.body(victim).is_some() { &samples[..2] } else { &samples };
            if damage >= 1.0 && samples.iter().copied().any(is_exposed) {
                let factor = if victim == by { row.self_damage } else { 1.0 };
                let push = (centre - at).normalize_or(DVec3::Z) * damage * row.knockback;
                let hit = DamageInfo {
                    damage: (damage * factor).round() as i32,
                    by,
                    from: at,
                    push,
                    cause: DamageCause::Attack(attack),
                };
                self.damage(scenario, victim, hit);
            }
        }
    }

    /// Whether this tick has reached [`MAX_EVENTS`], so that no more attacks are made.
    pub(crate) fn is_event_limit_reached(&self) -> bool {
        self.events.len() >= MAX_EVENTS
    }

    /// Every entity in `region` that can take damage, with its bounds.
    fn victims(&self, scenario: &Scenario, region: Bounds) -> Vec<(EntityRef, Bounds)> {
        let models = &scenario.level().geometry().models;
        let bodies = self.characters(region).filter(|it| it.is_alive).map(|it| (it.entity, it.shape.bounds(it.centre)));
        let props = self.solid_props(scenario).map(|(entity, shape, centre)| (entity, shape.bounds(centre)));
        let movers = self.solid_movers(scenario, region).filter(|&(index, ..)| scenario.movers[index].health > 0);
        let movers = movers.map(|(index, ..)| (EntityRef::Mover(index), self.mover_bounds(scenario, index)));
        let triggers = self.shootable_triggers(scenario, region).map(|(entity, model)| (entity, models[model].bounds));
        bodies.chain(props).chain(movers).chain(triggers).collect()
    }

    /// The unit directions of an attack's rays or projectiles.
    fn spread_directions(&mut self, row: &AttackRow, aim: DVec3) -> SmallVec<[DVec3; 16]> {
        if row.spread == 0.0 && row.spread_up == 0.0 {
            return SmallVec::from_elem(aim, row.count.into());
        }
        let right = aim.cross(DVec3::Z).normalize_or(DVec3::Y);
        let up = right.cross(aim);
        let twist = self.random.between(0.0..360.0);
        let direction = |pellet: f64| {
            let out = ((pellet + self.random.unit()) / f64::from(row.count)).sqrt();
            let (sin, cos) = Degrees(twist + pellet * GOLDEN_ANGLE).sin_cos();
            let (aside, ahead) = Degrees(row.spread * out * cos).sin_cos();
            let (above, level) = Degrees(row.spread_up * out * sin).sin_cos();
            (aim * ahead + right * aside) * level + up * above
        };
        (0..row.count).map(f64::from).map(direction).collect()
    }

    fn cast_ray(
        &mut self,
        scenario: &Scenario,
        by: EntityRef,
        attack: AttackKind,
        [from, direction]: [DVec3; 2],
        hits: &mut HitsByVictim,
    ) {
        let row = &scenario.rules()[attack];
        let ray = Ray { from, to: from + direction * row.range, girth: row.girth };
        let mut passed = SmallVec::<[EntityRef; 4]>::from_elem(by, 1);
        let mut end = ray.to;
        while let Some(trace) = self.trace_ray(scenario, ray, |entity| !passed.contains(&entity)) {
            let hit = DamageInfo::of(attack, row, by, from, direction);
            match hits.iter_mut().find(|(victim, _)| *victim == trace.entity) {
                Some((_, sum)) => {
                    sum.damage += hit.damage;
                    sum.push += hit.push;
                }
                None => hits.push((trace.entity, hit)),
            }
            self.impact(scenario, by, attack, trace);
            if trace.entity.is_brush() || passed.len() > usize::from(row.pierces) {
                end = trace.point;
                break;
            }
            passed.push(trace.entity);
        }
        if row.beam.is_some() {
            self.events.push(Event::Beam { by: by.actor(), attack, from, to: end });
        }
    }
}
