//! A level's tree, cells and faces, laid out once in the form that a frame reads them.

use std::ops::Range;

use glam::{DVec2, DVec3, IVec2, Vec4};
use index_vec::{IndexVec, index_vec};

use super::view::Extent;
use crate::geometry::{Bounds, Plane};
use crate::level::Level;
use crate::level::parts::{
    BrushModelId, CellId, Child, FaceId, Geometry, MappingId, MaterialKind, NodeId, PortalId, Run,
};

/// The most texels along the side of a lit surface. A larger face starts at a coarser mip.
const MAX_SURFACE_SIDE: i32 = 1024;
/// A face that ends on the border between two texels, give or take this, does not reach into the second.
const TEXEL_SLACK: f64 = 1.0 / 256.0;

/// What hangs from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Nothing,
    Node(NodeId),
    Cell(CellId),
}

pub(super) struct Node {
    pub(super) plane: Plane,
    pub(super) children: [Link; 2],
    /// How many nodes with see-through faces lie below each child.
    pub(super) veils: [u32; 2],
    pub(super) has_veil: bool,
    /// Whether it lies inside a cell.
    pub(super) is_detail: bool,
    pub(super) faces: Run<FaceId>,
    /// Around the faces and cells at and below it.
    pub(super) extent: Extent,
}

impl Node {
    /// The child that holds `point`.
    #[inline(always)]
    pub(super) fn side(&self, point: DVec3) -> usize {
        usize::from(self.plane.height(point) < 0.0)
    }
}

pub(super) struct Cell {
    pub(super) parent: Option<NodeId>,
    pub(super) detail: Link,
    pub(super) extent: Extent,
    pub(super) exits: Vec<Exit>,
    /// Its faces that hang from nodes above it.
    pub(super) walls: Vec<FaceId>,
}

/// A portal, as one of its cells sees it.
pub(super) struct Exit {
    /// Its dot product with a point and 1 is how far the point is on this cell's side.
    pub(super) plane: Vec4,
    pub(super) extent: Extent,
    pub(super) to: CellId,
}

pub(super) struct Face {
    pub(super) plane: Plane,
    pub(super) extent: Extent,
    pub(super) corners: Range<u32>,
    pub(super) mapping: MappingId,
    pub(super) model: BrushModelId,
    pub(super) kind: MaterialKind,
    pub(super) is_see_through: bool,
    /// Whether any of its light flickers or is switched.
    pub(super) has_styles: bool,
    pub(super) finest_mip: u8,
    /// Texels to a map unit.
    pub(super) density: f32,
    /// The first texel that it touches, and the last.
    pub(super) texels: [IVec2; 2],
    /// A cell that it bounds.
    pub(super) cell: Option<CellId>,
}

impl Face {
    /// The first texel of its lit surface at a mip, and how many there are across and down.
    #[inline(always)]
    pub(super) fn surface(&self, mip: u8) -> (IVec2, IVec2) {
        let [first, last] = self.texels.map(|texel| texel >> i32::from(mip));
        (first, last - first + 1)
    }
}

pub(super) struct Tables {
    pub(super) root: Link,
    pub(super) nodes: IndexVec<NodeId, Node>,
    pub(super) parents: IndexVec<NodeId, Option<NodeId>>,
    pub(super) cells: IndexVec<CellId, Cell>,
    pub(super) faces: IndexVec<FaceId, Face>,
    corners: Vec<DVec3>,
}

impl Tables {
    pub(super) fn new(level: &Level) -> Self {
        let (geometry, mut corners) = (level.geometry(), Vec::new());
        let faces = geometry.faces.indices().map(|id| face(level, id, &mut corners)).collect();
        let (nodes, parents) = (IndexVec::new(), index_vec![None; geometry.nodes.len()]);
        let portals = geometry.portals.iter().map(|portal| Extent::new(portal.winding.bounds())).collect();
        let cells = geometry.cells.indices().map(|id| cell(geometry, &portals, id)).collect();
        let mut tables = Self { root: Link::Nothing, nodes, parents, cells, faces, corners };
        for (id, model) in geometry.models.iter_enumerated() {
            model.faces.iter().for_each(|face| tables.faces[face].model = id);
        }
        tables.link_tree(geometry);
        tables.find_walls(geometry);
        tables
    }

    #[inline(always)]
    pub(super) fn corners(&self, face: &Face) -> &[DVec3] {
        &self.corners[face.corners.start as usize..face.corners.end as usize]
    }

    /// Builds the nodes from the leaves up: children come after their parents.
    fn link_tree(&mut self, geometry: &Geometry) {
        let mut roots: IndexVec<NodeId, Option<CellId>> = index_vec![None; geometry.nodes.len()];
        for (id, cell) in geometry.cells.iter_enumerated() {
            if let Child::Node(node) = cell.root {
                roots[node] = Some(id);
            }
        }
        let link = |child: Child| match child {
            Child::Node(node) => roots[node].map_or(Link::Node(node), Link::Cell),
            Child::Leaf(leaf) => geometry.leaves[leaf]
                .cell
                .filter(|&cell| geometry.cells[cell].root == child)
                .map_or(Link::Nothing, Link::Cell),
        };
        let mut below: IndexVec<NodeId, (Bounds, u32)> = index_vec![(Bounds::EMPTY, 0); geometry.nodes.len()];
        for (id, node) in geometry.nodes.iter_enumerated().rev() {
            let faces = node.faces;
            let corners = faces.iter().flat_map(|face| self.corners(&self.faces[face]));
            let (mut bounds, mut veils) = (Bounds::around(corners.copied()), [0; 2]);
            let mut children = node.children.map(link);
            for (side, child) in children.iter_mut().enumerate() {
                if let Child::Node(node) = node.children[side] {
                    (bounds, veils[side], self.parents[node]) = (bounds.union(below[node].0), below[node].1, Some(id));
                }
                match *child {
                    Link::Node(node) if below[node].0 == Bounds::EMPTY => *child = Link::Nothing,
                    Link::Cell(cell) => {
                        (bounds, self.cells[cell].parent) = (bounds.union(geometry.cells[cell].bounds), Some(id));
                    }
                    _ => {}
                }
            }
            let has_veil = faces.iter().any(|face| self.faces[face].is_see_through);
            below[id] = (bounds, veils[0] + veils[1] + u32::from(has_veil));
            let (plane, extent) = (geometry.planes[node.plane], Extent::new(bounds));
            self.nodes.push(Node { plane, children, veils, has_veil, is_detail: false, faces, extent });
        }
        self.nodes.reverse();
        for id in geometry.nodes.indices() {
            let is_below_detail = self.parents[id].is_some_and(|parent| self.nodes[parent].is_detail);
            self.nodes[id].is_detail = is_below_detail || roots[id].is_some();
            if let Some(cell) = roots[id].filter(|_| below[id].0 != Bounds::EMPTY) {
                self.cells[cell].detail = Link::Node(id);
            }
        }
        self.root = link(geometry.world().root);
    }

    fn find_walls(&mut self, geometry: &Geometry) {
        let mut is_wall: IndexVec<FaceId, bool> = index_vec![false; self.faces.len()];
        for node in self.nodes.iter().filter(|node| !node.is_detail) {
            node.faces.iter().for_each(|face| is_wall[face] = true);
        }
        for (id, cell) in geometry.cells.iter_enumerated() {
            self.cells[id].walls = cell.faces.iter().copied().filter(|&face| is_wall[face]).collect();
            cell.faces.iter().for_each(|&face| self.faces[face].cell = Some(id));
        }
    }
}

fn cell(geometry: &Geometry, portals: &IndexVec<PortalId, Extent>, id: CellId) -> Cell {
    let exits = geometry.cells[id].portals.iter().map(|&portal| {
        let (portal, extent) = (&geometry.portals[portal], portals[portal]);
        let is_in_front = portal.cells[0] == id;
        let plane = geometry.planes[if is_in_front { portal.plane } else { portal.plane.flipped() }];
        let to = portal.cells[usize::from(is_in_front)];
        Exit { plane: plane.normal.extend(-plane.distance).as_vec4(), extent, to }
    });
    let extent = Extent::new(geometry.cells[id].bounds);
    Cell { parent: None, detail: Link::Nothing, extent, exits: exits.collect(), walls: Vec::new() }
}

fn face(level: &Level, id: FaceId, corners: &mut Vec<DVec3>) -> Face {
    let geometry = level.geometry();
    let (source, material, start) = (&geometry.faces[id], geometry.material(id), corners.len());
    corners.extend(source.vertices.iter().map(|&vertex| geometry.vertices[vertex]));
    let (mapping, own) = (&geometry.mappings[source.mapping], &corners[start..]);
    let texels = own.iter().map(|&corner| mapping.texel(corner));
    let (low, high) = texels.fold((DVec2::MAX, DVec2::MIN), |(low, high), texel| (low.min(texel), high.max(texel)));
    let first = (low + TEXEL_SLACK).floor().as_ivec2();
    let last = (high - TEXEL_SLACK).floor().as_ivec2().max(first);
    let fits = |&mip: &i32| ((last >> mip) - (first >> mip)).max_element() < MAX_SURFACE_SIDE;
    Face {
        plane: geometry.planes[source.plane],
        extent: Extent::new(Bounds::around(own.iter().copied())),
        corners: start as u32..corners.len() as u32,
        mapping: source.mapping,
        model: BrushModelId::WORLD,
        kind: material.kind,
        is_see_through: match material.kind {
            MaterialKind::Fence | MaterialKind::Glass => true,
            MaterialKind::Sky => false,
            _ => material.opacity < 1.0,
        },
        has_styles: level.light().lightmap(id).is_some_and(|lightmap| lightmap.styles.len() > 1),
        finest_mip: (0..24).find(fits).unwrap_or(24) as u8,
        density: ((mapping.axes[0].length() + mapping.axes[1].length()) * 0.5) as f32,
        texels: [first, last],
        cell: None,
    }
}
