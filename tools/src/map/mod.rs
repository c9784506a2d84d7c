//! The `.map` format, as editors and people really save it: text in, entities with their brushes out.

mod layers;
mod parser;
mod projection;
mod scanner;
#[cfg(test)]
mod tests;

use glam::DVec3;
use halfspace_engine::level::Entity;
pub(crate) use projection::Projection;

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
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MapEntity {
    pub keys: Entity,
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

impl Map {
    /// Reads a map, less the layers that its editor leaves out of an export.
    pub(crate) fn parse(text: &str, warnings: &mut Vec<Remark>) -> Result<Self, Remark> {
        let mut map = parser::parse(text, warnings)?;
        let world = map.entities.iter().position(|entity| entity.keys.class() == "worldspawn");
        let cause = if map.entities.is_empty() { "the map is empty" } else { "the map has no worldspawn entity" };
        map.entities[..=world.ok_or(Remark::new(1, cause))?].rotate_right(1);
        layers::drop_omitted(&mut map.entities);
        Ok(map)
    }

    pub(crate) fn world(&self) -> &Entity {
        &self.entities[0].keys
    }

    pub(crate) fn faces(&self) -> impl Iterator<Item = &MapFace> {
        self.entities.iter().flat_map(|entity| &entity.brushes).flat_map(|brush| &brush.faces)
    }
}
