//! Shooters that are part of a level: they fire when used, steadily, or upward now and then.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::collision::{Sphere, shift};
use halfspace_engine::level::{Entity, Level};

use super::rules::{Firing, Rules};
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{AttackKind, Tick, TrapKind};

/// Mappers sink shooters into walls, so the muzzle is the first clear place within this many units along the aim.
const MAX_SUNK: u32 = 16;
const LEAST_WAIT: f64 = 0.05;
/// The seconds between eruptions, the speed of one that has none of its own, and the most that chance adds to it.
const ERUPTION_SECONDS: Range<f64> = 3.0..8.0;
const ERUPTION_SPEED: (f64, f64) = (1000.0, 200.0);
/// When a trap that waits to be used fires by itself. It tells it from one that is removed.
const WHEN_USED: Tick = Tick(Tick::NEVER.0 - 1);

/// A trap as the map gives it.
#[derive(Clone, Debug)]
pub(crate) struct TrapPlan {
    attack: AttackKind,
    fires: Firing,
    muzzle: DVec3,
    aim: DVec3,
    /// The seconds before its first shot, and between shots.
    first: f64,
    wait: f64,
    /// How fast it erupts.
    speed: f64,
}

impl TrapPlan {
    pub(crate) fn read(entity: &Entity, kind: TrapKind, level: &Level, rules: &Rules) -> Self {
        let (attack, fires) = (rules[kind].attack, rules[kind].fires);
        let aim = if fires == Firing::Erupting { DVec3::Z } else { entity.facing().forward() };
        let shape = Sphere { radius: rules[attack].projectile.map_or(1.0, |projectile| rules[projectile].radius) };
        let mut places = (0..=MAX_SUNK).map(|sunk| entity.origin() + aim * f64::from(sunk));
        let muzzle =
            places.find(|&place| shift(level, &shape, place, place + aim).is_none()).unwrap_or(entity.origin());
        let (wait, speed) =
            (entity.number_or("wait", 1.0).max(LEAST_WAIT), entity.number_or("speed", ERUPTION_SPEED.0));
        Self { attack, fires, muzzle, aim, first: entity.number_or("nextthink", 0.0) + wait, wait, speed }
    }
}

impl World {
    pub(crate) fn set_traps(&mut self, scenario: &Scenario) {
        let first = |plan: &TrapPlan| match plan.fires {
            Firing::WhenUsed => WHEN_USED,
            Firing::Steadily => self.now.after(plan.first),
            Firing::Erupting => self.now.after(self.random.between(0.0..ERUPTION_SECONDS.end)),
        };
        self.traps = scenario.traps.iter().map(first).collect();
    }

    pub(crate) fn run_traps(&mut self, scenario: &Scenario) {
        for (index, plan) in scenario.traps.iter().enumerate() {
            if self.now >= self.traps[index] {
                self.use_trap(scenario, index);
                let erupts = plan.fires == Firing::Erupting;
                self.traps[index] =
                    self.now.after(if erupts { self.random.between(ERUPTION_SECONDS) } else { plan.wait });
            }
        }
    }

    pub(crate) fn use_trap(&mut self, scenario: &Scenario, index: usize) {
        let (plan, rules) = (&scenario.traps[index], scenario.rules());
        if self.traps[index] == Tick::NEVER {
            return;
        }
        let thrown = rules[plan.attack].projectile.filter(|_| plan.fires == Firing::Erupting);
        let force = thrown.map_or(1.0, |it| (plan.speed + self.random.unit() * ERUPTION_SPEED.1) / rules[it].speed);
        self.attack(scenario, Owner::World, plan.attack, plan.muzzle, plan.aim * force);
    }
}
