//! Typed indices of the rows of the rule tables, by which Snapshots and Events refer to them.
//!
//! Saves and demos store these indices, and arrays sized by the row limits of ammunition and powers. Neither may change
//! within a version.

use serde::{Deserialize, Serialize};

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident: $max_rows:literal),* $(,)?) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
            pub struct $name(pub u8);

            impl $name {
                /// The most rows that its table may have.
                pub const MAX_ROWS: usize = $max_rows;

                /// Its index in its table.
                pub fn index(self) -> usize {
                    self.0.into()
                }
            }

            impl From<u8> for $name {
                fn from(index: u8) -> Self {
                    Self(index)
                }
            }
        )*
    };
}

kinds! {
    /// A weapon.
    WeaponKind: 32,
    /// What a weapon, a machine or a trap does to its target.
    AttackKind: 256,
    /// Something that an attack launches.
    ProjectileKind: 256,
    /// What weapons use up.
    AmmoKind: 16,
    /// Something to pick up.
    ItemKind: 256,
    /// A power-up's effect.
    PowerKind: 8,
    /// An enemy.
    MachineKind: 256,
    /// A way in which a machine attacks.
    MoveKind: 256,
    /// A torch, a source of sound or an explosive box.
    PropKind: 256,
    /// A shooter that is part of a level.
    TrapKind: 256,
/// A class of entity that a script defines.
EntityKind: 256,
/// Rules of the whole game that a script defines.
GameKind: 16,
/// A mod's script.
ScriptKind: 256,
}

impl WeaponKind {
    /// The value of `Command::weapon` that selects it: 1 for the first row.
    pub fn slot(self) -> u8 {
        self.0.saturating_add(1)
    }
}

/// A set of weapons, a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Weapons(pub u32);

impl Weapons {
    /// Whether `weapon` is in the set.
    pub fn has(self, weapon: WeaponKind) -> bool {
        self.0.checked_shr(weapon.0.into()).is_some_and(|bits| bits & 1 == 1)
    }

    /// The set with `weapon` in it too.
    pub fn with(self, weapon: WeaponKind) -> Self {
        Self(self.0 | 1u32.checked_shl(weapon.0.into()).unwrap_or(0))
    }

    /// The weapons, in the order of their slots.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = WeaponKind> + Clone {
        (0..WeaponKind::MAX_ROWS as u8).map(WeaponKind).filter(move |&weapon| self.has(weapon))
    }
}
