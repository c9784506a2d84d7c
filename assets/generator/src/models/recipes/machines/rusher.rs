//! The rusher: a cut-off saw on four legs, low and red like a hound.

use glam::DVec3;

use super::clips::{die, flinch, trot};
use crate::models::modelling::*;

const COAT: Material = plating(RED);

pub(super) fn build() -> Rig {
    let chest = [[0., 8., 9., 2.], [5., 15., 16., 1.], [12., 14., 18., 0.], [16., 9., 11., 0.]];
    let body = [
        hull(v(-7, 0, 24), X, &chest, COAT)
            .decal(side([-3.5, 27.], [4., 6.]), Pattern::Vents(FIRE))
            .decal(top([0., 0.], [3., 20.]), Pattern::Coat(paint(BONE))),
        hull(v(-23, 0, 25), X, &[[0., 5., 4., 0.], [3., 10., 9., 0.], [9., 8., 6., 0.5]], COAT),
        rod(v(-15, 0, 25.5), v(-6, 0, 26), 2.8, HOSE),
        cable(&[v(-16, 2, 22), v(-11, 2.5, 18.5), v(-6, 2.5, 17.5), v(-1, 2, 19)], 0.9, COPPER).symmetric(),
        nozzle(v(1, 4, 30), v(-7, 6, 37), 1.9, DARK, glow(FIRE)).symmetric(),
    ];
    let mut rig = Rig::new(3.0, v(0, 0, 24), body);
    rig.part(
        "tail",
        "body",
        v(-22, 0, 26),
        [
            cable(&[v(-22, 0, 26), v(-27, 0, 28), v(-30, 0, 33)], 0.9, HOSE),
            spike(v(-29.6, 0, 32), v(-30, 0, 40), 1.7, CHROME),
        ],
    );

    let axle = v(20, 0, 20);
    let skull = [[8., 23.], [9., 31.], [17., 33.], [26., 30.], [33., 23.], [25., 25.], [20., 24.], [14., 20.]];
    let head = [
        slab(8.0, 1.8, &skull, paint(RED)).decal(top([0., 22.], [3., 30.]), Pattern::Coat(paint(BONE))),
        blade(4.2, 1.0, &[[11., 30.], [4., 39.], [17., 31.]], DARK).symmetric(),
        bar(v(12, 2.6, 24), axle + Y * 2.6, [1.6, 4.], [1.6, 3.], CAST).symmetric(),
        hinge(axle, 2.8, 8.0),
    ];
    rig.part("head", "body", v(9, 0, 26), head);
    let eye = blade(3.6, 2.0, &[[17., 30.], [25., 27.], [19., 27.]], glow(FIRE).toned(0.32));
    let lamp = lathe(v(13, 5.4, 28.4), v(1, 0, -0.2), 6, &[[0., 1.], [5., 2.3], [6., 1.9]], DARK)
        .end_cap(glow(FIRE).toned(0.4));
    rig.part("eye", "head", v(19, 0, 28), [eye.symmetric(), lamp.symmetric()]);
    let saw = saw_blade(axle, 11, [8.6, 11.], 1.4, CHROME.toned(0.12))
        .decal(side([20., 20.], [14.; 2]), Pattern::Disc(metal(RUST).toned(-0.08)))
        .decal(side([20., 20.], [13.4, 2.]), Pattern::Holes);
    rig.part("saw", "head", axle, [saw]);

    for (name, joints, girth) in [
        ("fore", [v(3, 9, 24), v(-3, 12, 13), v(4, 12.5, 3)], [7., 10.]),
        ("hind", [v(-18, 6, 25), v(-10, 8, 15), v(-20, 8, 3)], [5., 10.]),
    ] {
        rig.legs(name, joints, leg(joints, girth));
    }
    animate(&mut rig);
    rig
}

fn leg([hip, knee, ankle]: [DVec3; 3], girth: [f64; 2]) -> [Mesh; 3] {
    let claw = blade(ankle.y, 1.4, &[[-2., 0.], [-1.5, 4.], [3., 3.5], [7., 0.]], BARE).translated(X * ankle.x);
    [
        limb(hip, knee, girth, paint(RED)).decal(side([hip.x, hip.z - 1.], [4.; 2]), Pattern::Bolt),
        hinge(knee, 2.3, 5.0) + bar(knee, ankle, [2.6, 3.6], [2., 2.], CAST),
        claw.translated(-Y).linear_array(Y * 2.0, 2),
    ]
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 2.0, |phase| {
        let sniff = pose().yaw("head", 12.0 * sine(phase)).roll("tail", 20.0 * sine(2.0 * phase));
        sniff.translate("body", Z * 0.7 * sine(2.0 * phase)).pitch("saw", 360.0 * phase)
    });
    rig.clip("move", 0.4, |phase| {
        let bound = trot(phase, 24.0, 6.0).translate("body", Z * (1.2 * sine(2.0 * phase) - 3.0)).pitch("body", 4);
        bound.pitch("head", 4.0 * sine(2.0 * phase + 0.2)).pitch("tail", -30).pitch("saw", 720.0 * phase)
    });
    let coiled = pose().translate("body", v(-5, 0, -5)).pitch("body", -6).pitch("head", -32).scale("eye", 1.3);
    rig.keyframes("warn", &pose(), &[(0.25, &coiled.pitch("saw", 360)), (0.45, &coiled.pitch("saw", 720))]);
    let leap =
        pose().translate("body", v(11, 0, 4)).pitch("body", -14).translate("fore", v(19, 0, 13)).pitch("saw", 240);
    let bite = pose().translate("body", v(10, 0, -3)).pitch("head", 22).translate("fore", X * 12.0).pitch("saw", 480);
    rig.keyframes(
        "strike",
        &coiled,
        &[(0.1, &leap.pitch("head", -20)), (0.22, &bite), (0.5, &pose().pitch("saw", 1080))],
    );
    let hit = pose().translate("body", v(-4, 1, 1)).roll("body", -10).pitch("head", -22).yaw("head", 25);
    flinch(rig, &hit);
    let sprawl = pose().translate("body", v(0, 2, -13.5)).roll("body", -18).translate("fore", v(-9, 13, 0));
    die(rig, 0.9, &hit, &sprawl.translate("hind", v(5, 13, 0)).roll("head", -60).pitch("tail", -70).scale("eye", 0.1));
}
