//! Ambient loops. They avoid any single loud event, which would make the repeat obvious.

use super::loudness::{BACKGROUND, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::looped("drone_loop", BACKGROUND - 2.0, Wave::crossfade_loop(3.0, drone)),
        Mastered::looped("wind_loop", BACKGROUND, Wave::crossfade_loop(4.0, wind)),
        Mastered::looped("drips_loop", BACKGROUND - 2.0, drips()),
        Mastered::looped("water_loop", BACKGROUND, water()),
        Mastered::looped("underwater_loop", BACKGROUND + 1.0, depths(2.5, 14, 420.0, 0.35)),
        Mastered::looped("slime_loop", BACKGROUND, depths(2.5, 20, 230.0, 2.5)),
        Mastered::looped("fire_loop", BACKGROUND, Wave::crossfade_loop(2.0, fire)),
        Mastered::looped("furnace_loop", DETAIL, furnace()),
        Mastered::looped("steam_loop", BACKGROUND - 2.0, Wave::crossfade_loop(1.2, leak)),
        Mastered::looped("buzz_loop", BACKGROUND - 4.0, Wave::crossfade_loop(1.0, buzz)),
        Mastered::looped("computer_loop", BACKGROUND - 2.0, computer()),
        Mastered::looped("machinery_loop", DETAIL, machinery()),
    ]
}

fn drone(seconds: f64) -> Wave {
    let plant = supersaw(seconds, 55.0, 1.0 / 3.0).resonant_low_pass(lfo(300.0, 1.0 / 3.0, 0.25), 2.0);
    mix([(0.0, 1.0, plant), (0.0, 0.45, noise(seconds).low_pass(700.0).comb(82.5, 0.9))])
}

fn wind(seconds: f64) -> Wave {
    let gusts = random_lfo(lfo(1.0, 0.25, 0.2), 1.3, 0.25);
    let howl = |hertz: f64, q| noise(seconds).band_pass(move |time| hertz * gusts.at(time), q);
    mix([(0.0, 1.0, howl(380.0, 1.0)), (0.0, 0.9, howl(620.0, 16.0)), (0.0, 0.4, howl(1_130.0, 22.0))])
        .gain(gusts)
        .low_pass(2_500.0)
}

fn drips() -> Wave {
    let drops = scatter(4.0, 9, |_, random| (random.between(0.3..1.0), bubble(random.between(750.0..2_100.0))));
    drops.echo(0.19, 0.25).reverb(1.6, 0.7).wrapped(4.0)
}

fn water() -> Wave {
    let rush = Wave::crossfade_loop(2.5, |seconds| {
        noise(seconds).band_pass(random_lfo(1_000.0, 9.0, 0.3), 0.6).gain(random_lfo(1.0, 5.0, 0.3))
    });
    mix([(0.0, 0.5, rush), (0.0, 1.0, bubbles(2.5, 330, 950.0).reverb(0.6, 0.4).wrapped(2.5))])
}

/// A rumble, with `count` bubbles at `level` times its peak.
fn depths(seconds: f64, count: u32, hertz: f64, level: f64) -> Wave {
    let rumble = Wave::crossfade_loop(seconds, |seconds| {
        noise(seconds).resonant_low_pass(random_lfo(hertz / 2.0, 2.0, 0.35), 2.0).low_pass(600.0)
    });
    mix([(0.0, 1.0, rumble), (0.0, level, bubbles(seconds, count, hertz).reverb(0.6, 0.4).wrapped(seconds))])
}

fn fire(seconds: f64) -> Wave {
    let flame = noise(seconds).low_pass(random_lfo(420.0, 11.0, 0.5)).gain(random_lfo(1.0, 8.0, 0.5));
    let pops = crackle(seconds, 26.0).band_pass(random_lfo(2_000.0, 50.0, 0.6), 2.5);
    mix([(0.0, 0.55, flame), (0.0, 1.0, pops), (0.0, 0.2, crackle(seconds, 400.0).high_pass(3_000.0))])
}

fn furnace() -> Wave {
    let roar = Wave::crossfade_loop(2.5, |seconds| {
        noise(seconds).low_pass(480.0).comb(62.0, 0.6).gain(random_lfo(1.0, 13.0, 0.35)).drive(2.0)
    });
    mix([
        (0.0, 1.0, roar),
        (0.0, 0.5, Wave::crossfade_loop(2.5, fire)),
        (0.0, 0.4, bubbles(2.5, 9, 150.0).wrapped(2.5)),
    ])
}

fn leak(seconds: f64) -> Wave {
    noise(seconds)
        .band_pass(3_000.0, 0.9)
        .peak_eq(random_lfo(4_300.0, 4.0, 0.04), 14.0, 3.5)
        .gain(random_lfo(1.0, 19.0, 0.18))
}

fn buzz(seconds: f64) -> Wave {
    let tube = pulse(seconds, 100.0, 0.06).band_pass(2_200.0, 0.9).gain(random_lfo(1.0, 23.0, 0.35));
    mix([(0.0, 0.25, fm(seconds, 100.0, 1.0, 1.6)), (0.0, 1.0, tube)])
}

fn computer() -> Wave {
    let fan = Wave::crossfade_loop(3.0, |seconds| {
        mix([(0.0, 1.0, noise(seconds).band_pass(600.0, 1.0)), (0.0, 0.15, fm(seconds, 120.0, 2.0, 0.8))])
    });
    let beeps = scatter(3.0, 12, |_, random| {
        (random.between(0.3..1.0), beep(0.05, transpose(1_174.7, [0.0, 3.0, 5.0, 7.0, 12.0][random.below(5)])))
    });
    let relays = scatter(3.0, 17, |_, random| (random.between(0.3..1.0), clack(random.between(1_400.0..2_400.0))));
    mix([(0.0, 1.0, fan), (0.0, 0.8, beeps.reverb(0.4, 0.4).wrapped(3.0)), (0.0, 1.0, relays.wrapped(3.0))])
}

/// A press: it strikes, vents, and is wound back up.
fn machinery() -> Wave {
    let stroke = mix([
        (0.0, 1.0, thump(0.35, 130.0, 50.0)),
        (0.0, 0.6, clang(0.7, 123.0)),
        (0.3, 0.2, steam(0.5, 2_400.0)),
        (0.8, 0.3, sequence(0.2, [420.0, 470.0, 440.0, 330.0], clack)),
        (0.75, 0.2, servo(0.75, 70.0, 105.0)),
    ]);
    mix([
        (0.0, 1.0, stroke.reverb(1.3, 0.6).wrapped(1.6)),
        (0.0, 0.08, Wave::crossfade_loop(1.6, |seconds| motor(seconds, 50.0))),
    ])
}
