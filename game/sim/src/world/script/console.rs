//! Looking into scripts from outside: a line of the console, and an entity's state for a playback test.

use serde_json::Value;

use super::host::{self, Host};
use crate::protocol::{Event, PlayerId};
use crate::scenario::{Scenario, sanitise_message};
use crate::scripting::{Data, Handle};
use crate::world::World;

impl World {
    /// Runs `line`, and reports its value or its fault as an Event. Even a line that fails may have
    /// changed the World, so it is never refused.
    pub(crate) fn evaluate(&mut self, scenario: &Scenario, id: PlayerId, line: &str) {
        match host::evaluate(self, scenario, Handle::Player(id), line) {
            Ok(value) if value.is_empty() => {}
            Ok(value) => self.events.push(Event::Printed { text: sanitise_message(&value) }),
            Err(fault) => self.events.push(Event::ScriptStopped { text: sanitise_message(&fault.cause) }),
        }
        self.finish_scripts(scenario);
    }

    /// The state that scripts keep on `who`: `game`, `player`, or the first entity with that `targetname` or class.
    pub fn script_state(&self, scenario: &Scenario, player: PlayerId, who: &str) -> Result<Value, String> {
        let handle = match who {
            "game" => Handle::Game,
            "player" => Handle::Player(player),
            _ => {
                let host = Host { world: &mut self.clone(), scenario, script: None };
                let found = host.named(who).into_iter().chain(host.find(who)?).next();
                found.ok_or_else(|| sanitise_message(&format!("no entity has the name or the class `{who}`")))?
            }
        };
        Ok(Data::Map(self.scripts.get(handle).map(|record| record.state.clone()).unwrap_or_default()).to_json())
    }
}
