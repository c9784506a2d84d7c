//! Rigid transforms: where a mover's brushes are, compared with where they were built.

use glam::{DAffine3, DMat3, DQuat, DVec3};
use serde::{Deserialize, Serialize};

use super::{Bounds, Plane};

/// A rotation about a pivot, and then a translation.
///
/// With no rotation it only adds `offset`, to the bit.
///
/// ```
/// # use halfspace_engine::{geometry::Pose, math::DVec3};
/// let hinge = DVec3::new(64.0, 0.0, 0.0);
/// let open = Pose { pivot: hinge, rotation: Pose::rotation_of(DVec3::new(0.0, 90.0, 0.0)), ..Pose::IDENTITY };
/// let handle = open.transform_point(DVec3::new(128.0, 0.0, 40.0));
/// assert!(handle.distance(DVec3::new(64.0, 64.0, 40.0)) < 1e-9);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias("isometry", "transform"))]
pub struct Pose {
    /// How far the pivot has moved.
    pub offset: DVec3,
    /// A unit quaternion.
    pub rotation: DQuat,
    /// The centre of the rotation, before the translation.
    pub pivot: DVec3,
}

impl Pose {
    /// The pose that moves nothing.
    pub const IDENTITY: Self = Self::from_offset(DVec3::ZERO);

    /// A translation.
    pub const fn from_offset(offset: DVec3) -> Self {
        Self { offset, rotation: DQuat::IDENTITY, pivot: DVec3::ZERO }
    }

    /// The rotation that a map writes as pitch, yaw and roll in degrees: roll about x, then pitch about y, then yaw
    /// about z.
    pub fn rotation_of(angles: DVec3) -> DQuat {
        let [pitch, yaw, roll] = angles.to_array().map(|degrees| (degrees % 360.0).to_radians());
        DQuat::from_rotation_z(yaw) * DQuat::from_rotation_y(pitch) * DQuat::from_rotation_x(roll)
    }

    /// Whether it has a rotation.
    #[inline]
    pub fn is_rotated(&self) -> bool {
        self.rotation != DQuat::IDENTITY
    }

    /// Where it takes `point`.
    #[inline]
    pub fn transform_point(&self, point: DVec3) -> DVec3 {
        (if self.is_rotated() { self.rotation * (point - self.pivot) + self.pivot } else { point }) + self.offset
    }

    /// The point that it takes to `point`.
    #[inline]
    pub fn inverse_transform_point(&self, point: DVec3) -> DVec3 {
        let point = point - self.offset;
        if self.is_rotated() { self.rotation.inverse() * (point - self.pivot) + self.pivot } else { point }
    }

    /// How far a point that is at `point` moves, as its mover goes from this pose to `other`.
    pub fn displacement(&self, other: &Self, point: DVec3) -> DVec3 {
        if self.is_rotated() || other.is_rotated() {
            other.transform_point(self.inverse_transform_point(point)) - point
        } else {
            other.offset - self.offset
        }
    }

    /// The part of the rotation from this pose to `other` that is about the vertical, from -180 to 180 degrees.
    pub fn yaw_to(&self, other: &Self) -> f64 {
        if self.rotation == other.rotation {
            return 0.0;
        }
        let change = other.rotation * self.rotation.inverse();
        2.0 * libm::atan(change.z / change.w.abs().max(f64::EPSILON).copysign(change.w)).to_degrees()
    }

    /// Where it turns a direction or a normal.
    #[inline]
    pub fn transform_vector(&self, vector: DVec3) -> DVec3 {
        if self.is_rotated() { self.rotation * vector } else { vector }
    }

    /// Where it takes `plane`.
    #[inline]
    #[doc(hidden)]
    pub fn transform_plane(&self, plane: &Plane) -> Plane {
        let normal = self.transform_vector(plane.normal);
        Plane { normal, distance: plane.distance + normal.dot(self.transform_point(DVec3::ZERO)) }
    }

    /// A box around where it takes `bounds`.
    #[inline]
    pub fn transform_bounds(&self, bounds: Bounds) -> Bounds {
        if self.is_rotated() { bounds.transformed(self.affine()) } else { bounds.moved(self.offset) }
    }

    /// A box around the points that it takes into `bounds`.
    #[inline]
    #[doc(hidden)]
    pub fn inverse_transform_bounds(&self, bounds: Bounds) -> Bounds {
        self.inverse().transform_bounds(bounds)
    }

    /// The pose that undoes this one.
    #[inline]
    pub fn inverse(&self) -> Self {
        let rotation = if self.is_rotated() { self.rotation.inverse() } else { self.rotation };
        Self { offset: -self.offset, rotation, pivot: self.pivot + self.offset }
    }

    /// This pose and then `parent`, about this one's pivot.
    pub fn then(&self, parent: &Self) -> Self {
        if !parent.is_rotated() {
            return Self { offset: self.offset + parent.offset, ..*self };
        }
        let offset = parent.transform_point(self.pivot + self.offset) - self.pivot;
        Self { offset, rotation: parent.rotation * self.rotation, pivot: self.pivot }
    }

    /// The pose at `fraction` of the way to `other`, which has the same pivot. It turns the short way round.
    pub fn lerp(&self, other: &Self, fraction: f64) -> Self {
        let is_turning = self.rotation != other.rotation;
        let rotation =
            if is_turning { self.rotation.slerp(other.rotation, fraction).normalize() } else { self.rotation };
        Self { offset: self.offset.lerp(other.offset, fraction), rotation, pivot: self.pivot }
    }

    fn affine(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(DMat3::from_quat(self.rotation), self.transform_point(DVec3::ZERO))
    }
}

impl Default for Pose {
    fn default() -> Self {
        Self::IDENTITY
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::math::Angles;

    fn vector() -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(-500.0..500.0).prop_map(DVec3::from)
    }

    fn pose() -> impl Strategy<Value = Pose> {
        (vector(), vector(), vector()).prop_map(|(offset, angles, pivot)| Pose {
            offset,
            rotation: Pose::rotation_of(angles),
            pivot,
        })
    }

    #[test]
    fn pitch_and_yaw_are_those_of_a_view() {
        let forward = Pose::rotation_of(DVec3::new(30.0, 70.0, 10.0)) * DVec3::X;
        assert!(forward.distance(Angles::new(70.0, 30.0).forward()) < 1e-12);
    }

    #[test]
    fn whole_turns_are_no_rotation() {
        assert_eq!(Pose::rotation_of(DVec3::new(0.0, 720.0, -360.0)), DQuat::IDENTITY);
    }

    proptest! {
        #[test]
        fn the_inverse_undoes_a_pose(pose in pose(), point in vector()) {
            let moved = pose.transform_point(point);
            prop_assert!(pose.inverse_transform_point(moved).distance(point) < 1e-9);
            prop_assert!(pose.inverse().transform_point(moved).distance(point) < 1e-9);
        }

        #[test]
        fn a_child_follows_its_parent(child in pose(), parent in pose(), point in vector()) {
            let expected = parent.transform_point(child.transform_point(point));
            prop_assert!(child.then(&parent).transform_point(point).distance(expected) < 1e-9);
        }

        #[test]
        fn planes_and_boxes_move_with_their_points(pose in pose(), point in vector(), other in vector()) {
            let plane = Plane::through(point, other.normalize());
            prop_assert!(pose.transform_plane(&plane).height(pose.transform_point(point)).abs() < 1e-9);
            let bounds = pose.transform_bounds(Bounds::around([point, other]));
            prop_assert!(bounds.grown(1e-9).contains(pose.transform_point(point)));
        }
    }
}
