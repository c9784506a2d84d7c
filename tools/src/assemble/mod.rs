//! Puts a level's geometry together: each model's tree and faces, and the world's cells and portals, as flat tables.

mod furnish;
mod tables;

use furnish::Furnisher;
use glam::DVec3;
use halfspace_engine::level::parts::{
    BrushModelId, Cell, CellId, Child, Geometry, Leaf, LeafId, Mapping, Portal, Solid,
};
use index_vec::IndexVec;
use rayon::prelude::*;
use tables::Tables;

use crate::bsp::{Split, Tree};
use crate::csg::{self, Brushwork, Polygon, Role, Skin};
use crate::faces;
use crate::limits::{Excess, MAX_FACES, Quota};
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

pub(crate) fn assemble(work: Brushwork, structure: Structure) -> Result<Geometry, Excess> {
    let (mut tables, quota) = (Tables::default(), Quota::of_faces());
    let cells = add_cells(&structure, &mut tables);
    let models = work.models.raw.par_iter().enumerate().map(|(id, brushes)| {
        let furnisher = Furnisher::new(brushes, &work.planes);
        let is_world = BrushModelId::WORLD == id;
        let tree =
            if is_world { furnisher.world(&structure.tree, &structure.rooms, &cells)? } else { furnisher.entity()? };
        let solids =
            furnisher.solids.iter().map(|solid| Solid { hull: solid.hull.clone(), is_clip: solid.role == Role::Clip });
        Model::new(tree, solids.collect(), &work, &quota)
    });
    let models: Vec<Model> = models.collect::<Result<_, _>>()?;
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
    fn new(tree: Tree<Leaf>, solids: Vec<Solid>, work: &Brushwork, quota: &Quota) -> Result<Self, Excess> {
        let mut leaves = IndexVec::new();
        let mut model = Self { tree: tree.numbered(&mut leaves), leaves, faces: Vec::new(), solids };
        let splits = model.tree.splits();
        if splits.par_iter().map(|split| model.least_faces_on(split, work)).sum::<usize>() > MAX_FACES {
            return Err(Excess::Faces);
        }
        model.faces = splits.par_iter().map(|split| model.faces_on(split, work, quota)).collect::<Result<_, _>>()?;
        Ok(model)
    }

    /// How many faces a split has at least, by the area that is seen of its large polygons. It cuts none of them.
    fn least_faces_on(&self, split: &Split<LeafId>, work: &Brushwork) -> usize {
        let lit = drawn(split, work).filter_map(|polygon| Some((polygon, lit_mapping(polygon, work)?)));
        let mut least = 0.0;
        for (polygon, mapping) in lit.filter(|(polygon, mapping)| faces::least_pieces(&polygon.winding, mapping) > 1.0)
        {
            let (is_flipped, facing) = facing(polygon, split, work);
            let before = &split.children[usize::from(is_flipped)];
            before.scatter(polygon.winding.clone(), facing, THICKNESS, &mut |&leaf, part| {
                if can_be_seen_into(&self.leaves[leaf]) {
                    least += faces::least_pieces(&part, mapping);
                }
            });
        }
        least as usize
    }

    fn faces_on(&self, split: &Split<LeafId>, work: &Brushwork, quota: &Quota) -> Result<Vec<Shown>, Excess> {
        let seen_from = |polygon: &Polygon| {
            let ((is_flipped, facing), mut leaves) = (facing(polygon, split, work), Vec::new());
            let before = &split.children[usize::from(is_flipped)];
            before.scatter(polygon.winding.clone(), facing, THICKNESS, &mut |&leaf, _| leaves.push(leaf));
            self.tree.leaves_before(&polygon.winding, facing, |&leaf| leaves.push(leaf));
            leaves.retain(|&leaf| can_be_seen_into(&self.leaves[leaf]));
            leaves.sort();
            leaves.dedup();
            leaves
        };
        let mut shown = Vec::new();
        let mut show = |polygon: Polygon| -> Result<(), Excess> {
            let leaves = seen_from(&polygon);
            if !leaves.is_empty() {
                quota.spend(1)?;
                shown.push(Shown { is_flipped: facing(&polygon, split, work).0, polygon, leaves });
            }
            Ok(())
        };
        for polygon in faces::merge(drawn(split, work).cloned().collect(), &work.planes) {
            let is_seen = |part: &Polygon| !seen_from(part).is_empty();
            match lit_mapping(&polygon, work) {
                Some(mapping) => faces::subdivide(polygon, mapping, is_seen).try_for_each(&mut show)?,
                None => show(polygon)?,
            }
        }
        Ok(shown)
    }
}

/// The polygons of a split that are worth drawing.
fn drawn<'a>(split: &'a Split<LeafId>, work: &Brushwork) -> impl Iterator<Item = &'a Polygon> {
    let is_along =
        |polygon: &Polygon| work.planes[polygon.plane].normal.dot(split.plane.normal).abs() > ALONG_THE_PLANE;
    split.polygons.iter().filter(move |polygon| matches!(polygon.skin, Skin::Drawn(_)) && is_along(polygon))
}

/// Whether a polygon faces against its split's plane, and the normal of that side of the plane.
fn facing(polygon: &Polygon, split: &Split<LeafId>, work: &Brushwork) -> (bool, DVec3) {
    let is_flipped = work.planes[polygon.plane].normal.dot(split.plane.normal) < 0.0;
    (is_flipped, if is_flipped { -split.plane.normal } else { split.plane.normal })
}

/// `None` unless the polygon gets a lightmap.
fn lit_mapping<'a>(polygon: &Polygon, work: &'a Brushwork) -> Option<&'a Mapping> {
    let Skin::Drawn(mapping) = polygon.skin else { return None };
    work.materials.kind(mapping).is_lit().then(|| &work.materials.mappings[mapping])
}

fn can_be_seen_into(leaf: &Leaf) -> bool {
    leaf.see_through || !leaf.contents.is_solid()
}
