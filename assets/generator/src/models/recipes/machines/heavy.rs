//! The heavy: a yellow forging press with a furnace for a chest and a steam hammer on each arm.

use super::clips::{die, flinch};
use crate::models::modelling::*;

const COAT: Material = plating(YELLOW);

pub(super) fn build() -> Rig {
    let pelvis = hull(v(-3, 0, 24), Z, &[[0., 8., 10., 2.], [7., 20., 17., 0.], [12., 17., 14., 0.]], CAST);
    let mut rig = Rig::new(2.2, v(-3, 0, 30), [pelvis]);
    let [hip, knee, ankle] = [v(-3, 12, 30), v(4, 14, 19), v(-3, 14, 6)];
    let boot =
        hull(v(-11, 14, 0), X, &[[0., 9., 4., 2.], [4., 13., 8., 4.], [15., 14., 6., 3.], [22., 10., 3., 1.5]], CAST);
    let leg = [limb(hip, knee, [10., 13.], DARK), limb(knee, ankle, [13., 14.], COAT), boot.band(2, HAZARD)];
    rig.legs("foot", [hip, knee, ankle], leg);

    let boiler = [[0., 17., 16., 1.], [10., 31., 28., 3.], [25., 39., 32., 1.], [34., 24., 18., -4.]];
    let stack = [[0., 4.], [17., 3.6], [19., 5.4], [23., 5.], [21., 3.4]];
    let door = lathe(v(14, 0, 51), v(1, 0, -0.1), 8, &[[0., 11.], [5.5, 10.], [5.5, 8.4], [4., 8.]], CAST);
    let torso = [
        rod(v(-3, 0, 34), v(-2, 0, 40), 7.0, HOSE),
        hull(v(-1, 0, 38), Z, &boiler, COAT)
            .band(0, CAST)
            .decal(top([0., -6.], [9., 8.]), Pattern::Louvres)
            .decal(back([0., 56.], [14., 11.]), Pattern::Vents(FIRE)),
        door.decal(front([0., 50.5], [14., 13.]), Pattern::Grate(FIRE)),
        lathe(v(-12, 9, 64), v(-0.2, 0.12, 1), 7, &stack, metal(RUST)).band(2, DARK).end_cap(molten(FIRE)).symmetric(),
        cable(&[v(5, 12, 48), v(5, 14, 39), v(1, 11, 35), v(-1, 6, 34)], 1.7, HOSE).symmetric(),
    ];
    rig.part("torso", "body", v(-3, 0, 37), torso);
    let helm = hull(v(4, 0, 68), X, &[[0., 13., 11., 1.], [11., 14., 11., 0.], [15., 10., 7., -1.5]], CAST);
    rig.part(
        "head",
        "torso",
        v(7, 0, 66),
        [helm, slab(15.0, 0.7, &[[5., 73.], [9., 76.], [22., 70.], [20., 68.5]], paint(YELLOW))],
    );
    rig.part(
        "eye",
        "head",
        v(12, 0, 67),
        [bar(v(18.6, 0.8, 66.4), v(16.6, 6, 67.6), [2.4, 2.4], [2.4, 2.4], glow(ALARM).toned(0.2)).symmetric()],
    );
    rig.muzzle("torso", v(20, 0, 51));

    let shoulder = v(-1, 22, 61);
    let elbow = v(-5, 30, 43);
    let guard = [[0., 17., 23., 0.], [5., 18., 24., 0.], [11., 15., 20., 0.], [15., 8., 11., 0.]];
    let guard = hull(shoulder + v(0, 3, -5), v(0, 0.45, 1), &guard, COAT).band(0, HAZARD);
    rig.pair("arm", "torso", shoulder, [guard, piston(shoulder + Y * 3.0, elbow, 4.6, DARK)]);
    let down = v(0.45, 0.04, -0.9);
    let cylinder =
        lathe(elbow, down, 8, &[[-4., 4.], [0., 7.6], [13., 7.6], [13., 8.6], [16., 8.6]], COAT).band(3, CAST);
    rig.pair("forearm", "arm", elbow, [cylinder.decal(side([-2., 37.], [5.; 2]), Pattern::Dial)]);
    let block =
        hull(elbow, down, &[[20., 12., 14., 0.], [23., 16., 20., 0.], [32., 16., 20., 0.], [34., 13., 17., 0.]], CAST);
    let ram = rod(elbow + down * 4.0, elbow + down * 21.0, 4.0, CHROME);
    rig.pair(
        "hammer",
        "forearm",
        elbow + down * 20.0,
        [ram, block.end_cap(molten(FIRE).toned(-0.2)).band(2, glow(FIRE).toned(-0.2))],
    );
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 3.0, |phase| {
        let heave = pose().translate("body", Z * sine(phase)).pitch("torso", 2.0 * sine(phase + 0.2));
        heave.roll("arm", 3.0 * sine(phase)).yaw("head", 14.0 * sine(phase + 0.4))
    });
    rig.clip("move", 1.0, |phase| {
        let swing = sine(phase + 0.25);
        let stamp = pose().walk(phase, 24.0, 7.0).roll("torso", -4.0 * sine(phase)).yaw("torso", 9.0 * swing);
        stamp.pitch("torso", 6).pitch("arm_left", 20.0 * swing).pitch("arm_right", -20.0 * swing)
    });
    let raised =
        pose().pitch("torso", -16).pitch("arm", -125).pitch("forearm", -45).pitch("head", 14).scale("eye", 1.2);
    rig.keyframes("warn", &pose(), &[(0.18, &pose().translate("body", Z * -4.0).pitch("arm", 15)), (0.7, &raised)]);
    let slam = pose()
        .translate("body", v(4, 0, -8))
        .pitch("torso", 30)
        .pitch("arm", -66)
        .roll("arm", -14)
        .pitch("forearm", 14);
    let slam = slam.pitch("head", -25).translate("hammer", v(2.7, 0, -5.4));
    rig.keyframes(
        "strike",
        &raised,
        &[(0.14, &slam), (0.22, &slam.translate("body", Z * 2.0)), (0.45, &slam), (0.9, &pose())],
    );
    let hit =
        pose().translate("body", X * -3.0).pitch("torso", -12).yaw("torso", 12).roll("arm", 16).pitch("head", -15);
    flinch(rig, &hit);
    let toppled = pose()
        .translate("body", v(4, 0, -13))
        .pitch("body", 40)
        .pitch("torso", 38)
        .roll("torso", -8)
        .translate("foot", v(-12, 3, 0));
    die(
        rig,
        1.4,
        &hit,
        &toppled.pitch("arm", -110).roll("arm", 25).pitch("forearm", -25).pitch("head", -10).scale("eye", 0.1),
    );
}
