//! What scripts keep in the World: each entity's state, timers and HUD, and which scripts run on it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::protocol::{HudSlot, ScriptKind, Tick};
use crate::rules::Rules;
use crate::scripting::limits::{MAX_HUD_SLOTS, MAX_NAME_BYTES, MAX_STATE_SIZE, MAX_TIMERS};
use crate::scripting::{Data, Handle};

/// In the order of their entities.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ScriptRecords(Vec<Record>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    entity: Handle,
    pub(super) state: BTreeMap<String, Data>,
    pub(super) timers: Vec<Timer>,
    pub(super) hud: BTreeMap<String, HudSlot>,
    /// The scripts whose `on_spawn` has been called, and whose `on_end` has not.
    pub(super) running: Vec<ScriptKind>,
    /// The scripts that have failed.
    pub(super) stopped: Vec<ScriptKind>,
    /// A player's deaths when the game's scripts were last told of it.
    pub(super) greeted_life: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Timer {
    pub(super) due: Tick,
    /// The script whose `on_timer` is called.
    pub(super) script: ScriptKind,
    pub(super) name: String,
}

impl Record {
    pub(super) fn state_size(&self) -> usize {
        self.state.iter().map(|(key, value)| value.size(key)).sum()
    }

    fn is_valid(&self, rules: &Rules) -> bool {
        let scripts = self.running.iter().chain(&self.stopped).chain(self.timers.iter().map(|timer| &timer.script));
        let is_short = |slot: &HudSlot| slot.text.len().max(slot.icon.len()) <= MAX_NAME_BYTES;
        scripts.into_iter().all(|script| script.index() < rules.scripts().len())
            && self.running.len().max(self.stopped.len()) <= rules.scripts().len()
            && self.timers.len() <= MAX_TIMERS
            && self.hud.len() <= MAX_HUD_SLOTS
            && self.hud.values().all(is_short)
            && self.state_size() <= MAX_STATE_SIZE
    }
}

impl ScriptRecords {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn get(&self, entity: Handle) -> Option<&Record> {
        self.search(entity).ok().map(|index| &self.0[index])
    }

    pub(super) fn entry(&mut self, entity: Handle) -> &mut Record {
        let index = self.search(entity).unwrap_or_else(|index| {
            let record = Record {
                entity,
                state: BTreeMap::new(),
                timers: Vec::new(),
                hud: BTreeMap::new(),
                running: Vec::new(),
                stopped: Vec::new(),
                greeted_life: None,
            };
            self.0.insert(index, record);
            index
        });
        &mut self.0[index]
    }

    /// Drops the records of the entities that fail `keeps`, but for those that still owe an `on_end`.
    pub(super) fn retain(&mut self, keeps: impl Fn(Handle) -> bool) {
        self.0.retain(|record| !record.running.is_empty() || keeps(record.entity));
    }

    /// Drops the records of entities that have gone without an `on_end`.
    pub(crate) fn forget(&mut self, is_gone: impl Fn(Handle) -> bool) {
        self.0.retain(|record| !is_gone(record.entity));
    }

    /// Takes each running script that is not in `current`, which is sorted.
    pub(super) fn take_ended(&mut self, current: &[(Handle, ScriptKind)]) -> Vec<(Handle, ScriptKind)> {
        let mut ended = Vec::new();
        for Record { entity, running, .. } in &mut self.0 {
            let has_ended = |script: &mut ScriptKind| current.binary_search(&(*entity, *script)).is_err();
            ended.extend(running.extract_if(.., has_ended).map(|script| (*entity, script)));
        }
        ended
    }

    pub(super) fn take_due_timers(&mut self, now: Tick) -> Vec<(Handle, Timer)> {
        let mut due = Vec::new();
        for Record { entity, timers, .. } in &mut self.0 {
            due.extend(timers.extract_if(.., |timer| timer.due <= now).map(|timer| (*entity, timer)));
        }
        due
    }

    /// The game's slots, and then the player's own.
    pub(crate) fn hud(&self, player: Handle) -> Vec<HudSlot> {
        let records = [Handle::Game, player].into_iter().filter_map(|entity| self.get(entity));
        records.flat_map(|record| record.hud.values().cloned()).collect()
    }

    /// Whether records that were read from a file can be played with `rules`.
    pub(crate) fn is_valid(&self, rules: &Rules) -> bool {
        self.0.is_sorted_by(|a, b| a.entity < b.entity) && self.0.iter().all(|record| record.is_valid(rules))
    }

    fn search(&self, entity: Handle) -> Result<usize, usize> {
        self.0.binary_search_by_key(&entity, |record| record.entity)
    }
}
