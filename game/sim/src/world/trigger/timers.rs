//! Triggers that fire at times of their own: `func_counter`, with the `func_oncount`s that wait for one of its numbers,
//! spawners, and random sounds.

use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::protocol::{Noise, Tick};
use crate::rules::SpawnRow;
use crate::scenario::{CounterDef, Scenario, SpawnerDef, TargetRef, TriggerEffect};
use crate::world::World;
use crate::world::use_targets::MAX_USES_PER_TICK;

/// A spawner whose place is taken tries again after this long.
const RETRY_SECONDS: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Timer {
    /// When it counts its next number, if it is running.
    next: Option<Tick>,
    /// How many numbers of this round it has counted.
    counted: u32,
    /// Whether it stops at the end of this round, even if it loops.
    is_finishing: bool,
    by: EntityRef,
}

impl Timer {
    /// Starts it, unless it is running.
    pub(super) fn start(&mut self, first: Tick, by: EntityRef) {
        if self.next.is_none() {
            *self = Self { next: Some(first), counted: 0, is_finishing: false, by };
        }
    }

    pub(super) fn start_or_stop(&mut self, def: &CounterDef, now: Tick, by: EntityRef) {
        match self.next {
            None => {
                let counted = if def.resets { 0 } else { self.counted };
                *self = Self { next: Some(now.after(def.delay)), counted, is_finishing: false, by };
            }
            Some(_) if !def.toggles => {}
            Some(_) if def.finishes && self.counted > 0 => self.is_finishing = true,
            Some(_) => self.next = None,
        }
    }
}

impl World {
    /// Runs the timers that are due. Past the limit on a tick's uses, the later ones wait.
    pub(crate) fn update_timers(&mut self, scenario: &Scenario) {
        let mut uses = 0;
        for &index in &scenario.timers {
            let trigger = &self.triggers[index];
            if uses >= MAX_USES_PER_TICK
                || !trigger.is_enabled()
                || trigger.timer.next.is_none_or(|next| next > self.now)
            {
                continue;
            }
            match scenario.triggers[index].effect {
                TriggerEffect::Timer(ref def) => self.count(scenario, index, def),
                TriggerEffect::Spawner(ref def) => self.spawn_next(scenario, index, def),
                TriggerEffect::RandomTimer { least, most } => {
                    self.triggers[index].timer.next = Some(self.random_time(least, most));
                    self.activate_trigger(scenario, index, EntityRef::World);
                }
                _ => {}
            }
            uses += scenario.triggers[index].output.map_or(0, |output| scenario.target_table.fan_out(output, 0));
        }
    }

    pub(super) fn random_time(&mut self, least: f64, most: f64) -> Tick {
        self.now.after((self.random.unit() * most).max(least))
    }

    fn spawn_next(&mut self, scenario: &Scenario, index: usize, def: &SpawnerDef) {
        let by = self.triggers[index].timer.by;
        let row = (!def.rows.is_empty()).then(|| def.rows[self.random.below(def.rows.len())]);
        let has_spawned = match row {
            Some(SpawnRow::Machine(kind)) => {
                let id = self.spawn_machine_at(scenario, kind, def.origin, def.yaw);
                if let Some(id) = id.filter(|_| def.wakes) {
                    self.use_machine(scenario, id, by);
                }
                id.is_some()
            }
            Some(SpawnRow::Item(kind)) => self.spawn_item(kind, def.origin),
            _ => true,
        };
        let trigger = &mut self.triggers[index];
        if !has_spawned {
            trigger.timer.next = Some(self.now.after(RETRY_SECONDS));
            return;
        }
        trigger.timer.counted = trigger.timer.counted.saturating_add(1);
        let is_last = trigger.timer.counted >= def.count;
        trigger.timer.next = (!is_last).then(|| self.now.after(def.interval));
        if is_last && !def.resets {
            trigger.remove();
        }
        if row.is_some() && !def.is_silent {
            self.emit_sound(Noise::Teleport, def.origin);
        }
        self.fire_targets(scenario, scenario.triggers[index].output, by);
    }

    fn count(&mut self, scenario: &Scenario, index: usize, def: &CounterDef) {
        let trigger = &mut self.triggers[index];
        let counted = trigger.timer.counted.saturating_add(1);
        let is_last = counted >= def.count;
        let has_ended = is_last && (trigger.timer.is_finishing || !def.loops);
        trigger.timer.counted = if is_last { 0 } else { counted };
        trigger.timer.next = (!has_ended && !def.steps).then(|| self.now.after(def.interval));
        let by = trigger.timer.by;
        if has_ended && !def.toggles {
            trigger.remove();
        }

        let number = if def.is_random { self.random.below(def.count as usize) as u32 + 1 } else { counted };
        let output = scenario.triggers[index].output;
        self.fire_targets(scenario, output, by);
        for target_ref in output.into_iter().flat_map(|output| scenario.target_table.used_by(output)) {
            if let TargetRef::Trigger(target) = target_ref
                && matches!(scenario.triggers[target].effect, TriggerEffect::OnCount(wanted) if wanted == number)
            {
                self.activate_trigger(scenario, target, by);
            }
        }
    }
}
