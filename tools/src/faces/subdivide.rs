//! Face subdivision: cuts lit faces to a size that the renderer can light and cache as one surface.

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::level::parts::TextureMapping;

use crate::csg::Polygon;

/// The most texels along a face's side. Larger faces mean fewer spans, but more texels lit that are not seen.
const MAX_TEXELS: f64 = 256.0;
/// A finely scaled texture would make tiny faces, so a side may be this many units long even if that passes
/// `MAX_TEXELS`.
const ALLOWED_UNITS: f64 = 128.0;
/// The most texels along a side at any scale. It leaves room below the engine's limit for a lightmap's border.
const MAX_FINE_TEXELS: f64 = 4096.0;
/// Cuts fall on whole numbers of this many texels, and so between the samples of a lightmap of the usual scale.
const GRID_TEXELS: f64 = 16.0;
/// A polygon that would make more pieces than this is tested for visibility before it is cut.
const MANY_PIECES: f64 = 4096.0;

/// The pieces of `polygon`. A vast part of it that is not `wanted` is left out uncut.
pub(crate) fn subdivide(
    polygon: Polygon,
    mapping: &TextureMapping,
    wanted: impl Fn(&Polygon) -> bool,
) -> impl Iterator<Item = Polygon> {
    let mut uncut = vec![polygon];
    std::iter::from_fn(move || {
        loop {
            let part = uncut.pop()?;
            let Some(plane) = cutting_plane(&part, mapping, 0).or_else(|| cutting_plane(&part, mapping, 1)) else {
                return Some(part);
            };
            if min_pieces(&part.winding, mapping) <= MANY_PIECES || wanted(&part) {
                uncut.extend(part.cut(&plane).into_iter().rev());
            }
        }
    })
}

/// A lower bound on the number of pieces: the area of `winding` over that of the largest piece.
pub(crate) fn min_pieces(winding: &Winding, mapping: &TextureMapping) -> f64 {
    let [across, down] = mapping.axes.map(|axis| axis / (longest_side(axis.length()) + GRID_TEXELS));
    across.cross(down).dot(winding.area_vector()).abs()
}

/// The longest side in texels, for a texture with `density` texels per unit. A piece may be longer by one step of the
/// grid.
fn longest_side(density: f64) -> f64 {
    (ALLOWED_UNITS * density).clamp(MAX_TEXELS, MAX_FINE_TEXELS)
}

/// Where to cut, if the polygon is too long along this axis of the texture.
fn cutting_plane(polygon: &Polygon, mapping: &TextureMapping, axis: usize) -> Option<Plane> {
    let density = mapping.axes[axis].length();
    let at =
        |texel: f64| Plane { normal: mapping.axes[axis] / density, distance: (texel - mapping.offset[axis]) / density };
    let (low, high) = polygon.winding.distance_range(&at(0.0));
    let start = low * density;
    let length = (high - low) * density;
    let parts = ((length - GRID_TEXELS) / longest_side(density)).ceil();
    let plane = at(((start + length * (parts / 2.0).floor() / parts) / GRID_TEXELS).round() * GRID_TEXELS);
    (parts > 1.0 && polygon.side(&plane) == Side::Both).then_some(plane)
}
