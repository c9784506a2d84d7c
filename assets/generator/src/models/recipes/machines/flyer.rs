//! The flyer: a white inspection drone, one violet eye between two ducted fans, trailing a welding sting.

use super::clips::{die, flinch};
use crate::models::modelling::*;

pub(super) fn build() -> Rig {
    let shell = [[-15., 1.5], [-8., 6.], [-1., 8.5], [5., 8.], [8., 6.4], [6., 5.4]];
    let body = [
        lathe(v(0, 0, 20), X, 10, &shell, plating(BONE).toned(0.06))
            .band(3, paint(VIOLET).toned(-0.14))
            .band(4, DARK)
            .end_cap(SOOT)
            .decal(side([-7., 20.], [6., 4.5]), Pattern::Vents(VIOLET)),
        slab(8.0, 1.0, &[[-2., 27.], [4., 30.], [13., 26.], [6., 26.]], CAST),
        blade(0.0, 1.0, &[[-4., 27.], [-16., 32.], [-20., 32.], [-13., 21.]], paint(BONE))
            .decal(side([-16., 31.], [12., 3.]), Pattern::Coat(paint(VIOLET))),
    ];
    let mut rig = Rig::new(3.2, v(0, 0, 20), body);
    let eye = lathe(v(5, 0, 20), X, 8, &[[0., 5.4], [3., 4.4], [4.6, 2.]], DARK);
    rig.part("eye", "body", v(3, 0, 20), [eye.decal(front([0., 20.], [9.6; 2]), Pattern::Lens(VIOLET))]);

    let hub = v(-1, 17, 24);
    let duct = lathe(hub, Z, 10, &[[-2.4, 7.2], [1., 8.6], [2.4, 7.6], [-2.4, 7.2]], plating(BONE));
    let wing = [
        duct.band(1, paint(VIOLET).toned(-0.16)).band(2, DARK),
        bar(v(-1, 6, 21), hub - Z * 2.0, [4.5, 2.4], [2., 1.6], CAST),
        lathe(hub, Z, 6, &[[-6., 0.8], [-3., 2.2], [0., 2.2]], CAST).band(0, glow(VIOLET).toned(-0.08)),
    ];
    rig.pair("wing", "body", v(-1, 7, 22), wing);
    let vane = bar(hub + Z * 0.4, hub + v(6.8, 0, 0.4), [1.4, 0.5], [3.6, 0.5], CHROME).rotated(hub, X, 20.0);
    rig.pair("fan", "wing", hub, [vane.radial_array(hub, Z, 3)]);

    let talon = blade(
        5.0,
        1.2,
        &[[1., 15.], [3., 8.], [11., 6.], [18., 10.], [11., 8.4], [5.6, 10.], [5., 15.]],
        CHROME.toned(-0.16),
    );
    rig.pair("talon", "body", v(3, 5, 14), [talon.rotated(v(3, 5, 14), X, 18.0)]);
    rig.part("tail", "body", v(-5, 0, 15), [cable(&[v(-4, 0, 15), v(-8, 0, 10), v(-8, 0, 6), v(-4, 0, 3)], 1.5, HOSE)]);
    let sting = lathe(v(-5, 0, 3), X, 6, &[[0., 1.4], [2., 2.6], [5., 2.2], [8., 1.2], [14., 0.]], BRONZE);
    rig.part("sting", "tail", v(-4, 0, 3), [sting.band(2, glow(VIOLET).toned(-0.08)).band(3, CHROME)]);
    rig.muzzle("sting", v(9, 0, 3));
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    let hover = |phase: f64| {
        let bob = pose().translate("body", Z * 1.2 * sine(phase)).yaw("fan", 1440.0 * phase);
        bob.roll("wing", 4.0 * sine(phase + 0.25)).pitch("tail", 8.0 * sine(phase - 0.2))
    };
    rig.clip("idle", 1.2, |phase| hover(phase).yaw("eye", 14.0 * sine(phase)));
    rig.clip("move", 0.8, |phase| {
        hover(phase).pitch("body", 10).pitch("wing", 22).pitch("tail", 22).pitch("sting", -32).pitch("talon", 15)
    });
    let reared =
        pose().translate("body", v(-3, 0, 3)).pitch("body", -10).roll("wing", 30).roll("talon", 40).scale("eye", 1.2);
    let reared = reared.pitch("tail", -50).pitch("sting", 60);
    rig.keyframes("warn", &pose(), &[(0.5, &reared.yaw("fan", 1080))]);
    let kick = reared.translate("body", X * -5.0).pitch("tail", 30).pitch("sting", -30).yaw("fan", 120);
    rig.keyframes("strike", &reared, &[(0.07, &kick), (0.45, &pose().yaw("fan", 1080))]);
    let hit =
        pose().translate("body", v(-4, 2, 2)).roll("body", 28).pitch("body", -16).pitch("tail", -25).yaw("fan", 200);
    flinch(rig, &hit);
    let crashed = pose()
        .translate("body", Z * -11.0)
        .yaw("body", 200)
        .roll("body", -14)
        .roll("wing_left", -10)
        .roll("wing_right", 30);
    die(
        rig,
        0.9,
        &hit.pitch("tail", -50).pitch("sting", 70).roll("talon", 50),
        &crashed.pitch("tail", -90).pitch("sting", 85).roll("talon", 70).yaw("fan", 700).scale("eye", 0.1),
    );
}
