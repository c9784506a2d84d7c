//! A convex polytope stored as its corners alone, each with the three planes that meet there. Two corners that share
//! two planes are the ends of an edge. Clipping needs nothing more, so clipping one down a tree is cheap.

use glam::DVec3;
use halfspace_engine::geometry::winding::Side;
use halfspace_engine::geometry::{Bounds, Plane};
use smallvec::SmallVec;

/// Just above the rounding of `f64` at the far ends of a level.
const CLIP_EPSILON: f64 = 1e-7;
/// A component of a unit normal that is smaller than this is rounding error.
const NORMAL_EPSILON: f64 = 1e-9;

/// A convex solid whose planes are numbered. Those of its initial box are 0 to 5, in the order of [`Bounds::planes`],
/// and the caller numbers each plane that it clips by.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polytope {
    corners: SmallVec<[Corner; 12]>,
}

#[derive(Clone, Copy, Debug)]
struct Corner {
    point: DVec3,
    planes: [u16; 3],
}

impl Corner {
    /// The two planes of the edge between the corners, if there is one.
    #[inline]
    fn edge_to(&self, other: &Self) -> Option<[u16; 2]> {
        let [a, b, c] = self.planes;
        let [x, y, z] = other.planes;
        let shared = |plane: u16| (plane == x) | (plane == y) | (plane == z);
        match (shared(a), shared(b), shared(c)) {
            (true, true, _) => Some([a, b]),
            (true, _, true) => Some([a, c]),
            (_, true, true) => Some([b, c]),
            _ => None,
        }
    }
}

impl Polytope {
    /// The number of the first plane that is not a side of the initial box.
    pub(crate) const FIRST_CUT: usize = 6;

    pub(crate) fn from_box(bounds: &Bounds) -> Self {
        let corner = |index: u16| {
            let is_high = [0, 1, 2].map(|axis| index >> axis & 1 == 1);
            let point = DVec3::select(is_high.into(), bounds.max, bounds.min);
            Corner { point, planes: [0, 1, 2].map(|axis| axis * 2 + (index >> axis & 1)) }
        };
        Self { corners: (0..8).map(corner).collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let lower = |a: DVec3, b: DVec3| DVec3::select(a.cmplt(b), a, b);
        let higher = |a: DVec3, b: DVec3| DVec3::select(a.cmpgt(b), a, b);
        self.corners.iter().fold(Bounds::EMPTY, |bounds, corner| Bounds {
            min: lower(bounds.min, corner.point),
            max: higher(bounds.max, corner.point),
        })
    }

    /// The mean of the corners, which is inside.
    pub(crate) fn centre(&self) -> DVec3 {
        self.corners.iter().map(|corner| corner.point).sum::<DVec3>() / self.corners.len() as f64
    }

    /// The least and the greatest signed distance of a corner from `plane`.
    #[inline]
    pub(crate) fn distance_range(&self, plane: &Plane) -> (f64, f64) {
        self.corners.iter().map(|corner| plane.height(corner.point)).fold(
            (f64::MAX, f64::MIN),
            |(low, high), distance| {
                (if distance < low { distance } else { low }, if distance > high { distance } else { high })
            },
        )
    }

    /// The part behind `plane`, which may be empty. `number` becomes that plane's number.
    pub(crate) fn behind(&self, plane: &Plane, number: usize) -> Self {
        let distances: SmallVec<[f64; 32]> = self.corners.iter().map(|corner| plane.height(corner.point)).collect();
        if distances.iter().all(|&distance| distance <= CLIP_EPSILON)
            && distances.iter().any(|&distance| distance < -CLIP_EPSILON)
        {
            return self.clone();
        }
        let mut rest = Self::default();
        let corners = || self.corners.iter().zip(distances.iter().copied());
        for (kept, depth) in corners().filter(|(_, distance)| *distance < -CLIP_EPSILON) {
            rest.corners.push(*kept);
            for (dropped, distance) in corners().filter(|(_, distance)| *distance >= -CLIP_EPSILON) {
                if let Some([first, second]) = kept.edge_to(dropped) {
                    let point = dropped.point + (kept.point - dropped.point) * (distance / (distance - depth)).max(0.0);
                    rest.corners.push(Corner { point, planes: [first, second, number as u16] });
                }
            }
        }
        rest
    }

    /// The bevel planes. With these and its own planes all shifted out by a box's extent, the polytope becomes exactly
    /// its Minkowski sum with the box. They are its extent along each axis, and its silhouette as seen along each.
    /// `planes` are its own, facing out.
    ///
    /// The initial box stands for infinity, and gets no bevels.
    pub(crate) fn bevels(&self, planes: &[Plane]) -> SmallVec<[Plane; 4]> {
        let mut sides: SmallVec<[u16; 36]> = self.corners.iter().flat_map(|corner| corner.planes).collect();
        sides.sort_unstable();
        sides.dedup();
        let mut bevels: SmallVec<[Plane; 4]> = SmallVec::new();
        let mut add = |normal: DVec3| {
            let mut known = sides.iter().map(|&side| &planes[usize::from(side)]).chain(&bevels);
            if !known.any(|plane| plane.normal.abs_diff_eq(normal, NORMAL_EPSILON)) {
                bevels.push(Plane { normal, distance: self.distance_range(&Plane { normal, distance: 0.0 }).1 });
            }
        };
        for axis in DVec3::AXES {
            add(axis);
            add(-axis);
        }
        for (index, start) in self.corners.iter().enumerate() {
            for end in &self.corners[..index] {
                let Some(edge) = start.edge_to(end) else { continue };
                let is_cut = edge.iter().all(|&side| usize::from(side) >= Self::FIRST_CUT);
                if !is_cut || start.point.abs_diff_eq(end.point, CLIP_EPSILON) {
                    continue;
                }
                // The edge is on the silhouette if one of its sides faces along the axis and the other against it.
                let [first, second] = edge.map(|side| planes[usize::from(side)].normal);
                (0..3)
                    .filter(|&axis| Side::of(min_max(first[axis], second[axis]), NORMAL_EPSILON) == Side::Both)
                    .filter_map(|axis| (first * second[axis].abs() + second * first[axis].abs()).try_normalize())
                    .for_each(&mut add);
            }
        }
        bevels
    }
}

fn min_max(a: f64, b: f64) -> (f64, f64) {
    (a.min(b), a.max(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clipped_box(normals_and_distances: &[(DVec3, f64)]) -> (Polytope, Vec<Plane>) {
        let room = Bounds { min: DVec3::splat(-100.0), max: DVec3::splat(100.0) };
        let mut solid = Polytope::from_box(&room);
        let mut planes = room.planes().to_vec();
        for &(normal, distance) in normals_and_distances {
            let plane = Plane { normal: normal.normalize(), distance: distance / normal.length() };
            solid = solid.behind(&plane, planes.len());
            planes.push(plane);
        }
        (solid, planes)
    }

    #[test]
    fn a_tetrahedron_is_bevelled_at_its_corners_and_along_its_silhouettes() {
        let (solid, planes) = clipped_box(&[(-DVec3::X, 0.0), (-DVec3::Y, 0.0), (-DVec3::Z, 0.0), (DVec3::ONE, 8.0)]);
        assert!(solid.bounds().max.abs_diff_eq(DVec3::splat(8.0), 1e-9));
        let (axial, slanted): (Vec<Plane>, _) = solid.bevels(&planes).into_iter().partition(|b| b.axis().is_some());
        assert_eq!(axial.len(), 3);
        // Seen along each axis it is a triangle, whose long side is on no plane of its own.
        assert_eq!(slanted.len(), 3);
        assert!(slanted.iter().all(|bevel| (bevel.distance - 8.0 / 2f64.sqrt()).abs() < 1e-9));
    }

    #[test]
    fn a_cut_that_only_touches_leaves_all_or_nothing() {
        assert_eq!(clipped_box(&[(DVec3::ONE, 300.0)]).0.corners.len(), 8);
        assert!(clipped_box(&[(DVec3::ONE, -300.0)]).0.is_empty());
    }
}
