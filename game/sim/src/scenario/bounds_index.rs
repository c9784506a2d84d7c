//! Broad and narrow phase for touch tests against movers and triggers.

use halfspace_engine::geometry::box_tree::BoxTree;
use halfspace_engine::geometry::{Bounds, Plane, Pose};
use halfspace_engine::level::parts::{BrushModelId, Geometry};
use smallvec::SmallVec;

/// A box tree over one of the Scenario's lists, to find the entries that touch a region.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoundsIndex {
    tree: BoxTree,
    entries: Vec<usize>,
}

impl BoundsIndex {
    pub(crate) fn new(boxes: impl Iterator<Item = Option<Bounds>>) -> Self {
        let (entries, boxes): (Vec<_>, Vec<_>) =
            boxes.enumerate().filter_map(|(at, bounds)| Some((at, bounds?))).unzip();
        Self { tree: BoxTree::new(boxes), entries }
    }

    /// The indices in ascending order, so that the shape of the tree affects nothing.
    pub(crate) fn touching(&self, region: Bounds) -> SmallVec<[usize; 8]> {
        let mut found: SmallVec<_> = self.tree.touching(region).map(|leaf| self.entries[leaf]).collect();
        found.sort_unstable();
        found
    }
}

/// Whether any brush of `model` at `pose` touches `region`. Triggers and buttons test a body's bounding box, as Quake's
/// mappers expect.
pub(crate) fn model_touches(geometry: &Geometry, model: BrushModelId, pose: &Pose, region: Bounds) -> bool {
    let model = &geometry.models[model];
    let local = pose.inverse_transform_bounds(region);
    let reaches = |plane: &Plane| {
        let range = if pose.is_rotated() {
            region.distance_range(&pose.transform_plane(plane))
        } else {
            local.distance_range(plane)
        };
        range.0 <= 0.0
    };
    model.bounds.touches(&local)
        && model
            .solids
            .iter()
            .map(|solid| &geometry.solids[solid].hull)
            .any(|hull| hull.bounds.touches(&local) && hull.facets.iter().all(|facet| reaches(&facet.plane)))
}
