//! What the weapon recipes share: the view model and the pickup made from one rig, the grip and the recoil pose.

use glam::{DAffine3, DQuat, DVec3};

use super::hands;
use crate::models::modelling::*;

/// Texels a unit: a weapon in hand is a foot from the eye.
pub(super) const HELD_DENSITY: f64 = 9.0;
const DROPPED_DENSITY: f64 = 4.0;

pub(super) struct Weapon {
    /// With a `fire` clip.
    pub(super) rig: Rig,
    /// Where the grip is, as seen from the eye.
    pub(super) root_transform: DAffine3,
    /// The part that the left hand holds, and the middle of that hold.
    pub(super) support: Option<(&'static str, DVec3)>,
}

impl Weapon {
    pub(super) fn held(self) -> Rig {
        let Weapon { mut rig, root_transform, support } = self;
        hands::add(&mut rig, support);
        let stowed = pose().translate("body", v(-4, 0, -14)).pitch("body", 40);
        rig.clip("idle", 3.2, |phase| pose().translate("body", v(0, 0.1 * sine(phase), 0.1 * sine(2.0 * phase))));
        rig.keyframes("raise", &stowed, &[(0.2, &pose().pitch("body", -3)), (0.28, &pose())]);
        rig.keyframes("lower", &pose(), &[(0.18, &stowed)]);
        rig.with_root_transform(root_transform)
    }

    pub(super) fn dropped(self) -> Rig {
        let root_transform =
            DAffine3::from_scale_rotation_translation(DVec3::splat(1.35), DQuat::IDENTITY, v(-10, 0, 12));
        self.rig.without_clips(DROPPED_DENSITY).with_root_transform(root_transform)
    }
}

/// Low on the right, turned in a little towards the crosshair.
pub(super) fn hip_transform(grip: DVec3) -> DAffine3 {
    DAffine3::from_rotation_translation(DQuat::from_rotation_z(0.13) * DQuat::from_rotation_y(-0.05), grip)
}

/// A pistol grip and its trigger guard.
pub(super) fn grip() -> Mesh {
    let guard = [[1., 0.], [1., -2.4], [3.6, -2.2], [4.4, 0.], [3.8, 0.], [3.2, -1.7], [1.5, -1.8], [1.5, 0.]];
    hull(v(0.3, 0, 0.5), v(-0.3, 0, -1), &[[0., 1.7, 2.4, 0.], [5.5, 1.9, 2.8, 0.]], HOSE)
        + blade(0.0, 0.6, &guard, DARK)
}

pub(super) fn recoil(back: f64, degrees: f64) -> Pose {
    pose().translate("body", X * -back).pitch("body", -degrees)
}
