//! A brush model's visible faces: the polygons on each node, merged and subdivided, with the leaves that see them.

use glam::DVec3;
use halfspace_engine::level::parts::{Leaf, LeafId, Solid, TextureMapping};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::model_tree::can_be_seen_into;
use crate::bsp::{Node, Tree};
use crate::csg::{BrushSet, Polygon, SurfaceKind};
use crate::faces;
use crate::limits::{LimitExceeded, MAX_FACES, Quota};
use crate::tolerance::THICKNESS;

/// A polygon that is on a plane, but whose normal's cosine to the plane's is below this, is a speck within the plane's
/// thickness.
const MIN_PLANE_COSINE: f64 = 0.7;

/// A brush model whose leaves and solids are still numbered from 0.
pub(super) struct Model {
    pub tree: Tree<LeafId>,
    pub leaves: IndexVec<LeafId, Leaf>,
    /// The faces on each node, in the order of [`Tree::nodes`].
    pub faces: Vec<Vec<VisibleFace>>,
    pub solids: Vec<Solid>,
}

/// A face, with the leaves that it is seen from.
pub(super) struct VisibleFace {
    pub polygon: Polygon,
    /// Whether it faces against its node's plane.
    pub is_flipped: bool,
    pub leaves: Vec<LeafId>,
}

impl Model {
    pub(super) fn new(
        tree: Tree<Leaf>,
        solids: Vec<Solid>,
        brush_set: &BrushSet,
        quota: &Quota,
    ) -> Result<Self, LimitExceeded> {
        let mut leaves = IndexVec::new();
        let mut model = Self { tree: tree.index_leaves(&mut leaves), leaves, faces: Vec::new(), solids };
        let nodes = model.tree.nodes();
        if nodes.par_iter().map(|node| model.min_faces_on(node, brush_set)).sum::<usize>() > MAX_FACES {
            return Err(LimitExceeded::Faces);
        }
        model.faces = nodes.par_iter().map(|node| model.faces_on(node, brush_set, quota)).collect::<Result<_, _>>()?;
        Ok(model)
    }

    /// A lower bound on a node's faces, from the visible area of its large polygons. It subdivides none of them.
    fn min_faces_on(&self, node: &Node<LeafId>, brush_set: &BrushSet) -> usize {
        let lit =
            drawn_polygons(node, brush_set).filter_map(|polygon| Some((polygon, lit_mapping(polygon, brush_set)?)));
        let mut count = 0.0;
        for (polygon, mapping) in lit.filter(|(polygon, mapping)| faces::min_pieces(&polygon.winding, mapping) > 1.0) {
            let (is_flipped, facing) = facing(polygon, node, brush_set);
            let front = &node.children[usize::from(is_flipped)];
            front.clip_to_leaves(polygon.winding.clone(), facing, THICKNESS, &mut |&leaf, part| {
                if can_be_seen_into(&self.leaves[leaf]) {
                    count += faces::min_pieces(&part, mapping);
                }
            });
        }
        count as usize
    }

    fn faces_on(
        &self,
        node: &Node<LeafId>,
        brush_set: &BrushSet,
        quota: &Quota,
    ) -> Result<Vec<VisibleFace>, LimitExceeded> {
        let seen_from = |polygon: &Polygon| {
            let (is_flipped, facing) = facing(polygon, node, brush_set);
            let mut leaves = Vec::new();
            let front = &node.children[usize::from(is_flipped)];
            front.clip_to_leaves(polygon.winding.clone(), facing, THICKNESS, &mut |&leaf, _| leaves.push(leaf));
            self.tree.leaves_in_front(&polygon.winding, facing, |&leaf| leaves.push(leaf));
            leaves.retain(|&leaf| can_be_seen_into(&self.leaves[leaf]));
            leaves.sort();
            leaves.dedup();
            leaves
        };
        let mut visible = Vec::new();
        let mut emit = |polygon: Polygon| -> Result<(), LimitExceeded> {
            let leaves = seen_from(&polygon);
            if !leaves.is_empty() {
                quota.spend(1)?;
                visible.push(VisibleFace { is_flipped: facing(&polygon, node, brush_set).0, polygon, leaves });
            }
            Ok(())
        };
        for polygon in faces::merge(drawn_polygons(node, brush_set).cloned().collect(), &brush_set.planes) {
            let is_seen = |part: &Polygon| !seen_from(part).is_empty();
            match lit_mapping(&polygon, brush_set) {
                Some(mapping) => faces::subdivide(polygon, mapping, is_seen).try_for_each(&mut emit)?,
                None => emit(polygon)?,
            }
        }
        Ok(visible)
    }
}

/// The polygons of a node that are worth drawing.
fn drawn_polygons<'a>(node: &'a Node<LeafId>, brush_set: &BrushSet) -> impl Iterator<Item = &'a Polygon> {
    let is_along =
        |polygon: &Polygon| brush_set.planes[polygon.plane].normal.dot(node.plane.normal).abs() > MIN_PLANE_COSINE;
    node.polygons
        .iter()
        .filter(move |polygon| matches!(polygon.surface_kind, SurfaceKind::Drawn(_)) && is_along(polygon))
}

/// Whether a polygon faces against its node's plane, and the normal of that side of the plane.
fn facing(polygon: &Polygon, node: &Node<LeafId>, brush_set: &BrushSet) -> (bool, DVec3) {
    let is_flipped = brush_set.planes[polygon.plane].normal.dot(node.plane.normal) < 0.0;
    (is_flipped, if is_flipped { -node.plane.normal } else { node.plane.normal })
}

/// `None` unless the polygon gets a lightmap.
fn lit_mapping<'a>(polygon: &Polygon, brush_set: &'a BrushSet) -> Option<&'a TextureMapping> {
    let SurfaceKind::Drawn(mapping) = polygon.surface_kind else { return None };
    brush_set.materials.kind(mapping).is_lit().then(|| &brush_set.materials.mappings[mapping])
}
