//! Level changes that remember: the named entry, and a hub's shared flags and keys with each level as it was left.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::World;
use crate::hash::hash_of;
use crate::protocol::Keys;
use crate::scenario::{MAX_NAMED_KEYS, Scenario, is_key_name};
use crate::scripting::Handle;

/// What players bring to a level besides their own carry-over. Any value is safe, since it is checked as it is used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Arrival {
    /// The name of the start at which they enter.
    entry: Option<String>,
    /// The hub that they come from.
    hub: Option<Hub>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Hub {
    name: String,
    flags: BTreeSet<String>,
    keys: Keys,
    named_keys: BTreeSet<String>,
    /// By the level's name, in lower case.
    levels: BTreeMap<String, VisitedLevel>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct VisitedLevel {
    /// The [`fingerprint`] of its Scenario.
    fingerprint: u64,
    world: World,
}

impl Arrival {
    /// The hub that the players come from, if the level of `scenario` is part of it.
    fn shared_hub(&self, scenario: &Scenario) -> Option<&Hub> {
        self.hub.as_ref().filter(|hub| scenario.hub() == Some(&hub.name))
    }
}

impl World {
    /// The level called `name` as players find it, with nobody in it yet.
    pub(crate) fn entered(scenario: &Scenario, name: &str, arrival: &Arrival) -> Self {
        let hub = arrival.shared_hub(scenario);
        let visited = hub.and_then(|hub| hub.levels.get(&name.to_lowercase()));
        let usable = visited.filter(|it| it.fingerprint == fingerprint(scenario) && it.world.check(scenario).is_ok());
        let mut world = usable.map_or_else(|| Self::new(scenario), |visited| visited.world.clone().reopened(scenario));
        world.progress.entry.0.clone_from(&arrival.entry);
        if let Some(hub) = hub {
            world.progress.flags.0.clone_from(&hub.flags);
            world.progress.keys = hub.keys;
            *world.progress.named_keys =
                hub.named_keys.iter().filter(|name| is_key_name(name)).take(MAX_NAMED_KEYS).cloned().collect();
        }
        world
    }

    /// What players who came to the level called `name` with `arrival` would bring to the next.
    pub(crate) fn departure(&self, scenario: &Scenario, name: &str, arrival: Option<&Arrival>) -> Arrival {
        let hub = scenario.hub().map(|hub_name| {
            let mut levels =
                arrival.and_then(|it| it.shared_hub(scenario)).map(|hub| hub.levels.clone()).unwrap_or_default();
            levels
                .insert(name.to_lowercase(), VisitedLevel { fingerprint: fingerprint(scenario), world: self.clone() });
            let progress = &self.progress;
            Hub {
                name: hub_name.into(),
                flags: progress.flags.0.clone(),
                keys: progress.keys,
                named_keys: progress.named_keys.0.clone(),
                levels,
            }
        });
        Arrival { entry: self.progress.entry.0.clone().filter(|_| self.progress.finished), hub }
    }

    /// This World with nobody in it, and with its exits open again.
    fn reopened(mut self, scenario: &Scenario) -> Self {
        self.players.clear();
        self.scripts.forget(|entity| matches!(entity, Handle::Player(_)));
        self.history = Default::default();
        self.progress.finished = false;
        self.progress.checkpoint = Default::default();
        self.reopen_exits(scenario);
        self
    }
}

/// A World fits only the map, the tables, the skill and the mode that it was played with.
fn fingerprint(scenario: &Scenario) -> u64 {
    let tables: Vec<&str> = scenario.rules().texts().iter().map(|table| table.text.as_str()).collect();
    let settings = scenario.settings();
    hash_of(&(&scenario.level().source().map, tables, settings.skill, settings.mode))
}
