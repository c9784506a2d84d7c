//! The keys that the players hold together.

use super::World;
use crate::scenario::{KeySet, MAX_NAMED_KEYS, Scenario};

impl World {
    pub(crate) fn held_keys(&self, scenario: &Scenario) -> KeySet {
        scenario.key_names().held(self.progress.keys, self.progress.named_keys.iter())
    }

    /// Gives the players `keys`, and returns whether any was new.
    pub(crate) fn add_keys(&mut self, scenario: &Scenario, keys: KeySet) -> bool {
        let before = self.held_keys(scenario);
        self.progress.keys.silver |= keys.contains(KeySet::SILVER);
        self.progress.keys.gold |= keys.contains(KeySet::GOLD);
        for name in scenario.key_names().names(keys) {
            if self.progress.named_keys.len() < MAX_NAMED_KEYS {
                self.progress.named_keys.insert(name.clone());
            }
        }
        self.held_keys(scenario) != before
    }

    pub(crate) fn remove_keys(&mut self, scenario: &Scenario, keys: KeySet) {
        self.progress.keys.silver &= !keys.contains(KeySet::SILVER);
        self.progress.keys.gold &= !keys.contains(KeySet::GOLD);
        for name in scenario.key_names().names(keys) {
            self.progress.named_keys.remove(name);
        }
    }

    /// The message for the first of the `needed` keys that the players lack.
    pub(crate) fn missing_key_message(&self, scenario: &Scenario, needed: KeySet) -> Option<String> {
        let held = self.held_keys(scenario);
        let missing = needed.iter().find(|&key| !held.contains(key))?;
        Some(format!("You need the {}", scenario.key_names().name(missing)))
    }
}
