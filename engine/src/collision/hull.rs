//! An ellipsoid against one convex brush, exactly: faces, edges and corners.
//!
//! The distance to a convex shape is convex along a line, so a body that starts in contact or inside is stopped
//! if it moves deeper, and otherwise never meets that brush at all.

use glam::DVec3;

use super::ellipsoid::{Ellipsoid, GRAZE, Hit, first_touch};
use crate::geometry::polyhedron::{Facet, Polyhedron};

/// A point this near a brush is on it: above the error of a brush's corners.
const ON_SURFACE: f64 = 1e-6;

/// The first contact before the share `limit` of a move by `path` from `from`.
pub(super) fn sweep(hull: &Polyhedron, shape: Ellipsoid, from: DVec3, path: DVec3, limit: f64) -> Option<Hit> {
    // Each plane moved out by the body's reach bounds the centre's forbidden space, and is exact across its facet.
    let (mut enter, mut leave, mut entered) = (0.0, limit, None);
    for facet in &hull.facets {
        let reach = shape.reach(facet.plane.normal);
        let (gap, climb) = (facet.plane.height(from) - reach, facet.plane.normal.dot(path));
        if gap > -GRAZE * reach && gap + climb * limit > -GRAZE * reach {
            return None;
        }
        if gap > 0.0 && gap >= -climb * enter {
            (enter, entered) = (gap / -climb, Some(facet.plane.normal));
        } else if climb > 0.0 {
            leave = f64::min(leave, gap / -climb);
        }
    }
    if enter > leave {
        return None;
    }
    if let Some(normal) = entered {
        let point = from + path * enter + shape.to_contact(normal);
        if hull.outside_by(point) < ON_SURFACE {
            return Some(Hit { fraction: enter, point, normal });
        }
    } else if let Some((point, normal, _)) = overlap(hull, shape, from) {
        return (normal.dot(path) < -GRAZE * path.length()).then_some(Hit { fraction: 0.0, point, normal });
    }
    sweep_edges(hull, shape, from, path, limit)
}

/// The first contact with an edge or a corner.
fn sweep_edges(hull: &Polyhedron, shape: Ellipsoid, from: DVec3, path: DVec3, limit: f64) -> Option<Hit> {
    let scale = shape.radii().recip();
    let velocity = path * scale;
    let (mut fraction, mut touched) = (limit, None);
    let mut touch = |time: f64, point: DVec3| {
        if time < fraction {
            (fraction, touched) = (time, Some(point));
        }
    };
    // Whatever is touched belongs to a facet that the centre is in front of.
    let faces_path = |facet: &&Facet| facet.plane.height(from).max(facet.plane.height(from + path * limit)) > 0.0;
    for (start, end) in hull.facets.iter().filter(faces_path).flat_map(|facet| facet.winding.edges()) {
        let (corner, edge) = ((start - from) * scale, (end - start) * scale);
        // Seen along the edge, its line is a point. A path that misses the line misses the corner too.
        let along = edge / edge.length_squared();
        let (across, drift) = (corner - edge * corner.dot(along), velocity - edge * velocity.dot(along));
        match first_touch(across, drift) {
            Some(time) => {
                let share = (velocity * time - corner).dot(along);
                if (0.0..=1.0).contains(&share) {
                    touch(time, corner + edge * share);
                }
            }
            None if across.length_squared() > 1.0 => continue,
            None => {}
        }
        if let Some(time) = first_touch(corner, velocity) {
            touch(time, corner);
        }
    }
    let point = touched?;
    Some(Hit { fraction, point: from + point * shape.radii(), normal: shape.normal_at(point - velocity * fraction) })
}

/// If the body at `centre` touches the brush: the deepest point, the way out, and how far out is.
pub(super) fn overlap(hull: &Polyhedron, shape: Ellipsoid, centre: DVec3) -> Option<(DVec3, DVec3, f64)> {
    // The facet that the centre is furthest in front of, in radii.
    let (mut height, mut normal) = (f64::MIN, DVec3::Z);
    for facet in &hull.facets {
        let above = facet.plane.height(centre) / shape.reach(facet.plane.normal);
        if above > 1.0 {
            return None;
        }
        if above > height {
            (height, normal) = (above, facet.plane.normal);
        }
    }
    let point = centre + shape.to_contact(normal) * height;
    if height <= 0.0 || hull.outside_by(point) < ON_SURFACE {
        return Some((point, normal, (1.0 - height) * shape.reach(normal)));
    }

    let scale = shape.radii().recip();
    let nearest_on = |(start, end): (DVec3, DVec3)| {
        let (corner, edge) = ((start - centre) * scale, (end - start) * scale);
        corner + edge * (-corner.dot(edge) / edge.length_squared()).clamp(0.0, 1.0)
    };
    let facing = hull.facets.iter().filter(|facet| facet.plane.height(centre) > 0.0);
    let within = facing.flat_map(|facet| facet.winding.edges()).map(nearest_on).filter(|p| p.length_squared() <= 1.0);
    let nearest = within.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
    let normal = shape.normal_at(nearest);
    Some((centre + nearest * shape.radii(), normal, (1.0 - nearest.length()) * shape.reach(normal)))
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{Bounds, Plane};

    fn vector(reach: f64) -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        /// The distance from the unit sphere to a turned box is plain; stretching both gives an ellipsoid and a brush.
        #[test]
        fn a_sweep_stops_where_small_steps_first_touch(
            (half, turn) in (vector(3.0), vector(3.0)),
            (from, to) in (vector(6.0), vector(3.0)),
            (wide, tall) in (1.0..40.0, 1.0..40.0),
        ) {
            let (half, turn, shape) = (half.abs() + 0.01, DQuat::from_scaled_axis(turn), Ellipsoid::new(wide, tall));
            let stretched = Bounds { min: -half, max: half }.planes().map(|plane| {
                let normal = turn * plane.normal;
                Plane::through(normal * plane.distance * shape.radii(), (normal / shape.radii()).normalize())
            });
            let hull = Polyhedron::behind(&stretched);
            let distance = |point: DVec3| ((turn.inverse() * point).abs() - half).max(DVec3::ZERO).length();
            let gap = |share: f64| distance(from.lerp(to, share)) - 1.0;

            prop_assert_eq!(overlap(&hull, shape, from * shape.radii()).is_some(), gap(0.0) < 0.0);
            let hit = sweep(&hull, shape, from * shape.radii(), (to - from) * shape.radii(), 1.0);
            if gap(0.0) > 0.0 {
                let end = hit.map_or(1.0, |hit| hit.fraction);
                prop_assert!((0..=200).all(|step| gap(end * f64::from(step) / 200.0) > -1e-6));
                prop_assert!(hit.is_none_or(|hit| gap(end) < 1e-6 && distance(hit.point / shape.radii()) < 1e-6));
            } else if gap(0.0) > -1.0 {
                prop_assert_eq!(hit.map(|hit| hit.fraction), (gap(1e-7) < gap(0.0) - 1e-14).then_some(0.0));
            }
        }
    }
}
