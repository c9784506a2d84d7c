//! Cuts lit faces to a size that the renderer can light and cache as one surface.

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::{Side, Winding};
use halfspace_engine::level::parts::Mapping;

use crate::csg::Polygon;

/// The most texels along a face's side. Larger faces mean fewer spans, but more texels lit that are not seen.
const TEXELS: f64 = 256.0;
/// A finely scaled texture would shred its faces, so they may be this many units long,
const UNITS: f64 = 128.0;
/// up to this many texels, which leaves room below the engine's limit for a lightmap's border.
const MOST_TEXELS: f64 = 4096.0;
/// Cuts fall on whole numbers of this many texels, and so between the samples of a lightmap of the usual scale.
const GRID: f64 = 16.0;
/// A polygon of more pieces than this is worth asking about before it is cut.
const MANY_PIECES: f64 = 4096.0;

/// The pieces of `polygon`. A vast part of it that is not `wanted` is left out uncut.
pub(crate) fn subdivide(
    polygon: Polygon,
    mapping: &Mapping,
    wanted: impl Fn(&Polygon) -> bool,
) -> impl Iterator<Item = Polygon> {
    let mut uncut = vec![polygon];
    std::iter::from_fn(move || {
        loop {
            let part = uncut.pop()?;
            let Some(plane) = cut_across(&part, mapping, 0).or_else(|| cut_across(&part, mapping, 1)) else {
                return Some(part);
            };
            if least_pieces(&part.winding, mapping) <= MANY_PIECES || wanted(&part) {
                uncut.extend(part.cut(&plane).into_iter().rev());
            }
        }
    })
}

/// How many of the largest pieces have the area of `winding`. It is cut into no fewer.
pub(crate) fn least_pieces(winding: &Winding, mapping: &Mapping) -> f64 {
    let [across, down] = mapping.axes.map(|axis| axis / (longest_side(axis.length()) + GRID));
    across.cross(down).dot(winding.area_vector()).abs()
}

/// In texels, for a texture with `density` of them to the unit. A piece may be longer by one step of the grid.
fn longest_side(density: f64) -> f64 {
    (UNITS * density).clamp(TEXELS, MOST_TEXELS)
}

/// Where to cut, if the polygon is too long along this axis of the texture.
fn cut_across(polygon: &Polygon, mapping: &Mapping, axis: usize) -> Option<Plane> {
    let density = mapping.axes[axis].length();
    let at =
        |texel: f64| Plane { normal: mapping.axes[axis] / density, distance: (texel - mapping.offset[axis]) / density };
    let (low, high) = polygon.winding.heights(&at(0.0));
    let (start, length) = (low * density, (high - low) * density);
    let parts = ((length - GRID) / longest_side(density)).ceil();
    let plane = at(((start + length * (parts / 2.0).floor() / parts) / GRID).round() * GRID);
    (parts > 1.0 && polygon.side(&plane) == Side::Both).then_some(plane)
}
