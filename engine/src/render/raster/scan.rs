//! Scan conversion: clips a convex polygon to the frustum, builds its edges, and finds its span on each row. An edge
//! gives the same x whichever polygon it is part of, and a pixel on the edge belongs to the polygon on its right, so
//! polygons that share their vertices leave no crack and never overlap.
//!
//! There is no global edge list: the BSP walk gives the order, so each polygon is scanned on its own.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u16x16, u32x16};
use glam::{DVec3, DVec4, Vec2};

use crate::render::simd::{TILE, ramp};
use crate::render::visibility::{Rect, View};

/// The left or right bound of a polygon's spans, on the rows from `top` up to, but not including, `bottom`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    top: f32,
    bottom: f32,
    x_at_top: f32,
    slope: f32,
    /// An x bounds a span on the left if it is under this, and on the right if it is over it. It is infinite.
    limit: f32,
}

/// A polygon on the screen.
#[derive(Clone, Debug)]
pub(crate) struct ProjectedPolygon {
    /// The polygon's range in the edge list that it was added to.
    pub(crate) edges: Range<usize>,
    pub(crate) rect: Rect,
    /// The least depth of the clipped polygon.
    pub(crate) min_depth: f64,
}

/// Scratch for clipping and projecting polygons. It does not use `Winding`, which would allocate for most faces, and
/// has no use for planes that pass through the eye.
#[derive(Default)]
pub(crate) struct EdgeBuilder {
    vertices: Vec<DVec3>,
    clipped: Vec<DVec3>,
}

impl EdgeBuilder {
    /// Appends the edges of a polygon to `edges`, or returns `None` if it covers no pixel. `vertices` are in
    /// homogeneous screen coordinates, anticlockwise from the front.
    ///
    /// There is no near plane: the four sides of the frustum meet at the eye, and so clip away all that is behind it.
    #[inline(always)]
    pub(crate) fn add_polygon(
        &mut self,
        view: &View,
        vertices: impl Iterator<Item = DVec3>,
        edges: &mut Vec<Edge>,
    ) -> Option<ProjectedPolygon> {
        let right = f64::from(view.frame.right);
        let bottom = f64::from(view.frame.bottom);
        self.vertices.clear();
        // `extend` is not inlined, and so would project without the caller's instruction set.
        for vertex in vertices {
            self.vertices.push(vertex);
        }
        let is_outside =
            |&DVec3 { x, y, z }: &DVec3| (x < -z) | (y < -z) | (x > z * right) | (y > z * bottom) | (z <= 0.0);
        if self.vertices.iter().any(is_outside) || view.mirror.is_some() {
            self.clip_to(view);
        }
        let to_pixel = |vertex: &DVec3| (vertex.truncate() * (1.0 / vertex.z.max(f64::MIN_POSITIVE))).as_vec2();
        let mut last = to_pixel(self.vertices.last()?);
        let start = edges.len();
        let mut low = last;
        let mut high = last;
        let mut min_depth = f64::MAX;
        for vertex in &self.vertices {
            let next = to_pixel(vertex);
            let descends = last.y < next.y;
            let (top, bottom) = if descends { (last, next) } else { (next, last) };
            if top.y < bottom.y {
                let slope = (bottom.x - top.x) / (bottom.y - top.y);
                let is_left = descends != view.is_flipped;
                let limit = if is_left { f32::INFINITY } else { f32::NEG_INFINITY };
                edges.push(Edge { top: top.y, bottom: bottom.y, x_at_top: top.x, slope, limit });
            }
            last = next;
            low = low.min(next);
            high = high.max(next);
            min_depth = if vertex.z < min_depth { vertex.z } else { min_depth };
        }
        // An edge's x on a row is rounded, so it may fall slightly outside its end points.
        let slack = Vec2::new(0.01, 0.0);
        let low = low - slack;
        let high = high + slack;
        let rect = Rect {
            left: next_pixel(low.x),
            top: next_pixel(low.y),
            right: next_pixel(high.x),
            bottom: next_pixel(high.y),
        };
        let rect = rect.intersection(view.frame);
        if rect.is_empty() {
            edges.truncate(start);
            return None;
        }
        Some(ProjectedPolygon { edges: start..edges.len(), rect, min_depth })
    }

    /// What was left of the last polygon after clipping.
    #[inline(always)]
    pub(crate) fn clipped_vertices(&self) -> &[DVec3] {
        &self.vertices
    }

    fn clip_to(&mut self, view: &View) {
        if let Some(plane) = view.mirror_clip_plane() {
            self.clip(plane);
        }
        self.clip(DVec4::new(1.0, 0.0, 1.0, 0.0));
        self.clip(DVec4::new(-1.0, 0.0, view.frame.right.into(), 0.0));
        self.clip(DVec4::new(0.0, 1.0, 1.0, 0.0));
        self.clip(DVec4::new(0.0, -1.0, view.frame.bottom.into(), 0.0));
    }

    /// Sutherland-Hodgman: keeps the part of the polygon in front of `plane`.
    #[inline(always)]
    fn clip(&mut self, plane: DVec4) {
        let distance = |vertex: DVec3| plane.truncate().dot(vertex) + plane.w;
        let Some(mut last) = self.vertices.last().map(|&vertex| (vertex, distance(vertex))) else { return };
        if self.vertices.iter().all(|&vertex| distance(vertex) >= 0.0) {
            return;
        }
        self.clipped.clear();
        for &vertex in &self.vertices {
            let next = (vertex, distance(vertex));
            if (last.1 >= 0.0) != (next.1 >= 0.0) {
                // Interpolated from the kept end, so that both polygons on this edge get the same point.
                let ((kept, above), (lost, below)) = if next.1 >= 0.0 { (next, last) } else { (last, next) };
                self.clipped.push(kept + (lost - kept) * (above / (above - below)));
            }
            if next.1 >= 0.0 {
                self.clipped.push(vertex);
            }
            last = next;
        }
        std::mem::swap(&mut self.vertices, &mut self.clipped);
    }
}

/// The first pixel at or after `position`. `ceil` would be a call into the maths library.
#[inline(always)]
fn next_pixel(position: f32) -> u16 {
    let before = position as u16;
    before.saturating_add(u16::from(f32::from(before) < position))
}

/// A polygon's span on each row of a band.
#[derive(Clone, Copy)]
pub(crate) struct Spans<S: Simd> {
    left: i32x16<S>,
    right: i32x16<S>,
}

impl<S: Simd> Spans<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, edges: &[Edge], band: usize, width: u16) -> Self {
        let rows = ramp(simd, (band * TILE) as f32);
        let width = f32::from(width);
        let no_left = f32x16::splat(simd, width);
        let no_right = f32x16::splat(simd, 0.0);
        let mut left = no_left;
        let mut right = no_right;
        for edge in edges {
            // Each edge bounds one side. No x passes the limit for the other side, so the loop has no branch.

            let in_rows = rows.simd_ge(edge.top) & rows.simd_lt(edge.bottom);
            let x = (rows - edge.top) * edge.slope + edge.x_at_top;
            left = left.min((in_rows & x.simd_lt(edge.limit)).select(x, no_left));
            right = right.max((in_rows & x.simd_gt(edge.limit)).select(x, no_right));
        }
        Self { left: left.max(0.0).ceil().to_int(), right: right.min(width).ceil().to_int() }
    }

    /// The tile columns that the spans touch.
    #[inline(always)]
    pub(crate) fn columns(&self) -> Range<usize> {
        self.left.reduce_min() as usize / TILE..(self.right.reduce_max() as usize).div_ceil(TILE)
    }

    /// The tile columns that the spans cover completely.
    #[inline(always)]
    pub(super) fn whole_columns(&self) -> Range<usize> {
        (self.left.reduce_max() as usize).div_ceil(TILE)..self.right.reduce_min() as usize / TILE
    }

    /// The covered pixels of the tile at `column`, as a bit mask for each row.
    #[inline(always)]
    pub(crate) fn mask(&self, column: usize) -> u16x16<S> {
        let start = (column * TILE) as i32;
        let ones = u32x16::splat(self.left.simd, u32::MAX);
        let from: u32x16<S> = (self.left - start).max(0).min(TILE as i32).bitcast();
        let to: u32x16<S> = (self.right - start).max(0).min(TILE as i32).bitcast();
        let (low, high) = ((ones << from) & !(ones << to)).split();
        low.narrow(high)
    }
}
