//! The occlusion buffer (a hierarchical z-buffer of one level): how far away the opaque world can be in each tile.

use super::rect::Rect;

/// Covers rounding, and the depth bias of translucent faces.
const DEPTH_SLACK: f64 = 1.001;

#[derive(Default)]
pub(crate) struct OcclusionBuffer {
    columns: usize,
    /// For each tile, row by row, a 1/z that is no greater than any of its pixels'.
    inv_depths: Vec<f32>,
}

impl OcclusionBuffer {
    /// Starts a view in which no pixel is drawn, so everything is hidden.
    pub(crate) fn reset(&mut self, frame: Rect) {
        self.columns = frame.columns().end;
        self.inv_depths.clear();
        self.inv_depths.resize(self.columns * frame.bands().end, f32::INFINITY);
    }

    pub(crate) fn band_mut(&mut self, band: usize) -> &mut [f32] {
        &mut self.inv_depths[band * self.columns..][..self.columns]
    }

    /// Whether the world hides all that lies within `rect`, which is in the frame, and no nearer than `min_depth`.
    pub(super) fn hides(&self, rect: Rect, min_depth: f64) -> bool {
        let nearest = if min_depth > 0.0 { (DEPTH_SLACK / min_depth) as f32 } else { f32::MAX };
        let hides_band =
            |band: usize| self.inv_depths[band * self.columns..][rect.columns()].iter().all(|&world| world > nearest);
        rect.bands().all(hides_band)
    }
}
