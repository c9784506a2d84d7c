//! Builds a brush model's complete BSP tree. For the world, it distributes the surface over the structural tree, and
//! gives each structural leaf a detail subtree.

use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::level::parts::{CellId, Leaf, SolidId};
use index_vec::IndexVec;

use crate::bsp::{self, Classification, Node, SplitterWeights, Subtree, Tree};
use crate::csg::{self, Brush, BrushContents, BrushUnion, PlaneTable, Polygon, SurfaceKind};
use crate::faces;
use crate::limits::LimitExceeded;
use crate::portals::{StructuralLeaf, StructuralLeafId};
use crate::tolerance::MAX_CRACK_WIDTH;

type SubtreeResult = Result<Subtree<Leaf>, LimitExceeded>;

/// One model's brushes, indexed for finding a leaf's contents and solids.
pub(super) struct ModelTreeBuilder<'a> {
    brushes: &'a [Brush],
    union: BrushUnion<'a>,
    planes: &'a PlaneTable,
    /// The brushes that stop bodies. A leaf lists them by their indices here.
    pub solids: Vec<&'a Brush>,
    solid_boxes: BoxTree,
}

impl<'a> ModelTreeBuilder<'a> {
    pub(super) fn new(brushes: &'a [Brush], planes: &'a PlaneTable) -> Self {
        let union = BrushUnion::new(brushes.iter().filter(|brush| brush.is_in_tree()), planes);
        let solids: Vec<&Brush> = brushes.iter().filter(|brush| brush.stops_bodies()).collect();
        let solid_boxes = BoxTree::new(solids.iter().map(|solid| solid.hull.bounds));
        Self { brushes, union, planes, solids, solid_boxes }
    }

    fn surface(&self) -> Result<Vec<Polygon>, LimitExceeded> {
        let mut surface = faces::merge(self.union.surface()?, self.planes);
        surface.extend(self.union.sky_edges());
        Ok(surface)
    }

    /// The tree of a brush entity. All outside its brushes is empty.
    pub(super) fn entity_tree(&self) -> Result<Tree<Leaf>, LimitExceeded> {
        Ok(pruned(self.open_subtree(bsp::root_volume(csg::bounds(self.brushes)), self.surface()?, 0, None)?.tree))
    }

    /// The tree of the world. `cells` has the cell of each structural leaf that is open.
    pub(super) fn world_tree(
        &self,
        structure: &Tree<StructuralLeafId>,
        leaves: &IndexVec<StructuralLeafId, StructuralLeaf>,
        cells: &IndexVec<StructuralLeafId, Option<CellId>>,
    ) -> Result<Tree<Leaf>, LimitExceeded> {
        let build_leaf = |leaf: StructuralLeafId, polygons: Vec<Polygon>, depth: usize| match cells[leaf] {
            Some(cell) => self.open_subtree(leaves[leaf].space.clone(), polygons, depth, Some(cell)),
            None => self.closed_subtree(leaves[leaf].space.clone(), polygons, depth),
        };
        Ok(pruned(distribute_polygons(structure, self.surface()?, 0, &build_leaf)?.tree))
    }

    fn open_subtree(
        &self,
        space: Polyhedron,
        polygons: Vec<Polygon>,
        depth: usize,
        cell: Option<CellId>,
    ) -> SubtreeResult {
        let classify = |space: &Polyhedron| {
            let contents = bsp::majority_vote(space, |point| self.union.contents_at(point));
            if contents != BrushContents::Empty
                && let Some(film_edge) = self.union.film_edge(space, contents.min(BrushContents::SKY), |_| true)
            {
                return Ok(Classification::Mixed(film_edge));
            }
            let solids = if contents.leaf_contents().is_solid() { Vec::new() } else { self.solids_touching(space) };
            Ok(uniform_leaf(contents, cell, solids))
        };
        bsp::build(space, polygons, depth, self.planes, &SplitterWeights::DETAIL, &classify)
    }

    /// The subtree of a leaf inside a wall or outside the level. It only separates sky from solid.
    fn closed_subtree(&self, space: Polyhedron, polygons: Vec<Polygon>, depth: usize) -> SubtreeResult {
        let (sky_edges, unplaced) =
            polygons.into_iter().partition(|polygon| polygon.surface_kind == SurfaceKind::SkyEdge);
        let classify = |space: &Polyhedron| {
            let is_sky = bsp::majority_vote(space, |point| self.union.contents_at(point) == BrushContents::SKY);
            Ok(uniform_leaf(if is_sky { BrushContents::SKY } else { BrushContents::SOLID }, None, Vec::new()))
        };
        Ok(Subtree {
            unplaced,
            ..bsp::build(space, sky_edges, depth, self.planes, &SplitterWeights::DETAIL, &classify)?
        })
    }

    /// The solids that touch `space`: those with no separating plane among their own sides or the sides of `space`.
    fn solids_touching(&self, space: &Polyhedron) -> Vec<SolidId> {
        let separates = |sides: &Polyhedron, other: &Polyhedron| {
            let mut slanted = sides.facets.iter().filter(|facet| facet.plane.axis().is_none());
            slanted.any(|facet| other.corners().all(|corner| facet.plane.height(corner) > MAX_CRACK_WIDTH))
        };
        let touches =
            |&index: &usize| !separates(space, &self.solids[index].hull) && !separates(&self.solids[index].hull, space);
        let near = self.solid_boxes.touching(space.bounds.grown(MAX_CRACK_WIDTH));
        let mut found: Vec<SolidId> = near.filter(touches).map(SolidId::from_usize).collect();
        found.sort();
        found
    }
}

fn uniform_leaf(contents: BrushContents, cell: Option<CellId>, solids: Vec<SolidId>) -> Classification<Leaf> {
    let see_through = contents == BrushContents::SeeThrough;
    Classification::Uniform(Leaf { contents: contents.leaf_contents(), cell, see_through, faces: Vec::new(), solids })
}

/// Whether faces are visible from inside `leaf`.
pub(super) fn can_be_seen_into(leaf: &Leaf) -> bool {
    leaf.see_through || !leaf.contents.is_solid()
}

/// Copies the structural tree, splitting `polygons` down it. `build_leaf` makes the subtree that replaces each leaf.
fn distribute_polygons(
    structure: &Tree<StructuralLeafId>,
    polygons: Vec<Polygon>,
    depth: usize,
    build_leaf: &(impl Fn(StructuralLeafId, Vec<Polygon>, usize) -> SubtreeResult + Sync),
) -> SubtreeResult {
    match structure {
        Tree::Leaf(id) => build_leaf(*id, polygons, depth),
        Tree::Node(node) => {
            let child = |child: &Tree<StructuralLeafId>, polygons: Vec<Polygon>| {
                distribute_polygons(child, polygons, depth + 1, build_leaf)
            };
            bsp::build_node(node.plane, node.cross_section.clone(), node.children.each_ref(), polygons, child)
        }
    }
}

/// Removes the nodes that have the same solid leaf on both sides and nothing to draw.
fn pruned(tree: Tree<Leaf>) -> Tree<Leaf> {
    let Tree::Node(node) = tree else { return tree };
    let has_no_faces = !node.polygons.iter().any(|polygon| matches!(polygon.surface_kind, SurfaceKind::Drawn(_)));
    match node.children.map(pruned) {
        [Tree::Leaf(front), Tree::Leaf(back)] if has_no_faces && front == back && !can_be_seen_into(&front) => {
            Tree::Leaf(front)
        }
        children => Tree::Node(Box::new(Node { children, ..*node })),
    }
}
