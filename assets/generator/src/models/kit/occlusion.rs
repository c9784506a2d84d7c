//! How much of the sky each point of a model sees. The model's depth is drawn once from each of many directions,
//! after which a point costs one look-up a direction, where rays would cost a search.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::Degrees;

const DIRECTIONS: u32 = 40;
const SIDE: usize = 160;
/// In cells of a depth map: how far a point is lifted off its face, so that the face does not shade itself.
const LIFT: f64 = 1.3;
/// Spreads points evenly over a sphere.
const GOLDEN_ANGLE: f64 = 137.507_764;

pub(super) struct Occlusion {
    views: Vec<View>,
    cell: f64,
}

struct View {
    toward: DVec3,
    to_cells: DAffine3,
    heights: Vec<f32>,
}

impl Occlusion {
    pub(super) fn of(triangles: &[[DVec3; 3]]) -> Occlusion {
        let bounds = Bounds::around(triangles.as_flattened().iter().copied());
        let cell = bounds.size().length() / SIDE as f64;
        let view = |index: u32| {
            let z = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(DIRECTIONS);
            let (sin, cos) = Degrees(GOLDEN_ANGLE * f64::from(index)).sin_cos();
            let toward = (DVec2::new(cos, sin) * (1.0 - z * z).sqrt()).extend(z);
            let (right, up) = toward.any_orthonormal_pair();
            let turn = DMat3::from_cols(right, up, toward).transpose() / cell;
            let to_cells = DAffine3::from_mat3_translation(turn, SIDE as f64 / 2.0 - turn * bounds.centre());
            let mut view = View { toward, to_cells, heights: vec![0.0; SIDE * SIDE] };
            triangles.iter().for_each(|triangle| view.draw(triangle));
            view
        };
        Occlusion { views: (0..DIRECTIONS).map(view).collect(), cell }
    }

    /// The share of the light that reaches a point, of what would with nothing in the way.
    pub(super) fn openness(&self, position: DVec3, normal: DVec3) -> f64 {
        let lifted = position + normal * self.cell * LIFT;
        let (mut seen, mut whole) = (0.0, 0.0);
        for view in self.views.iter().filter(|view| view.toward.dot(normal) > 0.0) {
            // The sky is brighter than the ground, so overhangs cast their shade downwards.
            let light = view.toward.dot(normal) * (1.4 + view.toward.z);
            let at = view.to_cells.transform_point3(lifted);
            let height = view.heights[(at.y as usize).min(SIDE - 1) * SIDE + (at.x as usize).min(SIDE - 1)];
            seen += if at.z >= f64::from(height) { light } else { 0.0 };
            whole += light;
        }
        seen / whole
    }
}

impl View {
    fn draw(&mut self, triangle: &[DVec3; 3]) {
        let [a, b, c] = triangle.map(|corner| self.to_cells.transform_point3(corner));
        let area = (b - a).cross(c - a).z;
        if area <= 0.0 {
            return;
        }
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        for y in low.y as usize..SIDE.min(high.y as usize + 1) {
            for x in low.x as usize..SIDE.min(high.x as usize + 1) {
                let [a2, b2, c2] = [a, b, c].map(|corner| corner.truncate() - DVec2::new(x as f64, y as f64) - 0.5);
                let shares = DVec3::new(b2.perp_dot(c2), c2.perp_dot(a2), a2.perp_dot(b2));
                if shares.min_element() >= 0.0 {
                    let height = &mut self.heights[y * SIDE + x];
                    *height = height.max((shares.dot(DVec3::new(a.z, b.z, c.z)) / area) as f32);
                }
            }
        }
    }
}
