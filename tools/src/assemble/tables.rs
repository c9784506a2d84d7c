//! Copies finished models into the level's flat tables, keeping only the planes and mappings that they use.

use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::level::parts::*;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Model, Shown};
use crate::bsp::Tree;
use crate::csg::Skin;
use crate::faces;

#[derive(Default)]
pub(super) struct Tables {
    pub geometry: Geometry,
    planes: FxHashMap<[u64; 4], PlaneId>,
    mappings: FxHashMap<MappingId, MappingId>,
}

impl Tables {
    /// The entry of a plane that faces along the positive side of its main axis.
    pub(super) fn plane(&mut self, plane: Plane) -> PlaneId {
        // Adding 0 turns -0 into 0.
        let plane = Plane { normal: plane.normal + 0.0, distance: plane.distance + 0.0 };
        *self.planes.entry(plane.normal.extend(plane.distance).to_array().map(f64::to_bits)).or_insert_with(|| {
            self.geometry.planes.extend([plane, plane.flipped()]);
            self.geometry.planes.last_idx().positive()
        })
    }

    pub(super) fn add_model(&mut self, model: Model, bounds: Bounds, mappings: &IndexVec<MappingId, Mapping>) {
        let Geometry { leaves, solids, faces, vertices, .. } = &mut self.geometry;
        let (first_leaf, first_solid, first_face) = (leaves.next_idx(), solids.next_idx(), faces.next_idx());
        solids.extend(model.solids);
        leaves.extend(model.leaves.into_iter().map(|mut leaf| {
            leaf.solids.iter_mut().for_each(|solid| *solid += first_solid);
            leaf
        }));
        let mut outlines =
            faces::weld(model.faces.iter().flatten().map(|shown| &shown.polygon.winding), vertices).into_iter();
        let mut faces_of_splits = model.faces.iter();
        let (root, _) = self.add_tree(&model.tree, first_leaf, &mut |tables, plane| {
            for (shown, outline) in faces_of_splits.next().into_iter().flatten().zip(&mut outlines) {
                tables.add_face(shown, outline, plane, first_leaf, mappings);
            }
        });
        let faces = Run { start: first_face, end: self.geometry.faces.next_idx() };
        let solids = Run { start: first_solid, end: self.geometry.solids.next_idx() };
        self.geometry.models.push(BrushModel { root, bounds, faces, solids });
    }

    /// Returns the tree's root, and the cell that all of it is in, if there is one.
    fn add_tree(
        &mut self,
        tree: &Tree<LeafId>,
        first_leaf: LeafId,
        add_faces: &mut impl FnMut(&mut Self, PlaneId),
    ) -> (Child, Option<CellId>) {
        let (root, cell) = match tree {
            Tree::Leaf(leaf) => (Child::Leaf(first_leaf + *leaf), self.geometry.leaves[first_leaf + *leaf].cell),
            Tree::Split(split) => {
                let (plane, start) = (self.plane(split.plane), self.geometry.faces.next_idx());
                add_faces(self, plane);
                let faces = Run { start, end: self.geometry.faces.next_idx() };
                let node = self.geometry.nodes.push(Node { plane, children: [Child::Leaf(first_leaf); 2], faces });
                let [front, back] = split.children.each_ref().map(|child| self.add_tree(child, first_leaf, add_faces));
                self.geometry.nodes[node].children = [front.0, back.0];
                (Child::Node(node), front.1.filter(|_| front.1 == back.1))
            }
        };
        // The last to be set is the highest subtree within the cell.
        cell.into_iter().for_each(|cell| self.geometry.cells[cell].root = root);
        (root, cell)
    }

    fn add_face(
        &mut self,
        shown: &Shown,
        vertices: Vec<VertexId>,
        plane: PlaneId,
        first_leaf: LeafId,
        mappings: &IndexVec<MappingId, Mapping>,
    ) {
        let (Skin::Drawn(mapping), 3..) = (shown.polygon.skin, vertices.len()) else { return };
        let Geometry { faces, leaves, cells, mappings: used, .. } = &mut self.geometry;
        let mapping = *self.mappings.entry(mapping).or_insert_with(|| used.push(mappings[mapping]));
        let face =
            faces.push(Face { plane: if shown.is_flipped { plane.flipped() } else { plane }, vertices, mapping });
        for &leaf in &shown.leaves {
            let leaf = &mut leaves[first_leaf + leaf];
            leaf.faces.push(face);
            if let Some(cell) = leaf.cell.filter(|&cell| cells[cell].faces.last() != Some(&face)) {
                cells[cell].faces.push(face);
            }
        }
    }
}
