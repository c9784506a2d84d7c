//! The hooks: the functions of a script that the game calls.

/// What a script can belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Game,
    Entity,
    Weapon,
    Power,
    Projectile,
    Item,
    Prop,
    Machine,
}

use Owner::*;

const ALL: &[Owner] = &[Game, Entity, Weapon, Power, Projectile, Item, Prop, Machine];
const BODIES: &[Owner] = &[Weapon, Power, Prop, Machine];

macro_rules! hooks {
    ($($hook:ident $name:literal($($parameter:literal),*) $owners:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Hook {
            $($hook),*
        }

        impl Hook {
            pub(crate) const ALL: &[Self] = &[$(Self::$hook),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$hook => $name),*
                }
            }

            pub(crate) fn parameters(self) -> &'static [&'static str] {
                match self {
                    $(Self::$hook => &[$($parameter),*]),*
                }
            }

            /// Whether it is ever called for a script of `owner`.
            pub(crate) fn is_called_for(self, owner: Owner) -> bool {
                match self {
                    $(Self::$hook => $owners.contains(&owner)),*
                }
            }
        }
    };
}

hooks! {
    Spawn "on_spawn"("me") ALL;
    Tick "on_tick"("me") ALL;
    Timer "on_timer"("me", "name") ALL;
    End "on_end"("me") ALL[1..];
    Use "on_use"("me", "by", "source") [Entity, Item, Prop, Machine];
    Touch "on_touch"("me", "other") [Entity];
    Pickup "on_pickup"("me", "player") [Item];
    Damage "on_damage"("me", "amount", "by") BODIES;
    Death "on_death"("me", "by") [Weapon, Prop, Machine];
    Impact "on_impact"("me", "other", "at") [Projectile];
    Think "on_think"("me") [Machine];
    Fire "on_fire"("me") [Weapon];
    AltFire "on_alt_fire"("me") [Weapon];
    Join "on_join"("game", "player") [Game];
    Enter "on_enter"("game", "player") [Game];
    Respawn "on_respawn"("game", "player") [Game];
    AnyDamage "on_any_damage"("game", "victim", "amount", "by") [Game];
    AnyDeath "on_any_death"("game", "victim", "by") [Game];
}

impl Hook {
    /// As it is written after `fn`.
    pub(crate) fn signature(self) -> String {
        format!("{}({})", self.name(), self.parameters().join(", "))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct HookSet(u32);

impl HookSet {
    pub(crate) fn has(self, hook: Hook) -> bool {
        self.0 >> hook as u32 & 1 == 1
    }

    pub(crate) fn insert(&mut self, hook: Hook) {
        self.0 |= 1 << hook as u32;
    }
}
