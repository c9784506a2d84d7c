//! The player's six weapons. Each has its own band and rhythm, so that it is known by ear in a fight.

use super::loudness::{ACTION, ALERT, BLAST, DETAIL, GUN};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("wrench_swing", ACTION, wrench_swing()),
        Mastered::one_shot("wrench_hit", GUN, wrench_hit()),
        Mastered::one_shot("wrench_wall", ALERT, wrench_wall()),
        Mastered::one_shot("shotgun", BLAST - 1.0, shotgun()),
        Mastered::one_shot("riveter_1", ALERT + 1.0, riveter(0.0)),
        Mastered::one_shot("riveter_2", ALERT + 1.0, riveter(1.0)),
        Mastered::one_shot("mortar", GUN, mortar()),
        Mastered::one_shot("grenade_bounce", ACTION, grenade_bounce()),
        Mastered::one_shot("launcher", GUN + 1.0, launcher()),
        Mastered::looped("rocket_loop", ACTION, Wave::crossfade_loop(0.8, rocket_flight)),
        Mastered::one_shot("beam_start", GUN, beam_start()),
        Mastered::looped("beam_loop", ALERT, Wave::crossfade_loop(1.0, beam)),
        Mastered::one_shot("beam_stop", ACTION, beam_stop()),
        Mastered::one_shot("switch", DETAIL, switch()),
        Mastered::one_shot("empty", DETAIL - 2.0, mix([(0.0, 1.0, clack(1_500.0)), (0.06, 0.4, clack(2_100.0))])),
    ]
}

/// The example mod's weapon.
pub(super) fn example() -> Vec<Mastered> {
    let shot =
        mix([(0.0, 1.0, thump(0.25, 260.0, 60.0)), (0.0, 0.8, clang(0.5, 1_300.0)), (0.0, 0.6, steam(0.4, 3_000.0))]);
    vec![Mastered::one_shot(
        "harpoon",
        GUN,
        mix([(0.0, 1.0, shot.drive(2.6).reverb(0.7, 0.25)), (0.7, 0.3, clack(700.0))]),
    )]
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
    layers.drive(2.5).reverb(0.6, 0.2)
}

fn wrench_wall() -> Wave {
    let layers =
        mix([(0.0, 0.9, thump(0.12, 260.0, 90.0)), (0.0, 1.0, clang(0.5, 830.0)), (0.01, 0.3, grit(0.3, 2_400.0))]);
    layers.drive(1.8).reverb(0.6, 0.25)
}

fn shotgun() -> Wave {
    let shot = mix([
        (0.0, 1.0, snap(0.04, 3_200.0)),
        (0.0, 1.0, thump(0.3, 210.0, 52.0)),
        (0.002, 1.0, burst(0.42, 7_500.0, 600.0).peak_eq(420.0, 1.0, 2.2)),
        (0.0, 0.25, clang(0.2, 540.0)),
    ]);
    let pump = mix([(0.0, 0.7, clack(950.0)), (0.02, 0.3, whoosh(0.11, 2_600.0)), (0.14, 1.0, clack(640.0))]);
    mix([(0.0, 1.0, shot.drive(3.2).reverb(1.0, 0.3)), (0.37, 0.36, pump.reverb(0.3, 0.15))])
}

/// Fired ten times a second, so its energy is all in the first tenth. Two variants keep a burst from droning.
fn riveter(variant: f64) -> Wave {
    let layers = mix([
        (0.0, 1.0, snap(0.02 + variant * 0.003, 4_200.0)),
        (0.0, 1.0, thump(0.11, 340.0 - variant * 30.0, 85.0)),
        (0.0, 0.8, burst(0.12 + variant * 0.01, 6_500.0, 1_200.0)),
        (0.0, 0.4, clang(0.14, 1_150.0 + variant * 90.0)),
        (0.05, 0.2, clack(1_700.0 - variant * 200.0)),
    ]);
    layers.drive(3.0).reverb(0.45, 0.2)
}

/// The hollow note of a wide, short barrel.
fn mortar() -> Wave {
    let layers = mix([
        (0.0, 0.6, clack(780.0)),
        (0.004, 1.0, thump(0.26, 330.0, 72.0)),
        (0.004, 0.9, burst(0.26, 2_200.0, 350.0).comb(decay(150.0, 230.0, 0.15), 0.8).faded(0.0, 0.1)),
        (0.05, 0.12, steam(0.3, 3_400.0)),
    ]);
    mix([(0.0, 1.0, layers.drive(2.4).reverb(0.7, 0.2)), (0.36, 0.22, clack(880.0))])
}

fn grenade_bounce() -> Wave {
    mix([(0.0, 1.0, clang(0.3, 610.0)), (0.0, 0.7, thump(0.07, 300.0, 150.0)), (0.035, 0.25, clack(1_400.0))])
        .reverb(0.4, 0.2)
}

fn launcher() -> Wave {
    let leaving = rocket_flight(0.9).low_pass(decay(8_000.0, 700.0, 0.8)).comb(decay(900.0, 220.0, 0.8), 0.55);
    let layers = mix([
        (0.0, 0.8, snap(0.035, 2_400.0)),
        (0.0, 1.0, thump(0.34, 160.0, 44.0)),
        (0.0, 0.7, burst(0.24, 4_500.0, 500.0)),
        (0.02, 0.9, leaving.gain(decay(1.0, 0.1, 0.8)).faded(0.05, 0.5)),
    ]);
    layers.drive(2.6).reverb(0.7, 0.2)
}

fn rocket_flight(seconds: f64) -> Wave {
    let roar = noise(seconds).resonant_low_pass(700.0, 1.4).gain(random_lfo(1.0, 55.0, 0.6));
    let spit = crackle(seconds, 1_100.0).band_pass(1_900.0, 0.6);
    mix([(0.0, 1.0, roar), (0.0, 0.7, spit), (0.0, 0.25, noise(seconds).band_pass(3_800.0, 2.0))]).drive(2.0)
}

fn beam_start() -> Wave {
    let layers = mix([
        (0.0, 1.0, snap(0.05, 5_000.0)),
        (0.0, 0.9, fm(0.35, decay(2_600.0, 220.0, 0.14), 1.5, decay(3.0, 1.0, 0.2)).decayed()),
        (0.0, 0.9, thump(0.28, 200.0, 55.0)),
        (0.0, 0.5, sparks(0.35)),
    ]);
    layers.drive(3.0).reverb(0.6, 0.25)
}

fn beam(seconds: f64) -> Wave {
    let mains = supersaw(seconds, 110.0, 1.0).drive(4.0).peak_eq(lfo(1_300.0, 3.0, 0.45), 3.0, 3.5);
    let whine = fm(seconds, lfo(1_760.0, 9.0, 0.012), 0.25, 1.5);
    let arc = crackle(seconds, 1_400.0).band_pass(4_200.0, 0.8).ring_mod(pulse(seconds, 55.0, 0.3)).drive(3.0);
    mix([(0.0, 1.0, mains), (0.0, 0.15, sine(seconds, 55.0)), (0.0, 0.2, whine), (0.0, 0.7, arc)])
}

fn beam_stop() -> Wave {
    let winding_down = fm(0.5, decay(880.0, 90.0, 0.4), 0.5, decay(3.0, 0.5, 0.4)).decayed();
    mix([(0.0, 1.0, winding_down), (0.0, 0.5, sparks(0.18)), (0.04, 0.25, steam(0.35, 4_500.0))])
}

fn switch() -> Wave {
    mix([(0.0, 0.6, clack(1_250.0)), (0.01, 0.35, whoosh(0.15, 1_900.0)), (0.13, 1.0, clack(720.0))]).reverb(0.25, 0.15)
}
