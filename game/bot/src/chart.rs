//! What a bot knows of a level before it plays: the sim's outline of it, with the indices that planning needs.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::level::parts::{BrushModelId, Need};

use halfspace_sim::Scenario;
use halfspace_sim::outline::{Handle, Nature, Part, PartId};

#[derive(Clone, Debug)]
pub(super) struct Chart {
    pub(super) parts: Vec<Part>,
    /// The movers that stop bodies and shots.
    pub(super) solids: Vec<PartId>,
    /// The parts that a player can work, to some effect.
    pub(super) levers: Vec<PartId>,
    by_entity: Vec<Option<PartId>>,
    by_model: BTreeMap<BrushModelId, PartId>,
}

impl Chart {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let parts = scenario.outline();
        let those = |wanted: fn(&Part) -> bool| (0..parts.len()).filter(|&id| wanted(&parts[id])).collect();
        let mut by_entity = vec![None; scenario.level().entities().len()];
        parts.iter().enumerate().for_each(|(id, part)| by_entity[part.entity as usize] = Some(id));
        Self {
            solids: those(|part| part.route().is_some_and(|route| route.is_solid)),
            levers: those(|part| part.handle != Handle::None && has_effect(part)),
            by_model: parts.iter().enumerate().filter_map(|(id, part)| Some((part.model?, id))).collect(),
            by_entity,
            parts,
        }
    }

    /// The part that `need` is about; none if this game leaves it out.
    pub(super) fn subject(&self, need: Need) -> Option<PartId> {
        self.by_entity.get(need.entity as usize).copied().flatten()
    }

    /// Whether a thing is one of the map's own items, and not one that was dropped.
    pub(super) fn is_placed(&self, id: u32) -> bool {
        self.parts.iter().any(|part| matches!(part.nature, Nature::Item { thing, .. } if thing == id))
    }

    pub(super) fn with_model(&self, model: BrushModelId) -> Option<PartId> {
        self.by_model.get(&model).copied()
    }

    /// The parts that use or remove `id`. Those of the doors that move with it count, and those doors do not.
    pub(super) fn causes(&self, id: PartId) -> Vec<PartId> {
        let twins = self.parts[id].uses.iter().copied().filter(|&other| self.parts[other].uses.contains(&id));
        let twins: BTreeSet<PartId> = twins.chain([id]).collect();
        let is_cause = |part: &Part| part.removes.contains(&id) || part.uses.iter().any(|used| twins.contains(used));
        (0..self.parts.len()).filter(|&other| !twins.contains(&other) && is_cause(&self.parts[other])).collect()
    }

    pub(super) fn exits(&self) -> impl Iterator<Item = PartId> {
        self.levers.iter().copied().filter(|&id| self.parts[id].ends_level)
    }
}

fn has_effect(part: &Part) -> bool {
    !part.uses.is_empty()
        || !part.removes.is_empty()
        || part.ends_level
        || matches!(part.nature, Nature::Item { key: Some(_), .. })
        || (part.route().is_some() && matches!(part.handle, Handle::Unlock(_) | Handle::Shoot))
}
