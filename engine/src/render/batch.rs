//! Polygons that are not in the world's tree, traced and ready for each band to shade against depth.

use std::ops::Range;

use super::outline::{Edge, Outline};
use super::paint::Paint;
use super::view::{Gradient, Rect};

pub(super) struct Shape {
    pub(super) edges: Range<usize>,
    pub(super) paint: Paint,
    /// A factor on red, green and blue, each times the nearness.
    pub(super) light: Option<[Gradient; 3]>,
}

/// The part of a shape that is sorted and searched.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    pub(super) rect: Rect,
    pub(super) shape: u32,
    /// How many planes with see-through faces come before it, from front to back.
    pub(super) rank: u32,
    pub(super) distance: f32,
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
        self.shapes.push(Shape { edges: outline.edges, paint, light });
        self.list.push(Listed { rect: outline.rect, shape: shape as u32, rank: 0, distance: 0.0 });
        &mut self.list[shape]
    }

    pub(super) fn sort_back_to_front(&mut self) {
        self.list.sort_unstable_by_key(|listed| (!listed.rank, !listed.distance.max(0.0).to_bits(), listed.shape));
    }

    /// The shapes that reach into a band, each with its place in the list.
    #[inline(always)]
    pub(super) fn in_band(&self, band: usize) -> impl Iterator<Item = (u32, &Listed)> {
        let list = if self.rect.bands().contains(&band) { &self.list[..] } else { &[] };
        (0..).zip(list).filter(move |(_, listed)| listed.rect.bands().contains(&band))
    }
}
