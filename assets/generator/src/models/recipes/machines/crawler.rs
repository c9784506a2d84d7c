//! The crawler: a copper duct cleaner, flat enough for a vent, with six legs and a drill.

use super::clips::{die, flinch};
use crate::models::modelling::*;

const FEET: [&str; 6] = ["fore_left", "middle_right", "hind_left", "fore_right", "middle_left", "hind_right"];

pub(super) fn build() -> Rig {
    let scale = |x: f64, size: f64| {
        let plate = lathe(
            v(x, 0, 7.5),
            v(1, 0, -0.22),
            7,
            &[[0., size], [2.6, size * 0.98], [5., size * 0.72]],
            COPPER.toned(0.06),
        );
        plate.start_cap(DARK).band(0, plating(BRASS).toned(0.04))
    };
    let body = [
        scale(-1.5, 5.0),
        scale(-5.0, 4.6),
        scale(-8.5, 3.6),
        blade(0.0, 0.7, &[[2., 11.], [-3., 15.5], [-1.5, 11.]], BARE).linear_array(v(-3.6, 0, -0.7), 3),
        lathe(v(-8, 0, 8), v(-1, 0, 0.3), 6, &[[0., 2.6], [2.5, 2.8], [5.5, 0.]], molten(ALARM)),
    ];
    let mut rig = Rig::new(5.0, v(0, 0, 7), body);
    let head = [
        hull(v(2.5, 0, 6.5), X, &[[0., 6., 5., 0.], [2.5, 7., 5.4, 0.], [5., 4.4, 3.6, -0.6]], DARK),
        cable(&[v(5, 1.5, 8.5), v(7, 3, 12.5), v(11.5, 5, 13.5)], 0.25, CHROME).symmetric(),
    ];
    rig.part("head", "body", v(3, 0, 6.5), head);
    let eyes = lathe(v(5.4, 1.9, 7.8), v(1, 0.5, 0.4), 5, &[[0., 1.5], [1.4, 1.2], [2., 0.]], glow(ALARM).toned(0.06));
    rig.part("eye", "head", v(5, 0, 7), [eyes.symmetric()]);
    rig.part(
        "drill",
        "head",
        v(7, 0, 5.4),
        [prism(v(7.2, 0, 5.4), X, 5, &[[0., 1.9], [6.5, 0.]], ribbed(STEEL).toned(0.1))],
    );
    for (name, x) in [("fore", 1.0), ("middle", 0.0), ("hind", -1.0)] {
        let [hip, knee, tip] = [v(2.5 * x - 1.5, 3, 6), v(6.0 * x - 1.5, 8, 10), v(9.5 * x - 1.5, 11.5, 0)];
        let shin = prism(knee, tip - knee, 4, &[[-1.6, 0.], [1.4, 1.5], [knee.distance(tip), 0.]], DARK.toned(0.06))
            .band(0, BRONZE);
        rig.legs(name, [hip, knee, tip], [bar(hip, knee, [1.3, 1.3], [1., 1.], DARK), shin, Mesh::NONE]);
    }
    animate(&mut rig);
    rig
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 1.6, |phase| {
        let twitch = pose().yaw("head", 16.0 * sine(phase)).translate("body", Z * 0.4 * sine(2.0 * phase));
        twitch.translate("fore_left", Z * 2.5 * sine(phase).max(0.0))
    });
    rig.clip("move", 0.24, |phase| {
        let sway = pose().yaw("body", 5.0 * sine(phase)).roll("drill", 360.0 * phase);
        // Three feet are always down.
        (0..6).fold(sway, |pose, foot| pose.step(FEET[foot], phase + 0.5 * (foot / 3) as f64, 7.0, 2.6))
    });
    let reared = pose()
        .translate("body", v(-2, 0, 3))
        .pitch("body", -35)
        .translate("fore", v(-2, -2, 13))
        .pitch("head", 25)
        .scale("eye", 1.35);
    rig.keyframes("warn", &pose(), &[(0.35, &reared.roll("drill", 720))]);
    let jab = pose()
        .translate("body", v(7, 0, 1))
        .translate("fore", v(9, -3, 3))
        .translate("middle", X * 5.0)
        .translate("hind", X * 4.0);
    rig.keyframes(
        "strike",
        &reared,
        &[(0.08, &jab.translate("drill", X * 2.0).roll("drill", 360)), (0.35, &pose().roll("drill", 720))],
    );
    let hit = pose().translate("body", v(-2, 0, 2)).pitch("body", -18).roll("body", 14);
    flinch(rig, &hit);
    let capsized = pose().roll("body", 150).translate("body", Z * 1.0).scale("eye", 0.1);
    let curled =
        ["fore", "middle", "hind"].into_iter().fold(capsized, |pose, foot| pose.translate(foot, v(0, -17, 17)));
    die(rig, 0.7, &hit.translate("body", Z * 5.0), &curled);
}
