//! A level with nothing in it, in which a model can be drawn alone.

use glam::DVec3;

use super::parts::{Bevels, BrushModel, Cell, Child, Geometry, IdRange, Leaf};
use super::{Contents, Entity, Level, Source};
use crate::geometry::Bounds;

impl Level {
    /// One open cell with no faces and no light, so that models are fullbright.
    pub fn empty() -> Level {
        let mut geometry = Geometry::default();
        let bounds = Bounds::around([DVec3::ZERO]).grown(4096.0);
        let cell = Some(geometry.cells.next_idx());
        let leaf = Leaf { contents: Contents::Empty, cell, see_through: false, faces: Vec::new(), solids: Vec::new() };
        let root = Child::Leaf(geometry.leaves.push(leaf));
        geometry.cells.push(Cell { root, bounds, portals: Vec::new(), faces: Vec::new() });
        let faces = IdRange { start: 0.into(), end: 0.into() };
        let solids = IdRange { start: 0.into(), end: 0.into() };
        geometry.models.push(BrushModel { root, bounds, faces, solids });
        geometry.entities.push(Entity::default());
        Level::new(Source::default(), geometry, Bevels::default()).expect("one empty cell is a level")
    }
}
