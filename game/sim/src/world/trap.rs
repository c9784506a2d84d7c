//! Traps: shooters that are part of a level. They fire when used, at a steady rate, or upward at random intervals.

use std::ops::Range;

use super::World;
use crate::entity_ref::EntityRef;
use crate::protocol::Tick;
use crate::rules::Firing;
use crate::scenario::{Scenario, TrapDef};

/// The seconds between eruptions.
const ERUPTION_SECONDS: Range<f64> = 3.0..8.0;
/// The most that is added at random to an eruption's speed.
const ERUPTION_SPEED_SPREAD: f64 = 200.0;
/// The next firing time of a trap that fires only when used. It differs from `Tick::NEVER`, which marks a removed trap.
const WHEN_USED: Tick = Tick(Tick::NEVER.0 - 1);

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
