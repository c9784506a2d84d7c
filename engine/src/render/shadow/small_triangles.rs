//! Draws the depths of the triangles that are no wider than a vector, which in a shadow map is nearly all of a model's.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::{Affine3A, Vec2, Vec3};

use crate::asset::model::VertexBlock;
use crate::render::simd::{TILE, ramp, transform, vectorized};
use crate::render::visibility::Rect;

/// A triangle with a corner that is nearer than this is clipped as a polygon.
const MIN_DEPTH: f32 = 1.0;

/// Which triangles of a mesh are drawn.
#[derive(Clone, Copy)]
pub(super) struct Facing {
    /// Whether those that face the light are clockwise in the map.
    pub(super) is_clockwise: bool,
    pub(super) is_two_sided: bool,
}

impl Facing {
    #[inline(always)]
    pub(super) fn keeps(self, is_clockwise: bool) -> bool {
        self.is_two_sided || is_clockwise == self.is_clockwise
    }
}

#[derive(Default)]
pub(super) struct SmallTriangles {
    /// The x, y and 1/z of sixteen vertices at a time. 1/z is 0 for one that is too near.
    vertices: Vec<[[f32; TILE]; 3]>,
    /// The triangles that the last [`draw`](Self::draw) left out for being too large or too near.
    pub(super) large: Vec<[u32; 3]>,
}

impl SmallTriangles {
    #[inline(never)]
    pub(super) fn project<S: Simd>(&mut self, simd: S, vertices: &[VertexBlock], to_screen: &Affine3A) {
        vectorized!(simd, {
            self.vertices.resize(vertices.len(), [[0.0; TILE]; 3]);
            for (VertexBlock { position: [x, y, z], .. }, out) in vertices.iter().zip(&mut self.vertices) {
                let position =
                    [f32x16::load_array(simd, *x), f32x16::load_array(simd, *y), f32x16::load_array(simd, *z)];
                let [x, y, z] = transform(&to_screen.matrix3, position);
                let offset = to_screen.translation;
                let z = z + offset.z;
                let inv_depth = z.simd_gt(MIN_DEPTH).select(f32x16::splat(simd, 1.0) / z, f32x16::splat(simd, 0.0));
                *out = [
                    ((x + offset.x) * inv_depth).to_array(),
                    ((y + offset.y) * inv_depth).to_array(),
                    inv_depth.to_array(),
                ];
            }
        })
    }

    /// Keeps the nearer depth at each texel of the triangles whose vertices were projected last. A texel on an edge
    /// belongs to both of its triangles.
    #[inline(never)]
    pub(super) fn draw<S: Simd>(
        &mut self,
        simd: S,
        inv_depths: &mut [u32],
        frame: Rect,
        triangles: &[[u32; 3]],
        facing: Facing,
    ) {
        vectorized!(simd, {
            self.large.clear();
            let size = f32::from(frame.right);
            for &corners in triangles {
                let [a, b, c] = [self.vertex(corners[0]), self.vertex(corners[1]), self.vertex(corners[2])];
                let low = a.min(b).min(c);
                let high = a.max(b).max(c);
                if low.z == 0.0 {
                    if high.z > 0.0 {
                        self.large.push(corners);
                    }
                    continue;
                }
                let area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
                let first = Vec2::new(low.x.ceil(), low.y.ceil()).max(Vec2::ZERO);
                let last = Vec2::new(high.x.floor(), high.y.floor()).min(Vec2::splat(size - 1.0));
                if !(area.is_normal() & facing.keeps(area > 0.0) & (first.x <= last.x) & (first.y <= last.y)) {
                    continue;
                }
                if last.x - first.x >= TILE as f32 {
                    self.large.push(corners);
                    continue;
                }
                let left = first.x.min(size - TILE as f32);
                let x = ramp(simd, left) - a.x;
                let scale = 1.0 / area;
                // The barycentric weights of the second and third corners, on the row of the first.
                let second = x * ((c.y - a.y) * scale);
                let third = x * ((a.y - b.y) * scale);
                for row in first.y as u16..=last.y as u16 {
                    let y = (f32::from(row) - a.y) * scale;
                    let second = second + y * (a.x - c.x);
                    let third = third + y * (b.x - a.x);
                    let is_inside = second.simd_ge(0.0) & third.simd_ge(0.0) & (second + third).simd_le(1.0);
                    let own = second * (b.z - a.z) + third * (c.z - a.z) + a.z;
                    let own: u32x16<S> = is_inside.select(own.max(0.0), f32x16::splat(simd, 0.0)).bitcast();
                    let texels = &mut inv_depths[usize::from(row) * usize::from(frame.right) + left as usize..][..TILE];
                    own.max(u32x16::from_slice(simd, texels)).store_slice(texels);
                }
            }
        })
    }

    #[inline(always)]
    fn vertex(&self, index: u32) -> Vec3 {
        let [x, y, inv_depth] = &self.vertices[index as usize / TILE];
        let lane = index as usize % TILE;
        Vec3::new(x[lane], y[lane], inv_depth[lane])
    }
}
