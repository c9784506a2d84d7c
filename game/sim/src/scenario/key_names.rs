//! Sets of keys, and the names of the keys that a level adds to the silver and the gold one.

use halfspace_engine::level::Entity;
use halfspace_engine::text::without_controls;

use crate::protocol::Keys;
use crate::rules::Key;

const NEEDS_GOLD: u32 = 8;
const NEEDS_SILVER: u32 = 16;
/// The most names in a level, and the most that the players hold. With [`MAX_NAME`] they fit a Snapshot's head.
pub(crate) const MAX_NAMED_KEYS: usize = 32;
/// The most bytes of a name.
const MAX_NAME: usize = 60;
/// The bit of the first named key.
const FIRST_NAMED: usize = 2;

/// A set of one level's keys, named or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KeySet(u64);

impl KeySet {
    /// No key.
    pub const NONE: Self = Self(0);
    /// The silver key.
    pub const SILVER: Self = Self(1);
    /// The gold key.
    pub const GOLD: Self = Self(2);

    /// The keys that are in either set.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether all of `other` are in this set.
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Each key as a set of its own.
    pub fn iter(self) -> impl Iterator<Item = Self> {
        halfspace_engine::bit_set::set_bits([self.0].into_iter()).map(|bit| Self(1 << bit))
    }

    fn only_if(self, is_present: bool) -> Self {
        if is_present { self } else { Self::NONE }
    }
}

impl From<Key> for KeySet {
    fn from(key: Key) -> Self {
        if key == Key::Gold { Self::GOLD } else { Self::SILVER }
    }
}

/// The `keyname`s of a level.
#[derive(Clone, Debug, Default)]
pub struct KeyNames(Vec<String>);

impl KeyNames {
    /// The names of `entities`, and the first entity whose name is one too many.
    pub(super) fn read<'a>(entities: &[&'a Entity]) -> (Self, Option<&'a Entity>) {
        let mut names = Vec::new();
        for &entity in entities {
            if let Some(name) = key_name(entity).filter(|name| !names.contains(name)) {
                if names.len() == MAX_NAMED_KEYS {
                    return (Self(names), Some(entity));
                }
                names.push(name);
            }
        }
        (Self(names), None)
    }

    /// The key that the `keyname` of `entity` names.
    pub(super) fn named_by(&self, entity: &Entity) -> KeySet {
        key_name(entity).map_or(KeySet::NONE, |name| self.find(&name))
    }

    /// The keys that a door needs. Beside a spawnflag for a key, progs_dump's `keyname` is only a display name.
    pub(super) fn needed_by_door(&self, entity: &Entity) -> KeySet {
        self.needed_by(entity, NEEDS_SILVER, NEEDS_GOLD)
    }

    /// The keys that a `trigger_usekey` needs. progs_dump's two spawnflags are a door's, the other way round.
    pub(super) fn needed_by_trigger(&self, entity: &Entity) -> KeySet {
        self.needed_by(entity, NEEDS_GOLD, NEEDS_SILVER)
    }

    /// The set that players with these keys hold.
    pub fn held<'a>(&self, keys: Keys, named: impl IntoIterator<Item = &'a String>) -> KeySet {
        let plain = KeySet::SILVER.only_if(keys.silver).union(KeySet::GOLD.only_if(keys.gold));
        named.into_iter().fold(plain, |held, name| held.union(self.find(name)))
    }

    /// The name of one key, as in "the gold key".
    pub fn name(&self, key: KeySet) -> &str {
        match key {
            KeySet::SILVER => "silver key",
            KeySet::GOLD => "gold key",
            _ => self.names(key).next().map_or("key", String::as_str),
        }
    }

    /// The `keyname`s of those of `keys` that have one.
    pub(crate) fn names(&self, keys: KeySet) -> impl Iterator<Item = &String> {
        self.0.iter().zip(FIRST_NAMED..).filter(move |&(_, bit)| keys.0 >> bit & 1 == 1).map(|(name, _)| name)
    }

    /// Every key of the level.
    pub(crate) fn all(&self) -> KeySet {
        KeySet((1 << (FIRST_NAMED + self.0.len())) - 1)
    }

    fn needed_by(&self, entity: &Entity, silver_flag: u32, gold_flag: u32) -> KeySet {
        match self.held(Keys { silver: entity.has_flag(silver_flag), gold: entity.has_flag(gold_flag) }, []) {
            KeySet::NONE => self.named_by(entity),
            plain => plain,
        }
    }

    fn find(&self, name: &str) -> KeySet {
        self.0.iter().position(|known| known == name).map_or(KeySet::NONE, |index| KeySet(1 << (FIRST_NAMED + index)))
    }
}

fn key_name(entity: &Entity) -> Option<String> {
    let mut name = without_controls(entity.get("keyname")?, MAX_NAME);
    name.truncate((0..=MAX_NAME).rfind(|&length| name.is_char_boundary(length)).unwrap_or(0));
    Some(name).filter(|name| !name.is_empty())
}

/// Whether a level could have a key of this name.
pub(crate) fn is_key_name(name: &str) -> bool {
    name.len() <= MAX_NAME && !name.contains(char::is_control)
}
