//! Cuts lit faces to a size that the renderer can light and cache as one surface.

use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Side;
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

/// Adds the pieces of `polygon` to `pieces`, until there are more than `limit`.
pub(crate) fn subdivide(polygon: Polygon, mapping: &Mapping, limit: usize, pieces: &mut Vec<Polygon>) {
    match cut_across(&polygon, mapping, 0).or_else(|| cut_across(&polygon, mapping, 1)) {
        _ if pieces.len() > limit => {}
        Some(plane) => polygon.cut(&plane).into_iter().for_each(|half| subdivide(half, mapping, limit, pieces)),
        None => pieces.push(polygon),
    }
}

/// Where to cut, if the polygon is too long along this axis of the texture.
fn cut_across(polygon: &Polygon, mapping: &Mapping, axis: usize) -> Option<Plane> {
    let density = mapping.axes[axis].length();
    let at =
        |texel: f64| Plane { normal: mapping.axes[axis] / density, distance: (texel - mapping.offset[axis]) / density };
    let (low, high) = polygon.winding.heights(&at(0.0));
    let (start, length) = (low * density, (high - low) * density);
    let parts = ((length - GRID) / (UNITS * density).clamp(TEXELS, MOST_TEXELS)).ceil();
    let plane = at(((start + length * (parts / 2.0).floor() / parts) / GRID).round() * GRID);
    (parts > 1.0 && polygon.side(&plane) == Side::Both).then_some(plane)
}
