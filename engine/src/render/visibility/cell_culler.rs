//! Cell culling by the potentially visible set (PVS) and by portals.
//!
//! As in Quake's `R_MarkLeaves`, a cell that may be visible is marked, with the nodes above it, and the BSP walk skips
//! all that is not marked. With portal culling the marks spread during the walk: entering a cell marks the cells behind
//! its portals, each with a scissor rectangle.

use fearless_simd::Simd;

use super::rect::Rect;
use super::view::View;
use crate::bit_set::BitSet;
use crate::level::parts::{CellId, FaceId, NodeId};
use crate::render::settings::Culling;
use crate::render::world::{Bsp, CULLING_MARGIN, FrameContext};

/// Which cells, nodes and faces one walk of the tree has to visit.
#[derive(Default)]
pub(crate) struct CellCuller {
    /// The cells that the walk has entered.
    pub(crate) visible_cells: BitSet,
    /// Whether cells are culled at all, so that whatever touches no visible cell is hidden. They are not if culling is
    /// off, or if the eye is in no cell.
    pub(crate) is_active: bool,
    pub(crate) uses_portals: bool,
    pvs: BitSet,
    /// The cells that the walk is to enter.
    marked_cells: BitSet,
    /// The nodes above the marked cells.
    marked_nodes: BitSet,
    /// The structural faces of the visible cells.
    marked_faces: BitSet,
    /// For each marked cell, the part of the screen in which its portals show it.
    scissors: Vec<Rect>,
}

impl CellCuller {
    /// Starts a walk of `rect`, and marks its first cells. A mirror's view starts in `mirror_cells`, not at the eye.
    pub(crate) fn begin(
        &mut self,
        context: &FrameContext,
        view: &View,
        culling: Culling,
        mirror_cells: Option<&[CellId]>,
        rect: Rect,
    ) {
        let geometry = context.geometry();
        let bsp = &context.world.bsp;
        self.reset(bsp);
        let leaf = &geometry.leaves[geometry.leaf_at(geometry.world().root, view.eye)];
        let eye_cell = leaf.cell.filter(|_| mirror_cells.is_none() && !leaf.contents.is_solid());
        self.uses_portals =
            matches!(culling, Culling::Both | Culling::Portals) && (eye_cell.is_some() || mirror_cells.is_some());
        self.is_active = self.uses_portals || (culling == Culling::Pvs && eye_cell.is_some());
        match eye_cell {
            Some(eye_cell) if matches!(culling, Culling::Both | Culling::Pvs) => {
                context.world.level.visibility().add_row(eye_cell, self.pvs.words_mut());
            }
            _ => self.pvs.words_mut().fill(u64::MAX),
        }
        if self.uses_portals {
            for &cell in eye_cell.iter().chain(mirror_cells.unwrap_or_default()) {
                self.mark(bsp, cell, rect);
            }
        } else if self.is_active {
            for cell in bsp.cells.indices() {
                if self.pvs.contains(cell.index()) {
                    self.mark(bsp, cell, rect);
                }
            }
        }
    }

    fn reset(&mut self, bsp: &Bsp) {
        self.visible_cells.reset(bsp.cells.len());
        self.pvs.reset(bsp.cells.len());
        self.marked_cells.reset(bsp.cells.len());
        self.marked_nodes.reset(bsp.nodes.len());
        self.marked_faces.reset(bsp.faces.len());
        self.scissors.resize(bsp.cells.len(), Rect::EMPTY);
    }

    #[inline(always)]
    fn mark(&mut self, bsp: &Bsp, cell: CellId, scissor: Rect) {
        let known = &mut self.scissors[cell.index()];
        if !self.marked_cells.insert(cell.index()) {
            *known = known.union(scissor);
            return;
        }
        *known = scissor;
        let mut above = bsp.cells[cell].parent;
        while let Some(node) = above.filter(|&node| self.marked_nodes.insert(node.index())) {
            above = bsp.parents[node];
        }
    }

    /// Whether a structural node has no marked cell below it.
    #[inline(always)]
    pub(crate) fn culls_node(&self, node: NodeId) -> bool {
        self.is_active && !self.marked_nodes.contains(node.index())
    }

    #[inline(always)]
    pub(crate) fn culls_cell(&self, cell: CellId) -> bool {
        self.is_active && !self.marked_cells.contains(cell.index())
    }

    /// Whether a structural face bounds no visible cell.
    #[inline(always)]
    pub(crate) fn culls_face(&self, face: FaceId) -> bool {
        self.is_active && !self.marked_faces.contains(face.index())
    }

    /// The part of the screen in which portals show a marked cell.
    #[inline(always)]
    pub(crate) fn scissor(&self, cell: CellId) -> Rect {
        self.scissors[cell.index()]
    }

    /// Records that a cell is visible within `scissor`, and marks its faces and the cells seen through its portals.
    #[inline(always)]
    pub(crate) fn enter<S: Simd>(&mut self, simd: S, bsp: &Bsp, view: &View, id: CellId, scissor: Rect) {
        let cell = &bsp.cells[id];
        self.visible_cells.insert(id.index());
        for face in &cell.structural_faces {
            self.marked_faces.insert(face.index());
        }
        let eye = view.eye.as_vec3().extend(1.0);
        for portal in if self.uses_portals { &cell.portals[..] } else { &[] } {
            if portal.plane.dot(eye) > -CULLING_MARGIN as f32 && self.pvs.contains(portal.to.index()) {
                let through = view.screen_bounds(simd, &portal.cull_box, scissor);
                if !through.is_empty() {
                    self.mark(bsp, portal.to, through);
                }
            }
        }
    }
}
