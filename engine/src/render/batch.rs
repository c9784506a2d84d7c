//! Polygons that are not in the world's tree, traced and ready for each band to shade against depth.

use std::ops::Range;
use std::slice;

use super::lanes::{TILE, prefetch};
use super::outline::{Edge, Outline};
use super::paint::Paint;
use super::view::{Gradient, Rect};

#[repr(align(64))]
pub(super) struct Shape {
    pub(super) paint: Paint,
    /// A factor on red, green and blue, each times the nearness.
    pub(super) light: Option<[Gradient; 3]>,
}

/// The part of a shape that is sorted and searched.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    pub(super) rect: Rect,
    pub(super) shape: u32,
    edges: [u32; 2],
    /// How many planes with see-through faces come before it, from front to back.
    pub(super) rank: u32,
    pub(super) distance: f32,
}

impl Listed {
    #[inline(always)]
    pub(super) fn edges(&self) -> Range<usize> {
        self.edges[0] as usize..self.edges[1] as usize
    }
}

#[derive(Default)]
pub(super) struct Batch {
    pub(super) edges: Vec<Edge>,
    pub(super) shapes: Vec<Shape>,
    /// In the order of drawing.
    pub(super) list: Vec<Listed>,
    /// Around all the shapes.
    pub(super) rect: Rect,
}

impl Batch {
    pub(super) fn clear(&mut self) {
        self.edges.clear();
        self.shapes.clear();
        self.list.clear();
        self.rect = Rect::EMPTY;
    }

    /// Adds a polygon that was traced into `edges`.
    #[inline(always)]
    pub(super) fn add(&mut self, outline: Outline, paint: Paint, light: Option<[Gradient; 3]>) -> &mut Listed {
        let shape = self.shapes.len();
        self.rect = self.rect.union(outline.rect);
        self.shapes.push(Shape { paint, light });
        let edges = [outline.edges.start as u32, outline.edges.end as u32];
        self.list.push(Listed { rect: outline.rect, shape: shape as u32, edges, rank: 0, distance: 0.0 });
        &mut self.list[shape]
    }

    pub(super) fn sort_back_to_front(&mut self) {
        self.list.sort_unstable_by_key(|listed| (!listed.rank, !listed.distance.max(0.0).to_bits(), listed.shape));
    }

    /// Asks for the memory of the shape at `index` in the list.
    #[inline(always)]
    pub(super) fn prefetch(&self, index: u32) {
        let listed = &self.list[index as usize];
        let shape = &self.shapes[listed.shape as usize];
        prefetch(slice::from_ref(&shape.paint), 0);
        prefetch(slice::from_ref(&shape.light), 0);
        prefetch(&self.edges, listed.edges().start);
        prefetch(&self.edges, listed.edges().end);
    }

    /// The shape at `index` in the list.
    #[inline(always)]
    pub(super) fn shape(&self, index: u32) -> &Shape {
        &self.shapes[self.list[index as usize].shape as usize]
    }

    /// Adds to `indices` the places in the list of the shapes that reach into a band.
    pub(super) fn list_band(&self, band: usize, indices: &mut Vec<u32>) {
        if self.rect.bands().contains(&band) {
            let (top, bottom, mut count) = ((band * TILE) as u16, ((band + 1) * TILE) as u16, indices.len());
            // Each is written, and then kept or not: a branch here could not be foreseen.
            indices.resize(count + self.list.len(), 0);
            for (index, listed) in (0..).zip(&self.list) {
                indices[count] = index;
                count += usize::from((listed.rect.top < bottom) & (listed.rect.bottom > top));
            }
            indices.truncate(count);
        }
    }
}
