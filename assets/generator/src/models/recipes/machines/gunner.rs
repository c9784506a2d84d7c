//! The gunner: a tall blue riveter on bird's legs, with a welder's mask and a gun for a right arm.

use super::clips::{die, flinch};
use crate::models::modelling::*;

const COAT: Material = plating(BLUE).toned(0.04);

pub(super) fn build() -> Rig {
    let pelvis = hull(v(-1, 0, 26), Z, &[[0., 4., 5., 1.], [5., 11., 9., 0.], [7., 9., 7., 0.]], CAST);
    let mut rig = Rig::new(3.0, v(0, 0, 30), [pelvis]);
    let [hip, knee, ankle] = [v(0, 7, 30), v(-8, 8, 17), v(0, 8, 3.5)];
    let toe = blade(8.0, 2.4, &[[-1., 0.], [-1., 4.5], [4., 3.5], [10., 0.]], BARE);
    let leg = [
        limb(hip, knee, [6., 10.], paint(BLUE)).decal(side([-0.5, 29.], [4.5; 2]), Pattern::Bolt),
        hinge(knee, 2.8, 5.4)
            + bar(knee, ankle, [3.4, 4.], [2.4, 2.4], CAST)
            + piston(v(-4, 8, 18), v(2, 8, 4), 1.2, BRONZE),
        [-22.0, 22.0]
            .map(|yaw| toe.clone().rotated(ankle, Z, yaw))
            .into_iter()
            .fold(spike(ankle, v(-7, 8, 0), 2.2, CAST), |foot, toe| foot + toe),
    ];
    rig.legs("foot", [hip, knee, ankle], leg);

    let chest = [[0., 8., 7., 1.], [5., 15., 13., 1.5], [11., 19., 14., 1.], [14., 12., 8., -1.]];
    let torso = [
        rod(v(-1, 0, 32), v(0, 0, 38), 3.0, HOSE),
        hull(v(0, 0, 37), Z, &chest, COAT).decal(front([0., 42.5], [6.5, 6.]), Pattern::Vents(CYAN)),
        lathe(v(-9, 0, 45), Y, 8, &[[-6., 3.], [-5., 5.5], [5., 5.5], [6., 3.]], BRONZE).band(1, ribbed(BRASS)),
        cable(&[v(-9, -5, 44), v(-9, -11, 39), v(-5, -14, 33), v(2, -13, 34)], 1.3, ribbed(BRASS)),
        spike(v(-7, 5, 48), v(-10, 6, 66), 0.9, CHROME),
    ];
    rig.part("torso", "body", v(0, 0, 34), torso);
    let mask = [[0., 4., 4., 3.], [4., 8.5, 9., 1.], [9., 8.5, 10., 0.], [11.5, 5., 6., -1.]];
    rig.part(
        "head",
        "torso",
        v(3, 0, 50),
        [hull(v(5, 0, 47), Z, &mask, paint(BONE).toned(-0.06))
            .band(1, DARK)
            .decal(front([0., 49.5], [3., 3.]), Pattern::Louvres)],
    );
    rig.part(
        "eye",
        "head",
        v(6, 0, 54),
        [hull(v(7.6, 0, 53), Z, &[[0., 9.2, 6.6, 0.], [1.8, 9.2, 6.2, 0.]], glow(CYAN).toned(0.2))],
    );

    let pauldron = lathe(v(0, 10, 47), v(0, 1, 0.9), 6, &[[0., 6.], [3., 5.2], [5., 2.4]], COAT).band(0, paint(BONE));
    rig.pair("arm", "torso", v(0, 11, 47), [pauldron, rod(v(0, 12, 47), v(-2, 13, 37), 1.9, DARK)]);
    let barrel = [[0., 2.2], [10., 2.2], [10., 3.], [13., 2.6], [12., 1.4]];
    let gun = [
        hull(v(-7, -13, 37), X, &[[0., 4., 4., 0.], [3., 7., 8., 0.], [14., 6., 7., 0.], [16., 4.5, 5., 0.]], COAT)
            .decal(side([1.5, 37.], [7., 2.2]), Pattern::Lamp(CYAN)),
        lathe(v(9, -13, 37), X, 7, &barrel, BARE)
            .end_cap(glow(CYAN))
            .decal(side([14., 37.], [8., 1.4]), Pattern::Holes),
    ];
    rig.part("gun", "arm_right", v(-2, -13, 37), gun);
    rig.muzzle("gun", v(22, -13, 37));
    let finger = blade(13.0, 2.0, &[[7., 38.], [12., 41.], [17., 37.6], [12., 39.], [9., 36.5]], BARE);
    rig.part(
        "claw",
        "arm_left",
        v(-2, 13, 37),
        [limb(v(-1, 13, 37), v(9, 13, 37), [5.5, 6.], paint(BLUE)), finger.radial_array(v(0, 13, 37), X, 2)],
    );
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 3.0, |phase| {
        let scan = pose().yaw("head", 35.0 * sine(phase)).yaw("torso", 6.0 * sine(phase - 0.1));
        scan.translate("body", Z * 0.5 * sine(2.0 * phase))
    });
    rig.clip("move", 0.7, |phase| {
        let swing = sine(phase + 0.25);
        let lean = pose().walk(phase, 24.0, 6.0).pitch("torso", 8).yaw("torso", 8.0 * swing).yaw("head", -8.0 * swing);
        lean.pitch("arm_left", 18.0 * swing).pitch("gun", -8)
    });
    let braced =
        pose().translate("body", v(-1, 0, -3)).translate("foot_left", X * -6.0).translate("foot_right", X * 5.0);
    let aimed = braced.yaw("torso", 24).yaw("head", -24).yaw("arm_right", -22).pitch("arm_right", -62).pitch("gun", 62);
    let aimed = aimed.pitch("arm_left", 25).scale("eye", 1.2);
    rig.keyframes("warn", &pose(), &[(0.25, &aimed.pitch("gun", -22)), (0.45, &aimed)]);
    let kick = aimed.translate("gun", X * -3.5).pitch("torso", -4);
    let burst =
        [(0.04, &kick), (0.14, &aimed), (0.18, &kick), (0.28, &aimed), (0.32, &kick), (0.44, &aimed), (0.7, &pose())];
    rig.keyframes("strike", &aimed, &burst);
    let hit =
        pose().translate("body", v(-3, 0, -1)).pitch("torso", -20).yaw("torso", -15).pitch("head", -20).roll("arm", 25);
    flinch(rig, &hit);
    let fallen = pose()
        .translate("body", v(9, 0, -22))
        .pitch("body", 50)
        .pitch("torso", 42)
        .roll("torso", 12)
        .translate("foot", v(-7, 4, 0));
    die(
        rig,
        1.0,
        &hit,
        &fallen
            .pitch("arm", -40)
            .roll("arm", 50)
            .pitch("gun", -50)
            .pitch("claw", -50)
            .yaw("head", 50)
            .scale("eye", 0.1),
    );
}
