//! Assembles a level's geometry: each brush model's tree and faces, and the world's cells and portals, as flat tables.

mod emit;
mod model;
mod model_tree;

use emit::Emitter;
use halfspace_engine::level::parts::{BrushModelId, Cell, CellId, Child, Geometry, LeafId, Portal, Solid};
use index_vec::IndexVec;
use model::Model;
use model_tree::ModelTreeBuilder;
use rayon::prelude::*;

use crate::csg::{self, BrushRole, BrushSet};
use crate::limits::{LimitExceeded, Quota};
use crate::portals::{StructuralLeaf, StructuralLeafId, StructuralTree};

pub(crate) fn assemble(brush_set: BrushSet, structure: StructuralTree) -> Result<Geometry, LimitExceeded> {
    let mut emitter = Emitter::default();
    let quota = Quota::for_faces();
    let cells = add_cells(&structure, &mut emitter);
    let models = brush_set.models.raw.par_iter().enumerate().map(|(id, brushes)| {
        let builder = ModelTreeBuilder::new(brushes, &brush_set.planes);
        let is_world = BrushModelId::WORLD == id;
        let tree = if is_world {
            builder.world_tree(&structure.tree, &structure.leaves, &cells)?
        } else {
            builder.entity_tree()?
        };
        let solids = builder
            .solids
            .iter()
            .map(|solid| Solid { hull: solid.hull.clone(), is_clip: solid.role == BrushRole::Clip });
        Model::new(tree, solids.collect(), &brush_set, &quota)
    });
    let models: Vec<Model> = models.collect::<Result<_, _>>()?;
    for (model, brushes) in models.into_iter().zip(&brush_set.models) {
        emitter.add_model(model, csg::bounds(brushes), &brush_set.materials.mappings);
    }
    Ok(Geometry { materials: brush_set.materials.materials, entities: brush_set.entities, ..emitter.geometry })
}

/// Makes a cell of each open structural leaf, adds the portals between them, and returns the cell of each leaf.
fn add_cells(structure: &StructuralTree, emitter: &mut Emitter) -> IndexVec<StructuralLeafId, Option<CellId>> {
    let cell = |leaf: &StructuralLeaf| {
        let root = Child::Leaf(LeafId::new(0));
        let cell = Cell { root, bounds: leaf.space.bounds, portals: Vec::new(), faces: Vec::new() };
        leaf.is_open.then(|| emitter.geometry.cells.push(cell))
    };
    let cells: IndexVec<StructuralLeafId, Option<CellId>> = structure.leaves.iter().map(cell).collect();
    for leaf_portal in &structure.portals {
        if let [Some(front), Some(back)] = leaf_portal.leaves.map(|leaf| cells[leaf]) {
            let portal = Portal {
                plane: emitter.plane(leaf_portal.plane),
                cells: [front, back],
                winding: leaf_portal.winding.clone(),
            };
            let id = emitter.geometry.portals.push(portal);
            for cell in [front, back] {
                emitter.geometry.cells[cell].portals.push(id);
            }
        }
    }
    cells
}
