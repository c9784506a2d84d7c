//! The `.map` parser, for the format as editors and people really save it: text in, entities with their brushes out.

pub(crate) mod embedded;
mod layers;
mod lexer;
mod parser;
mod projection;
pub(crate) mod qbsp_keys;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use projection::Projection;
pub(crate) use syntax::{Map, MapBrush, MapEntity, MapFace, NameId};

use crate::diagnostic::Remark;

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
}
