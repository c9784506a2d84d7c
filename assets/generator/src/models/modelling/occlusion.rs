//! Ambient occlusion. A depth map of the model is rasterised once from each of many directions; a point then costs one
//! look-up a direction, where ray casting would cost a search.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::Degrees;

const DIRECTIONS: u32 = 40;
const RESOLUTION: usize = 160;
/// How far a point is moved along its normal, in depth-map cells, so that a face does not shadow itself.
const NORMAL_BIAS: f64 = 1.3;
/// Spreads points evenly over a sphere.
const GOLDEN_ANGLE: f64 = 137.507_764;

pub(super) struct AmbientOcclusion {
    maps: Vec<DepthMap>,
    cell: f64,
}

struct DepthMap {
    toward: DVec3,
    to_cells: DAffine3,
    heights: Vec<f32>,
}

impl AmbientOcclusion {
    pub(super) fn of(triangles: &[[DVec3; 3]]) -> AmbientOcclusion {
        let bounds = Bounds::around(triangles.as_flattened().iter().copied());
        let cell = bounds.size().length() / RESOLUTION as f64;
        let depth_map = |index: u32| {
            let z = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(DIRECTIONS);
            let (sin, cos) = Degrees(GOLDEN_ANGLE * f64::from(index)).sin_cos();
            let toward = (DVec2::new(cos, sin) * (1.0 - z * z).sqrt()).extend(z);
            let (right, up) = toward.any_orthonormal_pair();
            let turn = DMat3::from_cols(right, up, toward).transpose() / cell;
            let to_cells = DAffine3::from_mat3_translation(turn, RESOLUTION as f64 / 2.0 - turn * bounds.centre());
            let mut map = DepthMap { toward, to_cells, heights: vec![0.0; RESOLUTION * RESOLUTION] };
            for triangle in triangles {
                map.rasterise(triangle);
            }
            map
        };
        AmbientOcclusion { maps: (0..DIRECTIONS).map(depth_map).collect(), cell }
    }

    /// The fraction of the ambient light that reaches a point: 1 if nothing occludes it.
    pub(super) fn visibility(&self, position: DVec3, normal: DVec3) -> f64 {
        let biased = position + normal * self.cell * NORMAL_BIAS;
        let mut seen = 0.0;
        let mut total = 0.0;
        for map in self.maps.iter().filter(|map| map.toward.dot(normal) > 0.0) {
            // The sky is brighter than the ground, so overhangs cast their shade downwards.
            let light = map.toward.dot(normal) * (1.4 + map.toward.z);
            let at = map.to_cells.transform_point3(biased);
            let height =
                map.heights[(at.y as usize).min(RESOLUTION - 1) * RESOLUTION + (at.x as usize).min(RESOLUTION - 1)];
            seen += if at.z >= f64::from(height) { light } else { 0.0 };
            total += light;
        }
        seen / total
    }
}

impl DepthMap {
    fn rasterise(&mut self, triangle: &[DVec3; 3]) {
        let [a, b, c] = triangle.map(|corner| self.to_cells.transform_point3(corner));
        let area = (b - a).cross(c - a).z;
        if area <= 0.0 {
            return;
        }
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        for y in low.y as usize..RESOLUTION.min(high.y as usize + 1) {
            for x in low.x as usize..RESOLUTION.min(high.x as usize + 1) {
                let [a2, b2, c2] = [a, b, c].map(|corner| corner.truncate() - DVec2::new(x as f64, y as f64) - 0.5);
                let barycentric = DVec3::new(b2.perp_dot(c2), c2.perp_dot(a2), a2.perp_dot(b2));
                if barycentric.min_element() >= 0.0 {
                    let height = &mut self.heights[y * RESOLUTION + x];
                    *height = height.max((barycentric.dot(DVec3::new(a.z, b.z, c.z)) / area) as f32);
                }
            }
        }
    }
}
