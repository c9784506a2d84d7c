//! Windings (convex polygons), and the one winding clipper.
//!
//! Planes are thick: a corner within the thickness (Quake's `ON_EPSILON`) counts as on the plane and goes to both
//! halves. A split therefore never makes a piece thinner than the plane, and the two halves always add up to the whole.

use std::ops::Deref;

use glam::DVec3;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{Bounds, MAX_COORDINATE, Plane};

/// A convex polygon whose corners run anticlockwise when seen from its front.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Winding(SmallVec<[DVec3; 6]>);

/// Which side of a plane a polygon is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// In front, perhaps touching.
    Front,
    /// Behind, perhaps touching.
    Back,
    /// Within the plane's thickness.
    On,
    /// Partly in front and partly behind.
    Both,
}

impl Side {
    /// The side of a shape whose signed distances from a plane run from `lowest` to `highest`.
    #[inline]
    pub fn of((lowest, highest): (f64, f64), thickness: f64) -> Self {
        match (highest > thickness, lowest < -thickness) {
            (true, true) => Self::Both,
            (true, false) => Self::Front,
            (false, true) => Self::Back,
            (false, false) => Self::On,
        }
    }
}

impl Winding {
    /// The base winding of `plane`: a square on it that is larger than any level.
    pub fn base_for_plane(plane: &Plane) -> Self {
        let across = DVec3::AXES[plane.normal.abs().min_position()];
        let u = across.cross(plane.normal).normalize() * (MAX_COORDINATE * 4.0);
        let v = plane.normal.cross(u);
        let centre = plane.normal * plane.distance;
        [centre - u - v, centre + u - v, centre + u + v, centre - u + v].into_iter().collect()
    }

    /// The least and the greatest signed distance of a corner from `plane`.
    #[inline]
    pub fn distance_range(&self, plane: &Plane) -> (f64, f64) {
        self.iter().map(|&corner| plane.height(corner)).fold((f64::MAX, f64::MIN), |(lowest, highest), distance| {
            (if distance < lowest { distance } else { lowest }, if distance > highest { distance } else { highest })
        })
    }

    /// Which side of `plane` the polygon is on.
    #[inline]
    pub fn side(&self, plane: &Plane, thickness: f64) -> Side {
        Side::of(self.distance_range(plane), thickness)
    }

    /// The parts in front of and behind `plane`. The polygon must lie on [`Side::Both`].
    pub fn split(&self, plane: &Plane, thickness: f64) -> [Self; 2] {
        let mut front = Self::default();
        let mut back = Self::default();
        let axis = plane.axis();
        for (start, end) in self.edges() {
            let from = plane.height(start);
            let to = plane.height(end);
            if from >= -thickness {
                front.0.push(start);
            }
            if from <= thickness {
                back.0.push(start);
            }
            if (from > thickness && to < -thickness) || (from < -thickness && to > thickness) {
                // Always interpolate from the front end, so that two polygons that share this edge get the same point.
                let (front_end, back_end, front_distance, back_distance) =
                    if from > 0.0 { (start, end, from, to) } else { (end, start, to, from) };
                let mut crossing =
                    front_end + (back_end - front_end) * (front_distance / (front_distance - back_distance));
                if let Some(axis) = axis {
                    crossing[axis] = plane.distance * plane.normal[axis];
                }
                front.0.push(crossing);
                back.0.push(crossing);
            }
        }
        [front, back]
    }

    /// The part behind `plane`. A polygon on the plane is kept whole.
    pub fn clip_behind(self, plane: &Plane, thickness: f64) -> Option<Self> {
        match self.side(plane, thickness) {
            Side::Front => None,
            Side::Back | Side::On => Some(self),
            Side::Both => {
                let [_, back] = self.split(plane, thickness);
                Some(back)
            }
        }
    }

    /// Each edge, as its start and end.
    #[inline]
    pub fn edges(&self) -> impl Iterator<Item = (DVec3, DVec3)> + '_ {
        edges(self)
    }

    /// The same polygon, facing the other way.
    pub fn reversed(&self) -> Self {
        self.iter().rev().copied().collect()
    }

    /// The normal, scaled by the area.
    pub fn area_vector(&self) -> DVec3 {
        self.windows(2).skip(1).map(|pair| (pair[0] - self[0]).cross(pair[1] - self[0])).sum::<DVec3>() * 0.5
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.area_vector().length()
    }

    /// How wide the polygon is as a strip: the area over half the perimeter. Slivers score near 0 however long.
    pub fn width(&self) -> f64 {
        2.0 * self.area() / self.edges().map(|(start, end)| start.distance(end)).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// The mean of the corners, which is inside.
    pub fn centre(&self) -> DVec3 {
        self.iter().sum::<DVec3>() / self.len() as f64
    }

    /// The bounding box.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.iter().copied())
    }

    /// How far `point` lies outside the polygon's furthest edge, measured across `normal`; negative inside.
    pub fn outside_by(&self, point: DVec3, normal: DVec3) -> f64 {
        let beyond =
            |(start, end): (DVec3, DVec3)| Some((end - start).cross(normal).try_normalize()?.dot(point - start));
        self.edges().filter_map(beyond).fold(f64::MIN, f64::max)
    }
}

/// The edges of a closed polygon: each of `corners` with the next, and the last with the first.
#[inline]
pub fn edges<T: Copy>(corners: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    (0..corners.len()).map(|index| (corners[index], *corners.get(index + 1).unwrap_or(&corners[0])))
}

impl Deref for Winding {
    type Target = [DVec3];

    #[inline]
    fn deref(&self) -> &[DVec3] {
        &self.0
    }
}

impl FromIterator<DVec3> for Winding {
    fn from_iter<I: IntoIterator<Item = DVec3>>(corners: I) -> Self {
        Self(corners.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn square() -> Winding {
        [(0.0, 0.0), (8.0, 0.0), (8.0, 8.0), (0.0, 8.0)].into_iter().map(|(x, y)| DVec3::new(x, y, 0.0)).collect()
    }

    #[test]
    fn a_base_winding_faces_as_its_plane_does() {
        let plane = Plane::through(DVec3::splat(5.0), DVec3::new(1.0, -2.0, 3.0).normalize());
        assert!(Winding::base_for_plane(&plane).area_vector().normalize().abs_diff_eq(plane.normal, 1e-12));
    }

    #[test]
    fn a_corner_within_the_thickness_makes_no_sliver() {
        let plane = Plane { normal: DVec3::X, distance: 7.995 };
        assert_eq!(square().clip_behind(&plane, 0.01), Some(square()));
        assert_eq!(square().clip_behind(&plane.flipped(), 0.01), None);
    }

    #[test]
    fn a_point_is_outside_by_its_distance_to_the_edge() {
        assert_eq!(square().outside_by(DVec3::new(11.0, 4.0, 9.0), DVec3::Z), 3.0);
        assert_eq!(square().outside_by(DVec3::new(4.0, 1.0, 0.0), DVec3::Z), -1.0);
    }

    proptest! {
        #[test]
        fn the_halves_add_up_to_the_whole(x in 0.5..7.5, y in 0.5..7.5, angle in 0.0..7.0f64) {
            let plane = Plane::through(DVec3::new(x, y, 0.0), DVec3::new(libm::cos(angle), libm::sin(angle), 0.0));
            let [front, back] = square().split(&plane, 0.01);
            prop_assert!((front.area() + back.area() - 64.0).abs() < 1e-9);
            prop_assert_eq!((front.side(&plane, 0.01), back.side(&plane, 0.01)), (Side::Front, Side::Back));
        }
    }
}
