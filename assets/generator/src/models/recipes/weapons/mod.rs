//! The weapons: foundry tools put to other use. Each is built once, pointing along +x from the top of its grip,
//! and then both put in the player's hands and laid out to be picked up.

mod beam;
mod hands;
mod harpoon;
mod launcher;
mod mortar;
mod riveter;
mod shotgun;
mod wrench;

use glam::{DAffine3, DQuat, DVec3};

use crate::models::kit::*;

/// Texels a unit: a weapon in hand is a foot from the eye.
const HELD: f64 = 9.0;
const DROPPED: f64 = 4.0;

struct Weapon {
    /// With a `fire` clip.
    rig: Rig,
    /// Where the grip is, as seen from the eye.
    stance: DAffine3,
    /// The part that the left hand holds, and the middle of that hold.
    support: Option<(&'static str, DVec3)>,
}

fn all() -> [(&'static str, Weapon); 6] {
    [
        ("wrench", wrench::build()),
        ("shotgun", shotgun::build()),
        ("riveter", riveter::build()),
        ("mortar", mortar::build()),
        ("launcher", launcher::build()),
        ("beam", beam::build()),
    ]
}

pub(super) fn held() -> Vec<(&'static str, Rig)> {
    all().map(|(name, weapon)| (name, weapon.held())).into()
}

pub(super) fn dropped() -> Vec<(&'static str, Rig)> {
    all().map(|(name, weapon)| (name, weapon.dropped())).into()
}

/// The example mod's weapon, in hand and on the floor.
pub(super) fn example() -> [Rig; 2] {
    [harpoon::build().held(), harpoon::build().dropped()]
}

impl Weapon {
    fn held(self) -> Rig {
        let Weapon { mut rig, stance, support } = self;
        hands::add(&mut rig, support);
        let stowed = pose().shift("body", v(-4, 0, -14)).pitch("body", 40);
        rig.cycle("idle", 3.2, |phase| pose().shift("body", v(0, 0.1 * wave(phase), 0.1 * wave(2.0 * phase))));
        rig.act("raise", &stowed, &[(0.2, &pose().pitch("body", -3)), (0.28, &pose())]);
        rig.act("lower", &pose(), &[(0.18, &stowed)]);
        rig.placed(stance)
    }

    fn dropped(self) -> Rig {
        let stance = DAffine3::from_scale_rotation_translation(DVec3::splat(1.35), DQuat::IDENTITY, v(-10, 0, 12));
        self.rig.still(DROPPED).placed(stance)
    }
}

/// Low on the right, turned in a little towards the crosshair.
fn at_the_hip(grip: DVec3) -> DAffine3 {
    DAffine3::from_rotation_translation(DQuat::from_rotation_z(0.13) * DQuat::from_rotation_y(-0.05), grip)
}

/// A pistol grip and its trigger guard.
fn grip() -> Shape {
    let guard = [[1., 0.], [1., -2.4], [3.6, -2.2], [4.4, 0.], [3.8, 0.], [3.2, -1.7], [1.5, -1.8], [1.5, 0.]];
    hull(v(0.3, 0, 0.5), v(-0.3, 0, -1), &[[0., 1.7, 2.4, 0.], [5.5, 1.9, 2.8, 0.]], HOSE)
        + blade(0.0, 0.6, &guard, DARK)
}

fn recoil(back: f64, degrees: f64) -> Pose {
    pose().shift("body", X * -back).pitch("body", -degrees)
}
