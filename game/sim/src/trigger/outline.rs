//! A trigger's plan, as the level's outline gives it.

use super::plan::{Effect, TriggerPlan};
use crate::outline::{Handle, Nature, Part};

impl TriggerPlan {
    pub(crate) fn outline(&self, part: &mut Part) {
        part.nature = match self.effect {
            Effect::Nothing | Effect::Secret => Nature::Relay { count: 1 },
            Effect::Count { count, .. } => Nature::Relay { count },
            Effect::Teleport { to, needs_use, .. } => Nature::Teleporter { to: to.centre, needs_use },
            _ => Nature::Deaf,
        };
        part.handle = match self.effect {
            _ if self.model.is_none() => Handle::None,
            Effect::Teleport { needs_use: true, .. } => Handle::None,
            _ if self.health > 0 => Handle::Shoot,
            _ if self.feels_players => Handle::Touch { facing: self.facing },
            _ => Handle::None,
        };
        (part.repeats, part.ends_level) = (self.wait.is_some(), matches!(self.effect, Effect::Exit { .. }));
    }
}
