//! The on and off state of level effects, and the list of it that a Snapshot has.

use super::Trigger;
use crate::protocol::{Event, SwitchView, Tick};
use crate::scenario::{Presentation, Scenario};
use crate::world::World;

impl Trigger {
    fn is_shown(&self, now: Tick) -> bool {
        self.is_enabled() && now < self.armed_until
    }
}

impl World {
    /// Shows, hides or plays the effect of a trigger that fires.
    pub(super) fn present(&mut self, scenario: &Scenario, index: usize) {
        let def = &scenario.triggers[index];
        let trigger = &mut self.triggers[index];
        match def.presentation {
            Some(Presentation::Toggled { .. }) if trigger.is_shown(self.now) => trigger.armed_until = self.now,
            Some(Presentation::Toggled { .. }) => trigger.armed_until = Tick::NEVER,
            Some(Presentation::Timed(seconds)) => trigger.armed_until = self.now.after(seconds),
            Some(Presentation::Sound) => self.events.push(Event::Played { entity: def.entity }),
            None => {}
        }
    }

    pub(crate) fn switch_views(&self, scenario: &Scenario) -> Vec<SwitchView> {
        let view = |&index: &usize| {
            let def = &scenario.triggers[index];
            let trigger = &self.triggers[index];
            let is_effect = def.presentation.is_some();
            let is_listed = if is_effect { trigger.is_shown(self.now) } else { !trigger.is_enabled() };
            is_listed.then(|| SwitchView {
                entity: def.entity,
                is_on: is_effect,
                since: trigger.last_fired.unwrap_or_default(),
            })
        };
        scenario.switches.iter().filter_map(view).collect()
    }
}
