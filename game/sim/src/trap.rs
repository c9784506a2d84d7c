//! Traps: shooters that are part of a level. They fire when used, at a steady rate, or upward at random intervals.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::collision::{Sphere, shift};
use halfspace_engine::level::{Entity, Level};

use super::rules::{Firing, Rules};
use super::space::EntityRef;
use super::{Scenario, World};
use crate::protocol::{AttackKind, Tick, TrapKind};

/// Mappers sink shooters into walls, so the muzzle is the first clear place within this many units along the aim.
const MAX_MUZZLE_DEPTH: u32 = 16;
const MIN_WAIT: f64 = 0.05;
/// The seconds between eruptions.
const ERUPTION_SECONDS: Range<f64> = 3.0..8.0;
/// The default speed of an eruption, and the most that is added to it at random.
const ERUPTION_SPEED: f64 = 1000.0;
const ERUPTION_SPEED_SPREAD: f64 = 200.0;
/// The next firing time of a trap that fires only when used. It differs from `Tick::NEVER`, which marks a removed trap.
const WHEN_USED: Tick = Tick(Tick::NEVER.0 - 1);

/// A trap's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct TrapDef {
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

impl TrapDef {
    pub(crate) fn read(entity: &Entity, kind: TrapKind, level: &Level, rules: &Rules) -> Self {
        let attack = rules[kind].attack;
        let fires = rules[kind].fires;
        let aim = if fires == Firing::Erupting { DVec3::Z } else { entity.facing().forward() };
        let shape = Sphere { radius: rules[attack].projectile.map_or(1.0, |projectile| rules[projectile].radius) };
        let mut positions = (0..=MAX_MUZZLE_DEPTH).map(|depth| entity.origin() + aim * f64::from(depth));
        let muzzle =
            positions.find(|&place| shift(level, &shape, place, place + aim).is_none()).unwrap_or(entity.origin());
        let wait = entity.number_or("wait", 1.0).max(MIN_WAIT);
        let speed = entity.number_or("speed", ERUPTION_SPEED);
        Self { attack, fires, muzzle, aim, first: entity.number_or("nextthink", 0.0) + wait, wait, speed }
    }
}

impl World {
    pub(crate) fn spawn_traps(&mut self, scenario: &Scenario) {
        let first = |def: &TrapDef| match def.fires {
            Firing::WhenUsed => WHEN_USED,
            Firing::Steadily => self.now.after(def.first),
            Firing::Erupting => self.now.after(self.random.between(0.0..ERUPTION_SECONDS.end)),
        };
        self.traps = scenario.traps.iter().map(first).collect();
    }

    pub(crate) fn update_traps(&mut self, scenario: &Scenario) {
        for (index, def) in scenario.traps.iter().enumerate() {
            if self.now >= self.traps[index] {
                self.use_trap(scenario, index);
                let erupts = def.fires == Firing::Erupting;
                self.traps[index] =
                    self.now.after(if erupts { self.random.between(ERUPTION_SECONDS) } else { def.wait });
            }
        }
    }

    pub(crate) fn use_trap(&mut self, scenario: &Scenario, index: usize) {
        let def = &scenario.traps[index];
        let rules = scenario.rules();
        if self.traps[index] == Tick::NEVER {
            return;
        }
        let thrown = rules[def.attack].projectile.filter(|_| def.fires == Firing::Erupting);
        let force = thrown.map_or(1.0, |it| (def.speed + self.random.unit() * ERUPTION_SPEED_SPREAD) / rules[it].speed);
        self.attack(scenario, EntityRef::World, def.attack, def.muzzle, def.aim * force);
    }
}
