//! The reference by which a script names an entity.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::protocol::{MachineId, PlayerId};

/// An entity, which need not exist any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Handle {
    Game,
    Player(PlayerId),
    /// Any entity of the level but a machine or a thing, by its index there.
    Placed(u32),
    Machine(MachineId),
    /// An item, a projectile or a prop, by its id.
    Thing(u32),
}

impl fmt::Display for Handle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Game => write!(out, "the game"),
            Self::Player(id) => write!(out, "player {}", id.0),
            Self::Placed(index) => write!(out, "entity {index}"),
            Self::Machine(id) => write!(out, "machine {}", id.0),
            Self::Thing(id) => write!(out, "thing {id}"),
        }
    }
}
