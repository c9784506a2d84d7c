//! Monster AI: one machine's update in a tick, and the context that its parts share.

use halfspace_engine::math::Random;

use super::skill::SkillFactors;
use super::state::Machine;
use crate::entity_ref::EntityRef;
use crate::protocol::{Action, Event, MachineCue, MachineId, Tick};
use crate::rules::MachineRow;
use crate::scenario::Scenario;
use crate::world::World;

/// The ticks between the thinks of a machine that is awake.
pub(super) const THINK_TICKS: u32 = 6;
/// The ticks between the thinks of an idle machine.
const IDLE_THINK_TICKS: u32 = 10;
const MIN_HASTE: f64 = 0.001;

pub(super) struct MachineAi<'a> {
    pub(super) world: &'a mut World,
    pub(super) scenario: &'a Scenario,
    pub(super) id: MachineId,
    pub(super) row: &'a MachineRow,
    pub(super) skill: &'static SkillFactors,
    pub(super) now: Tick,
}

impl<'a> MachineAi<'a> {
    pub(super) fn new(world: &'a mut World, scenario: &'a Scenario, id: MachineId) -> Self {
        let row = &scenario.rules()[world.machines[id].kind];
        let skill = SkillFactors::of(scenario.settings().skill);
        Self { now: world.now, world, scenario, id, row, skill }
    }

    pub(super) fn update(mut self) {
        let period = if self.me().enemy.is_some() { THINK_TICKS } else { IDLE_THINK_TICKS };
        let thinks = self.now.0.wrapping_add(self.id.0).is_multiple_of(period);
        if self.me().is_absent && self.me().health > 0 {
            return self.teleport_in();
        }
        if !self.me().is_alive() {
            self.update_dying();
            self.update_movement();
            return;
        }
        if thinks && !self.me().is_frozen() {
            self.update_enemy();
            let decides = self.row.script.is_none() || self.world.script_think(self.scenario, self.id);
            if decides && (self.me().enemy.is_some() || self.me().corner.is_some()) {
                *self.me_mut().has_orders = false;
                self.decide();
            }
        }
        match self.me().action {
            Action::Warn | Action::Strike => self.continue_move(),
            Action::Flinch if self.now >= self.me().until => self.begin(Action::Idle, 0.0),
            _ => {}
        }
        // A machine that waits at a door must keep touching its trigger field.
        if self.update_movement() || self.me().action == Action::Move {
            self.world.touch_movers_and_triggers(self.scenario, self.entity());
        }
        if thinks && (self.me().enemy.is_some() || self.me().health < self.row.health) {
            self.apply_lava_damage();
        }
    }

    pub(super) fn entity(&self) -> EntityRef {
        EntityRef::Machine(self.id)
    }

    pub(super) fn me(&self) -> &Machine {
        &self.world.machines[self.id]
    }

    pub(super) fn me_mut(&mut self) -> &mut Machine {
        &mut self.world.machines[self.id]
    }

    /// The context for acting on another machine during this one's update.
    pub(super) fn other(&mut self, id: MachineId) -> MachineAi<'_> {
        MachineAi::new(self.world, self.scenario, id)
    }

    pub(super) fn begin(&mut self, action: Action, seconds: f64) {
        let now = self.now;
        self.me_mut().begin(action, now, seconds);
    }

    pub(super) fn emit_cue(&mut self, cue: MachineCue) {
        let kind = self.me().kind;
        let at = self.me().centre();
        self.world.events.push(Event::Machine { id: self.id, kind, cue, at });
    }

    pub(super) fn random(&mut self) -> &mut Random {
        &mut self.world.random
    }

    pub(super) fn chance(&mut self, chance: f64) -> bool {
        chance > 0.0 && self.random().unit() < chance
    }

    /// The speed factor from the phases that it has entered, and from scripts. It is never 0, since times are divided by it.
    pub(super) fn haste(&self) -> f64 {
        (1.0 + self.row.haste * f64::from(self.me().phase))
            * self.me().speed.map_or(1.0, |factor| factor.max(MIN_HASTE))
    }

    pub(super) fn seconds_since(&self, then: Tick) -> f64 {
        self.now.seconds() - then.seconds()
    }
}
