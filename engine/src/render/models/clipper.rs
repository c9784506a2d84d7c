//! Clipping of the few model triangles that reach behind the eye, far off the screen, or through a mirror.

use glam::{Vec3, Vec4};

use super::triangles::{Corner, INV_DEPTH, SUBPIXELS, Triangle, TriangleBatch, X, Y};
use crate::render::simd::ROUNDING_BIAS;
use crate::render::visibility::{Rect, View};

/// A triangle may reach this many pixels off the frame without being clipped. The edge functions of the largest frame
/// then still fit in 32 bits.
const GUARD_BAND: f32 = 1024.0;
const NEAR_DEPTH: f32 = 1.0 / 64.0;
/// Each plane adds at most one corner.
const MAX_CORNERS: usize = 3 + 6;

/// The planes that bound what is rasterised, in homogeneous screen coordinates.
pub(super) struct ClipVolume {
    planes: [Vec4; 6],
    plane_count: usize,
    frame: Rect,
}

impl ClipVolume {
    /// For a mesh that is known to need no clipping.
    pub(super) const EVERYTHING: Self = Self { planes: [Vec4::ZERO; 6], plane_count: 0, frame: Rect::EMPTY };

    pub(super) fn new(view: &View) -> Self {
        let planes = [
            Vec4::new(0.0, 0.0, 1.0, -NEAR_DEPTH),
            Vec4::new(1.0, 0.0, GUARD_BAND, 0.0),
            Vec4::new(0.0, 1.0, GUARD_BAND, 0.0),
            Vec4::new(-1.0, 0.0, f32::from(view.frame.right) + GUARD_BAND, 0.0),
            Vec4::new(0.0, -1.0, f32::from(view.frame.bottom) + GUARD_BAND, 0.0),
            view.mirror_clip_plane().unwrap_or_default().as_vec4(),
        ];
        Self { planes, plane_count: 5 + usize::from(view.mirror.is_some()), frame: view.frame }
    }

    #[inline(always)]
    pub(super) fn planes(&self) -> &[Vec4] {
        &self.planes[..self.plane_count]
    }

    /// Adds what is left of a triangle. Its corners have homogeneous coordinates in place of their positions
    /// and inverse depths.
    #[inline(never)]
    pub(super) fn add_clipped(&self, corners: [Corner; 3], batch: &mut TriangleBatch) {
        if !corners.as_flattened().iter().all(|value| value.is_finite()) {
            return;
        }
        let mut polygon = [corners[0]; MAX_CORNERS];
        polygon[..3].copy_from_slice(&corners);
        let mut count = 3;
        for &plane in self.planes() {
            count = clip(&mut polygon, count, plane);
        }
        let limit = (f32::from(self.frame.right.max(self.frame.bottom)) + GUARD_BAND + 1.0) * SUBPIXELS as f32;
        for corner in &mut polygon[..count] {
            corner[INV_DEPTH] = 1.0 / corner[INV_DEPTH];
            for axis in [X, Y] {
                let position = corner[axis] * (corner[INV_DEPTH] * SUBPIXELS as f32);
                // Rounding may leave a corner outside the planes, if the triangle is huge.
                corner[axis] =
                    (position.max(-(GUARD_BAND + 1.0) * SUBPIXELS as f32).min(limit) + ROUNDING_BIAS) - ROUNDING_BIAS;
            }
        }
        for last in 2..count {
            let triangle = Triangle([polygon[0], polygon[last - 1], polygon[last]]);
            let bounds = pixel_bounds(&triangle).intersection(self.frame);
            if !bounds.is_empty() {
                batch.add(triangle, bounds);
            }
        }
    }
}

/// Sutherland-Hodgman: keeps the part of the first `count` corners that is in front of `plane`, and returns its count.
fn clip(polygon: &mut [Corner; MAX_CORNERS], count: usize, plane: Vec4) -> usize {
    let distance = |corner: &Corner| plane.truncate().dot(Vec3::new(corner[X], corner[Y], corner[INV_DEPTH])) + plane.w;
    if polygon[..count].iter().all(|corner| distance(corner) >= 0.0) {
        return count;
    }
    let whole = *polygon;
    let mut kept = 0;
    let mut keep = |corner: Corner| {
        if kept < MAX_CORNERS {
            polygon[kept] = corner;
            kept += 1;
        }
    };
    for (index, next) in whole[..count].iter().enumerate() {
        let last = &whole[(index + count - 1) % count];
        let is_inside = distance(next) >= 0.0;
        if (distance(last) >= 0.0) != is_inside {
            // Interpolated from the kept end, so that both triangles on this edge get the same point.
            let (inside, outside) = if is_inside { (next, last) } else { (last, next) };
            let share = distance(inside) / (distance(inside) - distance(outside));
            keep(std::array::from_fn(|lane| inside[lane] + (outside[lane] - inside[lane]) * share));
        }
        if is_inside {
            keep(*next);
        }
    }
    kept
}

fn pixel_bounds(Triangle([a, b, c]): &Triangle) -> Rect {
    let first = |axis: usize| (a[axis].min(b[axis]).min(c[axis]) as i32 + SUBPIXELS - 1).div_euclid(SUBPIXELS);
    let end = |axis: usize| (a[axis].max(b[axis]).max(c[axis]) as i32).div_euclid(SUBPIXELS) + 1;
    let [left, top, right, bottom] = [first(X), first(Y), end(X), end(Y)].map(|side| side.max(0) as u16);
    Rect { left, top, right, bottom }
}
