//! A charge thrower: a fat, short barrel on a revolving cylinder of bouncing grenades.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform, recoil};
use crate::models::modelling::*;

pub(super) fn build() -> Weapon {
    let coat = plating(MOSS).toned(-0.02);
    let barrel = [[0., 2.1], [5.5, 2.1], [5.5, 1.8], [8., 1.8], [9., 2.5], [10.6, 2.5], [10.6, 1.8], [9., 1.5]];
    let frame = [[-2., 0.], [-1.6, 2.6], [1.4, 5.8], [10.6, 5.8], [10.6, 5.], [2.4, 5.], [2.4, -0.4]];
    let sight = blade(0.6, 0.25, &[[9.4, 5.6], [9.8, 8.], [10.2, 8.], [10.4, 5.6]], BRONZE);
    let shapes = [
        grip(),
        slab(2.2, 0.35, &frame, coat)
            .decal(top([0., 6.], [0.6, 7.]), Pattern::Rivets)
            .decal(side([0.4, 1.4], [1.4; 2]), Pattern::Bolt)
            .decal(side([0., 3.4], [5., 0.7]), Pattern::Coat(paint(BONE)))
            .decal(back([0., 4.2], [1.2, 1.6]), Pattern::Louvres),
        lathe(v(9.4, 0, 3.4), X, 10, &barrel, coat)
            .band(2, HOSE)
            .band(3, CAST)
            .band(4, HAZARD)
            .band(6, SOOT)
            .end_cap(SOOT),
        sight.symmetric() + bar(v(10, -0.6, 7.2), v(10, 0.6, 7.2), [0.25; 2], [0.25; 2], glow(ACID)),
        hull(v(9.4, 0, 0.2), X, &[[0., 2.6, 4., 0.], [1.4, 2.8, 2.6, 0.], [7., 2.6, 2., 0.3]], ribbed(RUST)),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let axle = v(2.6, 0, 1.5);
    let chamber = [[0., 0.7], [0.3, 1.2], [1., 1.3], [3.8, 1.3], [4.8, 1.3], [6.6, 1.2]];
    let chamber =
        lathe(axle + Z * 2.15, X, 7, &chamber, BARE.toned(-0.08)).start_cap(glow(ACID)).band(0, BRONZE).band(1, BRONZE);
    rig.part("cylinder", "body", axle, [chamber.band(3, glow(ACID).toned(-0.08)).radial_array(axle, X, 5)]);
    rig.muzzle("body", v(20, 0, 3.4));
    let turned = pose().roll("cylinder", 72);
    rig.keyframes(
        "fire",
        &pose(),
        &[(0.06, &recoil(2.6, 13.0)), (0.26, &recoil(0.4, 2.0)), (0.42, &turned.roll("body", 4)), (0.6, &turned)],
    );
    Weapon { rig, root_transform: hip_transform(v(16.5, -10, -10.2)), support: Some(("body", v(13.5, 0, 0.4))) }
}
