//! Loops that give a place its air. They avoid any one loud moment, which would give the repeat away.

use super::{BACKGROUND, DETAIL, Take};
use crate::sounds::kit::*;

pub(super) fn all() -> Vec<Take> {
    vec![
        Take::looped("drone_loop", BACKGROUND - 2.0, Wave::looped(3.0, drone)),
        Take::looped("wind_loop", BACKGROUND, Wave::looped(4.0, wind)),
        Take::looped("drips_loop", BACKGROUND - 2.0, drips()),
        Take::looped("water_loop", BACKGROUND, water()),
        Take::looped("underwater_loop", BACKGROUND + 1.0, depths(2.5, 14, 420.0, 0.35)),
        Take::looped("slime_loop", BACKGROUND, depths(2.5, 20, 230.0, 2.5)),
        Take::looped("fire_loop", BACKGROUND, Wave::looped(2.0, fire)),
        Take::looped("furnace_loop", DETAIL, furnace()),
        Take::looped("steam_loop", BACKGROUND - 2.0, Wave::looped(1.2, leak)),
        Take::looped("buzz_loop", BACKGROUND - 4.0, Wave::looped(1.0, buzz)),
        Take::looped("computer_loop", BACKGROUND - 2.0, computer()),
        Take::looped("machinery_loop", DETAIL, machinery()),
    ]
}

fn drone(seconds: f64) -> Wave {
    let plant = ensemble(seconds, 55.0, 1.0 / 3.0).resonant(wobble(300.0, 1.0 / 3.0, 0.25), 2.0);
    mix([(0.0, 1.0, plant), (0.0, 0.45, noise(seconds).low_pass(700.0).pipe(82.5, 0.9))])
}

fn wind(seconds: f64) -> Wave {
    let gusts = wander(wobble(1.0, 0.25, 0.2), 1.3, 0.25);
    let howl = |hertz: f64, q| noise(seconds).band(move |time| hertz * gusts.at(time), q);
    mix([(0.0, 1.0, howl(380.0, 1.0)), (0.0, 0.9, howl(620.0, 16.0)), (0.0, 0.4, howl(1_130.0, 22.0))])
        .gain(gusts)
        .low_pass(2_500.0)
}

fn drips() -> Wave {
    let drops = scatter(4.0, 9, |_, random| (random.between(0.3..1.0), bubble(random.between(750.0..2_100.0))));
    drops.echo(0.19, 0.25).hall(1.6, 0.7).wrapped(4.0)
}

fn water() -> Wave {
    let rush =
        Wave::looped(2.5, |seconds| noise(seconds).band(wander(1_000.0, 9.0, 0.3), 0.6).gain(wander(1.0, 5.0, 0.3)));
    mix([(0.0, 0.5, rush), (0.0, 1.0, bubbles(2.5, 330, 950.0).hall(0.6, 0.4).wrapped(2.5))])
}

/// A rumble, with `count` bubbles at `level` times its height.
fn depths(seconds: f64, count: u32, hertz: f64, level: f64) -> Wave {
    let rumble =
        Wave::looped(seconds, |seconds| noise(seconds).resonant(wander(hertz / 2.0, 2.0, 0.35), 2.0).low_pass(600.0));
    mix([(0.0, 1.0, rumble), (0.0, level, bubbles(seconds, count, hertz).hall(0.6, 0.4).wrapped(seconds))])
}

fn fire(seconds: f64) -> Wave {
    let flame = noise(seconds).low_pass(wander(420.0, 11.0, 0.5)).gain(wander(1.0, 8.0, 0.5));
    let pops = crackle(seconds, 26.0).band(wander(2_000.0, 50.0, 0.6), 2.5);
    mix([(0.0, 0.55, flame), (0.0, 1.0, pops), (0.0, 0.2, crackle(seconds, 400.0).high_pass(3_000.0))])
}

fn furnace() -> Wave {
    let roar = Wave::looped(2.5, |seconds| {
        noise(seconds).low_pass(480.0).pipe(62.0, 0.6).gain(wander(1.0, 13.0, 0.35)).drive(2.0)
    });
    mix([(0.0, 1.0, roar), (0.0, 0.5, Wave::looped(2.5, fire)), (0.0, 0.4, bubbles(2.5, 9, 150.0).wrapped(2.5))])
}

fn leak(seconds: f64) -> Wave {
    noise(seconds).band(3_000.0, 0.9).boost(wander(4_300.0, 4.0, 0.04), 14.0, 3.5).gain(wander(1.0, 19.0, 0.18))
}

fn buzz(seconds: f64) -> Wave {
    let tube = pulse(seconds, 100.0, 0.06).band(2_200.0, 0.9).gain(wander(1.0, 23.0, 0.35));
    mix([(0.0, 0.25, fm(seconds, 100.0, 1.0, 1.6)), (0.0, 1.0, tube)])
}

fn computer() -> Wave {
    let fan = Wave::looped(3.0, |seconds| {
        mix([(0.0, 1.0, noise(seconds).band(600.0, 1.0)), (0.0, 0.15, fm(seconds, 120.0, 2.0, 0.8))])
    });
    let beeps = scatter(3.0, 12, |_, random| {
        (random.between(0.3..1.0), beep(0.05, note(1_174.7, [0.0, 3.0, 5.0, 7.0, 12.0][random.below(5)])))
    });
    let relays = scatter(3.0, 17, |_, random| (random.between(0.3..1.0), clack(random.between(1_400.0..2_400.0))));
    mix([(0.0, 1.0, fan), (0.0, 0.8, beeps.hall(0.4, 0.4).wrapped(3.0)), (0.0, 1.0, relays.wrapped(3.0))])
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
        (0.0, 1.0, stroke.hall(1.3, 0.6).wrapped(1.6)),
        (0.0, 0.08, Wave::looped(1.6, |seconds| motor(seconds, 50.0))),
    ])
}
