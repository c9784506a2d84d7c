//! The stoker of the example mod: a pot-bellied stove on four legs, which drops its door to spit coals.

use super::clips::{die, flinch, trot};
use crate::models::modelling::*;

pub(in crate::models::recipes) fn build() -> Rig {
    let belly = [[0., 7.], [3., 11.], [11., 14.], [13., 14.], [21., 12.], [26., 8.], [27., 10.5], [29., 10.5]];
    let flue = [[0., 4.], [9., 3.2], [10., 4.4], [14., 5.], [13., 3.4]];
    let firebox = hull(v(8, 0, 27), X, &[[0., 17., 15., 0.], [7., 15., 13., 0.]], DARK);
    let body = [
        lathe(v(0, 0, 14), Z, 10, &belly, plating(RUST)).band(2, BRONZE).band(5, DARK).band(6, BRONZE).end_cap(CAST),
        firebox.decal(front([0., 27.], [12., 10.]), Pattern::Coat(molten(FIRE).toned(0.1))),
        lathe(v(-4, 0, 42), v(-0.15, 0, 1), 7, &flue, CAST).band(1, BRONZE).band(2, HAZARD).end_cap(molten(FIRE)),
        hull(v(-11, 0, 30), -X, &[[0., 14., 14., 0.], [7., 16., 9., 2.5]], CAST)
            .decal(top([0., -15.], [12., 5.]), Pattern::Coat(molten(FIRE).toned(-0.2))),
    ];
    let mut rig = Rig::new(3.0, v(0, 0, 22), body);
    let door = hull(v(15, 0, 27), X, &[[0., 15., 13., 0.], [1.6, 14., 12., 0.]], CAST);
    rig.part("door", "body", v(15, 0, 20.5), [door.decal(front([0., 27.], [11., 8.]), Pattern::Grate(FIRE))]);
    let goggle = lathe(v(7, 4, 38), v(1, 0.25, 0), 7, &[[0., 2.4], [5., 2.6]], BRONZE);
    rig.part("eye", "body", v(9, 0, 38), [goggle.decal(front([5.2, 38.], [4.2; 2]), Pattern::Lens(LAMP)).symmetric()]);
    rig.muzzle("body", v(17, 0, 27));
    for (name, x) in [("fore", 1.0), ("hind", -1.0)] {
        let [hip, knee, ankle] = [v(5.0 * x, 6, 17), v(11.0 * x, 14, 15), v(12.0 * x, 15, 2)];
        let claw = lathe(ankle, Z, 5, &[[-2., 3.8], [0.8, 1.8]], BRONZE);
        rig.legs(name, [hip, knee, ankle], [rod(hip, knee, 1.6, DARK), limb(knee, ankle, [4.5, 4.5], CAST), claw]);
    }
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 2.0, |phase| {
        pose().translate("body", Z * 0.7 * sine(phase)).pitch("door", 4.0 + 4.0 * sine(phase))
    });
    rig.clip("move", 0.5, |phase| trot(phase, 12.0, 4.0).roll("body", 4.0 * sine(phase)));
    let gaping = pose().translate("body", v(-3, 0, 2)).pitch("body", -12).pitch("door", 105).scale("eye", 1.2);
    rig.keyframes("warn", &pose(), &[(0.6, &gaping)]);
    let spit = pose().translate("body", v(4, 0, -1)).pitch("body", 8).pitch("door", 115);
    rig.keyframes("strike", &gaping, &[(0.08, &spit), (0.5, &pose())]);
    let hit = pose().translate("body", v(-3, 0, 1)).pitch("body", -12).roll("body", 9).pitch("door", 35);
    flinch(rig, &hit);
    let cold = pose().translate("body", v(-3, 0, -11)).pitch("body", -24).roll("body", 14).pitch("door", 120);
    die(rig, 1.0, &hit, &cold.translate("fore", v(4, 6, 0)).translate("hind", v(-6, 6, 0)).scale("eye", 0.1));
}
