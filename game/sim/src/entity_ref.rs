//! The reference by which collision, damage and targets name an entity.

use serde::{Deserialize, Serialize};

use crate::protocol::{Actor, MachineId, PlayerId};

/// A reference to anything that can be collided with, be hit, or be credited with damage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum EntityRef {
    #[default]
    World,
    Mover(usize),
    /// A trigger with health. It stops only shots.
    Trigger(usize),
    Player(PlayerId),
    Machine(MachineId),
    Prop(usize),
}

impl EntityRef {
    pub(crate) fn is_brush(self) -> bool {
        matches!(self, Self::World | Self::Mover(_))
    }

    pub(crate) fn player(self) -> Option<PlayerId> {
        if let Self::Player(id) = self { Some(id) } else { None }
    }

    /// The form in which Events name this entity.
    pub(crate) fn actor(self) -> Actor {
        match self {
            Self::Player(id) => Actor::Player(id),
            Self::Machine(id) => Actor::Machine(id),
            _ => Actor::Level,
        }
    }
}
