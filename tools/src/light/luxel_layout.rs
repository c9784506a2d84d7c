//! Lightmap layout: where a face's luxels are. They follow the texture's axes, so faces that continue each other have
//! luxels at the same points.

use glam::{DMat2, DVec2, DVec3, IVec2, Vec2, Vec3};
use halfspace_engine::level::parts::{FaceId, LuxelGrid};

use super::scene::{LightScene, SAMPLE_OFFSET};

/// A corner that is past a row of luxels by less than this many steps does not add another row.
const ROUNDING: f64 = 1e-3;
/// The factor by which luxel spacing may exceed the mapper's on a slope. Quake's axial projections stretch a texture by
/// up to √3.
const MAX_STRETCH: f64 = 1.75;
/// The longest step in map units. A texture that is smeared along its face would otherwise give unbounded steps.
const MAX_STEP: f64 = 256.0;
/// Luxels are listed in square tiles of this side. A tile fills one ray packet.
const TILE: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct LuxelLayout {
    pub grid: LuxelGrid,
    /// The first luxel, lifted off the face.
    first: Vec3,
    /// From one luxel to the next, across and down.
    pub steps: [Vec3; 2],
}

impl LuxelLayout {
    /// `None` if the face is unlit, or its texture coordinates are too large for a lightmap.
    pub(super) fn new(scene: &LightScene, face: FaceId, coarseness: f64) -> Option<Self> {
        let geometry = scene.geometry;
        let mapping = &geometry.mappings[geometry.faces[face].mapping];
        let winding = geometry.winding(face);
        let normal = geometry.planes[geometry.faces[face].plane].normal;
        let per_texel = inverse(mapping.axes.map(|axis| axis - normal * axis.dot(normal)));
        let texels = winding.iter().map(|&corner| mapping.texel(corner));
        let (low, high) = texels.fold((DVec2::MAX, DVec2::MIN), |(low, high), texel| (low.min(texel), high.max(texel)));
        if !scene.is_lit(face) || !low.abs().max(high.abs()).cmplt(DVec2::splat(f64::from(1 << 29))).all() {
            return None;
        }

        let spacing = scene.keys(face).luxel_spacing * coarseness;
        let shift = [0, 1].map(|axis| {
            let texels = spacing * mapping.axes[axis].length().min(MAX_STRETCH / per_texel[axis].length());
            ((texels + ROUNDING) as u32).max(1).ilog2().min(LuxelGrid::MAX_SHIFT.into()) as u8
        });
        let step = DVec2::from_array(shift.map(|shift| f64::from(1u32 << shift)));
        let first = (low / step + ROUNDING).floor();
        let spans =
            ((high / step - ROUNDING).ceil() - first).clamp(DVec2::ONE, f64::from(LuxelGrid::MAX_TEXELS) / step);
        let origin: IVec2 = (first * step).as_ivec2();
        let grid = LuxelGrid { origin, shift, size: spans.to_array().map(|spans| spans as u16 + 1) };

        let steps = [0, 1].map(|axis| (per_texel[axis] * step[axis]).clamp_length_max(MAX_STEP));
        let back = first - mapping.texel(winding.centre()) / step;
        let first = winding.centre() + steps[0] * back.x + steps[1] * back.y + normal * f64::from(SAMPLE_OFFSET);
        Some(Self { grid, first: first.as_vec3(), steps: steps.map(|step| step.as_vec3()) })
    }

    pub(super) fn size(&self) -> [usize; 2] {
        self.grid.size.map(usize::from)
    }

    /// The point above the face's plane at `coordinates`, which are in luxels.
    #[inline]
    pub(super) fn point(&self, coordinates: Vec2) -> Vec3 {
        self.first + self.steps[0] * coordinates.x + self.steps[1] * coordinates.y
    }
}

/// Each column and row of a grid, tile by tile.
pub(super) fn in_tiles([width, height]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    let tiles = (0..height).step_by(TILE).flat_map(move |top| (0..width).step_by(TILE).map(move |left| (left, top)));
    tiles.flat_map(move |(left, top)| {
        (top..height.min(top + TILE)).flat_map(move |y| (left..width.min(left + TILE)).map(move |x| [x, y]))
    })
}

/// The world vectors that advance one texel across and one down. The inverse is damped, so that it exists even if the
/// axes are parallel.
fn inverse([across, down]: [DVec3; 2]) -> [DVec3; 2] {
    let damping = 1e-9 * (across.length_squared() + down.length_squared()) + 1e-18;
    let products =
        [across.length_squared() + damping, across.dot(down), across.dot(down), down.length_squared() + damping];
    let inverse = DMat2::from_cols_array(&products).inverse();
    [inverse.x_axis, inverse.y_axis].map(|column| across * column.x + down * column.y)
}
