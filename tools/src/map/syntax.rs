//! The syntax tree of a map: entities, brushes and faces as they were written.

use glam::DVec3;
use halfspace_engine::level::{Entity, Revision};

use super::projection::Projection;
use crate::diagnostic::Remark;

index_vec::define_index_type! {
    /// One of the texture names that a map uses.
    pub(crate) struct NameId = u32;
}

/// A parsed map.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Map {
    /// The world first.
    pub entities: Vec<MapEntity>,
    /// Each texture name once, in lower case.
    pub names: index_vec::IndexVec<NameId, String>,
    /// It decides what the classes, keys and texture names mean.
    pub revision: Revision,
    /// Why an external map is not imported. It fails the compile and not the load, because the revision may be set in
    /// between.
    pub import_error: Option<Remark>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MapEntity {
    pub keys: Entity,
    /// The line of each key.
    pub key_lines: Vec<(String, u32)>,
    pub brushes: Vec<MapBrush>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MapBrush {
    pub line: u32,
    pub faces: Vec<MapFace>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MapFace {
    pub line: u32,
    /// Three points of its plane, clockwise from outside.
    pub points: [DVec3; 3],
    pub texture: NameId,
    pub projection: Projection,
}

impl MapEntity {
    /// The line that last sets `key`, or else the entity's first line.
    pub(crate) fn line_of(&self, key: &str) -> u32 {
        self.key_lines.iter().find(|(known, _)| known == key).map_or(self.keys.line, |&(_, line)| line)
    }

    pub(crate) fn set_key(&mut self, key: &str, value: &str) {
        match self.keys.pairs.iter_mut().find(|(known, _)| known == key) {
            Some((_, old)) => *old = value.into(),
            None => self.keys.pairs.push((key.into(), value.into())),
        }
    }
}

impl Map {
    pub(crate) fn world(&self) -> &Entity {
        &self.entities[0].keys
    }

    pub(crate) fn faces(&self) -> impl Iterator<Item = &MapFace> {
        self.entities.iter().flat_map(|entity| &entity.brushes).flat_map(|brush| &brush.faces)
    }
}
