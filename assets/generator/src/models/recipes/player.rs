//! The player as others see them: a salvage diver in canvas, lead boots and a brass helmet.

use crate::models::modelling::*;

pub(super) const CANVAS: Material = cloth(TEAL).toned(0.04);
pub(super) const LEATHER: Material = cloth(RUST).toned(-0.1);

pub(super) fn diver() -> Rig {
    let hips =
        hull(v(0, 0, 24), Z, &[[0., 8., 6., 0.], [4., 13., 9., 0.], [6., 13., 9.5, 0.], [8.5, 12.5, 9., 0.]], CANVAS);
    let mut rig =
        Rig::new(3.0, v(0, 0, 28), [hips.band(2, LEATHER).decal(front([0., 31.2], [3., 2.6]), Pattern::Bolt)]);
    let [hip, knee, ankle] = [v(0, 3.8, 27), v(2.5, 5, 16), v(-0.5, 5.5, 5)];
    let boot =
        hull(v(-4, 5.5, 0), X, &[[0., 5., 6., 3.], [6., 6.4, 6., 3.], [9., 6.4, 3.8, 1.9], [12., 4.4, 2.6, 1.3]], DARK);
    let leg = [
        sleeve(hip, knee, 4.0),
        sleeve(knee, ankle, 3.4).band(2, LEATHER) + lathe(knee + X * 2.0, X, 6, &[[0., 2.9], [1.8, 1.8]], BRONZE),
        boot.band(2, BRONZE),
    ];
    rig.legs("foot", [hip, knee, ankle], leg);

    let bottle = lathe(v(-7, 3.2, 30), Z, 7, &[[0., 2.], [1.5, 3.1], [13., 3.1], [16., 1.2]], paint(YELLOW));
    let torso = [
        hull(v(0, 0, 32), Z, &[[0., 11.5, 8., 0.], [8., 16., 11., 0.5], [12., 15., 9., 0.]], CANVAS)
            .decal(front([3.6, 37.], [1.8, 12.]), Pattern::Coat(LEATHER))
            .decal(front([-3.6, 37.], [1.8, 12.]), Pattern::Coat(LEATHER)),
        lathe(v(0, 0, 41), Z, 8, &[[0., 7.], [3., 6.6], [5.5, 4.]], plating(BRASS)).scaled(v(1, 1.25, 1)),
        bottle.decal(side([-7., 38.], [7., 2.]), Pattern::Coat(DARK)).symmetric(),
        cable(&[v(-7, 3.2, 45), v(-8, 3, 49), v(-6, 2, 51), v(-3, 1, 50)], 0.9, HOSE).symmetric(),
    ];
    rig.part("torso", "body", v(0, 0, 32), torso);
    let port =
        |toward, radius| lathe(v(0.5, 0, 51), toward, 8, &[[3., radius], [6.2, radius], [5.8, radius - 0.8]], BRONZE);
    let helmet = [
        lathe(v(0.5, 0, 46), Z, 9, &[[0., 3.8], [2.5, 5.4], [6., 5.6], [9., 4.], [10.4, 1.4]], COPPER.toned(0.08)),
        port(X, 3.8).decal(front([0., 51.], [6.; 2]), Pattern::Lens(CYAN)),
        port(Y, 2.2).end_cap(glow(CYAN).toned(-0.3)).symmetric(),
    ];
    rig.part("head", "torso", v(0, 0, 46), helmet);

    let arm = |shoulder, elbow, hand| {
        sleeve(shoulder, elbow, 3.0) + sleeve(elbow, hand, 2.5).band(2, LEATHER) + ball(hand, 2.1, LEATHER)
    };
    let arms = [
        arm(v(0, 8.5, 42), v(6, 8, 35), v(14, -1.5, 36.5)),
        arm(v(0, -8.5, 42), v(-2, -10.5, 34), v(6, -4.5, 35)),
        slab(3.0, 0.7, &[[0., 36.], [1., 40.], [13., 40.5], [17., 39.], [17., 37.], [7., 36.5]], CAST)
            .translated(Y * -3.5),
        nozzle(v(13, -3.5, 39.4), v(25, -3.5, 39.4), 1.3, BARE, SOOT),
    ];
    rig.part("arms", "torso", v(0, 0, 41), arms);
    rig.muzzle("arms", v(25, -3.5, 39.4));
    animate(&mut rig);
    rig
}

/// A limb in loose canvas.
fn sleeve(from: glam::DVec3, to: glam::DVec3, radius: f64) -> Mesh {
    let length = from.distance(to);
    let profile = [[-0.16, 0.6], [0.14, 1.0], [0.68, 0.92], [1.05, 0.74]];
    lathe(from, to - from, 7, &profile.map(|[along, share]| [along * length, share * radius]), CANVAS)
}

fn animate(rig: &mut Rig) {
    rig.clip("idle", 3.0, |phase| {
        pose().translate("body", Z * 0.3 * (sine(phase) - 1.0)).pitch("arms", 2.0 * sine(phase))
    });
    rig.clip("move", 0.55, |phase| {
        let run = pose().walk(phase, 26.0, 8.0).pitch("torso", 10).pitch("arms", -10).pitch("head", -8);
        run.yaw("torso", 6.0 * sine(phase + 0.25))
    });
    let low = pose().translate("body", v(-7, 0, -17)).pitch("torso", 48).pitch("arms", -48).pitch("head", -40);
    rig.clip("crouch", 3.0, |phase| low.pitch("arms", 2.0 * sine(phase)));
    rig.clip("creep", 0.7, |phase| low.walk(phase, 12.0, 3.0));
    let tucked = pose().translate("foot_left", v(7, 0, 10)).translate("foot_right", v(-8, 0, 6)).pitch("foot", 25);
    rig.keyframes("jump", &pose(), &[(0.2, &tucked)]);
    let kick = pose().translate("arms", X * -2.0).pitch("arms", -9).pitch("torso", -4);
    rig.keyframes("strike", &pose(), &[(0.05, &kick), (0.3, &pose())]);
    let hit = pose().translate("body", v(-2, 0, -2)).pitch("torso", -16).pitch("head", -12).pitch("arms", -15);
    rig.keyframes("flinch", &pose(), &[(0.07, &hit), (0.35, &pose())]);
    let flat = pose()
        .translate("body", v(-16, 0, -21))
        .pitch("body", -78)
        .roll("torso", 10)
        .yaw("head", 40)
        .pitch("foot", -60);
    let flat = flat.translate("foot", v(3, 3, 0)).pitch("arms", 55);
    rig.keyframes("die", &pose(), &[(0.12, &hit), (0.4, &hit.translate("body", v(-5, 0, -10))), (0.7, &flat)]);
}
