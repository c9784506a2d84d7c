//! The lobber: a green kettle of pickling acid on stumpy legs, with a mortar for a lid.

use super::clips::{die, flinch, trot};
use crate::models::modelling::*;

const COAT: Material = plating(MOSS).toned(0.08);

pub(super) fn build() -> Rig {
    let kettle =
        [[0., 5.], [4., 11.5], [10., 14.5], [12., 14.5], [12., 13.3], [16., 13.3], [16., 14.5], [21., 12.5], [25., 7.]];
    let flask = [[0., 2.], [1.5, 3.8], [3., 3.8], [13., 3.8], [16., 1.5]];
    let body = [
        lathe(v(0, 0, 13), Z, 10, &kettle, COAT).band(2, BRONZE).band(4, molten(ACID)).end_cap(DARK),
        bar(v(13.6, 0, 24), v(13.6, 0, 30), [1.6, 2.], [1.6, 2.], CAST)
            .radial_array(ORIGIN, Z, 5)
            .rotated(ORIGIN, Z, 36.0),
        lathe(v(-15, 6.5, 25), Z, 6, &flask, COPPER).band(2, molten(ACID).toned(-0.1)).symmetric(),
        cable(&[v(-15, 6.5, 40), v(-13, 6.5, 45), v(-8, 5, 44), v(-4, 3, 37)], 1.1, HOSE).symmetric(),
        plate(7.0, 2.4, &[[-6., 34.], [-3., 43.], [3., 43.], [6., 34.]], CAST)
            .decal(side([0., 40.], [3.6; 2]), Pattern::Bolt)
            .symmetric(),
    ];
    let mut rig = Rig::new(3.0, v(0, 0, 22), body);
    let snout = hull(v(8, 0, 19), X, &[[0., 13., 8., 0.], [7., 11., 7., 0.], [9., 8., 4., -1.]], CAST);
    rig.part("head", "body", v(10, 0, 19), [snout.decal(front([0., 17.6], [5., 3.]), Pattern::Louvres)]);
    let goggle = lathe(v(13, 3.6, 21.5), v(1, 0.2, 0), 7, &[[0., 2.6], [4.4, 2.8]], BRONZE);
    rig.part(
        "eye",
        "head",
        v(13, 0, 21),
        [goggle.decal(front([4.5, 21.5], [4.6; 2]), Pattern::Lens(ACID)).symmetric()],
    );

    let trunnion = v(0, 0, 40);
    let bore = v(0.6, 0, 0.8);
    let mortar = [[-5., 3.], [-2., 6.], [9., 5.2], [12., 5.2], [17., 7.6], [17., 6.], [12.5, 4.]];
    let mortar = lathe(trunnion, bore, 9, &mortar, CAST).band(2, HAZARD).band(3, BRONZE).band(4, BRONZE);
    rig.part("mortar", "body", trunnion, [mortar.band(5, glow(ACID).toned(-0.3)).end_cap(molten(ACID).toned(0.2))]);
    rig.muzzle("mortar", trunnion + bore * 17.0);

    for (name, x) in [("fore", 1.0), ("hind", -1.0)] {
        let [hip, knee, ankle] = [v(5.0 * x, 6, 17), v(12.0 * x, 15, 16), v(13.0 * x, 16, 2)];
        let pad = lathe(ankle, Z, 6, &[[-2., 4.2], [0.6, 2.]], CAST);
        rig.legs(
            name,
            [hip, knee, ankle],
            [rod(hip, knee, 1.45, CHROME), limb(knee, ankle, [6.5, 6.5], paint(MOSS).toned(0.08)), pad],
        );
    }
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 2.4, |phase| {
        let simmer = pose().translate("body", Z * 0.8 * sine(phase)).roll("body", 2.0 * sine(phase + 0.3));
        simmer.pitch("mortar", 4.0 * sine(2.0 * phase)).yaw("head", 10.0 * sine(phase))
    });
    rig.clip("move", 0.6, |phase| {
        let waddle = trot(phase, 12.0, 4.5).roll("body", 5.0 * sine(phase)).yaw("body", 4.0 * sine(phase + 0.25));
        waddle.translate("body", Z * sine(2.0 * phase)).pitch("mortar", 5.0 * sine(2.0 * phase - 0.2))
    });
    let swollen = pose().translate("body", Z * 3.0).pitch("body", -10).scale("mortar", 1.18).scale("eye", 1.25);
    rig.keyframes("warn", &pose(), &[(0.2, &pose().translate("body", Z * -3.0).pitch("mortar", 14)), (0.6, &swollen)]);
    let recoil = pose().translate("body", v(-3, 0, -7)).pitch("body", -8).translate("mortar", v(-3, 0, -4));
    rig.keyframes("strike", &swollen, &[(0.07, &recoil), (0.32, &pose().translate("body", Z)), (0.55, &pose())]);
    let hit = pose().translate("body", v(-3, 0, 1)).pitch("body", -14).roll("body", 8).pitch("mortar", -18);
    flinch(rig, &hit);
    let spilt = pose()
        .translate("body", v(3, 0, -11))
        .pitch("body", 22)
        .roll("body", 18)
        .pitch("mortar", 50)
        .pitch("head", -30);
    die(rig, 1.0, &hit, &spilt.translate("fore", v(7, 7, 0)).translate("hind", v(-3, 5, 0)).scale("eye", 0.1));
}
