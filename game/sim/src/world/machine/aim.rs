//! A machine's aiming and firing: straight shots with lead, lobbed arcs, and rings along the floor.

use glam::DVec3;
use halfspace_engine::math::Angles;

use super::ai::MachineAi;
use super::perception::TargetInfo;
use super::state::Enemy;
use crate::entity_ref::EntityRef;
use crate::rules::{MoveRow, MoveStyle, ProjectileRow};

/// The longest time by which a shot leads its target.
const MAX_LEAD_SECONDS: f64 = 1.2;
/// The flight times that a lob tries, the highest arc first, for a throw of the reference length below.
const LOB_SECONDS: [f64; 4] = [1.45, 1.1, 0.8, 0.55];
const REFERENCE_THROW: f64 = 500.0;
/// An arc is traced as this many straight segments.
const ARC_SEGMENTS: u32 = 6;
/// A ring passes this high above the floor: over a step, and under a jump.
const RING_HEIGHT: f64 = 12.0;

impl<'a> MachineAi<'a> {
    /// The enemy if it is in sight, or else a stationary target where it was last seen.
    pub(super) fn aim_target(&self) -> Option<TargetInfo> {
        let (enemy, mut target) = self.me().enemy.zip(self.enemy_info())?;
        if !enemy.is_in_sight {
            target.centre = enemy.last_seen_position;
            target.velocity = DVec3::ZERO;
        }
        Some(target)
    }

    /// Whether a shot would reach the enemy, and not a wall or another machine.
    pub(super) fn has_line_of_fire(&self, enemy: &Enemy, target: &TargetInfo) -> bool {
        let is_open = |to| {
            let trace = self.world.trace(self.scenario, self.muzzle(), to, self.entity());
            trace.is_none_or(|trace| trace.entity == enemy.entity || matches!(trace.entity, EntityRef::Prop(_)))
        };
        is_open(self.aim_point(target))
    }

    /// The launch velocity of an unobstructed lob that lands at `position`.
    pub(super) fn arc_to(&self, row: &MoveRow, position: DVec3) -> Option<DVec3> {
        let projectile = self.projectile(row)?;
        let from = self.muzzle();
        let offset = position + DVec3::Z * projectile.radius - from;
        let fall = DVec3::Z * self.scenario.level().gravity() * projectile.gravity / 2.0;
        let scale = (offset.length() / REFERENCE_THROW).sqrt().clamp(0.6, 1.3);
        LOB_SECONDS.into_iter().map(|seconds| seconds * scale).find_map(|seconds| {
            let velocity = offset / seconds + fall * seconds;
            let at = |segment: u32| {
                let time = seconds * f64::from(segment) / f64::from(ARC_SEGMENTS);
                // The arc is traced a little high, along the top of the projectile.
                from + (velocity - fall * time) * time + DVec3::Z * projectile.radius * f64::from(segment.min(1)) * 2.0
            };
            let is_open = || (0..ARC_SEGMENTS).all(|segment| self.is_line_clear(at(segment), at(segment + 1)));
            (velocity.length() <= projectile.speed && is_open()).then_some(velocity)
        })
    }

    pub(super) fn fire_volley(&mut self, row: &MoveRow) {
        let Some(attack) = row.attack else { return };
        let Some(target) = self.aim_target() else { return };
        let speed = self.projectile(row).map(|projectile| projectile.speed);
        let mut from = self.muzzle();
        let drift = target.velocity.with_z(0.0) * row.lead * self.skill.lead;
        let (aim, arc) = match row.style {
            MoveStyle::Ring => {
                from = self.me().feet() + DVec3::Z * RING_HEIGHT;
                let twist = self.random().between(0.0..360.0);
                (Angles::new(twist, 0.0).forward(), 360.0 - 360.0 / f64::from(row.fan))
            }
            MoveStyle::Lob => {
                let positions = [target.feet() + drift * MAX_LEAD_SECONDS, target.feet()];
                let velocity = positions.into_iter().find_map(|position| self.arc_to(row, position));
                let Some((velocity, speed)) = velocity.zip(speed) else { return };
                (velocity / speed, row.arc)
            }
            _ => {
                let offset = self.aim_point(&target) - from;
                let seconds = speed.map_or(0.0, |speed| (offset.length() / speed).min(MAX_LEAD_SECONDS));
                ((offset + drift * seconds).normalize_or(self.me().facing()), row.arc)
            }
        };
        for index in 0..row.fan {
            let share = if row.fan > 1 { f64::from(index) / f64::from(row.fan - 1) - 0.5 } else { 0.0 };
            let turn = Angles::new(arc * share, 0.0).forward().truncate();
            let direction = turn.rotate(aim.truncate()).extend(aim.z);
            let by = self.entity();
            // A volley is seen and heard once, however many projectiles it has.
            if index == 0 || speed.is_none() {
                self.world.attack(self.scenario, by, attack, from, direction);
            } else {
                self.world.launch(self.scenario, by, attack, from, direction);
            }
        }
    }

    /// The aim point: the target's centre or, if that is hidden, its head.
    fn aim_point(&self, target: &TargetInfo) -> DVec3 {
        if self.is_line_clear(self.muzzle(), target.centre) { target.centre } else { target.head() }
    }

    /// Where shots start. If the muzzle pokes through a wall, they start at the eye.
    fn muzzle(&self) -> DVec3 {
        let me = self.me();
        let local = self.row.muzzle();
        let muzzle = me.feet() + me.facing().truncate().rotate(local.truncate()).extend(local.z);
        if self.is_line_clear(self.eye(), muzzle) { muzzle } else { self.eye() }
    }

    fn projectile(&self, row: &MoveRow) -> Option<&'a ProjectileRow> {
        let rules = self.scenario.rules();
        rules[row.attack?].projectile.map(|kind| &rules[kind])
    }
}
