//! `func_counter`: a timer that fires at each number of its count, and the `func_oncount`s that wait for one number.

use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::protocol::Tick;
use crate::scenario::{CounterDef, Scenario, TargetRef, TriggerEffect};
use crate::world::World;
use crate::world::use_targets::MAX_USES_PER_TICK;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Counter {
    /// When it counts its next number, if it is running.
    next: Option<Tick>,
    /// How many numbers of this round it has counted.
    counted: u32,
    /// Whether it stops at the end of this round, even if it loops.
    is_finishing: bool,
    by: EntityRef,
}

impl Counter {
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
    /// Counts the numbers that are due. Past the limit on a tick's uses, the later counters wait.
    pub(crate) fn update_counters(&mut self, scenario: &Scenario) {
        let mut uses = 0;
        for &index in &scenario.counters {
            let trigger = &self.triggers[index];
            if let TriggerEffect::Counter(def) = &scenario.triggers[index].effect
                && uses < MAX_USES_PER_TICK
                && trigger.next_fire != Tick::NEVER
                && trigger.counter.next.is_some_and(|next| next <= self.now)
            {
                self.count(scenario, index, def);
                uses += scenario.triggers[index].output.map_or(0, |output| scenario.target_table.fan_out(output, 0));
            }
        }
    }

    fn count(&mut self, scenario: &Scenario, index: usize, def: &CounterDef) {
        let trigger = &mut self.triggers[index];
        let counted = trigger.counter.counted.saturating_add(1);
        let is_last = counted >= def.count;
        let has_ended = is_last && (trigger.counter.is_finishing || !def.loops);
        trigger.counter.counted = if is_last { 0 } else { counted };
        trigger.counter.next = (!has_ended && !def.steps).then(|| self.now.after(def.interval));
        let by = trigger.counter.by;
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
