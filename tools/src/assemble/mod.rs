//! Puts a level's geometry together: each model's tree and faces, and the world's cells and portals, as flat tables.

mod furnish;
mod tables;

use furnish::Furnisher;
use halfspace_engine::level::parts::{BrushModelId, Cell, CellId, Child, Geometry, Leaf, LeafId, Portal, Solid};
use index_vec::IndexVec;
use rayon::prelude::*;
use tables::Tables;

use crate::bsp::{Split, Tree};
use crate::csg::{self, Brushwork, Polygon, Role, Skin};
use crate::diagnostic::Remark;
use crate::faces;
use crate::limits::{MAX_CELLS, MAX_FACES};
use crate::portals::{Room, RoomId, Structure};
use crate::tolerance::THICKNESS;

/// A polygon that is on a plane but turned further from it than this cosine is a speck within its thickness.
const ALONG_THE_PLANE: f64 = 0.7;

/// A model whose indices are still its own.
struct Model {
    tree: Tree<LeafId>,
    leaves: IndexVec<LeafId, Leaf>,
    /// The faces on each split, in the order of [`Tree::splits`].
    faces: Vec<Vec<Shown>>,
    solids: Vec<Solid>,
}

/// A face, with the leaves that it is seen from.
struct Shown {
    polygon: Polygon,
    /// Whether it faces against its split's plane.
    is_flipped: bool,
    leaves: Vec<LeafId>,
}

pub(crate) fn assemble(work: Brushwork, structure: Structure) -> Result<Geometry, Remark> {
    let past = |limit: usize, what: &str| Remark::new(work.entities[0].line, format!("the limit is {limit} {what}"));
    let mut tables = Tables::default();
    let cells = add_cells(&structure, &mut tables);
    if tables.geometry.cells.len() > MAX_CELLS {
        return Err(past(MAX_CELLS, "cells; make small brushes func_detail"));
    }
    let models = work.models.raw.par_iter().enumerate().map(|(id, brushes)| {
        let furnisher = Furnisher::new(brushes, &work.planes);
        let is_world = BrushModelId::WORLD == id;
        let tree =
            if is_world { furnisher.world(&structure.tree, &structure.rooms, &cells) } else { furnisher.entity() };
        let solids =
            furnisher.solids.iter().map(|solid| Solid { hull: solid.hull.clone(), is_clip: solid.role == Role::Clip });
        Model::new(tree, solids.collect(), &work)
    });
    let models: Vec<Model> = models.collect();
    if models.iter().flat_map(|model| &model.faces).map(Vec::len).sum::<usize>() > MAX_FACES {
        return Err(past(MAX_FACES, "faces, once they are cut to the size of a lightmap"));
    }
    for (model, brushes) in models.into_iter().zip(&work.models) {
        tables.add_model(model, csg::bounds(brushes), &work.materials.mappings);
    }
    Ok(Geometry { materials: work.materials.materials, entities: work.entities, ..tables.geometry })
}

/// Makes a cell of each open room and a portal of each opening, and returns the cell of each room.
fn add_cells(structure: &Structure, tables: &mut Tables) -> IndexVec<RoomId, Option<CellId>> {
    let cell = |room: &Room| {
        let root = Child::Leaf(LeafId::new(0));
        let cell = Cell { root, bounds: room.space.bounds, portals: Vec::new(), faces: Vec::new() };
        room.is_open.then(|| tables.geometry.cells.push(cell))
    };
    let cells: IndexVec<RoomId, Option<CellId>> = structure.rooms.iter().map(cell).collect();
    for opening in &structure.openings {
        if let [Some(front), Some(back)] = opening.rooms.map(|room| cells[room]) {
            let portal =
                Portal { plane: tables.plane(opening.plane), cells: [front, back], winding: opening.winding.clone() };
            let id = tables.geometry.portals.push(portal);
            [front, back].into_iter().for_each(|cell| tables.geometry.cells[cell].portals.push(id));
        }
    }
    cells
}

impl Model {
    fn new(tree: Tree<Leaf>, solids: Vec<Solid>, work: &Brushwork) -> Self {
        let mut leaves = IndexVec::new();
        let mut model = Self { tree: tree.numbered(&mut leaves), leaves, faces: Vec::new(), solids };
        model.faces = model.tree.splits().par_iter().map(|split| model.faces_on(split, work)).collect();
        model
    }

    fn faces_on(&self, split: &Split<LeafId>, work: &Brushwork) -> Vec<Shown> {
        let turn = |polygon: &Polygon| work.planes[polygon.plane].normal.dot(split.plane.normal);
        let shown = |polygon: Polygon| {
            let is_flipped = turn(&polygon) < 0.0;
            let facing = if is_flipped { -split.plane.normal } else { split.plane.normal };
            let mut leaves = Vec::new();
            let before = &split.children[usize::from(is_flipped)];
            before.scatter(polygon.winding.clone(), facing, THICKNESS, &mut |&leaf, _| leaves.push(leaf));
            self.tree.leaves_before(&polygon.winding, facing, |&leaf| leaves.push(leaf));
            leaves.retain(|&leaf| can_be_seen_into(&self.leaves[leaf]));
            leaves.sort();
            leaves.dedup();
            (!leaves.is_empty()).then_some(Shown { polygon, is_flipped, leaves })
        };
        let drawn =
            |polygon: &&Polygon| matches!(polygon.skin, Skin::Drawn(_)) && turn(polygon).abs() > ALONG_THE_PLANE;
        let mut pieces = Vec::new();
        for polygon in faces::merge(split.polygons.iter().filter(drawn).cloned().collect(), &work.planes) {
            match polygon.skin {
                Skin::Drawn(mapping) if work.materials.kind(mapping).is_lit() => {
                    faces::subdivide(polygon, &work.materials.mappings[mapping], MAX_FACES, &mut pieces);
                }
                _ => pieces.push(polygon),
            }
        }
        pieces.into_iter().filter_map(shown).collect()
    }
}

fn can_be_seen_into(leaf: &Leaf) -> bool {
    leaf.see_through || !leaf.contents.is_solid()
}
