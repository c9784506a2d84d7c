//! Projects and lights a mesh's vertices, and keeps the triangles that face the eye and cover a pixel. Both are done
//! sixteen at a time.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};
use glam::{Affine3A, Mat3A, Vec3};

use super::clipper::ClipVolume;
use super::lighting::ModelLight;
use super::triangles::{
    BLUE, Corner, GREEN, INV_DEPTH, LIGHT_SCALE, RED, SUBPIXELS, Triangle, TriangleBatch, U, V, X, Y,
};
use crate::asset::model::{Mesh, VertexBlock};
use crate::render::simd::{
    ROUNDING_BIAS, TILE, add_scaled, dot, gather, set_bits, splat_vector, to_bits, transform, vectorized,
};
use crate::render::visibility::Rect;

/// The x of a vertex that is outside the clip volume. It is less than any other.
const CLIPPED: f32 = -1e9;

/// One side of a posed mesh, and how it is drawn.
pub(super) struct MeshDraw<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) vertices: &'a [VertexBlock],
    /// To homogeneous screen coordinates.
    pub(super) to_screen: Affine3A,
    /// From the vertices' normals to the directions in the world that this side faces.
    pub(super) normal_matrix: Mat3A,
    /// Whether this side is seen where the mesh's triangles are clockwise on the screen.
    pub(super) is_clockwise: bool,
    pub(super) light: &'a ModelLight,
    pub(super) volume: &'a ClipVolume,
    /// Only triangles with a pixel here are kept.
    pub(super) scissor: Rect,
}

/// One thread's scratch for projecting meshes.
#[derive(Default)]
pub(crate) struct MeshProjector {
    /// The bits of each attribute of a [`Corner`], for sixteen vertices at a time.
    blocks: Vec<[[u32; TILE]; 8]>,
}

impl MeshProjector {
    /// Adds the triangles of a mesh, and of its back if it is two-sided.
    #[inline(always)]
    pub(super) fn add<S: Simd>(&mut self, simd: S, mut draw: MeshDraw, batch: &mut TriangleBatch) {
        for _side in 0..1 + usize::from(draw.mesh.is_two_sided) {
            self.project_vertices(simd, &draw);
            self.add_triangles(simd, &draw, batch);
            draw.normal_matrix = -draw.normal_matrix;
            draw.is_clockwise = !draw.is_clockwise;
        }
    }

    #[inline(never)]
    fn project_vertices<S: Simd>(&mut self, simd: S, draw: &MeshDraw) {
        vectorized!(simd, {
            let count = draw.vertices.len();
            if self.blocks.len() < count {
                self.blocks.resize(count, [[0; TILE]; 8]);
            }
            for (index, (vertices, block)) in draw.vertices.iter().zip(&mut self.blocks).enumerate() {
                let position = transform(&draw.to_screen.matrix3, load(simd, &vertices.position));
                let offset = draw.to_screen.translation;
                let [x, y, z] = [position[0] + offset.x, position[1] + offset.y, position[2] + offset.z];
                let mut is_inside = mask32x16::splat(simd, true);
                for plane in draw.volume.planes() {
                    is_inside &= (x * plane.x + y * plane.y + z * plane.z + plane.w).simd_ge(0.0);
                }
                let mut corners = [f32x16::splat(simd, 1.0) / z; 8];
                let scale = corners[INV_DEPTH] * SUBPIXELS as f32;
                corners[X] =
                    is_inside.select((x * scale + ROUNDING_BIAS) - ROUNDING_BIAS, f32x16::splat(simd, CLIPPED));
                corners[Y] = (y * scale + ROUNDING_BIAS) - ROUNDING_BIAS;
                corners[U] = f32x16::load_array(simd, vertices.uv[0]);
                corners[V] = f32x16::load_array(simd, vertices.uv[1]);
                let normal = transform(&draw.normal_matrix, load(simd, &vertices.normal));
                let mut light = light_facing(draw.light, normal);
                if let Some(colours) = draw.mesh.lanes.colours.get(index) {
                    let colours = load(simd, colours);

                    light = [light[0] * colours[0], light[1] * colours[1], light[2] * colours[2]];
                }
                [corners[RED], corners[GREEN], corners[BLUE]] = light;
                for (bits, attribute) in block.iter_mut().zip(&corners) {
                    *bits = attribute.bitcast::<u32x16<S>>().to_array();
                }
            }
        })
    }

    /// Adds the triangles of the mesh whose vertices were projected last.
    #[inline(never)]
    fn add_triangles<S: Simd>(&self, simd: S, draw: &MeshDraw, batch: &mut TriangleBatch) {
        vectorized!(simd, {
            let attributes = self.blocks.as_flattened().as_flattened();
            // The corners, in the order that is clockwise on the screen if a triangle faces the eye.
            let order = if draw.is_clockwise { [0, 1, 2] } else { [0, 2, 1] };
            for (index, triangles) in draw.mesh.lanes.triangles.iter().enumerate() {
                let present = u16::MAX >> TILE.saturating_sub(draw.mesh.triangles.len() - index * TILE);
                let triangles = [&triangles[order[0]], &triangles[order[1]], &triangles[order[2]]];

                let a = gather_positions(simd, attributes, triangles[0]);
                let b = gather_positions(simd, attributes, triangles[1]);
                let c = gather_positions(simd, attributes, triangles[2]);
                let x = [a[0], b[0], c[0]];
                let y = [a[1], b[1], c[1]];

                let faces_eye = is_on_right(a, b, c);
                let clipped = to_bits(simd, x[0].min(x[1]).min(x[2]).simd_eq(CLIPPED)) & present;
                let [left, right] = pixel_range(x, draw.scissor.left, draw.scissor.right);
                let [top, bottom] = pixel_range(y, draw.scissor.top, draw.scissor.bottom);
                let has_pixel =
                    left.simd_lt(right) & top.simd_lt(bottom) & may_cover([a, b, c], [left, right], [top, bottom]);
                let kept = to_bits(simd, faces_eye & has_pixel) & present & !clipped;

                let across = (left | (right << 16)).to_array();
                let down = (top | (bottom << 16)).to_array();
                for lane in set_bits(kept.into()).map(|lane| lane % TILE) {
                    let [a, b, c] = [triangles[0][lane], triangles[1][lane], triangles[2][lane]];
                    let bounds = Rect {
                        left: across[lane] as u16,
                        top: down[lane] as u16,
                        right: (across[lane] >> 16) as u16,
                        bottom: (down[lane] >> 16) as u16,
                    };
                    batch.add(Triangle([self.corner(a), self.corner(b), self.corner(c)]), bounds);
                }
                for lane in set_bits(clipped.into()) {
                    self.add_clipped(draw, triangles.map(|corner| corner[lane]), batch);
                }
            }
        })
    }

    #[inline(always)]
    fn corner(&self, vertex: u32) -> Corner {
        let block = &self.blocks[vertex as usize / TILE];
        let mut corner = [0.0; 8];
        for (value, lanes) in corner.iter_mut().zip(block) {
            *value = f32::from_bits(lanes[vertex as usize % TILE]);
        }
        corner
    }

    #[inline(never)]
    fn add_clipped(&self, draw: &MeshDraw, triangle: [u32; 3], batch: &mut TriangleBatch) {
        let corners = triangle.map(|vertex| {
            let mut corner = self.corner(vertex);
            // In the same order as `transform`, so that a vertex which is kept meets its neighbours exactly.
            let Vec3 { x, y, z } = VertexBlock::position_in(draw.vertices, vertex);
            let Affine3A { matrix3, translation } = draw.to_screen;
            [corner[X], corner[Y], corner[INV_DEPTH]] =
                (matrix3.x_axis * x + matrix3.y_axis * y + matrix3.z_axis * z + translation).to_array();

            corner
        });
        draw.volume.add_clipped(corners, batch);
    }
}

/// The x and the y of `vertices`, from the projector's flattened blocks.
#[inline(always)]
fn gather_positions<S: Simd>(simd: S, attributes: &[u32], vertices: &[u32; TILE]) -> [f32x16<S>; 2] {
    let indices = u32x16::load_array(simd, *vertices);
    let offsets = ((indices & !(TILE as u32 - 1)) << 3) | (indices & (TILE as u32 - 1));
    [
        gather(attributes, offsets + (X * TILE) as u32).bitcast(),
        gather(attributes, offsets + (Y * TILE) as u32).bitcast(),
    ]
}

/// Whether `point` is on the line from `from` to `to`, or on its right on the screen. Rounding keeps the order of the
/// products, so it can only err towards yes.
#[inline(always)]
fn is_on_right<S: Simd>(from: [f32x16<S>; 2], to: [f32x16<S>; 2], point: [f32x16<S>; 2]) -> mask32x16<S> {
    ((to[0] - from[0]) * (point[1] - from[1])).simd_ge((to[1] - from[1]) * (point[0] - from[0]))
}

/// False for the triangles whose bounds are at most two pixels each way, and which cover none of those.
#[inline(always)]
fn may_cover<S: Simd>([a, b, c]: [[f32x16<S>; 2]; 3], across: [i32x16<S>; 2], down: [i32x16<S>; 2]) -> mask32x16<S> {
    let mut may_cover = (across[1] - across[0]).max(down[1] - down[0]).simd_gt(2);
    for &row in &[down[0], down[1] - 1] {
        for &column in &[across[0], across[1] - 1] {
            let pixel = [(column << SUBPIXELS.ilog2()).to_float(), (row << SUBPIXELS.ilog2()).to_float()];
            may_cover |= is_on_right(a, b, pixel) & is_on_right(b, c, pixel) & is_on_right(c, a, pixel);
        }
    }
    may_cover
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[[f32; TILE]; 3]) -> [f32x16<S>; 3] {
    [f32x16::load_array(simd, *x), f32x16::load_array(simd, *y), f32x16::load_array(simd, *z)]
}

/// The ambient cube's light and the rim's, times [`LIGHT_SCALE`]. The weights are squares, so a normal of any length needs
/// no square root.
#[inline(always)]
fn light_facing<S: Simd>(ModelLight { ambient, rim, to_eye }: &ModelLight, normal: [f32x16<S>; 3]) -> [f32x16<S>; 3] {
    let simd = normal[0].simd;
    let mut light = [f32x16::splat(simd, 0.0); 3];
    let mut total = f32x16::splat(simd, f32::MIN_POSITIVE);
    for (&part, sides) in normal.iter().zip(ambient.0.as_chunks::<2>().0) {
        let weight = part * part;
        let is_against = part.simd_lt(0.0);
        total += weight;
        for channel in 0..3 {
            let side =
                is_against.select(f32x16::splat(simd, sides[1][channel]), f32x16::splat(simd, sides[0][channel]));
            light[channel] += side * weight;
        }
    }
    if *rim != Vec3::ZERO {
        let facing = dot(normal, splat_vector(simd, *to_eye));
        let sideways = (total - facing * facing) / total;
        light = add_scaled(light, splat_vector(simd, *rim), sideways * sideways * sideways * total);
    }
    let scale = f32x16::splat(simd, LIGHT_SCALE) / total;
    [light[0] * scale, light[1] * scale, light[2] * scale]
}

/// The first pixel that is at or after each triangle's corners on one axis, and the first that is after them all.
#[inline(always)]
fn pixel_range<S: Simd>([a, b, c]: [f32x16<S>; 3], start: u16, end: u16) -> [i32x16<S>; 2] {
    let shift = SUBPIXELS.ilog2();
    let first = (a.min(b).min(c).to_int::<i32x16<S>>() + (SUBPIXELS - 1)) >> shift;
    let after = (a.max(b).max(c).to_int::<i32x16<S>>() >> shift) + 1;
    [first.max(i32::from(start)), after.min(i32::from(end))]
}
