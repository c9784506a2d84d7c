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
//! Anything else that would make an old demo play differently, such as a bug fix or a new spawnflag, is a method of
//! [`RevisionQuestions`], with its reason: `scenario.revision().sleepers_feel_triggers()`. No other file of the sim
//! compares revisions.

use std::borrow::Cow;
use std::collections::BTreeMap;

use halfspace_engine::level::{Entity, Revision};

/// Declares each question with the revision from which its answer is yes.
macro_rules! questions {
    ($($(#[$reason:meta])* $question:ident: $since:ident;)*) => {
        /// Each change of behaviour since release 1.
        pub(crate) trait RevisionQuestions {
            $($(#[$reason])* fn $question(self) -> bool;)*
        }

        impl RevisionQuestions for Revision {
            $(fn $question(self) -> bool {
                self >= Self::$since
            })*
        }
    };
}

questions! {
    /// A train leaves its first corner at once, as in Quake. In release 1 it waited there, for ever if the `wait` was
    /// -1.
    trains_skip_first_wait: R2;
    /// Blocked trains and secret doors deal their `dmg` twice a second, and doors and lifts in every tick, as in Quake.
    /// Release 1's all dealt it ten times a second.
    crushes_at_quake_rates: R2;
    /// A door or a button can be shot again while it returns. Release 1's had to be at rest.
    returning_movers_take_damage: R2;
    /// Any of a set of linked doors shows the `message` that one of them has. In release 1 only that one did.
    linked_doors_share_messages: R2;
    /// A `sounds` key chooses the sounds of a mover or a trigger. Release 1 accepted the key and ignored it.
    reads_sounds_key: R2;
    /// A machine stands in for an unknown `monster_` class. Release 1 left it out, so its `target` never fired.
    has_stand_ins: R2;
    /// Hurt, push and teleport triggers act on every machine in them, and a push carries it over a ledge. In release 1
    /// they acted only on a machine that was walking or falling.
    sleepers_feel_triggers: R2;
    /// A `trigger_push` throws grenades, as in Quake. In release 1 it threw only bodies.
    grenades_feel_pushes: R2;
    /// A `trigger_monsterjump` keeps up a machine's forward speed in the air, so that it clears a lip, and the
    /// machine does not steer until it lands. Release 1's gave one throw to whatever was on the ground.
    monster_jumps_clear_lips: R2;
    /// A trigger that only fires targets or ends the level is touched from 2 units away, as in Quake, so one that is
    /// flush with a floor or a wall works. Release 1's had to be entered.
    triggers_have_touch_margin: R2;
    /// A counter that counts aloud also says when it is complete. Release 1's fell silent.
    counters_announce_completion: R2;
    /// A placed item is picked up from as far as in Quake, so one behind bars or in a niche can be had. In release 1
    /// the player had to be within 4 units of it.
    items_have_quake_reach: R2;
    /// A shot that would pass over or under a machine at point-blank range is turned onto it. In release 1 level aim
    /// missed every machine that is lower than the eye.
    has_point_blank_assist: R2;
    /// A `misc_model` is drawn. The client reads it from the level, past the general rule for new classes.
    shows_placed_models: R2;
    /// An entity's `health`, `model`, `scale` and sounds override its row. The client reads them from the level too.
    entities_override_rows: R2;
    /// Emitters, triggered sounds and the other effects are shown. The client reads them from the level.
    shows_level_effects: R2;
    /// The spawnflag 2 makes a `trigger_counter` start again. Release 1 ignored it.
    counters_can_loop: R2;
    /// A mover switches the style in its `switchshadstyle`, a key that the compiler writes and no class declares.
    switches_shadows: R2;
}

/// The built-in rule tables in the order in which they are merged, each with the revision that introduced it. Demos
/// store their text and tools compare it, so a released file is not edited: a later file can override its keys.
pub(crate) const BUILT_IN_TABLES: &[(&str, Revision)] = &[
    ("rules/weapons.toml", Revision::R1),
    ("rules/items.toml", Revision::R1),
    ("rules/props.toml", Revision::R1),
    ("rules/machines.toml", Revision::R1),
    ("rules/keys.toml", Revision::R2),
    ("rules/ambience.toml", Revision::R2),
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
