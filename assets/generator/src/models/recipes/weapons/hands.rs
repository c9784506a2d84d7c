//! The diver's gauntlets, closed on a weapon.

use glam::DVec3;

use crate::models::modelling::*;
use crate::models::recipes::player::{CANVAS, LEATHER};

pub(super) fn add(rig: &mut Rig, support: Option<(&str, DVec3)>) {
    let finger = cable(&[v(0.2, -1.6, 0), v(1.9, -1, 0), v(2, 0.7, 0), v(0.6, 1.4, 0)], 0.62, LEATHER);
    let right = [
        hull(
            v(-3.4, -1.1, -3.4),
            v(1, -0.1, 0.2),
            &[[0., 2.6, 3., 0.], [2., 2.6, 4.4, 0.], [4., 1.6, 4.2, 0.]],
            LEATHER,
        ),
        finger.translated(Z * -1.2).linear_array(v(-0.3, 0, -1.1), 4),
        cable(&[v(-2.4, -0.2, -2), v(-1.4, 1.2, -0.9), v(0.8, 1.5, -0.5)], 0.72, LEATHER),
        forearm(v(-3, -1.1, -3.4), v(-1, -0.3, -0.4)),
    ];
    rig.part("right_hand", "body", ORIGIN, right);

    let Some((part, hold)) = support else { return };
    let finger = cable(&[v(0, 0.6, -2.1), v(0.2, -1.4, -1.8), v(0.3, -2.1, 0.2)], 0.62, LEATHER);
    let left = [
        hull(v(-2, 2.8, -3), v(0.7, -0.7, 0.4), &[[0., 3., 2.6, 0.], [2., 4.2, 2.8, 0.], [4.2, 4., 1.8, 0.]], LEATHER),
        finger.translated(-X).linear_array(X * 1.1, 4),
        cable(&[v(-1.4, 2.4, -2), v(-0.6, 2.4, -0.2), v(0.8, 2, 0.6), v(2.2, 1.7, 0.7)], 0.72, LEATHER),
        forearm(v(-1.8, 2.6, -2.9), v(-0.7, 0.5, -0.55)),
    ];
    rig.part("left_hand", part, hold, left.map(|shape| shape.translated(hold)));
}

/// Long enough to leave the view.
fn forearm(wrist: DVec3, toward: DVec3) -> Mesh {
    let profile = [[0., 1.5], [0.8, 1.6], [0.8, 2.], [1.9, 2.1], [2.2, 1.9], [5., 2.4], [24., 3.]];
    lathe(wrist, toward, 8, &profile, CANVAS).band(0, LEATHER).band(1, BRONZE).band(2, BRONZE)
}
