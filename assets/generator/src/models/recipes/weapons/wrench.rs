//! A pipe wrench as long as an arm. Its handle is the grip, so it is built upright.

use glam::{DAffine3, DQuat};

use super::weapon::{HELD_DENSITY, Weapon};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let shank = [[-0.8, 0.], [-1., 8.], [-2.6, 9.], [-2.6, 12.], [3.6, 12.], [3.6, 10.8], [1.2, 8.6], [0.9, 0.]];
    let hook = [[-2.2, 9.2], [-2.2, 16.], [-0.6, 17.6], [3., 17.4], [4.8, 15.4], [0., 15.], [-0.6, 14.2], [-0.6, 9.2]];
    let shapes = [
        lathe(v(0, 0, -6.5), Z, 7, &[[0., 0.9], [0.6, 1.4], [1.2, 1.1], [7.5, 1.1], [8., 1.4]], HOSE)
            .band(0, BRONZE)
            .band(3, BRONZE),
        slab(2.0, 0.4, &shank, paint(RED))
            .decal(side([0., 4.8], [0.8, 5.4]), Pattern::Coat(paint(RED).toned(-0.2)))
            .decal(side([0.6, 10.4], [1.2; 2]), Pattern::Bolt),
        slab(1.5, 0.35, &hook, BARE.toned(0.08)).decal(side([-1.4, 13.5], [0.9, 3.]), Pattern::Louvres),
        lathe(v(-1.5, 0, 9.7), Z, 8, &[[0., 1.3], [0.3, 1.6], [1.4, 1.6], [1.7, 1.3]], ribbed(BRASS).toned(0.15)),
        bar(v(0.8, 0, 11.9), v(0.8, 0, 12.7), [1.7, 0.8], [1.7, 0.1], CHROME).linear_array(X * 0.8, 4),
        bar(v(1.2, 0, 15.4), v(1.2, 0, 14.5), [1.2, 0.8], [1.2, 0.1], CHROME).linear_array(X * 0.8, 4),
    ];
    // It swings from the elbow.
    let mut rig = Rig::new(HELD_DENSITY, v(-6, -2, -7), shapes);
    rig.muzzle("body", v(3, 0, 14));
    let wound = pose().translate("body", v(-2, -3, 3)).pitch("body", -22).roll("body", 18);
    let blow = pose().translate("body", v(3, 5, 7)).pitch("body", 24).roll("body", -34);
    let through = pose().translate("body", v(2, 8, 1)).pitch("body", 22).roll("body", -62);
    rig.keyframes("fire", &pose(), &[(0.08, &wound), (0.17, &blow), (0.26, &through), (0.5, &pose())]);
    let lean = DQuat::from_rotation_x(-0.12) * DQuat::from_rotation_y(0.4) * DQuat::from_rotation_z(0.75);
    Weapon { rig, root_transform: DAffine3::from_rotation_translation(lean, v(22, -12, -8.2)), support: None }
}
