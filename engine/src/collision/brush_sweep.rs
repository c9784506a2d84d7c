//! Narrow phase: an exact ellipsoid sweep against one convex brush's faces, edges and corners.
//!
//! The distance to a convex shape is convex along a line, so a body that starts in contact or inside is stopped
//! if it moves deeper, and otherwise never meets that brush at all.

use glam::DVec3;

use super::ellipsoid::{Ellipsoid, GRAZE_EPSILON, Hit, time_of_impact};
use crate::geometry::polyhedron::{Facet, Polyhedron};

/// A point this near a brush is on its surface. It is above the rounding error of a brush's corners.
const SURFACE_EPSILON: f64 = 1e-6;

/// The first contact before the fraction `limit` of a move by `delta` from `from`.
pub(super) fn sweep(hull: &Polyhedron, shape: Ellipsoid, from: DVec3, delta: DVec3, limit: f64) -> Option<Hit> {
    // Each plane, offset by the ellipsoid's support distance, bounds the Minkowski sum, and is exact across its facet.
    let mut enter = 0.0;
    let mut leave = limit;
    let mut entered = None;
    for facet in &hull.facets {
        let support = shape.support_distance(facet.plane.normal);
        let gap = facet.plane.height(from) - support;
        let rate = facet.plane.normal.dot(delta);
        if gap > -GRAZE_EPSILON * support && gap + rate * limit > -GRAZE_EPSILON * support {
            return None;
        }
        if gap > 0.0 && gap >= -rate * enter {
            enter = gap / -rate;
            entered = Some(facet.plane.normal);
        } else if rate > 0.0 {
            leave = f64::min(leave, gap / -rate);
        }
    }
    if enter > leave {
        return None;
    }
    if let Some(normal) = entered {
        let point = from + delta * enter + shape.contact_offset(normal);
        if hull.outside_by(point) < SURFACE_EPSILON {
            return Some(Hit { fraction: enter, point, normal });
        }
    } else if let Some((point, normal, _)) = overlap(hull, shape, from) {
        return (normal.dot(delta) < -GRAZE_EPSILON * delta.length()).then_some(Hit { fraction: 0.0, point, normal });
    }
    sweep_edges(hull, shape, from, delta, limit)
}

/// The first contact with an edge or a corner.
fn sweep_edges(hull: &Polyhedron, shape: Ellipsoid, from: DVec3, delta: DVec3, limit: f64) -> Option<Hit> {
    let scale = shape.radii().recip();
    let velocity = delta * scale;
    let mut fraction = limit;
    let mut touched = None;
    let mut touch = |time: f64, point: DVec3| {
        if time < fraction {
            fraction = time;
            touched = Some(point);
        }
    };
    // Any edge that can be touched belongs to a facet that the centre is in front of.
    let faces_move = |facet: &&Facet| facet.plane.height(from).max(facet.plane.height(from + delta * limit)) > 0.0;
    for (start, end) in hull.facets.iter().filter(faces_move).flat_map(|facet| facet.winding.edges()) {
        let corner = (start - from) * scale;
        let edge = (end - start) * scale;
        // Seen along the edge, its line is a point. A path that misses the line misses the corner too.
        let along = edge / edge.length_squared();
        let across = corner - edge * corner.dot(along);
        let drift = velocity - edge * velocity.dot(along);
        match time_of_impact(across, drift) {
            Some(time) => {
                let along_edge = (velocity * time - corner).dot(along);
                if (0.0..=1.0).contains(&along_edge) {
                    touch(time, corner + edge * along_edge);
                }
            }
            None if across.length_squared() > 1.0 => continue,
            None => {}
        }
        if let Some(time) = time_of_impact(corner, velocity) {
            touch(time, corner);
        }
    }
    let point = touched?;
    Some(Hit { fraction, point: from + point * shape.radii(), normal: shape.normal_at(point - velocity * fraction) })
}

/// If the ellipsoid at `centre` touches the brush: the deepest point, the contact normal and the penetration depth.
pub(super) fn overlap(hull: &Polyhedron, shape: Ellipsoid, centre: DVec3) -> Option<(DVec3, DVec3, f64)> {
    // The facet that the centre is furthest in front of, in radii.
    let mut separation = f64::MIN;
    let mut normal = DVec3::Z;
    for facet in &hull.facets {
        let distance_in_radii = facet.plane.height(centre) / shape.support_distance(facet.plane.normal);
        if distance_in_radii > 1.0 {
            return None;
        }
        if distance_in_radii > separation {
            separation = distance_in_radii;
            normal = facet.plane.normal;
        }
    }
    let point = centre + shape.contact_offset(normal) * separation;
    if separation <= 0.0 || hull.outside_by(point) < SURFACE_EPSILON {
        return Some((point, normal, (1.0 - separation) * shape.support_distance(normal)));
    }

    let scale = shape.radii().recip();
    let nearest_on = |(start, end): (DVec3, DVec3)| {
        let corner = (start - centre) * scale;
        let edge = (end - start) * scale;
        corner + edge * (-corner.dot(edge) / edge.length_squared()).clamp(0.0, 1.0)
    };
    let facing = hull.facets.iter().filter(|facet| facet.plane.height(centre) > 0.0);
    let within = facing.flat_map(|facet| facet.winding.edges()).map(nearest_on).filter(|p| p.length_squared() <= 1.0);
    let nearest = within.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
    let normal = shape.normal_at(nearest);
    Some((centre + nearest * shape.radii(), normal, (1.0 - nearest.length()) * shape.support_distance(normal)))
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::{Bounds, Plane};

    fn vector(limit: f64) -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(-limit..limit).prop_map(DVec3::from)
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        /// The distance from the unit sphere to a rotated box is easy to compute; scaling both gives an ellipsoid and a
        /// brush.
        #[test]
        fn a_sweep_stops_where_small_steps_first_touch(
            (half, rotation) in (vector(3.0), vector(3.0)),
            (from, to) in (vector(6.0), vector(3.0)),
            (wide, tall) in (1.0..40.0, 1.0..40.0),
        ) {
            let half = half.abs() + 0.01;
            let rotation = DQuat::from_scaled_axis(rotation);
            let shape = Ellipsoid::new(wide, tall);
            let stretched = Bounds { min: -half, max: half }.planes().map(|plane| {
                let normal = rotation * plane.normal;
                Plane::through(normal * plane.distance * shape.radii(), (normal / shape.radii()).normalize())
            });
            let hull = Polyhedron::from_planes(&stretched);
            let distance = |point: DVec3| ((rotation.inverse() * point).abs() - half).max(DVec3::ZERO).length();
            let gap = |fraction: f64| distance(from.lerp(to, fraction)) - 1.0;

            prop_assert_eq!(overlap(&hull, shape, from * shape.radii()).is_some(), gap(0.0) < 0.0);
            let hit = sweep(&hull, shape, from * shape.radii(), (to - from) * shape.radii(), 1.0);
            if gap(0.0) > 0.0 {
                let end = hit.map_or(1.0, |hit| hit.fraction);
                prop_assert!((0..=200).all(|step| gap(end * f64::from(step) / 200.0) > -1e-6));
                if let Some(hit) = hit {
                    prop_assert!(gap(end) < 1e-6);
                    prop_assert!(distance(hit.point / shape.radii()) < 1e-6);
                }
            } else if gap(0.0) > -1.0 {
                prop_assert_eq!(hit.map(|hit| hit.fraction), (gap(1e-7) < gap(0.0) - 1e-14).then_some(0.0));
            }
        }
    }
}
