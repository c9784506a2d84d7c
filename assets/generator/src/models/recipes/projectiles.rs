//! Projectiles. Each points along +x, and has an emissive part so that it can be dodged in the dark.

use crate::models::modelling::*;

const DENSITY: f64 = 4.0;

pub(super) fn all() -> Vec<(&'static str, Rig)> {
    let shapes = [
        ("rivet", rivet()),
        ("grenade", grenade()),
        ("rocket", rocket()),
        ("flask", flask()),
        ("dart", dart()),
        ("slag", slag()),
    ];
    shapes.map(|(name, shape)| (name, Rig::new(DENSITY, ORIGIN, [shape]))).into()
}

fn rivet() -> Mesh {
    let profile = [[-4., 0.6], [-3.2, 1.5], [-3.2, 0.7], [2., 0.7], [4.5, 0.]];
    lathe(ORIGIN, X, 5, &profile, glow(FIRE).toned(-0.1)).band(2, glow(FIRE)).band(3, glow(FIRE).toned(0.3))
}

pub(super) fn grenade() -> Mesh {
    let profile = [[-3.6, 1.4], [-2.4, 2.7], [-0.6, 2.9], [0.6, 2.9], [2.4, 2.7], [3.6, 1.2], [4.6, 1.]];
    lathe(ORIGIN, X, 7, &profile, paint(MOSS).toned(0.1)).band(2, glow(ACID)).band(0, BRONZE).band(5, BRONZE)
}

/// A rocket with no exhaust flame.
pub(super) fn missile() -> Mesh {
    let profile = [[-8., 1.6], [-6.5, 1.1], [-5., 1.6], [1., 1.6], [2.5, 2.3], [5.5, 2.], [9., 0.]];
    let fin = blade(0.0, 0.4, &[[-2., 1.2], [-6., 4.], [-8., 4.], [-6., 1.]], paint(RED));
    lathe(ORIGIN, X, 6, &profile, paint(BONE)).band(0, DARK).band(3, DARK).band(5, paint(RED))
        + fin.radial_array(ORIGIN, X, 3)
}

fn rocket() -> Mesh {
    missile() + lathe(X * -8.0, -X, 6, &[[0., 1.1], [1.8, 1.9], [8., 0.]], glow(FIRE)).band(0, glow(FIRE).toned(0.3))
}

fn flask() -> Mesh {
    let hoop = lathe(ORIGIN, X, 8, &[[-0.7, 4.5], [0.7, 4.5]], CAST);
    ball(ORIGIN, 4.2, molten(ACID)) + hoop + spike(Z * 4.0, Z * 7.0, 1.2, BARE).radial_array(ORIGIN, X, 4)
}

fn dart() -> Mesh {
    let barb = spike(X * 2.0, v(-5, 0, 3.2), 0.8, glow(VIOLET));
    prism(ORIGIN, X, 4, &[[-9., 0.], [2., 1.7], [7., 0.]], glow(VIOLET).toned(0.2)) + barb.radial_array(ORIGIN, X, 3)
}

fn slag() -> Mesh {
    let comet = lathe(ORIGIN, X, 7, &[[-16., 0.], [-5., 5.], [1., 7.], [5.5, 5.], [7.5, 1.5]], molten(FIRE));
    let crust = prism(v(1, 0, 5), v(0.3, 0.2, 1), 5, &[[0., 4.], [2.4, 2.4]], DARK);
    comet + crust.radial_array(ORIGIN, X, 3)
}
