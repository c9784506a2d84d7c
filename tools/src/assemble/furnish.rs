//! Grows a model's whole tree: hangs its surface on the structure, and gives each room a subtree of what is in it.

use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::polyhedron::Polyhedron;
use halfspace_engine::level::parts::{CellId, Leaf, SolidId};
use index_vec::IndexVec;

use crate::bsp::{self, Grown, Split, Tree, Verdict, Weights};
use crate::csg::{self, Brush, Fill, Planes, Polygon, Skin, Union};
use crate::faces;
use crate::limits::Excess;
use crate::portals::{Room, RoomId};
use crate::tolerance::HAIRLINE;

type Subtree = Result<Grown<Leaf>, Excess>;

/// One model's brushes, ready to be asked what is in a leaf.
pub(super) struct Furnisher<'a> {
    brushes: &'a [Brush],
    union: Union<'a>,
    planes: &'a Planes,
    /// Those that stop bodies. A leaf lists them by their places here.
    pub solids: Vec<&'a Brush>,
    solid_boxes: BoxTree,
}

impl<'a> Furnisher<'a> {
    pub(super) fn new(brushes: &'a [Brush], planes: &'a Planes) -> Self {
        let union = Union::new(brushes.iter().filter(|brush| brush.is_matter()), planes);
        let solids: Vec<&Brush> = brushes.iter().filter(|brush| brush.stops_bodies()).collect();
        let solid_boxes = BoxTree::new(solids.iter().map(|solid| solid.hull.bounds));
        Self { brushes, union, planes, solids, solid_boxes }
    }

    fn surface(&self) -> Result<Vec<Polygon>, Excess> {
        let mut surface = faces::merge(self.union.surface()?, self.planes);
        surface.extend(self.union.sky_edges());
        Ok(surface)
    }

    /// The tree of an entity, outside which is air.
    pub(super) fn entity(&self) -> Result<Tree<Leaf>, Excess> {
        Ok(pruned(self.open(bsp::universe(csg::bounds(self.brushes)), self.surface()?, 0, None)?.tree))
    }

    /// The tree of the world. `cells` has the cell of each room that is open.
    pub(super) fn world(
        &self,
        structure: &Tree<RoomId>,
        rooms: &IndexVec<RoomId, Room>,
        cells: &IndexVec<RoomId, Option<CellId>>,
    ) -> Result<Tree<Leaf>, Excess> {
        let room = |room: RoomId, polygons: Vec<Polygon>, depth: usize| match cells[room] {
            Some(cell) => self.open(rooms[room].space.clone(), polygons, depth, Some(cell)),
            None => self.closed(rooms[room].space.clone(), polygons, depth),
        };
        Ok(pruned(hang(structure, self.surface()?, 0, &room)?.tree))
    }

    fn open(&self, space: Polyhedron, polygons: Vec<Polygon>, depth: usize, cell: Option<CellId>) -> Subtree {
        let leaf = |space: &Polyhedron| {
            let fill = bsp::vote(space, |point| self.union.fill_at(point));
            if let Some(rim) =
                (fill != Fill::Air).then(|| self.union.rim(space, fill.min(Fill::SKY), |_| true)).flatten()
            {
                return Ok(Verdict::Mixed(rim));
            }
            let solids = if fill.contents().is_solid() { Vec::new() } else { self.solids_touching(space) };
            Ok(whole(fill, cell, solids))
        };
        bsp::grow(space, polygons, depth, (self.planes, &Weights::DETAIL), &leaf)
    }

    /// Inside a wall or outside the level, all that is left to tell is sky from solid.
    fn closed(&self, space: Polyhedron, polygons: Vec<Polygon>, depth: usize) -> Subtree {
        let (sky_edges, strays) = polygons.into_iter().partition(|polygon| polygon.skin == Skin::SkyEdge);
        let leaf = |space: &Polyhedron| {
            let is_sky = bsp::vote(space, |point| self.union.fill_at(point) == Fill::SKY);
            Ok(whole(if is_sky { Fill::SKY } else { Fill::SOLID }, None, Vec::new()))
        };
        Ok(Grown { strays, ..bsp::grow(space, sky_edges, depth, (self.planes, &Weights::DETAIL), &leaf)? })
    }

    /// Each solid that no side of its own or of `space` keeps apart from `space`.
    fn solids_touching(&self, space: &Polyhedron) -> Vec<SolidId> {
        let parts = |sides: &Polyhedron, other: &Polyhedron| {
            let mut slanted = sides.facets.iter().filter(|facet| facet.plane.axis().is_none());
            slanted.any(|facet| other.corners().all(|corner| facet.plane.height(corner) > HAIRLINE))
        };
        let touches =
            |&index: &usize| !parts(space, &self.solids[index].hull) && !parts(&self.solids[index].hull, space);
        let near = self.solid_boxes.touching(space.bounds.grown(HAIRLINE));
        let mut found: Vec<SolidId> = near.filter(touches).map(SolidId::from_usize).collect();
        found.sort();
        found
    }
}

fn whole(fill: Fill, cell: Option<CellId>, solids: Vec<SolidId>) -> Verdict<Leaf> {
    let see_through = fill == Fill::SeeThrough;
    Verdict::Whole(Leaf { contents: fill.contents(), cell, see_through, faces: Vec::new(), solids })
}

fn hang(
    structure: &Tree<RoomId>,
    polygons: Vec<Polygon>,
    depth: usize,
    room: &(impl Fn(RoomId, Vec<Polygon>, usize) -> Subtree + Sync),
) -> Subtree {
    match structure {
        Tree::Leaf(id) => room(*id, polygons, depth),
        Tree::Split(split) => {
            let child = |child: &Tree<RoomId>, polygons: Vec<Polygon>| hang(child, polygons, depth + 1, room);
            bsp::split(split.plane, split.cut.clone(), split.children.each_ref(), polygons, child)
        }
    }
}

/// The tree without the splits that have the same solid on both sides and nothing to draw.
fn pruned(tree: Tree<Leaf>) -> Tree<Leaf> {
    let Tree::Split(split) = tree else { return tree };
    let is_bare = !split.polygons.iter().any(|polygon| matches!(polygon.skin, Skin::Drawn(_)));
    match split.children.map(pruned) {
        [Tree::Leaf(front), Tree::Leaf(back)] if is_bare && front == back && !super::can_be_seen_into(&front) => {
            Tree::Leaf(front)
        }
        children => Tree::Split(Box::new(Split { children, ..*split })),
    }
}
