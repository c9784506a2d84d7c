//! Left-out entities: those that the map has and the game does not, so that a diagnosis can name them as a cause.

use std::collections::{BTreeMap, BTreeSet};

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_sim::KeySet;
use halfspace_sim::entity_graph::EntityNodeId;
use halfspace_sim::rules::SpawnRow;
use halfspace_sim::{ClassShape, Scenario};

use crate::entity_graph::{TELEPORTER, is_target_key};
use crate::entity_names::EntityNamer;

const NAME_KEY: &str = "targetname";

pub(super) struct LeftOut<'a> {
    scenario: &'a Scenario,
    namer: EntityNamer<'a>,
    /// The known classes, by lower-case name.
    shapes: BTreeMap<String, ClassShape>,
    /// For each name, the entities that have it in a key such as `target` or `killtarget2`, with that key.
    mentions: BTreeMap<&'a str, Vec<(u32, &'a str)>>,
}

impl<'a> LeftOut<'a> {
    pub(super) fn new(scenario: &'a Scenario, namer: EntityNamer<'a>) -> Self {
        let classes = halfspace_sim::classes(scenario.rules());
        let mut mentions = BTreeMap::<&str, Vec<_>>::new();
        for (index, entity) in (0..).zip(scenario.level().entities()) {
            for (key, name) in entity.pairs.iter().filter(|(key, _)| is_target_key(key)) {
                mentions.entry(name.trim()).or_default().push((index, key.as_str()));
            }
        }
        let shapes = classes.into_iter().map(|class| (class.name.to_lowercase(), class.shape)).collect();
        Self { scenario, namer, shapes, mentions }
    }

    /// An entity that is not in the game, and why.
    pub(super) fn describe(&self, index: u32) -> String {
        let reason = self.reason(index).or_else(|| self.teleporter_fault(index));
        format!("{}, which {}", self.namer.entity(index), reason.as_deref().unwrap_or("this game leaves out"))
    }

    /// A remark on each entity, other than the `senders`, that has the name of one of `receivers` as a target.
    pub(super) fn silent_senders(
        &self,
        receivers: &BTreeSet<EntityNodeId>,
        senders: &BTreeSet<EntityNodeId>,
    ) -> Vec<String> {
        let graph = self.namer.graph;
        let name = |&id: &EntityNodeId| self.entity(graph.nodes[id].entity).get(NAME_KEY);
        let names: BTreeSet<&str> = receivers.iter().filter_map(name).collect();
        let is_mover = receivers.iter().any(|&id| graph.nodes[id].mover().is_some());
        let mentions = names.into_iter().filter_map(|name| self.mentions.get(name)).flatten();
        let mut silent: Vec<&(u32, &str)> = mentions
            .filter(|(index, _)| graph.find(*index).is_none_or(|id| !senders.contains(&id)))
            .filter(|(_, key)| is_mover || !key.starts_with("kill"))
            .collect();
        silent.sort_by_key(|(index, _)| graph.is_deathmatch_only(*index));
        let remark = |&(index, key): &(u32, &str)| {
            let reason = self.reason(index).unwrap_or_else(|| format!("never fires its `{}`", key.escape_debug()));
            format!("{} targets it, but {reason}", self.namer.entity(index))
        };
        silent.into_iter().map(remark).collect()
    }

    /// A left-out item that gives `key`.
    pub(super) fn key(&self, key: KeySet) -> Option<String> {
        let rules = self.scenario.rules();
        self.find(|entity| {
            let Some(SpawnRow::Item(kind)) = rules.row_for_class(entity.class(), 0) else { return false };
            rules[kind].key.map_or(entity.get("keyname") == Some(self.key_name(key)), |own| KeySet::from(own) == key)
        })
    }

    pub(super) fn key_name(&self, key: KeySet) -> &str {
        self.scenario.key_names().name(key)
    }

    /// A brush entity of an unknown class that touches `region`.
    pub(super) fn unknown_brush_in(&self, region: Bounds) -> Option<String> {
        self.find(|entity| {
            !self.shapes.contains_key(entity.class()) && self.bounds(entity).is_some_and(|it| it.touches(&region))
        })
    }

    /// A teleporter that has no destination, and whose bounds pass `is_reached`.
    pub(super) fn broken_teleporter(&self, is_reached: impl Fn(Bounds) -> bool) -> Option<String> {
        self.find(|entity| {
            entity.class() == TELEPORTER
                && self.scenario.settings().includes(entity)
                && self.bounds(entity).is_some_and(&is_reached)
        })
    }

    /// Describes the first left-out entity that `is_wanted`.
    fn find(&self, is_wanted: impl Fn(&Entity) -> bool) -> Option<String> {
        let mut entities = (0..).zip(self.scenario.level().entities());
        let (index, _) =
            entities.find(|&(index, entity)| self.namer.graph.find(index).is_none() && is_wanted(entity))?;
        Some(self.describe(index))
    }

    /// Why an entity is left out, if its own flags, class or lack of brushes say why.
    fn reason(&self, index: u32) -> Option<String> {
        let entity = self.entity(index);
        let reason = match self.shapes.get(entity.class()) {
            _ if self.namer.graph.find(index).is_some() => return None,
            _ if self.namer.graph.is_deathmatch_only(index) => "is left out on every skill by its spawnflags",
            _ if !self.scenario.settings().includes(entity) => "is left out on this skill by its spawnflags",
            None => "is left out because its class is unknown",
            Some(ClassShape::Brush) if entity.model.is_none() => "is left out because it has no brushes",
            Some(_) => return None,
        };
        Some(reason.into())
    }

    fn teleporter_fault(&self, index: u32) -> Option<String> {
        let teleporter = Some(self.entity(index)).filter(|entity| entity.class() == TELEPORTER)?;
        let is_destination =
            |entity: &Entity| entity.get(NAME_KEY).is_some_and(|it| Some(it) == teleporter.get("target"));
        let destination = self.find(|entity| entity.model.is_none() && is_destination(entity));
        Some(destination.map_or("has no destination".into(), |destination| format!("leads to {destination}")))
    }

    fn entity(&self, index: u32) -> &'a Entity {
        &self.scenario.level().entities()[index as usize]
    }

    fn bounds(&self, entity: &Entity) -> Option<Bounds> {
        Some(self.scenario.level().geometry().models[entity.model?].bounds)
    }
}
