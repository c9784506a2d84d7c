//! Which pixels a convex polygon covers. An edge gives the same places whichever polygon it is part of, and a pixel
//! on it belongs to the polygon on its right, so polygons that share their corners leave no crack and never overlap.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u16x16, u32x16};
use glam::{DVec3, DVec4, Vec2};

use super::lanes::{TILE, counting};
use super::view::{Rect, View};

/// A reflection reaches this far behind its mirror, so that what meets the mirror's edge leaves no gap there.
const MIRROR_DEPTH: f64 = 1.0 / 64.0;

/// Bounds the rows from `top` up to, but not including, `bottom`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    top: f32,
    bottom: f32,
    x_at_top: f32,
    slope: f32,
    is_left: bool,
}

/// A polygon on the screen.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    /// Its edges, in the list that it was traced into.
    pub(super) edges: Range<usize>,
    pub(super) rect: Rect,
    /// The least distance ahead of its part that is on the screen.
    pub(super) nearest: f64,
}

/// Room to clip in. `Winding` would allocate for most faces, and has no need of planes that pass through the eye.
#[derive(Default)]
pub(super) struct Tracer {
    corners: Vec<DVec3>,
    clipped: Vec<DVec3>,
}

impl Tracer {
    /// Adds the edges of a polygon, given in screen form and anticlockwise from its front, unless it covers nothing.
    ///
    /// There is no near plane: the four sides meet at the eye, and so cut off all that is behind it.
    #[inline(always)]
    pub(super) fn trace(
        &mut self,
        view: &View,
        corners: impl Iterator<Item = DVec3>,
        edges: &mut Vec<Edge>,
    ) -> Option<Outline> {
        let (right, bottom) = (f64::from(view.frame.right), f64::from(view.frame.bottom));
        self.corners.clear();
        // `extend` is not inlined, and so would project without the caller's instruction set.
        for corner in corners {
            self.corners.push(corner);
        }
        let beyond = |&DVec3 { x, y, z }: &DVec3| (x < -z) | (y < -z) | (x > z * right) | (y > z * bottom) | (z <= 0.0);
        if self.corners.iter().any(beyond) || view.mirror.is_some() {
            self.clip_to(view);
        }
        let place = |corner: &DVec3| (corner.truncate() * (1.0 / corner.z.max(f64::MIN_POSITIVE))).as_vec2();
        let mut last = place(self.corners.last()?);
        let (start, mut low, mut high, mut nearest) = (edges.len(), last, last, f64::MAX);
        for corner in &self.corners {
            let next = place(corner);
            let descends = last.y < next.y;
            let (top, bottom) = if descends { (last, next) } else { (next, last) };
            if top.y < bottom.y {
                let (slope, is_left) = ((bottom.x - top.x) / (bottom.y - top.y), descends != view.is_flipped);
                edges.push(Edge { top: top.y, bottom: bottom.y, x_at_top: top.x, slope, is_left });
            }
            (last, low, high) = (next, low.min(next), high.max(next));
            nearest = if corner.z < nearest { corner.z } else { nearest };
        }
        // An edge's place on a row is rounded, so it may fall a hair outside its ends.
        let hair = Vec2::new(0.01, 0.0);
        let (low, high) = (low - hair, high + hair);
        let rect = Rect {
            left: next_pixel(low.x),
            top: next_pixel(low.y),
            right: next_pixel(high.x),
            bottom: next_pixel(high.y),
        };
        let rect = rect.within(view.frame);
        if rect.is_empty() {
            edges.truncate(start);
            return None;
        }
        Some(Outline { edges: start..edges.len(), rect, nearest })
    }

    fn clip_to(&mut self, view: &View) {
        if let Some(mirror) = view.mirror {
            self.clip(view.gradient(mirror.normal).extend(mirror.height(view.eye) + MIRROR_DEPTH));
        }
        self.clip(DVec4::new(1.0, 0.0, 1.0, 0.0));
        self.clip(DVec4::new(-1.0, 0.0, view.frame.right.into(), 0.0));
        self.clip(DVec4::new(0.0, 1.0, 1.0, 0.0));
        self.clip(DVec4::new(0.0, -1.0, view.frame.bottom.into(), 0.0));
    }

    #[inline(always)]
    fn clip(&mut self, plane: DVec4) {
        let height = |corner: DVec3| plane.truncate().dot(corner) + plane.w;
        let Some(mut last) = self.corners.last().map(|&corner| (corner, height(corner))) else { return };
        if self.corners.iter().all(|&corner| height(corner) >= 0.0) {
            return;
        }
        self.clipped.clear();
        for &corner in &self.corners {
            let next = (corner, height(corner));
            if (last.1 >= 0.0) != (next.1 >= 0.0) {
                // Always from the end that is kept, so that both polygons on this edge get the same point.
                let ((kept, above), (lost, below)) = if next.1 >= 0.0 { (next, last) } else { (last, next) };
                self.clipped.push(kept + (lost - kept) * (above / (above - below)));
            }
            if next.1 >= 0.0 {
                self.clipped.push(corner);
            }
            last = next;
        }
        std::mem::swap(&mut self.corners, &mut self.clipped);
    }
}

/// The first pixel at or after `place`. `ceil` would be a call into the maths library.
#[inline(always)]
fn next_pixel(place: f32) -> u16 {
    let before = place as u16;
    before.saturating_add(u16::from(f32::from(before) < place))
}

/// A polygon's span on each row of a band.
#[derive(Clone, Copy)]
pub(super) struct Spans<S: Simd> {
    left: i32x16<S>,
    right: i32x16<S>,
}

impl<S: Simd> Spans<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, edges: &[Edge], band: usize, width: u16) -> Self {
        let (rows, width) = (counting(simd, (band * TILE) as f32), f32::from(width));
        let (no_left, no_right) = (f32x16::splat(simd, width), f32x16::splat(simd, 0.0));
        let (mut left, mut right) = (no_left, no_right);
        for edge in edges {
            // Each edge bounds one side. No place passes its test for the other, so the loop has no branch.
            let [most, least] = [[f32::NEG_INFINITY, 0.0], [width, f32::INFINITY]][usize::from(edge.is_left)];
            let owned = rows.simd_ge(edge.top) & rows.simd_lt(edge.bottom);
            let x = (rows - edge.top) * edge.slope + edge.x_at_top;
            left = left.min((owned & x.simd_lt(most)).select(x, no_left));
            right = right.max((owned & x.simd_gt(least)).select(x, no_right));
        }
        Self { left: left.max(0.0).ceil().to_int(), right: right.min(width).ceil().to_int() }
    }

    /// The columns of tiles that they touch.
    #[inline(always)]
    pub(super) fn columns(&self) -> Range<usize> {
        self.left.reduce_min() as usize / TILE..(self.right.reduce_max() as usize).div_ceil(TILE)
    }

    /// The columns of tiles that they cover whole.
    #[inline(always)]
    pub(super) fn whole_columns(&self) -> Range<usize> {
        (self.left.reduce_max() as usize).div_ceil(TILE)..self.right.reduce_min() as usize / TILE
    }

    /// For each row, a bit for each pixel of one tile that they cover.
    #[inline(always)]
    pub(super) fn mask(&self, column: usize) -> u16x16<S> {
        let (start, ones) = ((column * TILE) as i32, u32x16::splat(self.left.simd, u32::MAX));
        let from: u32x16<S> = (self.left - start).max(0).min(TILE as i32).bitcast();
        let to: u32x16<S> = (self.right - start).max(0).min(TILE as i32).bitcast();
        let (low, high) = ((ones << from) & !(ones << to)).split();
        low.narrow(high)
    }
}
