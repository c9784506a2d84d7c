//! Point contents and ray traces against a BSP tree. Clip brushes are not in the tree, so both ignore them.

use glam::DVec3;
use smallvec::SmallVec;

use super::ellipsoid::{Ellipsoid, time_of_impact};
use crate::geometry::Pose;
use crate::level::parts::{BrushModelId, Child, FaceId, Geometry, LeafId, PlaneId};
use crate::level::{Contents, Level};

/// How far a hit may lie from the face that is reported for it. The compiler welds vertices by less than this.
const FACE_TOLERANCE: f64 = 0.5;

/// Where a ray meets solid or sky.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayHit {
    /// The fraction of the ray before the hit.
    pub fraction: f64,
    /// The hit point.
    pub point: DVec3,
    /// The surface's unit normal, facing the ray; zero if the ray starts in solid.
    pub normal: DVec3,
    /// What was hit.
    pub contents: Contents,
    last_open: Option<LeafId>,
}

impl RayHit {
    /// The face that is drawn at the hit, if there is one.
    #[doc(hidden)]
    pub fn face(&self, level: &Level) -> Option<FaceId> {
        let geometry = level.geometry();
        let distance = |face: FaceId| {
            let plane = &geometry.planes[geometry.faces[face].plane];
            let edge_distance = geometry.winding(face).outside_by(self.point, plane.normal);
            // Where faces meet, the one whose normal is closest to the hit's wins.
            plane.height(self.point).abs().max(edge_distance) + (1.0 - plane.normal.dot(self.normal)) * FACE_TOLERANCE
        };
        let faces = geometry.leaves.get(self.last_open?)?.faces.iter().map(|&face| (face, distance(face)));
        faces
            .filter(|(_, distance)| *distance < FACE_TOLERANCE)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(face, _)| face)
    }
}

/// The contents of the world at `point`. Outside the level is solid.
#[doc(alias = "point_contents")]
pub fn contents(level: &Level, point: DVec3) -> Contents {
    let geometry = level.geometry();
    geometry.leaves[geometry.leaf_at(geometry.world().root, point)].contents
}

/// The liquid of a brush model at `pose` that `point` is in, unless the world is solid there.
pub fn liquid_in_model(level: &Level, model: BrushModelId, pose: &Pose, point: DVec3) -> Option<Contents> {
    let geometry = level.geometry();
    let leaf = geometry.leaf_at(geometry.models[model].root, pose.inverse_transform_point(point));
    Some(geometry.leaves[leaf].contents).filter(|found| found.is_liquid() && !contents(level, point).is_solid())
}

/// Traces a ray from `from` to `to`, and returns its first hit on solid or sky.
///
/// ```
/// # use halfspace_engine::{collision::ray, level::{Contents, Level}, math::DVec3};
/// # fn demo(level: &Level, eye: DVec3) {
/// let is_outdoors = ray(level, eye, eye + DVec3::Z * 4096.0).is_some_and(|hit| hit.contents == Contents::Sky);
/// # }
/// ```
#[doc(alias("trace_line", "raycast"))]
pub fn ray(level: &Level, from: DVec3, to: DVec3) -> Option<RayHit> {
    ray_model(level.geometry(), BrushModelId::WORLD, from, to)
}

/// [`ray`] against a body. A ray that starts inside it misses.
pub(super) fn ray_body(shape: Ellipsoid, centre: DVec3, from: DVec3, to: DVec3) -> Option<RayHit> {
    let towards = (centre - from) / shape.radii();
    let velocity = (to - from) / shape.radii();
    let fraction = time_of_impact(towards, velocity).filter(|&fraction| fraction <= 1.0 && towards.length() >= 1.0)?;
    let normal = shape.normal_at(towards - velocity * fraction);
    Some(RayHit { fraction, point: from.lerp(to, fraction), normal, contents: Contents::Solid, last_open: None })
}

/// [`ray`] against one brush model at `pose`.
pub fn ray_posed(geometry: &Geometry, model: BrushModelId, pose: &Pose, from: DVec3, to: DVec3) -> Option<RayHit> {
    let hit = ray_model(geometry, model, pose.inverse_transform_point(from), pose.inverse_transform_point(to))?;
    Some(RayHit { point: pose.transform_point(hit.point), normal: pose.transform_vector(hit.normal), ..hit })
}

/// [`ray`] against one brush model, at its position in the map.
pub fn ray_model(geometry: &Geometry, model: BrushModelId, from: DVec3, to: DVec3) -> Option<RayHit> {
    // The far children still to visit, nearest last, each with its exit fraction and the plane crossed to enter it.
    let mut pending: SmallVec<[(Child, f64, PlaneId); 32]> = SmallVec::new();
    let mut child = geometry.models[model].root;
    let mut enter = 0.0;
    let mut leave = 1.0;
    let mut crossed = None;
    let mut last_open = None;
    let delta = to - from;
    loop {
        match child {
            Child::Node(node) => {
                let node = &geometry.nodes[node];
                let plane = &geometry.planes[node.plane];
                let start_distance = plane.height(from);
                let rate = plane.normal.dot(delta);
                let first = start_distance + rate * enter;
                let last = start_distance + rate * leave;
                if first * last < 0.0 {
                    let behind = first < 0.0;
                    let facing = if behind { node.plane.flipped() } else { node.plane };
                    pending.push((node.children[usize::from(!behind)], leave, facing));
                    child = node.children[usize::from(behind)];
                    leave = (-start_distance / rate).max(enter).min(leave);
                } else {
                    child = node.children[usize::from(first + last < 0.0)];
                }
            }
            Child::Leaf(leaf) => {
                let contents = geometry.leaves[leaf].contents;
                if contents.is_solid() {
                    let normal = crossed.map_or(DVec3::ZERO, |plane: PlaneId| geometry.planes[plane].normal);
                    return Some(RayHit { fraction: enter, point: from + delta * enter, normal, contents, last_open });
                }
                let (far, far_leave, plane) = pending.pop()?;
                child = far;
                enter = leave;
                leave = far_leave;
                crossed = Some(plane);
                last_open = Some(leaf);
            }
        }
    }
}
