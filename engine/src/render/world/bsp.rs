//! The renderer's copy of the BSP tree, cells, portals and faces, laid out once in the form that a frame reads them.

use std::ops::Range;

use glam::{DVec2, DVec3, IVec2, Vec4};
use index_vec::{IndexVec, index_vec};

use super::cull_box::CullBox;
use crate::geometry::{Bounds, Plane};
use crate::level::Level;
use crate::level::parts::{
    BrushModelId, CellId, Child, FaceId, Geometry, IdRange, MappingId, MaterialKind, NodeId, PortalId,
};

/// The most texels along the side of a cached surface. A larger face starts at a coarser mip.
const MAX_SURFACE_SIDE: i32 = 1024;
/// A face that ends on the border between two texels, give or take this, does not reach into the second.
const TEXEL_SLACK: f64 = 1.0 / 256.0;

/// A child of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subtree {
    Empty,
    Node(NodeId),
    Cell(CellId),
}

pub(crate) struct Node {
    pub(crate) plane: Plane,
    pub(crate) children: [Subtree; 2],
    /// How many nodes with translucent faces lie below each child.
    pub(crate) translucent_below: [u32; 2],
    pub(crate) has_translucent: bool,
    /// Whether the node is in the detail tree of a cell.
    pub(crate) is_detail: bool,
    pub(crate) faces: IdRange<FaceId>,
    /// The bounds of the faces and cells at and below the node.
    pub(crate) cull_box: CullBox,
}

impl Node {
    /// The child that holds `point`.
    #[inline(always)]
    pub(crate) fn side(&self, point: DVec3) -> usize {
        usize::from(self.plane.height(point) < 0.0)
    }
}

/// A convex leaf of the structural tree: the unit of the PVS and of portal culling.
pub(crate) struct Cell {
    pub(crate) parent: Option<NodeId>,
    /// The tree of the cell's detail faces.
    pub(crate) detail: Subtree,
    pub(crate) cull_box: CullBox,
    pub(crate) portals: Vec<CellPortal>,
    /// The cell's faces that lie on structural nodes, which are above the cell in the tree.
    pub(crate) structural_faces: Vec<FaceId>,
}

/// A portal, as seen from one of its two cells.
pub(crate) struct CellPortal {
    /// Its dot product with `(point, 1)` is the signed distance of the point, positive on this cell's side.
    pub(crate) plane: Vec4,
    pub(crate) cull_box: CullBox,
    pub(crate) to: CellId,
}

pub(crate) struct Face {
    pub(crate) plane: Plane,
    pub(crate) cull_box: CullBox,
    pub(crate) vertices: Range<u32>,
    pub(super) mapping: MappingId,
    pub(crate) model: BrushModelId,
    pub(crate) kind: MaterialKind,
    /// Whether the face is drawn over what is behind it: glass, a fence, or any face that is not fully opaque.
    pub(crate) is_translucent: bool,
    /// Whether the lightmap has an animated or switched style.
    pub(crate) has_styles: bool,
    pub(crate) finest_mip: u8,
    /// Texels per map unit.
    pub(crate) density: f32,
    /// The first and the last texel that the face touches.
    pub(crate) texel_bounds: [IVec2; 2],
    /// One of the cells that the face bounds.
    pub(crate) cell: Option<CellId>,
}

impl Face {
    /// The first texel of the face's surface at `mip`, and the surface's size.
    #[inline(always)]
    pub(crate) fn surface_extents(&self, mip: u8) -> (IVec2, IVec2) {
        let [first, last] = self.texel_bounds.map(|texel| texel >> i32::from(mip));
        (first, last - first + 1)
    }
}

pub(crate) struct Bsp {
    pub(crate) root: Subtree,
    pub(crate) nodes: IndexVec<NodeId, Node>,
    pub(crate) parents: IndexVec<NodeId, Option<NodeId>>,
    pub(crate) cells: IndexVec<CellId, Cell>,
    pub(crate) faces: IndexVec<FaceId, Face>,
    vertices: Vec<DVec3>,
}

impl Bsp {
    pub(crate) fn new(level: &Level) -> Self {
        let geometry = level.geometry();
        let mut vertices = Vec::new();
        let faces = geometry.faces.indices().map(|id| face(level, id, &mut vertices)).collect();
        let nodes = IndexVec::new();
        let parents = index_vec![None; geometry.nodes.len()];
        let portal_boxes = geometry.portals.iter().map(|portal| CullBox::new(portal.winding.bounds())).collect();
        let cells = geometry.cells.indices().map(|id| cell(geometry, &portal_boxes, id)).collect();
        let mut bsp = Self { root: Subtree::Empty, nodes, parents, cells, faces, vertices };
        for (id, model) in geometry.models.iter_enumerated() {
            for face in model.faces.iter() {
                bsp.faces[face].model = id;
            }
        }
        bsp.link_tree(geometry);
        bsp.find_structural_faces(geometry);
        bsp
    }

    #[inline(always)]
    pub(crate) fn vertices(&self, face: &Face) -> &[DVec3] {
        &self.vertices[face.vertices.start as usize..face.vertices.end as usize]
    }

    /// Builds the nodes from the leaves up: children come after their parents.
    fn link_tree(&mut self, geometry: &Geometry) {
        let mut roots: IndexVec<NodeId, Option<CellId>> = index_vec![None; geometry.nodes.len()];
        for (id, cell) in geometry.cells.iter_enumerated() {
            if let Child::Node(node) = cell.root {
                roots[node] = Some(id);
            }
        }
        let subtree = |child: Child| match child {
            Child::Node(node) => roots[node].map_or(Subtree::Node(node), Subtree::Cell),
            Child::Leaf(leaf) => geometry.leaves[leaf]
                .cell
                .filter(|&cell| geometry.cells[cell].root == child)
                .map_or(Subtree::Empty, Subtree::Cell),
        };
        // For each subtree: its bounds, and how many of its nodes have translucent faces.
        let mut below: IndexVec<NodeId, (Bounds, u32)> = index_vec![(Bounds::EMPTY, 0); geometry.nodes.len()];
        for (id, node) in geometry.nodes.iter_enumerated().rev() {
            let faces = node.faces;
            let vertices = faces.iter().flat_map(|face| self.vertices(&self.faces[face]));
            let mut bounds = Bounds::around(vertices.copied());
            let mut translucent_below = [0; 2];
            let mut children = node.children.map(subtree);
            for (side, child) in children.iter_mut().enumerate() {
                if let Child::Node(node) = node.children[side] {
                    bounds = bounds.union(below[node].0);
                    translucent_below[side] = below[node].1;
                    self.parents[node] = Some(id);
                }
                match *child {
                    Subtree::Node(node) if below[node].0 == Bounds::EMPTY => *child = Subtree::Empty,
                    Subtree::Cell(cell) => {
                        bounds = bounds.union(geometry.cells[cell].bounds);
                        self.cells[cell].parent = Some(id);
                    }
                    _ => {}
                }
            }
            let has_translucent = faces.iter().any(|face| self.faces[face].is_translucent);
            below[id] = (bounds, translucent_below[0] + translucent_below[1] + u32::from(has_translucent));
            let plane = geometry.planes[node.plane];
            let cull_box = CullBox::new(bounds);
            self.nodes.push(Node {
                plane,
                children,
                translucent_below,
                has_translucent,
                is_detail: false,
                faces,
                cull_box,
            });
        }
        self.nodes.reverse();
        for id in geometry.nodes.indices() {
            let is_below_detail = self.parents[id].is_some_and(|parent| self.nodes[parent].is_detail);
            self.nodes[id].is_detail = is_below_detail || roots[id].is_some();
            if let Some(cell) = roots[id].filter(|_| below[id].0 != Bounds::EMPTY) {
                self.cells[cell].detail = Subtree::Node(id);
            }
        }
        self.root = subtree(geometry.world().root);
    }

    fn find_structural_faces(&mut self, geometry: &Geometry) {
        let mut is_structural: IndexVec<FaceId, bool> = index_vec![false; self.faces.len()];
        for node in self.nodes.iter().filter(|node| !node.is_detail) {
            for face in node.faces.iter() {
                is_structural[face] = true;
            }
        }
        for (id, cell) in geometry.cells.iter_enumerated() {
            self.cells[id].structural_faces = cell.faces.iter().copied().filter(|&face| is_structural[face]).collect();
            for &face in &cell.faces {
                self.faces[face].cell = Some(id);
            }
        }
    }
}

fn cell(geometry: &Geometry, portal_boxes: &IndexVec<PortalId, CullBox>, id: CellId) -> Cell {
    let portals = geometry.cells[id].portals.iter().map(|&portal_id| {
        let portal = &geometry.portals[portal_id];
        let cull_box = portal_boxes[portal_id];
        let is_in_front = portal.cells[0] == id;
        let plane = geometry.planes[if is_in_front { portal.plane } else { portal.plane.flipped() }];
        let to = portal.cells[usize::from(is_in_front)];
        CellPortal { plane: plane.normal.extend(-plane.distance).as_vec4(), cull_box, to }
    });
    let cull_box = CullBox::new(geometry.cells[id].bounds);
    Cell { parent: None, detail: Subtree::Empty, cull_box, portals: portals.collect(), structural_faces: Vec::new() }
}

fn face(level: &Level, id: FaceId, vertices: &mut Vec<DVec3>) -> Face {
    let geometry = level.geometry();
    let source = &geometry.faces[id];
    let material = geometry.material(id);
    let start = vertices.len();
    vertices.extend(source.vertices.iter().map(|&vertex| geometry.vertices[vertex]));
    let mapping = &geometry.mappings[source.mapping];
    let winding = &vertices[start..];
    let texels = winding.iter().map(|&vertex| mapping.texel(vertex));
    let (low, high) = texels.fold((DVec2::MAX, DVec2::MIN), |(low, high), texel| (low.min(texel), high.max(texel)));
    let first = (low + TEXEL_SLACK).floor().as_ivec2();
    let last = (high - TEXEL_SLACK).floor().as_ivec2().max(first);
    let fits = |&mip: &i32| ((last >> mip) - (first >> mip)).max_element() < MAX_SURFACE_SIDE;
    Face {
        plane: geometry.planes[source.plane],
        cull_box: CullBox::new(Bounds::around(winding.iter().copied())),
        vertices: start as u32..vertices.len() as u32,
        mapping: source.mapping,
        model: BrushModelId::WORLD,
        kind: material.kind,
        is_translucent: match material.kind {
            MaterialKind::Fence | MaterialKind::Glass => true,
            MaterialKind::Sky => false,
            _ => material.opacity < 1.0,
        },
        has_styles: level.light().lightmap(id).is_some_and(|lightmap| lightmap.styles.len() > 1),
        finest_mip: (0..24).find(fits).unwrap_or(24) as u8,
        density: ((mapping.axes[0].length() + mapping.axes[1].length()) * 0.5) as f32,
        texel_bounds: [first, last],
        cell: None,
    }
}
