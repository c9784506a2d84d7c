//! Props, and the debris that machines break into.

use glam::DVec3;

use crate::models::modelling::*;

const DENSITY: f64 = 2.5;
const FLAME: &[&str] = &["   #   ", "  ##   ", "  ### #", "# #####", "#######", "### ###", "##   ##", " ## ## "];

pub(super) fn all() -> Vec<(&'static str, Rig)> {
    let still = [
        ("explosive", drum(58.0)),
        ("explosive_small", drum(30.0)),
        ("debris_cog", cog(ORIGIN, 4.4, BRONZE) + hinge(ORIGIN, 1.8, 3.4)),
        ("debris_plate", torn_plate()),
        ("debris_piston", piston(X * -7.0, X * 7.0, 2.0, CAST) + hinge(X * 7.0, 2.0, 2.4)),
        (
            "debris_hose",
            cable(&[v(-7, 0, 0), v(-3, 2, 2), v(2, -1, 2), v(6, 1, -1)], 1.3, HOSE)
                + rod(v(5.5, 0.8, -0.6), v(8, 2, -2.6), 1.6, BRONZE),
        ),
        (
            "debris_core",
            ball(ORIGIN, 3.4, molten(FIRE)) + nozzle(X, X * 6.0, 2.2, CAST, SOOT).radial_array(ORIGIN, Z, 3),
        ),
    ];
    let fires = [("torch", torch()), ("brazier", brazier())];
    still.map(|(name, shape)| (name, Rig::new(DENSITY, ORIGIN, [shape]))).into_iter().chain(fires).collect()
}

/// A pressure vessel of furnace gas.
fn drum(height: f64) -> Mesh {
    let top = height - 8.0;
    let profile = [
        [0., 15.],
        [4., 15.],
        [4., 13.6],
        [top - 4., 13.6],
        [top - 4., 15.],
        [top, 15.],
        [top + 3., 10.],
        [top + 4., 3.],
    ];
    let sign = Pattern::Stencil(FLAME, glow(FIRE));
    let z = top / 2.0;
    let tank = lathe(ORIGIN, Z, 12, &profile, plating(RED)).band(0, CAST).band(4, HAZARD);
    let tank = tank.decal(side([0., z], [40., 13.]), Pattern::Coat(paint(IRON).toned(-0.2)));
    let wheel = lathe(Z * (height - 1.0), Z, 8, &[[-0.8, 5.], [0., 6.4], [0.8, 5.], [-0.8, 5.]], BRONZE);
    [front, back, side].into_iter().fold(tank, |tank, patch| tank.decal(patch([0., z], [9., 10.4]), sign))
        + wheel
        + bar(Z * (top + 3.0), v(5.4, 0, height - 1.0), [1.2; 2], [1.2; 2], BRONZE).radial_array(ORIGIN, Z, 3)
        + cable(&[v(6, 6, top + 2.0), v(11, 11, top + 3.0), v(12, 12, top - 3.0), v(11, 11, 3)], 1.2, COPPER)
}

fn torn_plate() -> Mesh {
    let contour = [[-6., -4.], [-6., 4.], [3., 4.], [1., 1.5], [6., 0.], [2., -1.5], [4., -4.]];
    plate(0.0, 1.2, &contour, paint(RUST)).decal(side([-4., 0.], [2., 7.]), Pattern::Rivets)
}

/// A gas burner on a bracket. The wall is 8 units behind it, and its origin is at the flame's root.
fn torch() -> Rig {
    let burner = lathe(Z * -7.0, Z, 7, &[[0., 1.2], [3., 2.], [4.5, 4.], [7., 4.6], [6., 3.4]], CAST);
    let shapes = [
        burner.band(2, BRONZE).end_cap(molten(FIRE)),
        cable(&[v(0, 0, -6), v(-0.5, 0, -11), v(-3.5, 0, -14), v(-8, 0, -14)], 1.2, COPPER),
        hull(v(-8, 0, -11), X, &[[0., 7., 15., 0.], [1.4, 6., 14., 0.]], plating(IRON)),
        bar(v(-7, 0, -6), v(-1, 0, -4), [1., 1.6], [1., 1.], CAST),
    ];
    burning(Rig::new(4.0, ORIGIN, shapes), ORIGIN, 3.2)
}

fn brazier() -> Rig {
    let bowl = lathe(Z * 9.0, Z, 9, &[[0., 3.], [3., 8.], [8., 10.5], [9.5, 11.5], [8., 9.]], plating(IRON));
    let leg = blade(0.0, 1.8, &[[4., 11.], [8., 6.], [9., 0.], [13., 0.], [11., 2.], [10.5, 8.], [8., 14.]], CAST);
    let shapes = [bowl.band(2, BRONZE).end_cap(molten(FIRE)), leg.radial_array(ORIGIN, Z, 3)];
    burning(Rig::new(DENSITY, ORIGIN, shapes), Z * 17.0, 7.0)
}

/// Adds three tongues of flame that leap in turn.
fn burning(mut rig: Rig, root: DVec3, radius: f64) -> Rig {
    const TONGUES: [&str; 3] = ["flame_a", "flame_b", "flame_c"];
    let profile =
        [[0., 0.4], [0.7, 0.7], [1.5, 0.5], [2.4, 0.2], [3.6, 0.]].map(|point| point.map(|share| share * radius));
    let tongue = lathe(root + X * radius * 0.3, v(0.06, 0.1, 1), 5, &profile, molten(FIRE));
    let tongue = (0..4).fold(tongue, |tongue, band| tongue.band(band, molten(FIRE).toned(0.3 - 0.13 * band as f64)));
    for (name, yaw) in TONGUES.into_iter().zip([0.0, 120.0, 240.0]) {
        rig.part(name, "body", root, [tongue.clone().rotated(root, Z, yaw)]);
    }
    rig.clip("idle", 0.7, |phase| {
        let leap = |pose: Pose, (name, lead)| {
            let flared = pose.scale(name, 0.9 + 0.25 * sine(2.0 * phase + lead));
            flared.yaw(name, 360.0 * phase).pitch(name, 7.0 * sine(phase + lead))
        };
        TONGUES.into_iter().zip([0.0, 0.33, 0.67]).fold(pose(), leap)
    });
    rig
}
