//! Describes a trigger as a node of the entity graph.

use super::plan::{TriggerDef, TriggerEffect};
use crate::outline::{Handle, Nature, Part};

impl TriggerDef {
    pub(crate) fn describe(&self, node: &mut Part) {
        node.nature = match self.effect {
            TriggerEffect::Nothing | TriggerEffect::Secret => Nature::Relay { count: 1 },
            TriggerEffect::Count { count, .. } => Nature::Relay { count },
            TriggerEffect::Teleport { to, needs_use, .. } => Nature::Teleporter { to: to.centre, needs_use },
            _ => Nature::Deaf,
        };
        node.handle = match self.effect {
            _ if self.model.is_none() => Handle::None,
            TriggerEffect::Teleport { needs_use: true, .. } => Handle::None,
            _ if self.health > 0 => Handle::Shoot,
            _ if self.touched_by_players => Handle::Touch { facing: self.facing },
            _ => Handle::None,
        };
        node.repeats = self.wait.is_some();
        node.ends_level = matches!(self.effect, TriggerEffect::Exit { .. });
    }
}
