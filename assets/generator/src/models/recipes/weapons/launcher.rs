//! A tap-hole lance: a long red tube that fires rockets.

use super::weapon::{HELD_DENSITY, Weapon, grip, hip_transform, recoil};
use crate::models::modelling::*;

const CHEVRONS: &[&str] = &["##  ##  ##  ", " ##  ##  ## ", "  ##  ##  ##", " ##  ##  ## ", "##  ##  ##  "];

pub(super) fn build() -> Weapon {
    let tube = [
        [0., 3.],
        [3., 2.],
        [5., 2.4],
        [14., 2.4],
        [14., 2.],
        [22., 2.],
        [22., 2.5],
        [24., 2.5],
        [28., 3.3],
        [28., 2.7],
        [25., 1.8],
    ];
    let tube = lathe(v(-7, 0, 2.6), X, 10, &tube, CAST)
        .band(1, ribbed(IRON))
        .band(2, plating(RED).toned(-0.08))
        .band(4, BARE)
        .band(6, HAZARD)
        .band(7, plating(RED));
    let scope = hull(v(2.5, 3, 4.6), X, &[[0., 2.2, 1.9, 0.], [1., 2.2, 1.9, 0.], [4.5, 1.4, 1.3, 0.]], CAST);
    let shapes = [
        grip(),
        tube.band(9, SOOT)
            .end_cap(SOOT)
            .start_cap(glow(FIRE).toned(-0.2))
            .decal(top([0., 3.], [1.3, 5.]), Pattern::Vents(FIRE))
            .decal(side([2.4, 2.6], [4.4, 1.3]), Pattern::Stencil(CHEVRONS, paint(BONE))),
        lathe(v(-1.6, 0, 2.6), X, 10, &[[0., 2.3], [0.2, 2.65], [1.1, 2.65], [1.3, 2.3]], plating(BRASS)),
        lathe(v(8.2, 0, 2.6), X, 10, &[[0., 2.], [0.2, 2.6], [0.7, 2.6], [0.9, 2.]], COPPER).linear_array(X * 2.0, 3),
        scope.decal(back([3., 4.6], [1.5, 1.2]), Pattern::Lamp(ALARM)),
        blade(0.0, 0.4, &[[15.5, 4.8], [19., 7.], [20.6, 7.], [20.6, 5.]], DARK)
            .rotated(v(0, 0, 2.6), X, 60.0)
            .radial_array(v(0, 0, 2.6), X, 3),
        cable(&[v(6.5, 3, 4.6), v(9, 3.1, 3.8), v(13, 2.9, 3.4), v(15.5, 2, 3.2)], 0.35, paint(YELLOW)),
        hull(v(9, 0, -0.5), X, &[[0., 2.4, 2., 0.], [6., 2.4, 2., 0.]], HOSE),
    ];
    let mut rig = Rig::new(HELD_DENSITY, ORIGIN, shapes);
    let warhead = lathe(v(18, 0, 2.6), X, 8, &[[0., 1.6], [3., 1.6], [5., 1.], [6.4, 0.]], paint(BONE));
    rig.part("rocket", "body", v(10, 0, 2.6), [warhead.band(2, paint(RED))]);
    rig.muzzle("body", v(21, 0, 2.6));
    let empty = |pose: Pose| pose.translate("rocket", X * -8.0);
    rig.keyframes(
        "fire",
        &empty(pose()),
        &[(0.06, &empty(recoil(4.4, 6.0))), (0.45, &empty(recoil(0.2, -1.5))), (0.8, &pose())],
    );
    Weapon { rig, root_transform: hip_transform(v(14, -9.6, -9.4)), support: Some(("body", v(12, 0, -0.4))) }
}
