//! A machine's turn in a tick, and what every part of it needs to hand.

use halfspace_engine::math::Random;

use super::skill::Skill;
use super::{Machine, MachineRow};
use crate::protocol::{Action, Cue, Event, MachineId, Tick};
use crate::space::Owner;
use crate::{Scenario, World};

/// The ticks between the thoughts of a machine that is awake.
pub(super) const THINK_TICKS: u32 = 6;
/// And of one that is not.
const DOZE_TICKS: u32 = 10;

pub(super) struct Turn<'a> {
    pub(super) world: &'a mut World,
    pub(super) scenario: &'a Scenario,
    pub(super) id: MachineId,
    pub(super) row: &'a MachineRow,
    pub(super) skill: &'static Skill,
    pub(super) now: Tick,
}

impl<'a> Turn<'a> {
    pub(super) fn new(world: &'a mut World, scenario: &'a Scenario, id: MachineId) -> Self {
        let (row, skill) = (&scenario.rules()[world.machines[id].kind], Skill::of(scenario.settings().skill));
        Self { now: world.now, world, scenario, id, row, skill }
    }

    pub(super) fn take(mut self) {
        let period = if self.me().foe.is_some() { THINK_TICKS } else { DOZE_TICKS };
        let thinks = self.now.0.wrapping_add(self.id.0).is_multiple_of(period);
        if self.me().is_gone && self.me().health > 0 {
            return self.arrive();
        }
        if !self.me().is_alive() {
            self.smoulder();
            self.go();
            return;
        }
        if thinks {
            self.perceive();
            if self.me().foe.is_some() || self.me().corner.is_some() {
                self.decide();
            }
        }
        match self.me().action {
            Action::Warn | Action::Strike => self.press_assault(),
            Action::Flinch if self.now >= self.me().until => self.begin(Action::Idle, 0.0),
            _ => {}
        }
        // One that waits at a door must go on asking it to open.
        if self.go() || self.me().action == Action::Move {
            self.world.touch_level(self.scenario, self.owner());
        }
        if thinks && (self.me().foe.is_some() || self.me().health < self.row.health) {
            self.burn();
        }
    }

    pub(super) fn owner(&self) -> Owner {
        Owner::Machine(self.id)
    }

    pub(super) fn me(&self) -> &Machine {
        &self.world.machines[self.id]
    }

    pub(super) fn me_mut(&mut self) -> &mut Machine {
        &mut self.world.machines[self.id]
    }

    /// Another machine's part in this one's turn.
    pub(super) fn other(&mut self, id: MachineId) -> Turn<'_> {
        Turn::new(self.world, self.scenario, id)
    }

    pub(super) fn begin(&mut self, action: Action, seconds: f64) {
        let now = self.now;
        self.me_mut().begin(action, now, seconds);
    }

    pub(super) fn cue(&mut self, cue: Cue) {
        let (kind, at) = (self.me().kind, self.me().centre());
        self.world.events.push(Event::Machine { id: self.id, kind, cue, at });
    }

    pub(super) fn random(&mut self) -> &mut Random {
        &mut self.world.random
    }

    pub(super) fn chance(&mut self, chance: f64) -> bool {
        chance > 0.0 && self.random().unit() < chance
    }

    /// How much quicker its phases have made it.
    pub(super) fn haste(&self) -> f64 {
        1.0 + self.row.haste * f64::from(self.me().phase)
    }

    pub(super) fn seconds_since(&self, then: Tick) -> f64 {
        self.now.seconds() - then.seconds()
    }
}
