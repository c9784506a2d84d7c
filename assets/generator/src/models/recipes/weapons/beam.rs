//! An arc cutter: a glass cell and copper coils, ending in three electrodes.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let axle = v(0, 0, 2.4);
    let case = [[0., 2.4, 2.4, -0.4], [2., 4.4, 4.6, 0.], [6., 4.4, 4.6, 0.], [7., 3.6, 3.8, 0.]];
    let cell = lathe(axle + X * 5.0, X, 8, &[[0., 1.4], [9., 1.4], [9., 2.3], [10.2, 2.3], [11.5, 1.]], BRONZE);
    let insulator =
        lathe(v(3, 1.3, 4.2), v(0, 0.6, 1), 6, &[[0., 0.7], [1.5, 0.6], [2., 0.3]], ribbed(BONE).toned(0.2));
    let shapes = [
        grip(),
        hull(axle - X * 2.0, X, &case, plating(BLUE).toned(-0.08))
            .decal(top([0., 1.8], [1.6, 2.8]), Pattern::Vents(CYAN))
            .decal(side([2., 2.4], [1.8; 2]), Pattern::Dial),
        cell.band(0, molten(CYAN).toned(0.1)),
        lathe(axle + X * 6.0, X, 8, &[[0., 1.4], [0.1, 1.85], [0.6, 1.85], [0.7, 1.4]], COPPER.toned(0.08))
            .linear_array(X * 2.6, 3),
        insulator.band(1, COPPER).symmetric(),
        cable(&[v(3, 2.2, 5.7), v(5, 3, 5.8), v(10, 3, 4), v(14.4, 1.7, 3.6)], 0.28, HOSE).symmetric(),
        hull(v(4, 0, -0.4), X, &[[0., 2.2, 1.6, 0.], [11., 2.6, 1.8, 0.]], HOSE),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let prong = blade(
        0.0,
        0.7,
        &[[14.5, 4.], [16., 6.2], [19., 6.], [23.5, 3.4], [18.6, 4.9], [16.6, 4.8], [16., 3.6]],
        CHROME,
    );
    let prong = prong.decal(side([23., 3.6], [4., 3.]), Pattern::Coat(glow(CYAN).toned(0.25)));
    rig.part("prongs", "body", axle + X * 15.0, [prong.radial_array(axle, X, 3)]);
    rig.part("spark", "body", axle + X * 18.0, [ball(axle + X * 18.0, 1.0, glow(CYAN).toned(0.1))]);
    rig.muzzle("body", axle + X * 22.0);
    rig.clip("fire", 0.2, |phase| {
        let buzz = pose().translate("body", v(-0.8, 0.1 * sine(2.0 * phase), 0.1 * sine(3.0 * phase)));
        buzz.roll("prongs", 120.0 * phase).scale("spark", 1.6 + 0.4 * sine(2.0 * phase))
    });
    Weapon { rig, root_transform: hip_transform(v(15, -9.6, -9.4)), support: Some(("body", v(11.5, 0, -0.2))) }
}
