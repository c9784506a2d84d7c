//! The player's six weapons. Each has its own band and rhythm, so that it is known by ear in a fight.

use super::{ACTION, ALERT, BLAST, DETAIL, GUN, Take};
use crate::sounds::kit::*;

pub(super) fn all() -> Vec<Take> {
    vec![
        Take::once("wrench_swing", ACTION, wrench_swing()),
        Take::once("wrench_hit", GUN, wrench_hit()),
        Take::once("wrench_wall", ALERT, wrench_wall()),
        Take::once("shotgun", BLAST - 1.0, shotgun()),
        Take::once("riveter_1", ALERT + 1.0, riveter(0.0)),
        Take::once("riveter_2", ALERT + 1.0, riveter(1.0)),
        Take::once("mortar", GUN, mortar()),
        Take::once("grenade_bounce", ACTION, grenade_bounce()),
        Take::once("launcher", GUN + 1.0, launcher()),
        Take::looped("rocket_loop", ACTION, Wave::looped(0.8, rocket_flight)),
        Take::once("beam_start", GUN, beam_start()),
        Take::looped("beam_loop", ALERT, Wave::looped(1.0, beam)),
        Take::once("beam_stop", ACTION, beam_stop()),
        Take::once("switch", DETAIL, switch()),
        Take::once("empty", DETAIL - 2.0, mix([(0.0, 1.0, clack(1_500.0)), (0.06, 0.4, clack(2_100.0))])),
    ]
}

/// The example mod's weapon.
pub(super) fn example() -> Vec<Take> {
    let shot =
        mix([(0.0, 1.0, thump(0.25, 260.0, 60.0)), (0.0, 0.8, clang(0.5, 1_300.0)), (0.0, 0.6, steam(0.4, 3_000.0))]);
    vec![Take::once("harpoon", GUN, mix([(0.0, 1.0, shot.drive(2.6).hall(0.7, 0.25)), (0.7, 0.3, clack(700.0))]))]
}

fn wrench_swing() -> Wave {
    mix([(0.0, 1.0, whoosh(0.3, 1_100.0)), (0.02, 0.7, whoosh(0.27, 320.0)), (0.0, 0.15, clack(1_800.0))])
}

fn wrench_hit() -> Wave {
    let layers = mix([
        (0.0, 1.0, thump(0.22, 220.0, 60.0)),
        (0.0, 0.9, clang(0.6, 270.0)),
        (0.0, 0.7, burst(0.14, 6_000.0, 900.0)),
        (0.03, 0.25, sparks(0.25)),
    ]);
    layers.drive(2.5).hall(0.6, 0.2)
}

fn wrench_wall() -> Wave {
    let layers =
        mix([(0.0, 0.9, thump(0.12, 260.0, 90.0)), (0.0, 1.0, clang(0.5, 830.0)), (0.01, 0.3, grit(0.3, 2_400.0))]);
    layers.drive(1.8).hall(0.6, 0.25)
}

fn shotgun() -> Wave {
    let shot = mix([
        (0.0, 1.0, snap(0.04, 3_200.0)),
        (0.0, 1.0, thump(0.3, 210.0, 52.0)),
        (0.002, 1.0, burst(0.42, 7_500.0, 600.0).boost(420.0, 1.0, 2.2)),
        (0.0, 0.25, clang(0.2, 540.0)),
    ]);
    let pump = mix([(0.0, 0.7, clack(950.0)), (0.02, 0.3, whoosh(0.11, 2_600.0)), (0.14, 1.0, clack(640.0))]);
    mix([(0.0, 1.0, shot.drive(3.2).hall(1.0, 0.3)), (0.37, 0.36, pump.hall(0.3, 0.15))])
}

/// Fired ten times a second, so all its weight is in the first tenth. Two takes keep a burst from droning.
fn riveter(take: f64) -> Wave {
    let layers = mix([
        (0.0, 1.0, snap(0.02 + take * 0.003, 4_200.0)),
        (0.0, 1.0, thump(0.11, 340.0 - take * 30.0, 85.0)),
        (0.0, 0.8, burst(0.12 + take * 0.01, 6_500.0, 1_200.0)),
        (0.0, 0.4, clang(0.14, 1_150.0 + take * 90.0)),
        (0.05, 0.2, clack(1_700.0 - take * 200.0)),
    ]);
    layers.drive(3.0).hall(0.45, 0.2)
}

/// The hollow note of a wide, short barrel.
fn mortar() -> Wave {
    let layers = mix([
        (0.0, 0.6, clack(780.0)),
        (0.004, 1.0, thump(0.26, 330.0, 72.0)),
        (0.004, 0.9, burst(0.26, 2_200.0, 350.0).pipe(fall(150.0, 230.0, 0.15), 0.8).faded(0.0, 0.1)),
        (0.05, 0.12, steam(0.3, 3_400.0)),
    ]);
    mix([(0.0, 1.0, layers.drive(2.4).hall(0.7, 0.2)), (0.36, 0.22, clack(880.0))])
}

fn grenade_bounce() -> Wave {
    mix([(0.0, 1.0, clang(0.3, 610.0)), (0.0, 0.7, thump(0.07, 300.0, 150.0)), (0.035, 0.25, clack(1_400.0))])
        .hall(0.4, 0.2)
}

fn launcher() -> Wave {
    let leaving = rocket_flight(0.9).low_pass(fall(8_000.0, 700.0, 0.8)).pipe(fall(900.0, 220.0, 0.8), 0.55);
    let layers = mix([
        (0.0, 0.8, snap(0.035, 2_400.0)),
        (0.0, 1.0, thump(0.34, 160.0, 44.0)),
        (0.0, 0.7, burst(0.24, 4_500.0, 500.0)),
        (0.02, 0.9, leaving.gain(fall(1.0, 0.1, 0.8)).faded(0.05, 0.5)),
    ]);
    layers.drive(2.6).hall(0.7, 0.2)
}

fn rocket_flight(seconds: f64) -> Wave {
    let roar = noise(seconds).resonant(700.0, 1.4).gain(wander(1.0, 55.0, 0.6));
    let spit = crackle(seconds, 1_100.0).band(1_900.0, 0.6);
    mix([(0.0, 1.0, roar), (0.0, 0.7, spit), (0.0, 0.25, noise(seconds).band(3_800.0, 2.0))]).drive(2.0)
}

fn beam_start() -> Wave {
    let layers = mix([
        (0.0, 1.0, snap(0.05, 5_000.0)),
        (0.0, 0.9, fm(0.35, fall(2_600.0, 220.0, 0.14), 1.5, fall(3.0, 1.0, 0.2)).dying()),
        (0.0, 0.9, thump(0.28, 200.0, 55.0)),
        (0.0, 0.5, sparks(0.35)),
    ]);
    layers.drive(3.0).hall(0.6, 0.25)
}

fn beam(seconds: f64) -> Wave {
    let mains = ensemble(seconds, 110.0, 1.0).drive(4.0).boost(wobble(1_300.0, 3.0, 0.45), 3.0, 3.5);
    let whine = fm(seconds, wobble(1_760.0, 9.0, 0.012), 0.25, 1.5);
    let arc = crackle(seconds, 1_400.0).band(4_200.0, 0.8).ring(pulse(seconds, 55.0, 0.3)).drive(3.0);
    mix([(0.0, 1.0, mains), (0.0, 0.15, sine(seconds, 55.0)), (0.0, 0.2, whine), (0.0, 0.7, arc)])
}

fn beam_stop() -> Wave {
    let winding_down = fm(0.5, fall(880.0, 90.0, 0.4), 0.5, fall(3.0, 0.5, 0.4)).dying();
    mix([(0.0, 1.0, winding_down), (0.0, 0.5, sparks(0.18)), (0.04, 0.25, steam(0.35, 4_500.0))])
}

fn switch() -> Wave {
    mix([(0.0, 0.6, clack(1_250.0)), (0.01, 0.35, whoosh(0.15, 1_900.0)), (0.13, 1.0, clack(720.0))]).hall(0.25, 0.15)
}
