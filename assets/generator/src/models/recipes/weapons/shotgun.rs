//! A slag breaker: two barrels under a heat shield, with a pump.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform, recoil};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let receiver = [[0., 2., 2., -0.6], [2.5, 3.6, 3.8, 0.], [9., 3.8, 4., 0.], [10., 3.4, 3.2, 0.]];
    let barrel = [[0., 0.95], [15., 0.95], [15., 1.2], [17., 1.2], [16.6, 0.7]];
    let shell = lathe(v(2.2, 2.2, 0.4), Z, 6, &[[0., 0.5], [2.1, 0.5], [2.8, 0.56]], paint(RED))
        .band(1, BRONZE)
        .end_cap(BRONZE);
    let shapes = [
        grip(),
        hull(v(-2, 0, 1.8), X, &receiver, plating(STEEL).toned(-0.16))
            .band(2, BRONZE)
            .decal(top([0., 4.], [1.4, 4.4]), Pattern::Hatch),
        slab(2.0, 0.5, &[[-1., 2.4], [-8., 1.2], [-8.5, -3.], [-6.5, -2.8], [-1., 0.]], cloth(RUST)),
        lathe(v(7.5, 1, 2.5), X, 8, &barrel, polished(STEEL).toned(-0.12)).band(2, CHROME).end_cap(SOOT).symmetric(),
        hull(v(8.5, 0, 2.9), X, &[[0., 4.4, 2., 0.], [8., 4.4, 2., 0.], [9., 3.6, 1.2, 0.]], CAST)
            .decal(top([0.8, 12.5], [0.7, 7.]), Pattern::Holes)
            .decal(top([-0.8, 12.5], [0.7, 7.]), Pattern::Holes)
            .decal(side([12.5, 2.9], [7., 0.6]), Pattern::Holes),
        rod(v(8, 0, 0.7), v(22, 0, 0.7), 0.7, CHROME),
        blade(0.0, 0.3, &[[22.4, 3.], [23.6, 4.4], [24., 4.4], [24., 3.]], BRONZE),
        blade(0.55, 0.4, &[[0.6, 3.5], [0.8, 4.4], [1.4, 4.4], [2.2, 3.5]], DARK).symmetric(),
        shell.linear_array(X * 1.15, 4),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let pump = hull(
        v(12, 0, 0.4),
        X,
        &[[0., 2.6, 2., 0.], [0.8, 3.6, 2.8, 0.], [6.4, 3.6, 2.8, 0.], [7., 2.6, 2., 0.]],
        ribbed(RUST),
    );
    rig.part("pump", "body", v(15, 0, 0), [pump]);
    rig.muzzle("body", v(24.5, 0, 2.5));
    let tilted = recoil(0.8, 7.0).roll("body", 12);
    let racked = tilted.translate("pump", X * -3.6).translate("body", X * -0.6);
    rig.keyframes(
        "fire",
        &pose(),
        &[(0.05, &recoil(3.6, 11.0)), (0.24, &tilted), (0.38, &racked), (0.52, &tilted), (0.7, &pose())],
    );
    Weapon { rig, root_transform: hip_transform(v(14, -8.6, -8.8)), support: Some(("pump", v(15, 0, 0.6))) }
}
