//! Emits finished models into the level's flat tables, keeping only the planes and mappings that they use.

use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::*;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::model::{Model, VisibleFace};
use crate::bsp::Tree;
use crate::csg::SurfaceKind;
use crate::faces;

#[derive(Default)]
pub(super) struct Emitter {
    pub geometry: Geometry,
    planes: FxHashMap<[u64; 4], PlaneId>,
    mappings: FxHashMap<MappingId, MappingId>,
}

impl Emitter {
    /// Finds or adds a plane, which must face along the positive side of its main axis.
    pub(super) fn plane(&mut self, plane: Plane) -> PlaneId {
        // Adding 0 turns -0 into 0.
        let plane = Plane { normal: plane.normal + 0.0, distance: plane.distance + 0.0 };
        *self.planes.entry(plane.normal.extend(plane.distance).to_array().map(f64::to_bits)).or_insert_with(|| {
            self.geometry.planes.extend([plane, plane.flipped()]);
            self.geometry.planes.last_idx().positive()
        })
    }

    pub(super) fn add_model(&mut self, model: Model, bounds: Bounds, mappings: &IndexVec<MappingId, TextureMapping>) {
        let Geometry { leaves, solids, faces, vertices, .. } = &mut self.geometry;
        let first_leaf = leaves.next_idx();
        let first_solid = solids.next_idx();
        let first_face = faces.next_idx();
        solids.extend(model.solids);
        leaves.extend(model.leaves.into_iter().map(|mut leaf| {
            for solid in &mut leaf.solids {
                *solid += first_solid;
            }
            leaf
        }));
        let mut vertex_loops =
            faces::weld(model.faces.iter().flatten().map(|visible| &visible.polygon.winding), vertices).into_iter();
        let mut faces_of_nodes = model.faces.iter();
        let (root, _) = self.add_tree(&model.tree, first_leaf, &mut |emitter, plane| {
            for (visible, vertex_loop) in faces_of_nodes.next().into_iter().flatten().zip(&mut vertex_loops) {
                emitter.add_face(visible, vertex_loop, plane, first_leaf, mappings);
            }
        });
        let faces = IdRange { start: first_face, end: self.geometry.faces.next_idx() };
        let solids = IdRange { start: first_solid, end: self.geometry.solids.next_idx() };
        self.geometry.models.push(BrushModel { root, bounds, faces, solids });
    }

    /// Returns the tree's root, and the cell that holds the whole tree, if one does.
    fn add_tree(
        &mut self,
        tree: &Tree<LeafId>,
        first_leaf: LeafId,
        add_faces: &mut impl FnMut(&mut Self, PlaneId),
    ) -> (Child, Option<CellId>) {
        let (root, cell) = match tree {
            Tree::Leaf(leaf) => (Child::Leaf(first_leaf + *leaf), self.geometry.leaves[first_leaf + *leaf].cell),
            Tree::Node(node) => {
                let plane = self.plane(node.plane);
                let start = self.geometry.faces.next_idx();
                add_faces(self, plane);
                let faces = IdRange { start, end: self.geometry.faces.next_idx() };
                let id = self.geometry.nodes.push(Node { plane, children: [Child::Leaf(first_leaf); 2], faces });
                let [front, back] = node.children.each_ref().map(|child| self.add_tree(child, first_leaf, add_faces));
                self.geometry.nodes[id].children = [front.0, back.0];
                (Child::Node(id), front.1.filter(|_| front.1 == back.1))
            }
        };
        // Parents come last, so a cell's root ends up as the highest subtree within the cell.
        if let Some(cell) = cell {
            self.geometry.cells[cell].root = root;
        }
        (root, cell)
    }

    fn add_face(
        &mut self,
        visible: &VisibleFace,
        vertices: Vec<VertexId>,
        plane: PlaneId,
        first_leaf: LeafId,
        mappings: &IndexVec<MappingId, TextureMapping>,
    ) {
        let (SurfaceKind::Drawn(mapping), 3..) = (visible.polygon.surface_kind, vertices.len()) else { return };
        let Geometry { faces, leaves, cells, mappings: used, .. } = &mut self.geometry;
        let mapping = *self.mappings.entry(mapping).or_insert_with(|| used.push(mappings[mapping]));
        let face =
            faces.push(Face { plane: if visible.is_flipped { plane.flipped() } else { plane }, vertices, mapping });
        for &leaf in &visible.leaves {
            let leaf = &mut leaves[first_leaf + leaf];
            leaf.faces.push(face);
            if let Some(cell) = leaf.cell.filter(|&cell| cells[cell].faces.last() != Some(&face)) {
                cells[cell].faces.push(face);
            }
        }
    }
}
