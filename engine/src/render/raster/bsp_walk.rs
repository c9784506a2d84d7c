//! The BSP walk (Quake's `R_RecursiveWorldNode`): one traversal from front to back turns the world faces in a strip of
//! the frame into spans.
//!
//! Every line of sight meets cells in the order of the walk. So when the walk reaches a cell, every portal that could
//! show the cell has been processed, and every face that could hide it is in the coverage buffer.

use fearless_simd::Simd;

use super::coverage::{CoverageBuffer, SpanKind, SpanTile};
use super::scan::{Edge, EdgeBuilder, ProjectedPolygon};
use super::shader::{EDGE_ON, Shader};
use crate::bit_set::BitSet;
use crate::level::parts::{CellId, FaceId, NodeId};
use crate::render::settings::{Culling, Order};
use crate::render::simd::{vectorized, with_simd};
use crate::render::visibility::{CellCuller, Rect, View};
use crate::render::world::{FrameContext, Subtree};

/// The inputs of a walk.
#[derive(Clone, Copy)]
pub(crate) struct ViewParams<'a> {
    pub(crate) context: &'a FrameContext<'a>,
    pub(crate) view: &'a View,
    /// The mirror that the view is seen in.
    pub(crate) opening: Option<&'a MirrorOpening>,
    /// While culling is frozen, the frozen camera's walk. Only the faces that it found are drawn.
    pub(crate) frozen: Option<&'a Strip>,
}

/// The part of a frame that a mirror covers, which is all that its subview draws.
#[derive(Default)]
pub(crate) struct MirrorOpening {
    /// The visible pixels of a mirror in the world, each tile with its band.
    pub(crate) tiles: Vec<(usize, SpanTile)>,
    /// The faces of a mirror on a mover.
    pub(crate) polygons: Vec<ProjectedPolygon>,
    pub(crate) edges: Vec<Edge>,
    /// The cells around the mirror, where portal culling starts.
    pub(crate) cells: Vec<CellId>,
}

/// A world face with at least one visible pixel.
pub(crate) struct VisibleFace {
    pub(crate) shader: Shader,
    /// How many node planes with translucent faces lie in front of the face's own.
    pub(crate) rank: u32,
}

/// An entry of the walk's stack, with the rank of the nearest face in it.
enum Step {
    Enter(Subtree, u32),
    Faces(NodeId, u32),
}

/// Consecutive bands of a view that one thread walks the tree for, and the faces visible in them.
#[derive(Default)]
pub(crate) struct Strip {
    pub(crate) coverage: CoverageBuffer,
    /// Whether only the pixels of a [`MirrorOpening`] are drawn.
    pub(crate) is_in_mirror: bool,
    /// Indexed by [`SpanTile::face`].
    pub(crate) faces: Vec<VisibleFace>,
    /// The same faces, as a set of their ids.
    pub(super) visible_faces: BitSet,
    pub(super) culler: CellCuller,
    stack: Vec<Step>,
    edge_builder: EdgeBuilder,
    edges: Vec<Edge>,
}

impl Strip {
    /// Finds the visible faces and their spans. `rect` must be as wide as the frame, and start at the top of a band.
    pub(crate) fn rasterize(&mut self, params: ViewParams, rect: Rect) {
        let ViewParams { context, view, opening, frozen } = params;
        self.coverage.reset(rect);
        self.is_in_mirror = opening.is_some();
        self.faces.clear();
        self.visible_faces.reset(context.world.bsp.faces.len());
        let culling = if frozen.is_some() { Culling::None } else { context.settings.culling };
        self.culler.begin(context, view, culling, opening.map(|opening| &opening.cells[..]), rect);
        with_simd!(context.simd, simd => self.walk(simd, &params));
    }

    #[inline(never)]
    fn walk<S: Simd>(&mut self, simd: S, params: &ViewParams) {
        vectorized!(simd, {
            let bsp = &params.context.world.bsp;
            let view = params.view;
            let whole = self.coverage.rect;
            match params.opening {
                Some(opening) => {
                    for (band, tile) in opening.tiles.iter().filter(|(band, _)| whole.bands().contains(band)) {
                        self.coverage.open_tile(*band, tile.column as usize, tile.mask);
                    }
                    for polygon in &opening.polygons {
                        self.coverage.open(simd, polygon, &opening.edges);
                    }
                }
                None => self.coverage.open_all(),
            }
            self.stack.clear();
            self.stack.push(Step::Enter(bsp.root, 0));
            // The scissor of the cell that was entered last. Any detail node that the walk meets is in that cell.
            let mut scissor = whole;
            while let Some(step) = self.stack.pop().filter(|_| !self.coverage.is_full()) {
                match step {
                    Step::Enter(Subtree::Empty, _) => {}
                    Step::Enter(Subtree::Cell(cell), rank) => {
                        scissor = self.cell_scissor(simd, params, cell);
                        if !scissor.is_empty() {
                            self.culler.enter(simd, bsp, view, cell, scissor);
                            self.stack.push(Step::Enter(bsp.cells[cell].detail, rank));
                        }
                    }
                    Step::Enter(Subtree::Node(id), rank) => {
                        let node = &bsp.nodes[id];
                        let is_visible = match (node.is_detail, self.culler.uses_portals) {
                            (false, _) if self.culler.culls_node(id) => false,
                            (false, true) => true,
                            (true, true) => {
                                self.coverage.is_any_open(simd, view.screen_bounds(simd, &node.cull_box, scissor))
                            }
                            (_, false) => !view.screen_bounds(simd, &node.cull_box, whole).is_empty(),
                        };
                        if is_visible {
                            let near = node.side(view.eye);
                            let own_rank = rank + node.translucent_below[near];
                            self.stack.extend([
                                Step::Enter(node.children[1 - near], own_rank + u32::from(node.has_translucent)),
                                Step::Faces(id, own_rank),
                                Step::Enter(node.children[near], rank),
                            ]);
                        }
                    }
                    Step::Faces(id, rank) => {
                        let node = &bsp.nodes[id];
                        for face in node.faces.iter() {
                            if node.is_detail || !self.culler.culls_face(face) {
                                self.add_face(simd, params, face, rank);
                            }
                        }
                    }
                }
            }
        })
    }

    /// The part of the screen in which a cell can be visible. It is empty if the cell is culled or occluded.
    #[inline(always)]
    fn cell_scissor<S: Simd>(&self, simd: S, params: &ViewParams, id: CellId) -> Rect {
        match (self.culler.culls_cell(id), self.culler.uses_portals) {
            (true, _) => Rect::EMPTY,
            (false, true) if self.coverage.is_any_open(simd, self.culler.scissor(id)) => {
                self.coverage.shrink_to_open(self.culler.scissor(id))
            }
            (false, true) => Rect::EMPTY,
            (false, false) => {
                let cell = &params.context.world.bsp.cells[id];
                params.view.screen_bounds(simd, &cell.cull_box, self.coverage.rect)
            }
        }
    }

    #[inline(always)]
    fn add_face<S: Simd>(&mut self, simd: S, params: &ViewParams, id: FaceId, rank: u32) {
        let ViewParams { context, view, frozen, .. } = *params;
        let bsp = &context.world.bsp;
        let face = &bsp.faces[id];
        if face.plane.height(view.eye) < EDGE_ON
            || frozen.is_some_and(|frozen| !frozen.visible_faces.contains(id.index()))
            || !self.coverage.is_any_open(simd, view.screen_bounds(simd, &face.cull_box, self.coverage.rect))
        {
            return;
        }
        self.edges.clear();
        let vertices = bsp.vertices(face).iter().map(|&vertex| view.project(vertex));
        let Some(projected) = self.edge_builder.add_polygon(view, vertices, &mut self.edges) else { return };
        let kind = match context.settings.order {
            _ if face.is_translucent => SpanKind::Translucent,
            Order::FrontToBack => SpanKind::Occluding,
            Order::BackToFront => SpanKind::Overdrawn,
        };
        if self.coverage.insert(simd, &self.edges, projected.rect, kind, self.faces.len() as u32) {
            let shader = Shader::face(context, view, id, self.edge_builder.clipped_vertices(), projected.min_depth);
            self.faces.push(VisibleFace { shader, rank });
            self.visible_faces.insert(id.index());
        }
    }
}
