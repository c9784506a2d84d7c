//! Demo compatibility: everything in the sim that depends on a game's [`Revision`], which is its level's.
//!
//! # Additions: one general rule
//! Each built-in class, entity key and table row has the revision that introduced it, and is left out under an earlier
//! one. The code that uses it needs no test.
//!
//! - A class or a key: declare it with `.since(Revision::R2)` in `classes/`.
//! - A row: put it in a file that [`BUILT_IN_TABLES`] lists under its revision. Older games do not load that file, so
//!   every row keeps its index in them, a mod's rows too.
//! - A field of the World: see [`Added`](crate::hash::Added).
//!
//! # Changes of behaviour: named questions
//! Anything else that would make an old demo play differently, such as a bug fix or a new spawnflag, is a method of an
//! extension trait on `Revision` in this file, with its reason: `scenario.revision().sleepers_feel_triggers()`. No
//! other file compares revisions. There are no such questions yet.

use std::borrow::Cow;
use std::collections::BTreeMap;

use halfspace_engine::level::{Entity, Revision};

/// The built-in rule tables in the order in which they are merged, each with the revision that introduced it. Demos
/// store their text and tools compare it, so a released file is not edited: a later file can override its keys.
pub(crate) const BUILT_IN_TABLES: &[(&str, Revision)] = &[
    ("rules/weapons.toml", Revision::R1),
    ("rules/items.toml", Revision::R1),
    ("rules/props.toml", Revision::R1),
    ("rules/machines.toml", Revision::R1),
];

/// Those of `tables` that exist under `revision`.
pub(crate) fn tables_at<T: Copy>(tables: &[(T, Revision)], revision: Revision) -> impl Iterator<Item = T> {
    tables.iter().filter(move |&&(_, since)| since <= revision).map(|&(table, _)| table)
}

/// The classes and keys that are later than a game's revision.
pub(crate) struct LaterAdditions {
    revision: Revision,
    classes: BTreeMap<String, Revision>,
    /// By class, in lower case as a level has it.
    keys: BTreeMap<String, BTreeMap<&'static str, Revision>>,
}

impl LaterAdditions {
    pub(crate) fn new(revision: Revision) -> Self {
        Self { revision, classes: BTreeMap::new(), keys: BTreeMap::new() }
    }

    /// Declares a class and its keys, each with the revision that introduced it.
    pub(crate) fn declare(
        &mut self,
        class: &str,
        since: Revision,
        keys: impl Iterator<Item = (&'static str, Revision)>,
    ) {
        if since > self.revision {
            // An entity of an unknown class keeps its keys: it may still be the target of a train or a teleporter.
            self.classes.insert(class.into(), since);
            return;
        }
        for (key, since) in keys.filter(|&(_, since)| since > self.revision) {
            self.keys.entry(class.to_ascii_lowercase()).or_default().insert(key, since);
        }
    }

    /// The revision that a built-in class needs, if that is later than the game's.
    pub(crate) fn class(&self, class: &str) -> Option<Revision> {
        self.classes.get(class).copied()
    }

    /// The revision that a key of `class` needs, if that is later than the game's.
    pub(crate) fn key(&self, class: &str, key: &str) -> Option<Revision> {
        self.keys.get(class)?.get(key).copied()
    }

    /// `entities` without their later keys. Each keeps its index.
    pub(crate) fn strip_keys<'a>(&self, entities: &'a [Entity]) -> Cow<'a, [Entity]> {
        if self.keys.is_empty() {
            return entities.into();
        }
        let strip = |entity: &Entity| {
            let mut stripped = entity.clone();
            stripped.pairs.retain(|(key, _)| self.key(entity.class(), key).is_none());
            stripped
        };
        entities.iter().map(strip).collect()
    }
}
