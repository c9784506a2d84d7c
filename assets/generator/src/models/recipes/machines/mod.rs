//! The foundry's machines. Each has an outline and a colour of its own, and the clips `idle`, `move`, `warn`,
//! `strike`, `flinch` and `die`. `strike` starts in the pose that `warn` ends in.

mod boss;
mod crawler;
mod flyer;
mod gunner;
mod heavy;
mod lobber;
mod rusher;
pub(super) mod stoker;

use crate::models::kit::*;

pub(super) fn all() -> Vec<(&'static str, Rig)> {
    vec![
        ("rusher", rusher::build()),
        ("gunner", gunner::build()),
        ("lobber", lobber::build()),
        ("flyer", flyer::build()),
        ("heavy", heavy::build()),
        ("crawler", crawler::build()),
        ("boss", boss::build()),
    ]
}

/// Snaps into `hit` and recovers.
fn flinch(rig: &mut Rig, hit: &Pose) {
    rig.act("flinch", &pose(), &[(0.07, hit), (0.35, &pose())]);
}

/// Reels into `hit`, hangs there, then drops into `wreck` and bounces once.
fn die(rig: &mut Rig, seconds: f64, hit: &Pose, wreck: &Pose) {
    let (shudder, bounce) = (hit.roll("body", -7), wreck.shift("body", Z * 1.8 * seconds));
    let poses = [(0.12, hit), (0.32, &shudder), (0.68, wreck), (0.82, &bounce), (1.0, wreck)];
    rig.act("die", &pose(), &poses.map(|(share, pose)| (share * seconds, pose)));
}

/// Four legs called `fore` and `hind`, stepping in diagonal pairs.
fn trot(phase: f64, stride: f64, lift: f64) -> Pose {
    let feet = [("fore_left", 0.0), ("hind_right", 0.05), ("fore_right", 0.5), ("hind_left", 0.55)];
    feet.into_iter().fold(pose(), |pose, (foot, lead)| pose.step(foot, phase + lead, stride, lift))
}
