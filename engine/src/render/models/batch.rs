//! Batches of the polygons of movers, sprites and lines: projected once for a view, then depth-tested and shaded by each band.

use std::ops::Range;

use crate::render::raster::{Edge, ProjectedPolygon, Shader};
use crate::render::simd::TILE;
use crate::render::visibility::{Rect, WaterSide};

/// A polygon's bounds and sort key, kept apart from its shader so that sorting and scanning read less memory.
#[derive(Clone, Copy)]
pub(crate) struct DrawItem {
    pub(crate) rect: Rect,
    pub(crate) polygon: u32,
    edges: [u32; 2],
    /// How many node planes with translucent faces lie in front of the polygon.
    pub(crate) rank: u32,
    /// Orders the blended polygons of one rank.
    pub(crate) water_side: WaterSide,
    /// Orders those of one rank and side.
    pub(crate) depth: f32,
}

impl DrawItem {
    #[inline(always)]
    pub(crate) fn edges(&self) -> Range<usize> {
        self.edges[0] as usize..self.edges[1] as usize
    }
}

#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) edges: Vec<Edge>,
    pub(crate) shaders: Vec<Shader>,
    /// In draw order.
    pub(crate) items: Vec<DrawItem>,
    /// The bounds of all the polygons.
    pub(crate) rect: Rect,
}

impl Batch {
    pub(crate) fn clear(&mut self) {
        self.edges.clear();
        self.shaders.clear();
        self.items.clear();
        self.rect = Rect::EMPTY;
    }

    /// Adds a polygon whose edges are already in `self.edges`.
    #[inline(always)]
    pub(crate) fn add(&mut self, projected: ProjectedPolygon, shader: Shader) -> &mut DrawItem {
        let index = self.shaders.len();
        self.rect = self.rect.union(projected.rect);
        self.shaders.push(shader);
        let edges = [projected.edges.start as u32, projected.edges.end as u32];
        self.items.push(DrawItem {
            rect: projected.rect,
            polygon: index as u32,
            edges,
            rank: 0,
            water_side: WaterSide::Near,
            depth: 0.0,
        });
        &mut self.items[index]
    }

    pub(super) fn sort_back_to_front(&mut self) {
        self.items
            .sort_unstable_by_key(|item| (!item.rank, item.water_side, !item.depth.max(0.0).to_bits(), item.polygon));
    }

    /// Sets `indices` to those of the items that overlap `band`.
    pub(crate) fn list_band(&self, band: usize, indices: &mut Vec<u32>) {
        indices.clear();
        if self.rect.bands().contains(&band) {
            let top = (band * TILE) as u16;
            let bottom = ((band + 1) * TILE) as u16;
            let mut count = 0;
            // Branchless: every index is written, and kept only if `count` advances. A branch here would be
            // mispredicted.
            indices.resize(self.items.len(), 0);
            for (index, item) in (0..).zip(&self.items) {
                indices[count] = index;
                count += usize::from((item.rect.top < bottom) & (item.rect.bottom > top));
            }
            indices.truncate(count);
        }
    }
}
