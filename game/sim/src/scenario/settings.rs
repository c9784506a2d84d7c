//! Game settings: the seed, skill and mode, and which entities they include.

use halfspace_engine::level::Entity;
use serde::{Deserialize, Serialize};

use crate::protocol::Mode;

/// The spawnflag that leaves an entity out on the easiest skill; the next two bits are for the next two skills.
const NOT_ON_EASY: u32 = 256;
const NOT_IN_DEATHMATCH: u32 = 2048;

/// The choices that a game is started with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Seeds the World's random numbers.
    pub seed: u64,
    /// 0, 1 or 2; 1 is normal.
    pub skill: u8,
    /// Single player, co-op or deathmatch.
    pub mode: Mode,
    /// The score that ends a deathmatch; 0 if none does.
    pub frag_limit: u32,
    /// Whether entities spawn. If not, there is only the static world: no movers, triggers, items, machines or exits.
    pub entities: bool,
    /// Whether the level's machines are in the game. They never are in deathmatch.
    pub monsters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, skill: 1, mode: Mode::Single, frag_limit: 0, entities: true, monsters: true }
    }
}

impl Settings {
    /// Whether `entity` is in a game with this skill and mode, going by its spawnflags.
    pub fn includes(&self, entity: &Entity) -> bool {
        !entity.has_flag(if self.mode == Mode::Deathmatch {
            NOT_IN_DEATHMATCH
        } else {
            NOT_ON_EASY << self.skill.min(2)
        })
    }

    /// Picks the value for this skill.
    pub(crate) fn for_skill<T: Copy>(&self, values: [T; 3]) -> T {
        values[usize::from(self.skill.min(2))]
    }
}
