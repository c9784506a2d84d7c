//! Animation: samples poses into clips, and evaluates a pose into local transforms, with two-bone inverse kinematics
//! (IK) for the legs.

use glam::{DAffine3, DQuat, DVec3, EulerRot};

use super::noise::smoothstep;
use super::pose::{Clip, Delta, Pose};
use super::rig::{Leg, Rig, SIDES};
use super::v;

/// Keyframes a second, and the fewest and the most in a clip. Short clips spin parts and need a minimum; long ones only
/// sway.
const KEY_RATE: f64 = 30.0;
const KEY_COUNT_RANGE: [usize; 2] = [12, 32];

/// A part's transform relative to its parent.
#[derive(Clone, Copy)]
pub(super) struct LocalTransform {
    pub(super) translation: DVec3,
    pub(super) rotation: DQuat,
    pub(super) scale: f64,
}

impl LocalTransform {
    fn matrix(self) -> DAffine3 {
        DAffine3::from_scale_rotation_translation(DVec3::splat(self.scale), self.rotation, self.translation)
    }
}

impl Rig {
    /// Adds a clip by sampling `pose_at` at phases from 0 to 1.
    pub(crate) fn clip(&mut self, name: &'static str, seconds: f64, pose_at: impl Fn(f64) -> Pose) {
        let count = ((seconds * KEY_RATE) as usize).clamp(KEY_COUNT_RANGE[0], KEY_COUNT_RANGE[1]);
        let keys = (0..=count).map(|key| pose_at(key as f64 / count as f64)).collect();
        self.clips.push(Clip { name, seconds, keys });
    }

    /// Adds a clip that eases from `first` through the `(seconds, pose)` keyframes in `later`.
    pub(crate) fn keyframes(&mut self, name: &'static str, first: &Pose, later: &[(f64, &Pose)]) {
        let poses = [&[(0.0, first)], later].concat();
        let seconds = poses[later.len()].0;
        self.clip(name, seconds, |phase| {
            let next = poses.partition_point(|pose| pose.0 <= phase * seconds).min(later.len());
            let (start, from) = poses[next - 1];
            let (end, to) = poses[next];
            let fraction = smoothstep((phase * seconds - start) / (end - start));
            Pose(from.weighted(1.0 - fraction).chain(to.weighted(fraction)).collect())
        });
    }

    /// The local transform of each part in `pose`.
    pub(super) fn evaluate(&self, pose: &Pose) -> Vec<LocalTransform> {
        let mut deltas = vec![Delta::default(); self.parts.len()];
        for &(name, delta) in &pose.0 {
            let [left, right] = SIDES.map(|side| self.find(&format!("{name}{side}")));
            let first = self.find(name).or(left).unwrap_or_else(|| panic!("there is no part called {name}"));
            for (part, mirror) in [(Some(first), 1.0), (right, -1.0)] {
                let Some(total) = part.map(|part| &mut deltas[part]) else { continue };
                total.offset += delta.offset * v(1, mirror, 1);
                total.euler += delta.euler * v(mirror, 1, mirror);
                total.scale_delta += delta.scale_delta;
            }
        }
        let transforms = self.parts.iter().zip(&deltas).map(|(part, delta)| {
            let [roll, pitch, yaw] = delta.euler.to_array().map(f64::to_radians);
            let from = part.parent.map_or(DVec3::ZERO, |parent| self.parts[parent].pivot);
            let rotation = DQuat::from_euler(EulerRot::ZYX, yaw, pitch, roll);
            LocalTransform { translation: part.pivot - from + delta.offset, rotation, scale: 1.0 + delta.scale_delta }
        });
        let mut transforms: Vec<LocalTransform> = transforms.collect();
        for leg in &self.legs {
            self.solve_leg_ik(leg, deltas[leg.foot].offset, &mut transforms);
        }
        let (scale, rotation, translation) =
            (self.root_transform * transforms[0].matrix()).to_scale_rotation_translation();
        transforms[0] = LocalTransform { translation, rotation, scale: scale.x };
        transforms
    }

    /// Two-bone IK: bends the knee until the leg spans the distance to the foot's target, then aims the thigh at it.
    fn solve_leg_ik(&self, leg: &Leg, offset: DVec3, transforms: &mut [LocalTransform]) {
        let [hip, knee, ankle] = [leg.thigh, leg.shin, leg.foot].map(|part| self.parts[part].pivot);
        let body = transforms[0];
        let upper = knee - hip;
        let lower = ankle - knee;
        let to_target = body.matrix().inverse().transform_point3(ankle + offset) - transforms[leg.thigh].translation;
        let cosine = (to_target.length_squared() - upper.length_squared() - lower.length_squared())
            / (2.0 * upper.length() * lower.length());
        let extra_bend = libm::acos(cosine.clamp(-1.0, 1.0)) - upper.angle_between(lower);
        let bend = DQuat::from_axis_angle(upper.cross(lower).normalize(), extra_bend);
        let aim = DQuat::from_rotation_arc((upper + bend * lower).normalize(), to_target.normalize());
        transforms[leg.thigh].rotation = aim;
        transforms[leg.shin].rotation = bend;
        let foot = &mut transforms[leg.foot];
        foot.translation = lower;
        foot.rotation = (body.rotation * aim * bend).inverse() * foot.rotation;
    }
}
