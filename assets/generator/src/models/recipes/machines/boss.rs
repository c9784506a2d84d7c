//! The boss: the foundry's own converter, a horned vessel of molten iron that walks on four girders.

use glam::DVec3;

use super::clips::{die, flinch, trot};
use crate::models::modelling::*;

const COAT: Material = plating(IRON).toned(-0.03);
const TRIM: Material = plating(BRASS);

pub(super) fn build() -> Rig {
    let turntable =
        lathe(v(0, 0, 30), Z, 10, &[[0., 8.], [8., 24.], [18., 30.], [24., 30.], [27., 20.]], plating(IRON));
    let mut rig = Rig::new(1.3, v(0, 0, 46), [turntable.band(0, molten(FIRE)).band(2, HAZARD)]);
    for (name, x) in [("fore", 1.0), ("hind", -1.0)] {
        let [hip, knee, ankle] = [v(16.0 * x, 16, 44), v(42.0 * x, 44, 56), v(52.0 * x, 54, 8)];
        let thigh =
            bar(hip, knee, [15., 17.], [11., 12.], CAST) + rod(hip - Z * 8.0, knee.lerp(ankle, 0.3), 2.4, CHROME);
        let shin = limb(knee, ankle, [25., 25.], COAT)
            .band(0, TRIM)
            .decal(side([45.0 * x, 44.], [7., 16.]), Pattern::Vents(FIRE))
            + spike(knee, knee + v(-x, -1, 26), 5.5, BARE);
        rig.legs(
            name,
            [hip, knee, ankle],
            [thigh, shin, prism(ankle, Z, 6, &[[-8., 16.], [-3., 15.], [6., 7.]], CAST).band(0, HAZARD)],
        );
    }
    vessel(&mut rig);
    arms(&mut rig);
    animate(&mut rig);
    rig
}

fn vessel(rig: &mut Rig) {
    let pear = [
        [0., 16.],
        [12., 29.],
        [30., 35.],
        [30., 38.],
        [39., 38.],
        [39., 35.],
        [62., 32.],
        [80., 21.],
        [88., 24.],
        [88., 19.],
        [83., 17.],
    ];
    let pear = lathe(v(0, 0, 56), Z, 12, &pear, COAT).band(1, plating(RUST).toned(-0.08)).band(3, TRIM).band(7, TRIM);
    let stack = [[0., 7.], [48., 6.], [52., 9.], [60., 8.], [56., 6.]];
    let shapes = [
        pear.band(9, molten(FIRE))
            .end_cap(molten(FIRE).toned(0.2))
            .decal(front([0., 104.], [40., 17.]), Pattern::Grate(FIRE))
            .decal(front([0., 77.], [16., 12.]), Pattern::Vents(FIRE))
            .decal(back([0., 108.], [16., 16.]), Pattern::Vents(FIRE)),
        lathe(v(-31, 20, 96), v(-0.16, 0.16, 1), 7, &stack, metal(RUST))
            .band(2, DARK)
            .end_cap(molten(FIRE))
            .symmetric(),
        hull(v(26, 0, 123), Z, &[[0., 46., 26., 0.], [4., 44., 22., 0.], [13., 22., 8., -4.]], TRIM),
        cable(&[v(10, 24, 128), v(14, 38, 134), v(20, 45, 146)], 5.0, DARK).symmetric(),
        spike(v(19, 44, 144), v(31, 43, 170), 5.4, BARE).symmetric(),
        fangs(v(35, 0, 114), -9.0),
    ];
    rig.part("vessel", "body", v(0, 0, 58), shapes);
    let lamp = |yaw, radius| {
        lathe(v(30, 0, 119), X, 6, &[[0., radius], [5., radius], [7., 0.]], glow(CYAN).toned(0.16))
            .rotated(ORIGIN, Z, yaw)
    };
    rig.part("eye", "vessel", v(14, 0, 122), [lamp(-24.0, 2.6), lamp(0.0, 4.4), lamp(24.0, 2.6)]);
    let chin =
        hull(v(29, 0, 86), Z, &[[0., 26., 14., 0.], [8., 42., 24., 0.], [12., 44., 25., 0.]], COAT).band(1, TRIM);
    rig.part("jaw", "vessel", v(20, 0, 92), [chin.end_cap(molten(FIRE)), fangs(v(38.5, 0, 97), 10.0)]);
    rig.muzzle("vessel", v(40, 0, 105));
}

/// A row of teeth that follows the vessel's curve.
fn fangs(middle: DVec3, length: f64) -> Mesh {
    let fang = |yaw| spike(middle, middle + Z * length, 3.6, DARK).rotated(ORIGIN, Z, yaw);
    (fang(8.0) + fang(24.0)).symmetric()
}

fn arms(rig: &mut Rig) {
    let shoulder = v(0, 40, 112);
    let elbow = v(-4, 60, 86);
    let arm = [
        lathe(shoulder, v(0, 1, 0.5), 8, &[[-8., 17.], [3., 19.], [12., 15.], [17., 6.]], COAT)
            .band(0, HAZARD)
            .band(2, TRIM),
        piston(shoulder + Y * 6.0, elbow, 7.0, DARK),
    ];
    rig.pair("arm", "vessel", shoulder, arm);
    let cannon = [[-14., 6.], [-8., 13.], [20., 12.], [20., 9.], [40., 9.], [46., 13.], [52., 12.], [46., 7.]];
    let cannon = lathe(elbow, X, 9, &cannon, CAST).band(1, COAT).band(3, ribbed(BRASS)).band(6, glow(FIRE).toned(-0.3));
    let cannon = cannon.end_cap(molten(FIRE).toned(0.2)).decal(side([2., 86.], [18., 8.]), Pattern::Grate(FIRE));
    rig.part("cannon", "arm_right", elbow * v(1, -1, 1), [cannon.mirrored()]);
    let tong = blade(60.0, 6.0, &[[24., 88.], [28., 98.], [44., 106.], [66., 89.], [45., 97.], [34., 92.]], BARE);
    let tongs = [limb(elbow, elbow + X * 32.0, [21., 23.], COAT), tong.radial_array(elbow, X, 3)];
    rig.part("tongs", "arm_left", elbow, tongs);
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 4.0, |phase| {
        let brood = pose().translate("body", Z * 2.0 * sine(phase)).yaw("vessel", 8.0 * sine(phase + 0.3));
        brood.pitch("jaw", 5.0 + 5.0 * sine(2.0 * phase)).roll("arm", 4.0 * sine(phase))
    });
    rig.clip("move", 1.6, |phase| {
        let lurch =
            trot(phase, 32.0, 14.0).translate("body", Z * 2.5 * sine(2.0 * phase)).roll("vessel", 3.0 * sine(phase));
        lurch.pitch("arm_left", 10.0 * sine(phase)).pitch("arm_right", -10.0 * sine(phase))
    });
    let roar = pose().translate("body", v(-8, 0, 10)).pitch("vessel", -18).pitch("jaw", 32).scale("eye", 1.15);
    let roar = roar.roll("arm", 45).pitch("arm", -35).roll("tongs", 120);
    rig.keyframes("warn", &pose(), &[(0.3, &pose().translate("body", Z * -8.0).pitch("vessel", 8)), (1.0, &roar)]);
    let spew = pose().translate("body", v(12, 0, -10)).pitch("vessel", 24).pitch("jaw", 38).pitch("arm", -45);
    let spew = spew.pitch("cannon", 25).pitch("tongs", 40);
    rig.keyframes(
        "strike",
        &roar,
        &[(0.18, &spew), (0.3, &spew.translate("cannon", X * -10.0)), (0.55, &spew), (1.1, &pose())],
    );
    let hit =
        pose().translate("body", X * -5.0).pitch("vessel", -10).roll("vessel", 5).pitch("jaw", 22).roll("arm", 14);
    flinch(rig, &hit);
    let poured =
        pose().translate("body", Z * -29.0).pitch("body", 8).pitch("vessel", 62).roll("vessel", 10).pitch("arm", -40);
    let poured = poured.roll("arm", 30).translate("fore", v(10, 18, 0)).translate("hind", v(-12, 12, 0));
    die(rig, 2.6, &hit.roll("arm", 40), &poured.pitch("cannon", -10).pitch("jaw", 20).scale("eye", 0.1));
}
