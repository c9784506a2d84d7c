//! A level's geometry tables, and BSP point and volume queries. The tables are the same after a fast compile and a full
//! one, and hold no light, so the sim may read all of them.

use glam::DVec3;
use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use super::bsp_tree::{Cell, Child, Leaf, Node, Portal};
use super::entity::Entity;
use super::face::{Face, Material, TextureMapping};
use super::ids::*;
use super::stored::v1;
use crate::geometry::polyhedron::Polyhedron;
use crate::geometry::winding::Winding;
use crate::geometry::{Bounds, Plane};

/// The tables of a level's geometry.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "each table is described by the type that it holds")]
pub struct Geometry {
    pub planes: IndexVec<PlaneId, Plane>,
    pub vertices: IndexVec<VertexId, DVec3>,
    pub nodes: IndexVec<NodeId, Node>,
    pub leaves: IndexVec<LeafId, Leaf>,
    pub cells: IndexVec<CellId, Cell>,
    pub portals: IndexVec<PortalId, Portal>,
    pub faces: IndexVec<FaceId, Face>,
    pub mappings: IndexVec<MappingId, TextureMapping>,
    pub materials: IndexVec<MaterialId, Material>,
    pub solids: IndexVec<SolidId, Solid>,
    pub models: IndexVec<BrushModelId, BrushModel>,
    #[serde(with = "v1::entities")]
    pub entities: Vec<Entity>,
}

/// A collision brush: a convex solid that blocks bodies, as the mapper built it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "brush")]
pub struct Solid {
    /// Its shape.
    pub hull: Polyhedron,
    /// Whether it is a clip brush, which blocks only bodies and so is not in the tree.
    pub is_clip: bool,
}

/// A brush model: the world or a brush entity, at its position in the map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias("bmodel", "submodel"))]
pub struct BrushModel {
    /// Its tree. Outside the world is solid; outside an entity is empty.
    pub root: Child,
    /// The bounding box of its brushes.
    pub bounds: Bounds,
    /// All its faces.
    pub faces: IdRange<FaceId>,
    /// All its collision brushes. A trigger's brushes are here too.
    pub solids: IdRange<SolidId>,
}

impl Geometry {
    /// The static world.
    #[inline]
    pub fn world(&self) -> &BrushModel {
        &self.models[BrushModelId::WORLD]
    }

    /// The leaf below `root` that holds `point`.
    #[inline]
    #[doc(alias = "PointInLeaf")]
    pub fn leaf_at(&self, mut root: Child, point: DVec3) -> LeafId {
        loop {
            match root {
                Child::Leaf(leaf) => return leaf,
                Child::Node(node) => {
                    let node = &self.nodes[node];
                    root = node.children[usize::from(self.planes[node.plane].height(point) < 0.0)];
                }
            }
        }
    }

    /// The cell that holds `point`.
    pub fn cell_at(&self, point: DVec3) -> Option<CellId> {
        self.leaves[self.leaf_at(self.world().root, point)].cell
    }

    /// Visits each leaf below `root` that a convex shape may touch, given its least and greatest signed distance from a
    /// plane.
    pub fn visit_leaves(
        &self,
        mut root: Child,
        distance_range: &impl Fn(&Plane) -> (f64, f64),
        visit: &mut impl FnMut(LeafId),
    ) {
        loop {
            let node = match root {
                Child::Leaf(leaf) => return visit(leaf),
                Child::Node(node) => &self.nodes[node],
            };
            let (lowest, highest) = distance_range(&self.planes[node.plane]);
            if lowest <= 0.0 && highest >= 0.0 {
                self.visit_leaves(node.children[0], distance_range, visit);
            }
            root = node.children[usize::from(lowest <= 0.0)];
        }
    }

    /// A face's polygon.
    pub fn winding(&self, face: FaceId) -> Winding {
        self.faces[face].vertices.iter().map(|&vertex| self.vertices[vertex]).collect()
    }

    /// A face's material.
    #[inline]
    pub fn material(&self, face: FaceId) -> &Material {
        &self.materials[self.mappings[self.faces[face].mapping].material]
    }
}
