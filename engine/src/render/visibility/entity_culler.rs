//! Entity culling against the frustum, the visible cells and the world's depth, and an
//! entity's order among translucent faces.

use super::occlusion::OcclusionBuffer;
use glam::DVec3;

use super::view::View;
use crate::bit_set::BitSet;
use crate::geometry::Bounds;
use crate::render::simd::with_simd;
use crate::render::world::{CULLING_MARGIN, CullBox, FrameContext, Subtree};

/// Where something is, compared with the surface of moving water, from back to front. That surface is not in the
/// world's tree, so it gives no rank, and it is too large to be sorted by its centre.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WaterSide {
    Beyond,
    Surface,
    Near,
}

/// Culls entities against the frustum, the visible cells and the world of one view.
pub(crate) struct EntityCuller<'a> {
    pub(crate) context: &'a FrameContext<'a>,
    pub(crate) view: &'a View,
    /// The visible cells, or `None` if cells were not culled.
    pub(crate) cells: Option<&'a BitSet>,
    /// `None` if culling is off or frozen.
    pub(crate) occlusion: Option<&'a OcclusionBuffer>,
}

impl EntityCuller<'_> {
    /// Whether anything in `bounds` might be visible.
    pub(crate) fn may_see(&self, bounds: Bounds) -> bool {
        let view = self.view;
        let geometry = self.context.geometry();
        let rect = with_simd!(self.context.simd, simd => view.screen_bounds(simd, &CullBox::new(bounds), view.frame));
        if rect.is_empty() {
            return false;
        }
        if let Some(occlusion) = self.occlusion {
            return !occlusion.hides(rect, view.nearest_depth(bounds) - CULLING_MARGIN);
        }
        self.cells.is_none_or(|cells| {
            let bounds = bounds.grown(CULLING_MARGIN);
            let mut is_visible = false;
            geometry.visit_leaves(geometry.world().root, &|plane| bounds.distance_range(plane), &mut |leaf| {
                is_visible |= geometry.leaves[leaf].cell.is_some_and(|cell| cells.contains(cell.index()));
            });
            is_visible
        })
    }

    /// Whether the surface of a `func_water` is between the eye and `point`.
    pub(crate) fn water_side(&self, point: DVec3) -> WaterSide {
        let is_under = |point| self.context.movers.liquid_at(self.context.geometry(), point).is_some();
        if is_under(point) == is_under(self.view.eye) { WaterSide::Near } else { WaterSide::Beyond }
    }

    /// How many node planes with translucent faces lie in front of `centre`. `None` if the sphere is wholly in a hidden
    /// cell.
    pub(crate) fn rank(&self, centre: DVec3, radius: f64) -> Option<u32> {
        let bsp = &self.context.world.bsp;
        let mut subtree = bsp.root;
        let mut rank = 0;
        let mut straddles = false;
        loop {
            subtree = match subtree {
                Subtree::Empty => return Some(rank),
                Subtree::Cell(cell) if straddles || self.cells.is_none_or(|cells| cells.contains(cell.index())) => {
                    bsp.cells[cell].detail
                }
                Subtree::Cell(_) => return None,
                Subtree::Node(node) => {
                    let node = &bsp.nodes[node];
                    if node.is_detail && !node.has_translucent && node.translucent_below == [0; 2] {
                        return Some(rank);
                    }
                    let near = node.side(self.view.eye);
                    let side = node.side(centre);
                    rank +=
                        if side == near { 0 } else { node.translucent_below[near] + u32::from(node.has_translucent) };
                    straddles |= node.plane.height(centre).abs() < radius + CULLING_MARGIN;
                    node.children[side]
                }
            }
        }
    }
}
