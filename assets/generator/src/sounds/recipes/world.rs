//! Doors, lifts, switches and triggers. A mover plays its start, then its loop for as long as it moves, then its stop.

use super::items::{D5, peal};
use super::loudness::{ACTION, ALERT, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("door_start", ACTION, door_start()),
        Mastered::looped("door_loop", DETAIL, door_running()),
        Mastered::one_shot("door_stop", ACTION + 1.0, halt(150.0, 0.55)),
        Mastered::one_shot("lift_start", ACTION, lift_start()),
        Mastered::looped("lift_loop", DETAIL, lift_running()),
        Mastered::one_shot(
            "lift_stop",
            ACTION,
            mix([(0.0, 1.0, halt(110.0, 0.6)), (0.0, 0.35, servo(0.45, 75.0, 28.0))]),
        ),
        Mastered::looped("stone_loop", DETAIL, Wave::crossfade_loop(1.2, grinding)),
        Mastered::one_shot("stone_stop", ACTION, stone_stop()),
        Mastered::one_shot("button", ACTION, button()),
        Mastered::one_shot("button_steam", ACTION, button_steam()),
        Mastered::one_shot("button_clunk", ACTION, button_clunk()),
        Mastered::one_shot("button_click", ACTION, button_click()),
        Mastered::one_shot("large_switch", ACTION + 1.0, large_switch()),
        Mastered::one_shot("locked", ACTION, locked()),
        Mastered::one_shot("unlock", ACTION + 2.0, unlock()),
        Mastered::one_shot("teleport", ALERT, teleport()),
        Mastered::one_shot("push", ACTION + 2.0, push()),
        Mastered::one_shot("shooter", ACTION, shooter()),
        Mastered::one_shot(
            "message",
            DETAIL,
            sequence(0.07, [D5 * 1.5, D5 * 2.0], |hertz| beep(0.07, hertz)).echo(0.11, 0.2),
        ),
        Mastered::one_shot("secret", ALERT - 1.0, peal(0.11, &[0.0, 3.0, 7.0, 14.0, 12.0], 0.8).reverb(1.1, 0.45)),
        Mastered::one_shot("exit", ALERT, exit()),
        Mastered::looped("alarm_loop", ACTION, alarm()),
    ]
}

fn door_start() -> Wave {
    let layers = mix([
        (0.0, 1.0, clack(430.0)),
        (0.0, 0.7, thump(0.16, 160.0, 70.0)),
        (0.03, 0.5, steam(0.5, 3_300.0)),
        (0.06, 0.4, servo(0.4, 45.0, 100.0)),
    ]);
    layers.reverb(0.5, 0.25)
}

fn door_running() -> Wave {
    let rail = |seconds| noise(seconds).low_pass(900.0).comb(170.0, 0.7).gain(lfo(1.0, 12.0, 0.35));
    Wave::crossfade_loop(1.0, |seconds| {
        mix([(0.0, 0.8, motor(seconds, lfo(100.0, 3.0, 0.015))), (0.0, 1.0, rail(seconds))])
    })
}

/// A great weight meets its buffers, and its latch drops.
fn halt(hertz: f64, ring: f64) -> Wave {
    let layers = mix([
        (0.0, 1.0, thump(0.3, hertz, 48.0)),
        (0.0, 0.8, clang(ring * 1.4, hertz)),
        (0.1, 0.35, clack(hertz * 4.0)),
        (0.12, 0.1, steam(0.3, 2_800.0)),
    ]);
    layers.drive(1.8).reverb(0.7, 0.3)
}

fn lift_start() -> Wave {
    mix([(0.0, 1.0, clack(330.0)), (0.0, 0.6, clang(0.4, 175.0)), (0.04, 0.7, servo(0.5, 25.0, 75.0))])
        .reverb(0.5, 0.25)
}

fn lift_running() -> Wave {
    let chain = sequence(0.15, [480.0, 610.0, 505.0, 650.0, 470.0, 590.0, 520.0, 630.0], clack).wrapped(1.2);
    let winch = Wave::crossfade_loop(1.2, |seconds| motor(seconds, lfo(75.0, 2.5, 0.012)));
    let shaft = Wave::crossfade_loop(1.2, |seconds| noise(seconds).resonant_low_pass(260.0, 2.0));
    mix([(0.0, 0.6, winch), (0.0, 1.0, chain), (0.0, 0.4, shaft)])
}

fn grinding(seconds: f64) -> Wave {
    let slipping =
        crackle(seconds, 700.0).band_pass(random_lfo(650.0, 25.0, 0.5), 1.5).gain(random_lfo(1.0, 14.0, 0.6));
    mix([(0.0, 1.0, slipping), (0.0, 0.7, noise(seconds).resonant_low_pass(170.0, 2.0))]).drive(2.0)
}

fn stone_stop() -> Wave {
    mix([(0.0, 1.0, thump(0.3, 130.0, 48.0)), (0.0, 0.8, burst(0.25, 1_500.0, 250.0)), (0.03, 0.2, grit(0.5, 1_800.0))])
        .reverb(0.6, 0.25)
}

fn button() -> Wave {
    mix([(0.0, 0.7, clack(1_100.0)), (0.06, 1.0, clack(480.0)), (0.11, 0.2, beep(0.16, D5 * 1.5))]).reverb(0.4, 0.2)
}

fn button_steam() -> Wave {
    mix([(0.0, 0.8, clack(520.0)), (0.03, 1.0, steam(0.45, 3_000.0)), (0.3, 0.4, clack(350.0))]).reverb(0.4, 0.2)
}

fn button_clunk() -> Wave {
    mix([(0.0, 0.6, clack(300.0)), (0.0, 1.0, thump(0.14, 210.0, 90.0)), (0.09, 0.8, clack(220.0))]).reverb(0.35, 0.2)
}

fn button_click() -> Wave {
    mix([(0.0, 1.0, clack(1_500.0)), (0.05, 0.7, clack(950.0)), (0.05, 0.3, clang(0.25, 700.0))]).reverb(0.3, 0.15)
}

/// A knife switch is thrown, and arcs.
fn large_switch() -> Wave {
    mix([(0.0, 0.6, clack(420.0)), (0.12, 1.0, halt(180.0, 0.35)), (0.12, 0.3, sparks(0.2))])
}

fn locked() -> Wave {
    let buzz = |_| {
        mix([110.0, 116.5].map(|hertz| (0.0, 1.0, saw(0.13, hertz))))
            .band_pass(900.0, 0.8)
            .drive(3.0)
            .faded(0.005, 0.02)
    };
    mix([(0.0, 1.0, clack(390.0)), (0.05, 0.55, sequence(0.18, 0..2, buzz))]).reverb(0.35, 0.2)
}

fn unlock() -> Wave {
    let bolts = sequence(0.09, [760.0, 580.0, 400.0], clack);
    mix([(0.0, 0.5, peal(0.08, &[7.0, 12.0], 0.35)), (0.12, 1.0, bolts), (0.3, 0.8, thump(0.2, 170.0, 65.0))])
        .reverb(0.5, 0.25)
}

fn teleport() -> Wave {
    let sweep = glide([(0.0, 1_800.0), (0.12, 150.0), (0.8, 2_400.0)]);
    let rift = noise(0.8).low_pass(5_000.0).comb(sweep, 0.92).faded(0.01, 0.7);
    let motes = scatter(0.5, 12, |late, random| (1.0 - 0.7 * late, chime(0.15, random.between(1_200.0..3_600.0))));
    mix([(0.0, 0.9, thump(0.3, 300.0, 50.0)), (0.0, 0.5, sparks(0.15)), (0.0, 1.0, rift), (0.08, 0.3, motes)])
        .reverb(0.7, 0.3)
}

fn push() -> Wave {
    mix([(0.0, 0.9, thump(0.25, 70.0, 170.0)), (0.0, 0.6, steam(0.4, 2_500.0)), (0.0, 1.0, whoosh(0.6, 1_200.0))])
        .drive(1.5)
}

fn shooter() -> Wave {
    mix([(0.0, 1.0, clack(900.0)), (0.0, 0.7, thump(0.08, 380.0, 130.0)), (0.0, 0.6, steam(0.16, 3_800.0))])
        .drive(2.0)
        .reverb(0.35, 0.2)
}

/// B flat, C, D major: the cadence of a win.
fn exit() -> Wave {
    let chord = |(seconds, root): (f64, f64)| {
        let brass = [-24.0, -12.0, -5.0, 0.0, 4.0]
            .map(|step| (0.0, 1.0, supersaw(seconds, transpose(D5 / 2.0, root + step), 0.7)));
        let blown = mix(brass).resonant_low_pass(decay(4_000.0, 1_100.0, seconds), 1.2).faded(0.01, seconds * 0.7);
        mix([(0.0, 1.0, blown), (0.0, 0.5, thump(0.2, 160.0, 58.0))])
    };
    mix([
        (0.0, 1.0, sequence(0.22, [(0.25, -4.0), (0.25, -2.0), (1.0, 0.0)], chord)),
        (0.44, 0.3, chime(1.0, D5 * 2.0)),
    ])
    .reverb(0.9, 0.3)
}

fn alarm() -> Wave {
    let whoop = saw(0.6, decay(330.0, 660.0, 0.5)).band_pass(1_200.0, 1.0).drive(3.0).faded(0.03, 0.08);
    whoop.reverb(1.2, 0.6).wrapped(1.0)
}
