//! A rivet gun: three spinning barrels on an air motor, fed from a drum.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform, recoil};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let motor = [[0., 1.2], [1., 2.3], [3., 2.7], [9., 2.7], [9., 3.], [10.4, 3.], [11.4, 2.]];
    let drum =
        lathe(v(4.5, 2.2, -0.4), Y, 10, &[[0., 3.], [1.8, 3.], [2.3, 2.4], [2.3, 1.], [2.7, 0.8]], plating(BRASS));
    let shapes = [
        grip(),
        lathe(v(-2, 0, 2.4), X, 10, &motor, plating(YELLOW))
            .band(0, CAST)
            .band(1, ribbed(IRON))
            .band(4, HAZARD)
            .band(5, CAST)
            .start_cap(BRONZE),
        drum.band(0, ribbed(BRASS)).band(3, CHROME),
        slab(
            1.2,
            0.3,
            &[[1., 4.6], [2., 6.4], [7., 6.4], [8.4, 4.6], [7.2, 4.6], [6.5, 5.6], [2.6, 5.6], [2.2, 4.6]],
            CAST,
        ),
        lathe(v(1.2, 2.1, 4.6), X, 8, &[[0., 1.1], [0.9, 1.1], [1.6, 0.4]], BRONZE)
            .decal(back([2.1, 4.6], [2.; 2]), Pattern::Dial),
        cable(&[v(3, -2.2, 3.6), v(1.5, -3.8, 3.4), v(-1, -4.4, 1), v(-2, -4, -5)], 0.6, ribbed(RED)),
        hull(v(9, 0, -0.7), X, &[[0., 2.4, 2., 0.], [6., 2.4, 1.6, 0.]], HOSE),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let axle = v(9, 0, 2.4);
    let barrel =
        lathe(axle + Z * 1.25, X, 6, &[[0., 0.7], [11., 0.7], [13.5, 0.85], [13.2, 0.45]], CHROME.toned(-0.12));
    let collar = lathe(axle + X * 4.0, X, 9, &[[0., 1.8], [0.3, 2.3], [1.2, 2.3]], CAST).band(1, BRONZE);
    let core = rod(axle, axle + X * 9.5, 0.7, glow(FIRE));
    rig.part(
        "barrels",
        "body",
        axle,
        [barrel.end_cap(SOOT).radial_array(axle, X, 3), collar.linear_array(X * 5.5, 2), core],
    );
    rig.muzzle("body", v(22.5, 0, 3.6));
    rig.clip("fire", 0.1, |phase| recoil(0.9 * sine(phase / 2.0), sine(phase / 2.0)).roll("barrels", 120.0 * phase));
    Weapon { rig, root_transform: hip_transform(v(16, -10, -10.2)), support: Some(("body", v(12.5, 0, -0.6))) }
}
