//! Mods' scripts in the World: which run on what, and when their hooks are called.
//!
//! No hook runs inside another. What a script does that could call a hook or remove an entity is queued, and happens
//! when the hook has returned.

mod actions;
mod console;
mod entities;
mod events;
mod feedback;
mod host;
mod properties;
mod queries;
mod queue;
mod records;

pub(crate) use queue::ScriptQueue;
pub(crate) use records::ScriptRecords;
use rhai::Dynamic;

use super::World;
use crate::protocol::{Event, ScriptKind};
use crate::scenario::{Scenario, sanitise_message};
use crate::scripting::{Data, Handle, Hook};

impl World {
    /// Ends the scripts that no longer apply, starts those that do, and runs their timers and ticks.
    pub(crate) fn update_scripts(&mut self, scenario: &Scenario) {
        if scenario.rules().scripts().is_empty() && self.scripts.is_empty() {
            return;
        }
        self.run_script_queue(scenario);
        let current = self.scripted_entities(scenario);
        for (handle, script) in self.scripts.take_ended(&current) {
            self.run_hook(scenario, handle, script, Hook::End, &[]);
            self.run_script_queue(scenario);
        }
        for &(handle, script) in &current {
            self.start_script(scenario, handle, script);
        }
        self.greet_players(scenario);
        self.run_script_queue(scenario);
        for (handle, timer) in self.scripts.take_due_timers(self.now) {
            if self.exists(scenario, handle) {
                self.run_hook(scenario, handle, timer.script, Hook::Timer, &[Data::Text(timer.name)]);
                self.run_script_queue(scenario);
            }
        }
        for (handle, script) in current {
            if scenario.rules().has_hook(Some(script), Hook::Tick) && self.exists(scenario, handle) {
                self.run_hook(scenario, handle, script, Hook::Tick, &[]);
                self.run_script_queue(scenario);
            }
        }
        let mut records = std::mem::take(&mut *self.scripts);
        records.retain(|handle| self.exists(scenario, handle));
        *self.scripts = records;
    }

    /// Does all that scripts have queued, and renews their budget. No script state but the records is then left.
    pub(crate) fn finish_scripts(&mut self, scenario: &Scenario) {
        self.run_script_queue(scenario);
        self.script_queue.renew_budget();
    }

    /// Tells the game's scripts of each player who has joined or respawned.
    fn greet_players(&mut self, scenario: &Scenario) {
        for id in self.player_ids().filter(|_| !scenario.game_scripts.is_empty()) {
            let handle = Handle::Player(id);
            let Some(life) = self.player(id).filter(|it| it.is_alive()).map(|it| it.score.deaths) else { continue };
            let greeted = self.scripts.entry(handle).greeted_life.replace(life);
            let hooks = [(Hook::Join, greeted.is_none()), (Hook::Enter, greeted != Some(life))];
            for (hook, _) in hooks.into_iter().filter(|&(_, is_due)| is_due) {
                self.call_all(scenario, Handle::Game, hook, &[Data::Entity(handle)]);
            }
        }
    }

    /// Calls `hook` in each script of an entity. Returns false if any of them does.
    fn call_all(&mut self, scenario: &Scenario, handle: Handle, hook: Hook, arguments: &[Data]) -> bool {
        let mut goes_on = true;
        for script in self.scripts_of(scenario, handle) {
            goes_on &= self.ask(scenario, handle, Some(script), hook, arguments);
        }
        goes_on
    }

    /// Calls `hook`, and returns whether the game's own behaviour is to follow.
    fn ask(
        &mut self,
        scenario: &Scenario,
        handle: Handle,
        script: Option<ScriptKind>,
        hook: Hook,
        arguments: &[Data],
    ) -> bool {
        let result = script.and_then(|script| self.call(scenario, handle, script, hook, arguments));
        result.is_none_or(|result| result.as_bool() != Ok(false))
    }

    /// Calls `hook`, after `on_spawn` if the script has yet to start.
    fn call(
        &mut self,
        scenario: &Scenario,
        handle: Handle,
        script: ScriptKind,
        hook: Hook,
        arguments: &[Data],
    ) -> Option<Dynamic> {
        if !scenario.rules().has_hook(Some(script), hook) {
            return None;
        }
        self.start_script(scenario, handle, script);
        self.run_hook(scenario, handle, script, hook, arguments)
    }

    fn start_script(&mut self, scenario: &Scenario, handle: Handle, script: ScriptKind) {
        let running = &mut self.scripts.entry(handle).running;
        if !running.contains(&script) {
            running.push(script);
            self.run_hook(scenario, handle, script, Hook::Spawn, &[]);
        }
    }

    /// Runs `hook` if the script has it and is not stopped. A fault stops the script for this entity.
    fn run_hook(
        &mut self,
        scenario: &Scenario,
        handle: Handle,
        kind: ScriptKind,
        hook: Hook,
        arguments: &[Data],
    ) -> Option<Dynamic> {
        let script = &scenario.rules().scripts()[kind.index()];
        if !script.hooks.has(hook) || self.scripts.get(handle).is_some_and(|record| record.stopped.contains(&kind)) {
            return None;
        }
        self.activity.add_hook(kind, hook);
        let fault = match host::call_hook(self, scenario, kind, hook, handle, arguments) {
            Ok(result) => return Some(result),
            Err(fault) => fault,
        };
        self.scripts.entry(handle).stopped.push(kind);
        let entity = self.describe(scenario, handle);
        let cause = sanitise_message(&fault.cause);
        let file = sanitise_message(&script.file);
        let text = format!("{file}:{}: {cause}; stopped for {entity} at tick {}", fault.line, self.now.0);
        self.events.push(Event::ScriptStopped { text });
        None
    }
}
