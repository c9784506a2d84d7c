//! The map that a script has built so far: carved air, brushes and entities, each with the line that made it.

use std::collections::BTreeMap;
use std::rc::Rc;

use glam::DVec3;

use super::solid::{Piece, Shape};
use crate::source_map::Location;

/// An entity's keys and values, ready to be written.
pub(super) type Keys = BTreeMap<String, String>;

#[derive(Clone)]
pub(super) struct BlueprintBrush {
    pub piece: Rc<Piece>,
    pub location: Location,
}

impl BlueprintBrush {
    pub(super) fn all_of(shape: &Shape, location: Location) -> impl Iterator<Item = Self> {
        shape.pieces.iter().map(move |piece| Self { piece: piece.clone(), location })
    }
}

pub(super) struct BlueprintEntity {
    pub class: String,
    pub keys: Keys,
    /// The origin of a point entity, or the pivot of a rotating one.
    pub origin: Option<DVec3>,
    pub brushes: Vec<BlueprintBrush>,
    pub location: Location,
}

pub(super) struct MapBuilder {
    /// The volumes that are carved out of the rock, in order.
    pub air: Vec<BlueprintBrush>,
    /// The world first.
    pub entities: Vec<BlueprintEntity>,
    /// Detail with the same keys is one entity, so that its faces can merge.
    details: BTreeMap<Keys, usize>,
}

impl Default for MapBuilder {
    fn default() -> Self {
        let class = "worldspawn".into();
        let keys = Keys::from([("mapversion".into(), "220".into())]);
        let world = BlueprintEntity { class, keys, origin: None, brushes: Vec::new(), location: Location::START };
        Self { air: Vec::new(), entities: vec![world], details: BTreeMap::new() }
    }
}

impl MapBuilder {
    pub(super) fn world(&mut self) -> &mut BlueprintEntity {
        &mut self.entities[0]
    }

    pub(super) fn add_entity(&mut self, entity: BlueprintEntity) {
        // A blueprint's ornaments cast shadows. A `_shadow` key on each would keep their faces from merging.
        if entity.class == "func_detail_illusionary" {
            self.world().keys.entry("_illusionary_shadows".into()).or_insert_with(|| "1".into());
        }
        self.entities.push(entity);
    }

    pub(super) fn detail(&mut self, keys: Keys, location: Location) -> &mut BlueprintEntity {
        let index = *self.details.entry(keys).or_insert_with_key(|keys| {
            let class = "func_detail".into();
            let keys = keys.clone();
            self.entities.push(BlueprintEntity { class, keys, origin: None, brushes: Vec::new(), location });
            self.entities.len() - 1
        });
        &mut self.entities[index]
    }
}
