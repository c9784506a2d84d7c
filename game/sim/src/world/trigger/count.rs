//! `trigger_counter`: fires once it has been used often enough. A `target_setcount` changes how often that is.

use super::Trigger;
use crate::entity_ref::EntityRef;
use crate::protocol::Tick;
use crate::revision::RevisionQuestions;
use crate::scenario::{Scenario, TriggerDef, TriggerEffect};
use crate::world::World;

impl Trigger {
    /// How many more uses a `trigger_counter` needs.
    pub(super) fn uses_left(&self, def: &TriggerDef) -> Option<i64> {
        let TriggerEffect::Count { count, .. } = def.effect else { return None };
        Some((i64::from(self.count.unwrap_or(count)) - i64::from(self.uses)).max(0))
    }

    fn restart_count(&mut self, count: Option<u32>) {
        self.uses = 0;
        *self.count = count;
    }
}

impl World {
    /// Makes a `trigger_counter` need `count` more uses, or `adds` that many. One that has fired can then fire again.
    pub(crate) fn set_count(&mut self, scenario: &Scenario, index: usize, count: i32, adds: bool) {
        let trigger = &mut self.triggers[index];
        let Some(left) = trigger.uses_left(&scenario.triggers[index]) else { return };
        // A counter that was removed has no last firing.
        if trigger.next_fire != Tick::NEVER || trigger.last_fired.is_some() {
            let count = i64::from(count) + if adds { left } else { 0 };
            trigger.restart_count(Some(count.clamp(0, u32::MAX.into()) as u32));
            trigger.next_fire = Tick::default();
        }
    }

    /// Says how many uses are left after this one, or fires.
    pub(super) fn count_use(&mut self, scenario: &Scenario, index: usize, by: EntityRef) {
        let def = &scenario.triggers[index];
        let TriggerEffect::Count { is_quiet, loops, .. } = def.effect else { return };
        if let Some(left @ 1..) = self.triggers[index].uses_left(def) {
            if !is_quiet {
                self.show_message(by, &format!("{left} more to go"));
            }
            return;
        }
        if !is_quiet && scenario.revision().counters_announce_completion() {
            self.show_message(by, "Sequence complete");
        }
        if loops {
            self.triggers[index].restart_count(None);
        }
        self.activate_trigger(scenario, index, by);
    }
}
