//! Entity graph: the level's entities and their targets, as the sim describes them, indexed for goal planning.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::level::parts::{BrushModelId, MoverCondition};
use halfspace_sim::Scenario;
use halfspace_sim::entity_graph::{Activation, EntityNode, EntityNodeId, EntityRole};

#[derive(Clone, Debug)]
pub(super) struct EntityGraph {
    pub(super) nodes: Vec<EntityNode>,
    /// The movers that stop bodies and shots.
    pub(super) solid_movers: Vec<EntityNodeId>,
    /// The entities that a player can activate (touch, press, shoot, take or kill) to some effect.
    pub(super) activatables: Vec<EntityNodeId>,
    by_entity: Vec<Option<EntityNodeId>>,
    by_model: BTreeMap<BrushModelId, EntityNodeId>,
}

impl EntityGraph {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let nodes = scenario.entity_graph();
        let select = |wanted: fn(&EntityNode) -> bool| (0..nodes.len()).filter(|&id| wanted(&nodes[id])).collect();
        let mut by_entity = vec![None; scenario.level().entities().len()];
        for (id, node) in nodes.iter().enumerate() {
            by_entity[node.entity as usize] = Some(id);
        }
        Self {
            solid_movers: select(|node| node.mover().is_some_and(|mover| mover.is_solid)),
            activatables: select(|node| node.activation != Activation::None && has_effect(node)),
            by_model: nodes.iter().enumerate().filter_map(|(id, node)| Some((node.model?, id))).collect(),
            by_entity,
            nodes,
        }
    }

    /// The entity that `condition` refers to; none if this game's skill or mode leaves it out.
    pub(super) fn find_mover(&self, condition: MoverCondition) -> Option<EntityNodeId> {
        self.by_entity.get(condition.entity as usize).copied().flatten()
    }

    /// Whether an item was placed by the map, rather than dropped.
    pub(super) fn is_placed(&self, id: u32) -> bool {
        self.nodes.iter().any(|node| matches!(node.role, EntityRole::Item { thing, .. } if thing == id))
    }

    pub(super) fn with_model(&self, model: BrushModelId) -> Option<EntityNodeId> {
        self.by_model.get(&model).copied()
    }

    /// The entities that target or killtarget `id`. Those that target a door linked to it count; the linked doors do
    /// not.
    pub(super) fn causes(&self, id: EntityNodeId) -> Vec<EntityNodeId> {
        let linked_doors = self.nodes[id].uses.iter().copied().filter(|&other| self.nodes[other].uses.contains(&id));
        let linked_doors: BTreeSet<EntityNodeId> = linked_doors.chain([id]).collect();
        let is_cause =
            |node: &EntityNode| node.removes.contains(&id) || node.uses.iter().any(|used| linked_doors.contains(used));
        (0..self.nodes.len()).filter(|&other| !linked_doors.contains(&other) && is_cause(&self.nodes[other])).collect()
    }

    pub(super) fn exits(&self) -> impl Iterator<Item = EntityNodeId> {
        self.activatables.iter().copied().filter(|&id| self.nodes[id].ends_level)
    }
}

fn has_effect(node: &EntityNode) -> bool {
    !node.uses.is_empty()
        || !node.removes.is_empty()
        || node.ends_level
        || matches!(node.role, EntityRole::Item { key: Some(_), .. })
        || (node.mover().is_some() && matches!(node.activation, Activation::Unlock(_) | Activation::Shoot))
}
