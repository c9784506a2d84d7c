//! Pickups. Ammunition shows its rounds and has its weapon's colour; health is white with a green cross.

use super::projectiles::{grenade, missile};
use crate::models::modelling::*;

const DENSITY: f64 = 3.0;
const CROSS: &[&str] = &[" # ", "###", " # "];
const BOLT: &[&str] = &["   ##", "  ## ", " ##  ", "#####", "  ## ", " ##  ", "##   "];

pub(super) fn all() -> Vec<(&'static str, Rig)> {
    let still = [
        ("health_small", tonic()),
        ("health", first_aid()),
        ("armour_light", cuirass(MOSS)),
        ("armour_medium", cuirass(YELLOW) + pauldrons(YELLOW, 1)),
        ("armour_heavy", cuirass(RED) + pauldrons(RED, 2)),
        ("shells", shells()),
        ("rivets", rivets()),
        ("grenades", grenades()),
        ("rockets", rockets()),
        ("cells", cells()),
        ("key_silver", silver_key()),
        ("key_gold", gold_key()),
        ("key_named", named_key()),
        ("air", air_bottles()),
    ];
    let powers = [
        ("health_large", gyroscope(heart(), paint(BONE))),
        ("overdrive", gyroscope(lightning(), CHROME)),
        ("shield", gyroscope(shield(), BRONZE)),
        ("cloak", gyroscope(eye(), DARK)),
    ];
    still.map(|(name, shape)| (name, Rig::new(DENSITY, ORIGIN, [shape]))).into_iter().chain(powers).collect()
}

fn tonic() -> Mesh {
    let flask = [[0., 4.], [1., 5.], [3., 5.], [9., 4.8], [11., 5.], [13., 2.], [15., 2.], [15., 2.8], [16.5, 2.8]];
    let flask =
        lathe(ORIGIN, Z, 8, &flask, paint(BONE).toned(0.15)).band(2, molten(ACID)).band(5, BRONZE).band(7, BRONZE);
    flask + bar(v(4.9, 0, 2), v(4.9, 0, 10), [1.2; 2], [1.2; 2], BARE).radial_array(ORIGIN, Z, 4)
}

fn first_aid() -> Mesh {
    let case =
        [[0., 19., 10., 0.], [1.5, 22., 13., 0.], [11., 22., 13., 0.], [12., 22.6, 13.6, 0.], [15., 19., 10., 0.]];
    let cross = Pattern::Stencil(CROSS, glow(ACID));
    let case = hull(ORIGIN, Z, &case, plating(BONE).toned(0.15)).band(0, DARK).band(2, DARK);
    case.decal(front([0., 6.3], [8.; 2]), cross)
        .decal(back([0., 6.3], [8.; 2]), cross)
        .decal(side([0., 6.3], [5.; 2]), cross)
        + cable(&[v(0, -5, 14), v(0, -4, 18), v(0, 4, 18), v(0, 5, 14)], 0.9, HOSE)
        + bar(v(6.8, 6, 9), v(6.6, 6, 13.5), [1.8, 1.], [1.8, 1.], BRONZE).symmetric()
}

fn cuirass(ramp: Ramp) -> Mesh {
    let chest = [[0., 17., 12., 0.], [3., 14., 10., 0.], [10., 19., 14., 1.], [17., 20., 13., 0.5], [21., 12., 8., 0.]];
    let chest = hull(Z * 8.0, Z, &chest, paint(ramp).toned(0.06))
        .band(0, HOSE)
        .decal(back([0., 21.], [7., 6.]), Pattern::Louvres);
    let keel = [[0., 3., 2., 0.], [5., 14., 6., 1.], [11., 16., 6., 1.], [13.5, 9., 3., -1.]];
    let breastplate =
        hull(v(6, 0, 14.5), Z, &keel, plating(STEEL).toned(0.1)).decal(front([0., 22.4], [5.; 2]), Pattern::Lens(LAMP));
    let tasset = bar(v(4.6, 3.8, 11), v(7.4, 5, 3.5), [6., 1.], [5., 0.8], plating(ramp));
    chest
        + breastplate
        + tasset.symmetric().radial_array(ORIGIN, Z, 2)
        + lathe(Z * 28.0, Z, 8, &[[0., 5.], [3., 5.2], [3., 4.], [1.4, 3.6]], BRONZE).end_cap(SOOT)
        + lathe(v(0, 9, 22), Y, 7, &[[0., 4.], [1.8, 3.8], [1.4, 2.8]], CAST).end_cap(SOOT).symmetric()
}

fn pauldrons(ramp: Ramp, layers: u32) -> Mesh {
    let shell = lathe(v(0, 10.5, 25), v(0, 0.7, 1), 7, &[[0., 6.4], [2.6, 5.4], [4.4, 2.4]], plating(ramp));
    shell.band(1, BARE).linear_array(v(0, 2.2, -3.2), layers).symmetric()
}

/// An open crate, `height` tall.
fn tray(height: f64, material: Material) -> Mesh {
    let walls =
        [[0., 19., 12., 0.], [height - 1.5, 19., 12., 0.], [height - 1.5, 20.5, 13.5, 0.], [height, 20.5, 13.5, 0.]];
    hull(ORIGIN, Z, &walls, material).band(2, BARE).end_cap(DARK)
}

fn shells() -> Mesh {
    let shell = lathe(v(-2.4, -6, 6), Z, 6, &[[0., 1.8], [6., 1.8], [8., 1.9]], paint(RED).toned(0.08))
        .band(1, BRONZE)
        .end_cap(BRONZE);
    let label = Pattern::Stencil(&["# # #", "# # #", "# # #"], paint(BONE).toned(0.2));
    tray(7.0, plating(RUST)).decal(front([0., 2.8], [6., 3.]), label).decal(back([0., 2.8], [6., 3.]), label)
        + shell.linear_array(Y * 4.0, 4).linear_array(X * 4.8, 2)
}

fn rivets() -> Mesh {
    let keg = [[0., 7.], [2., 8.], [4.5, 8.], [8., 8.], [9., 8.6], [10., 8.6], [9., 7.]];
    let rivet = lathe(v(3.5, 0, 8), v(0.35, 0.1, 1), 5, &[[0., 0.8], [6., 0.8], [6., 2.], [7.4, 0.9]], CHROME);
    lathe(ORIGIN, Z, 9, &keg, plating(YELLOW)).band(1, HAZARD).band(4, BARE).end_cap(DARK)
        + rivet.clone().radial_array(ORIGIN, Z, 5)
        + rivet.translated(v(-4.5, 0, 2))
}

fn grenades() -> Mesh {
    tray(6.0, plating(MOSS)) + grenade().rotated(ORIGIN, Y, -90.0).translated(v(0, -6.2, 9)).linear_array(Y * 6.2, 3)
}

fn rockets() -> Mesh {
    tray(5.0, plating(RED)).band(0, HAZARD)
        + missile().rotated(ORIGIN, Y, -90.0).translated(v(0, -5.6, 13)).linear_array(Y * 5.6, 3)
}

fn cells() -> Mesh {
    let cell = [[0., 3.8], [2., 3.8], [2., 3.2], [8., 3.2], [8., 3.8], [10., 3.4], [10., 1.], [12., 1.]];
    let cell = lathe(v(0, 4.4, 6), Z, 7, &cell, plating(BLUE)).band(2, molten(CYAN).toned(0.1)).band(6, COPPER);
    let sign = Pattern::Stencil(BOLT, glow(CYAN));
    tray(7.0, plating(BLUE)).decal(front([0., 2.8], [3.4, 4.7]), sign).decal(back([0., 2.8], [3.4, 4.7]), sign)
        + cell.symmetric()
        + cable(&[v(0, -4.4, 17), v(0, -2.4, 20), v(0, 2.4, 20), v(0, 4.4, 17)], 0.7, ribbed(RED))
}

/// The two keys differ in silhouette as well as in colour.
fn key(bow: Mesh, bit: &[[f64; 2]], material: Material, light: Ramp) -> Mesh {
    let stem = lathe(Z * 6.0, Z, 6, &[[0., 0.6], [1., 1.4], [12., 1.4], [13., 2.4], [15., 1.4], [17., 1.4]], material);
    bow + stem
        + blade(0.0, 1.4, bit, material)
        + lathe(Z * 28.0, Y, 8, &[[-2.4, 1.5], [-1.2, 3.4], [1.2, 3.4], [2.4, 1.5]], glow(light).toned(0.16))
}

fn silver_key() -> Mesh {
    let silver = CHROME;
    let bow = slab(3.0, 0.9, &[[0., 20.], [8., 28.], [0., 36.], [-8., 28.]], silver);
    key(bow, &[[1., 7.], [7., 7.], [7., 9.], [4., 9.], [4., 11.], [7., 11.], [7., 13.], [1., 13.]], silver, CYAN)
}

fn gold_key() -> Mesh {
    let gold = polished(YELLOW);
    let bow = cog(Z * 28.0, 6.2, gold);
    key(bow, &[[1., 7.], [7., 7.], [4.5, 9.], [7., 11.], [4.5, 13.], [1., 14.]], gold, FIRE)
}

fn named_key() -> Mesh {
    let bow = slab(3.0, 0.9, &[[-4., 20.], [4., 20.], [8., 28.], [4., 36.], [-4., 36.], [-8., 28.]], BRONZE);
    key(bow, &[[1., 7.], [5., 7.], [5., 9.], [7., 9.], [7., 11.], [5., 11.], [5., 13.], [1., 13.]], BRONZE, ACID)
}
//X
fn air_bottles() -> Mesh {
    let bottle = [[0., 2.6], [2., 4.4], [12., 4.4], [15., 4.4], [19., 4.4], [23., 1.4], [26., 1.4]];
    lathe(Y * 4.6, Z, 8, &bottle, paint(TEAL).toned(0.12))
        .band(2, DARK)
        .band(4, paint(BONE))
        .band(5, BRONZE)
        .symmetric()
        + rod(v(0, -5, 25), v(0, 5, 25), 1.0, BRONZE)
        + lathe(Z * 27.0, X, 8, &[[-1.2, 3.2], [1.2, 3.2]], BRONZE)
            .decal(front([0., 27.], [6.; 2]), Pattern::Dial)
            .start_cap(glow(CYAN))
        + cable(&[v(0, 5, 25), v(3, 9, 24), v(6, 7, 15), v(6.5, 0, 12), v(5, -3, 16)], 1.0, ribbed(YELLOW))
}

/// A power-up: an emblem that hangs in two turning hoops.
fn gyroscope(emblem: Mesh, hoops: Material) -> Rig {
    let centre = Z * 22.0;
    let hoop = |radius: f64, axis| {
        lathe(centre, axis, 12, &[[-1., radius], [0., radius + 1.3], [1., radius], [-1., radius]], hoops)
    };
    let mut rig = Rig::new(DENSITY, centre, [emblem.translated(centre)]);
    rig.part(
        "outer",
        "body",
        centre,
        [hoop(13.0, Y), spike(Z * 35.5, Z * 40.0, 1.6, hoops).radial_array(centre, Y, 4)],
    );
    rig.part("inner", "body", centre, [hoop(11.0, v(0.5, 0, 1))]);
    rig.clip("idle", 3.0, |phase| pose().pitch("outer", 360.0 * phase).yaw("inner", -720.0 * phase));
    rig
}

fn heart() -> Mesh {
    let arm = hull(Z * 2.0, Z, &[[0., 5.6, 5.6, 0.], [5., 5.6, 5.6, 0.], [6.4, 3.4, 3.4, 0.]], glow(ACID));
    arm.band(1, paint(BONE)).radial_array(ORIGIN, Y, 4) + ball(ORIGIN, 4.4, glow(ACID).toned(0.15))
}

fn lightning() -> Mesh {
    slab(3.4, 0.7, &[[5., 10.], [-6., -1.6], [-1., -1.6], [-5., -10.], [6., 2.], [1., 2.]], glow(VIOLET).toned(0.18))
}

fn shield() -> Mesh {
    let contour = [[0., 8.5], [7., 6.], [6., -3.], [0., -9.], [-6., -3.], [-7., 6.]];
    slab(2.6, 0.8, &contour, BRONZE)
        + slab(4.0, 1.0, &contour.map(|point| point.map(|at| at * 0.72)), molten(FIRE).toned(0.1))
}

fn eye() -> Mesh {
    let lids = [[-9.5, 0.], [-4., 5.], [4., 5.], [9.5, 0.], [4., -5.], [-4., -5.]];
    slab(5.0, 1.4, &lids, paint(BONE)).decal(side([0., 0.], [7.4; 2]), Pattern::Lens(CYAN))
}
