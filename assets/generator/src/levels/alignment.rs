//! Lays a texture on a side in the way that its tiling asks for, so that no recipe states an offset or a scale.

use glam::{DVec3, IVec2};

use super::brush::Side;
use crate::textures::Tiling;

/// A texture no higher than this is a trim, and runs the long way of its side.
const TRIM_HEIGHT: i32 = 32;

/// What follows the texture's name in a Valve 220 line: both axes with their offsets, a rotation and the scales.
pub(super) fn align(side: &Side, tiling: Tiling, size: IVec2) -> String {
    let normal = side.normal();
    let mut across = DVec3::Z.cross(normal).normalize_or(DVec3::X);
    if side.texture.starts_with("pipe_") || tiling == Tiling::Across && size.y <= TRIM_HEIGHT {
        across = long_way(side, across);
    }
    let down = across.cross(normal);
    let lay = |axis, texels, fitted| if fitted { fit(side, axis, f64::from(texels)) } else { (0.0, 1.0) };
    let (left, width) = lay(across, size.x, tiling == Tiling::Fitted);
    let (top, height) = lay(down, size.y, tiling != Tiling::Both);
    let numbers = |numbers: &[f64]| numbers.iter().map(|&number| short(number)).collect::<Vec<_>>().join(" ");
    let axis = |axis: DVec3, offset| numbers(&[axis.x, axis.y, axis.z, offset]);
    format!("[ {} ] [ {} ] 0 {}", axis(across, left), axis(down, top), numbers(&[width, height]))
}

/// The direction along which `side` is narrowest across; `level` unless another is clearly better.
fn long_way(side: &Side, level: DVec3) -> DVec3 {
    let breadth = |along: DVec3| span(side, along.cross(side.normal())).1;
    let ways = side.corners.iter().flat_map(|&from| side.corners.iter().map(move |&to| (to - from).as_dvec3()));
    let ways = ways.filter_map(DVec3::try_normalize).filter(|way| way.dot(level) >= 0.0);
    ways.fold(level, |best, way| if breadth(way) < breadth(best) - 0.01 { way } else { best })
}

/// The offset and scale that put a whole number of copies on `side`. A thin edge shows the middle, unsquashed.
fn fit(side: &Side, axis: DVec3, texels: f64) -> (f64, f64) {
    let (start, length) = span(side, axis);
    if length < texels / 2.0 {
        return (((texels - length) / 2.0 - start).rem_euclid(texels), 1.0);
    }
    let scale = length / ((length / texels - 0.1).round().max(1.0) * texels);
    ((-start / scale).rem_euclid(texels), scale)
}

/// Where `side` starts along `axis`, and how long it is.
fn span(side: &Side, axis: DVec3) -> (f64, f64) {
    let places = side.corners.iter().map(|corner| corner.as_dvec3().dot(axis));
    let start = places.clone().fold(f64::MAX, f64::min);
    (start, places.fold(f64::MIN, f64::max) - start)
}

fn short(number: f64) -> String {
    // Adding zero turns -0 into 0.
    ((number * 1e4).round() / 1e4 + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::super::brush::block;
    use super::*;

    fn on_east_side(to: [i32; 3], tiling: Tiling, size: [i32; 2]) -> String {
        let brush = block([0, 8, 0], to, "any");
        align(brush.sides.iter().find(|side| side.normal() == DVec3::X).unwrap(), tiling, size.into())
    }

    #[test]
    fn a_sign_fills_its_side_the_right_way_round() {
        assert_eq!(
            on_east_side([4, 104, 24], Tiling::Fitted, [128, 32]),
            "[ 0 1 0 117.3333 ] [ 0 0 -1 0 ] 0 0.75 0.75"
        );
    }

    #[test]
    fn a_trim_runs_up_a_post() {
        assert!(on_east_side([4, 24, 200], Tiling::Across, [64, 16]).replace('-', "").starts_with("[ 0 0 1 0 ]"));
    }
}
