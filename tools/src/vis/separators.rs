//! Separating planes: the frustum of sight lines that leave a source portal, bounded by sixteen slopes.
//!
//! Take a tangent of the source: a line in its plane that touches it. For a point in front, `w` is its distance across
//! the tangent, towards the source, and `h` its height above the plane. A sight line starts at `h = 0` with `w >= 0`,
//! so along it the slope `w / h` never rises. Whatever is seen through a portal therefore has a slope no greater than
//! the portal's greatest: that is the classic separating plane, as one number. Sixteen tangents give sixteen slopes, so
//! narrowing a frustum is one vector `min`, and joining two is one `max`.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec3;
use halfspace_engine::geometry::winding::edges;

use super::portals::{VisPortal, VisPortals};

/// The greatest slope across each of the source's tangents.
pub(super) type Slopes = [f32; LINES];

const LINES: usize = 16;
/// A corner on the source's plane is taken to be this high, which makes its slopes practically infinite.
const MIN_HEIGHT: f32 = 1e-6;

/// A convex polygon that sight lines start from: a portal, or a side of a cluster's box.
#[derive(Clone, Copy)]
pub(super) struct SourcePolygon<'a> {
    pub normal: Vec3,
    pub distance: f32,
    pub centre: Vec3,
    pub corners: &'a [Vec3],
}

impl<'a> SourcePolygon<'a> {
    pub(super) fn of_portal(portals: &'a VisPortals, portal: &VisPortal) -> Self {
        let VisPortal { normal, distance, centre, .. } = *portal;
        Self { normal, distance, centre, corners: portals.corners(portal) }
    }

    #[inline(always)]
    fn signed_distance(&self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.distance
    }
}

/// A source portal with its tangents: `w` is `across · point - offset`.
pub(super) struct SourcePortal<'a, S: Simd> {
    portals: &'a VisPortals,
    polygon: SourcePolygon<'a>,
    across: [f32x16<S>; 3],
    offset: f32x16<S>,
}

/// The least and the greatest slopes of a portal.
pub(super) struct SlopeRange {
    pub least: Slopes,
    pub greatest: Slopes,
}

impl<'a, S: Simd> SourcePortal<'a, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, portals: &'a VisPortals, polygon: SourcePolygon<'a>) -> Self {
        let mut axes = [[0.0; LINES]; 3];
        for (line, direction) in directions(polygon).into_iter().enumerate() {
            [axes[0][line], axes[1][line], axes[2][line]] = direction.into();
        }
        let across: [f32x16<S>; 3] = [axes[0].simd_into(simd), axes[1].simd_into(simd), axes[2].simd_into(simd)];
        let mut offset = f32x16::splat(simd, f32::MAX);
        for corner in polygon.corners {
            offset = offset.min(across[0] * corner.x + across[1] * corner.y + across[2] * corner.z);
        }
        Self { portals, polygon, across, offset }
    }

    /// The slopes of the part of `target` that is in front of the source. `None` if no line can cross the source and
    /// then `target`.
    #[inline(always)]
    pub(super) fn slopes(&self, target: &VisPortal) -> Option<SlopeRange> {
        let overlap = self.portals.overlap;
        if !self.polygon.corners.iter().any(|&corner| target.signed_distance(corner) < -overlap) {
            return None;
        }
        let simd = self.offset.simd;
        let mut slopes = [f32x16::splat(simd, f32::MAX), f32x16::splat(simd, f32::MIN)];
        let corners = self.portals.corners(target);
        let mut last = corners[corners.len() - 1];
        let mut highest = f32::MIN;
        let mut last_height = self.polygon.signed_distance(last);
        for &corner in corners {
            let height = self.polygon.signed_distance(corner);
            if (height < 0.0) != (last_height < 0.0) {
                self.widen(&mut slopes, last + (corner - last) * (last_height / (last_height - height)), 0.0);
            }
            if height >= 0.0 {
                self.widen(&mut slopes, corner, height);
            }
            last = corner;
            last_height = height;
            highest = if height > highest { height } else { highest };
        }
        (highest > overlap).then_some(SlopeRange { least: slopes[0].into(), greatest: slopes[1].into() })
    }

    #[inline(always)]
    fn widen(&self, [least, greatest]: &mut [f32x16<S>; 2], point: Vec3, height: f32) {
        let across = self.across[0] * point.x + self.across[1] * point.y + self.across[2] * point.z - self.offset;
        let per_height = 1.0 / if height > MIN_HEIGHT { height } else { MIN_HEIGHT };
        *least = least.min((across + self.portals.overlap) * per_height);
        *greatest = greatest.max(across * per_height);
    }
}

/// Evenly spread directions in the polygon's plane, with the nearest to each edge's normal turned to match it.
fn directions(polygon: SourcePolygon) -> [Vec3; LINES] {
    const COSINES: [f32; 5] = [1.0, 0.923_879_5, std::f32::consts::FRAC_1_SQRT_2, 0.382_683_43, 0.0];
    let horizontal = polygon.normal.cross(Vec3::Z).try_normalize().unwrap_or(Vec3::X);
    let quarters = [horizontal, polygon.normal.cross(horizontal), -horizontal, -polygon.normal.cross(horizontal)];
    let mut directions: [Vec3; LINES] = std::array::from_fn(|line| {
        quarters[line / 4] * COSINES[line % 4] + quarters[(line / 4 + 1) % 4] * COSINES[4 - line % 4]
    });
    for (start, end) in edges(polygon.corners) {
        let Some(normal) = polygon.normal.cross(end - start).try_normalize() else { continue };
        let inward = if normal.dot(polygon.centre - start) < 0.0 { -normal } else { normal };
        // Every fourth direction is horizontal or vertical, as most edges in a level are, and is never turned.
        let nearest = (0..LINES)
            .filter(|line| line % 4 != 0)
            .max_by(|&a, &b| inward.dot(directions[a]).total_cmp(&inward.dot(directions[b])));
        if let Some(nearest) = nearest.filter(|_| !quarters.iter().any(|quarter| quarter.abs_diff_eq(inward, 1e-5))) {
            directions[nearest] = inward;
        }
    }
    directions
}
