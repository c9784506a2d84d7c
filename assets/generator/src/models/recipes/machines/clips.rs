//! The clips and the gait that the machines share.

use crate::models::modelling::*;

/// Snaps into `hit` and recovers.
pub(super) fn flinch(rig: &mut Rig, hit: &Pose) {
    rig.keyframes("flinch", &pose(), &[(0.07, hit), (0.35, &pose())]);
}

/// Reels into `hit`, hangs there, then drops into `wreck` and bounces once.
pub(super) fn die(rig: &mut Rig, seconds: f64, hit: &Pose, wreck: &Pose) {
    let shudder = hit.roll("body", -7);
    let bounce = wreck.translate("body", Z * 1.8 * seconds);
    let poses = [(0.12, hit), (0.32, &shudder), (0.68, wreck), (0.82, &bounce), (1.0, wreck)];
    rig.keyframes("die", &pose(), &poses.map(|(share, pose)| (share * seconds, pose)));
}

/// Four legs called `fore` and `hind`, stepping in diagonal pairs.
pub(super) fn trot(phase: f64, stride: f64, lift: f64) -> Pose {
    let feet = [("fore_left", 0.0), ("hind_right", 0.05), ("fore_right", 0.5), ("hind_left", 0.55)];
    feet.into_iter().fold(pose(), |pose, (foot, lead)| pose.step(foot, phase + lead, stride, lift))
}
