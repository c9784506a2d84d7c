//! Entity graph: the level's entities and their targets, as the sim describes them, indexed for goal planning.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{BrushModelId, LinkId, LinkShape, MoverCondition, NavMesh, TravelType};
use halfspace_engine::level::{BodySize, Entity, Ladder};
use halfspace_sim::entity_graph::{Activation, EntityNode, EntityNodeId, EntityRole, MoverType};
use halfspace_sim::{KeySet, Scenario, Settings};

/// The skills on which levels can have different entities.
pub const SKILLS: [u8; 3] = [0, 1, 2];
pub(super) const TELEPORTER: &str = "trigger_teleport";
const PUSHER: &str = "trigger_push";

#[derive(Clone, Debug)]
pub(super) struct EntityGraph {
    pub(super) nodes: Vec<EntityNode>,
    /// The movers that stop bodies and shots.
    pub(super) solid_movers: Vec<EntityNodeId>,
    /// The entities that a player can activate (touch, press, shoot, take or kill) to some effect.
    pub(super) activatables: Vec<EntityNodeId>,
    pub(super) ladders: Vec<Ladder>,
    /// The largest `count` of any counter.
    pub(super) max_count: u32,
    by_entity: Vec<Option<EntityNodeId>>,
    by_model: BTreeMap<BrushModelId, EntityNodeId>,
    /// The level's entities that no skill has.
    deathmatch_only: BTreeSet<u32>,
    /// One mesh serves every game, so it has links through pushers and teleporters that this game lacks. Each of these
    /// gets a condition on the missing entity.
    missing_triggers: BTreeMap<LinkId, MoverCondition>,
}

impl EntityGraph {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let nodes = scenario.entity_graph();
        let entities = scenario.level().entities();
        let select = |wanted: fn(&EntityNode) -> bool| (0..nodes.len()).filter(|&id| wanted(&nodes[id])).collect();
        let count = |node: &EntityNode| if let EntityRole::Relay { count } = node.role { count } else { 1 };
        let is_on_no_skill =
            |entity: &Entity| SKILLS.iter().all(|&skill| !Settings { skill, ..Settings::default() }.includes(entity));
        let mut by_entity = vec![None; entities.len()];
        for (id, node) in nodes.iter().enumerate() {
            by_entity[node.entity as usize] = Some(id);
        }
        Self {
            solid_movers: select(|node| node.mover().is_some_and(|mover| mover.is_solid)),
            activatables: select(|node| node.activation != Activation::None && has_effect(node)),
            ladders: scenario.ladders().to_vec(),
            max_count: nodes.iter().map(count).max().unwrap_or(1),
            by_model: nodes.iter().enumerate().filter_map(|(id, node)| Some((node.model?, id))).collect(),
            deathmatch_only: (0..).zip(entities).filter(|(_, it)| is_on_no_skill(it)).map(|(index, _)| index).collect(),
            missing_triggers: missing_triggers(scenario, &by_entity),
            by_entity,
            nodes,
        }
    }

    /// The node of one of the level's entities; none if it takes no part in this game.
    pub(super) fn find(&self, entity: u32) -> Option<EntityNodeId> {
        self.by_entity.get(entity as usize).copied().flatten()
    }

    /// The entity that `condition` refers to; none if this game's skill or mode leaves it out.
    pub(super) fn find_mover(&self, condition: MoverCondition) -> Option<EntityNodeId> {
        self.find(condition.entity)
    }

    pub(super) fn is_deathmatch_only(&self, entity: u32) -> bool {
        self.deathmatch_only.contains(&entity)
    }

    /// The conditions for taking a link, apart from those of the polygon that it leads to.
    pub(super) fn link_conditions<'a>(
        &'a self,
        mesh: &'a NavMesh,
        id: LinkId,
    ) -> impl Iterator<Item = MoverCondition> + Clone {
        mesh.links()[id].conditions.iter().chain(self.missing_triggers.get(&id)).copied()
    }

    /// The conditions for taking a link and standing at its end.
    pub(super) fn step_conditions<'a>(
        &'a self,
        mesh: &'a NavMesh,
        id: LinkId,
    ) -> impl Iterator<Item = MoverCondition> + Clone {
        self.link_conditions(mesh, id).chain(mesh.polygons()[mesh.links()[id].to].conditions.iter().copied())
    }

    /// Whether an item was placed by the map, rather than dropped.
    pub(super) fn is_placed(&self, id: u32) -> bool {
        self.nodes.iter().any(|node| matches!(node.role, EntityRole::Item { thing, .. } if thing == id))
    }

    pub(super) fn with_model(&self, model: BrushModelId) -> Option<EntityNodeId> {
        self.by_model.get(&model).copied()
    }

    /// The first mover at or above `id` that is more than a fixed part of its parent.
    pub(super) fn carrier(&self, mut id: EntityNodeId) -> EntityNodeId {
        while let Some(parent) =
            self.nodes[id].mover().filter(|mover| mover.mover_type == MoverType::Wall).and_then(|mover| mover.parent)
        {
            id = parent;
        }
        id
    }

    /// `id`, and the doors that move with it.
    pub(super) fn linked_doors(&self, id: EntityNodeId) -> BTreeSet<EntityNodeId> {
        let node = &self.nodes[id];
        let is_linked = |other: &EntityNode| node.is_door() && other.is_door() && other.uses.contains(&id);
        node.uses.iter().copied().filter(|&other| is_linked(&self.nodes[other])).chain([id]).collect()
    }

    pub(super) fn exits(&self) -> impl Iterator<Item = EntityNodeId> {
        self.activatables.iter().copied().filter(|&id| self.nodes[id].ends_level)
    }

    pub(super) fn keys_and_exits(&self) -> impl Iterator<Item = EntityNodeId> {
        self.activatables.iter().copied().filter(|&id| self.nodes[id].ends_level || is_key(&self.nodes[id]))
    }
}

fn is_key(node: &EntityNode) -> bool {
    node.gives_keys != KeySet::NONE
}

fn has_effect(node: &EntityNode) -> bool {
    !node.uses.is_empty()
        || !node.removes.is_empty()
        || !node.enables.is_empty()
        || node.ends_level
        || is_key(node)
        || (node.mover().is_some() && matches!(node.activation, Activation::Unlock | Activation::Shoot))
}

/// The push and teleport links that start in no trigger of this game, but in one that it leaves out.
fn missing_triggers(scenario: &Scenario, by_entity: &[Option<EntityNodeId>]) -> BTreeMap<LinkId, MoverCondition> {
    let level = scenario.level();
    let mesh = level.navigation().mesh(BodySize::Standing);
    let body = BodySize::Standing.bounds();
    let mut missing = BTreeMap::new();
    let mut working = BTreeSet::new();
    for (index, entity) in (0..).zip(level.entities()) {
        let (travel, model) = match (entity.class(), entity.model) {
            (PUSHER, Some(model)) => (TravelType::Push, model),
            (TELEPORTER, Some(model)) => (TravelType::Teleport, model),
            _ => continue,
        };
        let bounds = level.geometry().models[model].bounds;
        let inside = Bounds { min: bounds.min - body.max, max: bounds.max - body.min };
        let starts_inside = |id: &LinkId| {
            let link = &mesh.links()[*id];
            link.travel == travel
                && matches!(link.shape, LinkShape::OffMesh { start, .. } if inside.contains(start.as_dvec3()))
        };
        let links = mesh.polygons_near(inside).flat_map(|id| mesh.polygons()[id].links.iter()).filter(starts_inside);
        if by_entity[index as usize].is_some() {
            working.extend(links);
        } else {
            missing.extend(links.map(|id| (id, MoverCondition { entity: index, stop: 0, is_at_stop: true })));
        }
    }
    missing.retain(|id, _| !working.contains(id));
    missing
}

/// Whether `key` is `target` or `killtarget`, with or without a number.
pub fn is_target_key(key: &str) -> bool {
    matches!(key.trim_end_matches(|it: char| it.is_ascii_digit()), "target" | "killtarget")
}
