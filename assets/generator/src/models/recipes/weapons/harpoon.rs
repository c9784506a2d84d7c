//! The harpoon of the example mod: a steam cylinder that drives a barbed rod between two rails.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform, recoil};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let cylinder = [[0., 1.3], [1., 2.4], [2., 2.4], [8., 2.4], [9., 2.6], [10.4, 1.6]];
    let shapes = [
        grip(),
        lathe(v(-2, 0, 2.2), X, 10, &cylinder, plating(BLUE))
            .band(0, CAST)
            .band(1, BRONZE)
            .band(3, BRONZE)
            .start_cap(CAST),
        lathe(v(1, 2.9, 1.2), X, 7, &[[0., 0.6], [0.8, 1.3], [6., 1.3], [6.8, 0.6]], COPPER).band(1, glow(CYAN)),
        lathe(v(1.5, 0, 5.2), X, 8, &[[0., 1.1], [0.9, 1.1], [1.6, 0.4]], BRONZE)
            .decal(back([0., 5.2], [2.; 2]), Pattern::Dial),
        bar(v(8, 1.4, 2.2), v(21, 1.4, 2.2), [0.6, 1.6], [0.6, 0.9], CAST).symmetric(),
        lathe(v(13, 0, 2.2), X, 8, &[[0., 2.], [0.8, 2.]], BRONZE).linear_array(X * 5.0, 2),
        hull(v(9, 0, -0.5), X, &[[0., 2.4, 2., 0.], [6., 2.4, 1.6, 0.]], HOSE),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let root = v(8, 0, 2.4);
    let neck = v(25, 0, 2.4);
    let barbs = spike(neck + X, neck + v(-2.5, 0, 2), 0.5, BARE).radial_array(neck, X, 3);
    rig.part("rod", "body", root, [rod(root, neck, 0.45, CHROME), spike(neck, neck + X * 4.0, 1.0, CHROME), barbs]);
    rig.muzzle("body", v(22, 0, 2.4));
    let spent = |pose: Pose| pose.translate("rod", X * -2.0).scale("rod", 0.1);
    rig.keyframes(
        "fire",
        &pose(),
        &[(0.05, &spent(recoil(4.0, 9.0))), (0.55, &spent(recoil(1.0, -5.0))), (1.0, &pose())],
    );
    Weapon { rig, root_transform: hip_transform(v(16, -10, -10.2)), support: Some(("body", v(12.5, 0, -0.5))) }
}
