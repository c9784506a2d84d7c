//! The scores' instrument samples. Tuned ones are an A, whose whole number of hertz closes a loop exactly. All are
//! about equally loud, so that a score's gains alone set the balance.

use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

const A1: f64 = 55.0;
const A2: f64 = 110.0;
const A3: f64 = 220.0;
const A4: f64 = 440.0;

const STRUCK: f64 = -14.0;
const HELD: f64 = -16.0;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("kick", STRUCK, kick()),
        Mastered::one_shot("snare", STRUCK, snare()),
        Mastered::one_shot("hat", STRUCK - 10.0, cymbal(0.09)),
        Mastered::one_shot("hat_open", STRUCK - 6.0, cymbal(0.45)),
        Mastered::one_shot(
            "crash",
            STRUCK - 2.0,
            mix([(0.0, 1.0, cymbal(1.7)), (0.0, 0.3, clang(1.5, 410.0)), (0.0, 0.5, snap(1.0, 3_000.0))]),
        ),
        Mastered::one_shot("tom", STRUCK, tom()),
        Mastered::one_shot(
            "anvil",
            STRUCK - 2.0,
            mix([(0.0, 1.0, clang(0.7, A4 * 2.0)), (0.0, 0.4, chime(0.7, A4 * 2.0))]).reverb(0.7, 0.3),
        ),
        Mastered::one_shot("swell", HELD, swell()),
        Mastered::one_shot("bass", STRUCK, bass()),
        Mastered::one_shot(
            "chug",
            STRUCK,
            amplified(strings(0.35).low_pass(decay(2_500.0, 450.0, 0.15)).decayed(), 14.0).faded(0.0, 0.2),
        ),
        Mastered::one_shot("pluck", HELD, pluck()),
        Mastered::one_shot("bell", HELD, bell()),
        Mastered::looped("guitar", HELD, Wave::crossfade_loop(1.0, |seconds| amplified(strings(seconds), 9.0))),
        Mastered::looped("sub", HELD - 4.0, Wave::crossfade_loop(0.4, |seconds| fm(seconds, A1, 1.0, 1.1))),
        Mastered::looped(
            "pad",
            HELD,
            Wave::crossfade_loop(2.0, |seconds| supersaw(seconds, A3, 0.5).low_pass(1_500.0)),
        ),
        Mastered::looped("choir", HELD, Wave::crossfade_loop(2.0, choir)),
        Mastered::looped("lead", HELD, Wave::crossfade_loop(1.0, lead)),
    ]
}

fn kick() -> Wave {
    let skin = sine(0.32, decay(230.0, 52.0, 0.055)).decayed();
    mix([(0.0, 1.0, skin), (0.0, 0.4, snap(0.018, 3_000.0))]).drive(3.0)
}

fn snare() -> Wave {
    let layers =
        mix([(0.0, 0.9, thump(0.14, 310.0, 185.0)), (0.0, 1.0, snap(0.26, 3_200.0)), (0.0, 0.3, clang(0.2, 470.0))]);
    layers.drive(2.5).reverb(0.6, 0.3)
}

/// Square waves at odd pitches, multiplied together, are as dense as a cymbal's modes.
fn cymbal(seconds: f64) -> Wave {
    let pairs = [(331.0, 1_187.0), (523.0, 1_693.0), (797.0, 2_311.0)];
    let bronze = mix(pairs.map(|(a, b)| (0.0, 1.0, pulse(seconds, a, 0.5).ring_mod(pulse(seconds, b, 0.5)))));
    mix([(0.0, 1.0, bronze), (0.0, 0.6, noise(seconds))]).high_pass(5_000.0).decayed()
}

fn tom() -> Wave {
    let drum = mix([
        (0.0, 1.0, thump(0.5, 175.0, A2)),
        (0.0, 0.5, burst(0.12, 3_000.0, 500.0)),
        (0.0, 0.2, clang(0.4, 170.0)),
    ]);
    drum.reverb(0.7, 0.25)
}

/// Rises for 1.2 seconds, to lead into a downbeat.
fn swell() -> Wave {
    let rising = glide([(0.0, 500.0), (1.2, 5_000.0)]);
    noise(1.2).band_pass(rising, 1.2).comb(rising, 0.5).gain(glide([(0.0, 0.03), (1.2, 1.0)])).faded(0.1, 0.03)
}

fn bass() -> Wave {
    let string = mix([(0.0, 1.0, saw(0.8, A1)), (0.0, 0.6, pulse(0.8, A1 * 1.004, 0.3))]);
    let growl = string.resonant_low_pass(decay(2_600.0, 450.0, 0.22), 2.5).peak_eq(700.0, 0.7, 2.5).drive(2.5);
    mix([(0.0, 1.0, growl), (0.0, 0.15, sine(0.8, A1))]).gain(decay(1.0, 0.45, 0.4)).faded(0.002, 0.4)
}

/// A power chord: root, fifth and octave.
fn strings(seconds: f64) -> Wave {
    mix([(A2, 1.0), (A2 + 1.0, 0.3), (165.0, 0.8), (A3 + 1.0, 0.5)]
        .map(|(hertz, level)| (0.0, level, saw(seconds, hertz))))
}

/// Through an overdriven amplifier and its cabinet.
fn amplified(strings: Wave, drive: f64) -> Wave {
    let torn = strings.low_pass(1_800.0).peak_eq(800.0, 0.7, 4.0).drive(drive);
    torn.high_pass(110.0).peak_eq(2_200.0, 0.7, 2.5).resonant_low_pass(3_400.0, 1.4).low_pass(5_000.0)
}

fn pluck() -> Wave {
    let string = mix([(0.0, 1.0, pulse(0.6, A3, 0.3)), (0.0, 0.6, saw(0.6, A3 * 1.005))]);
    string.resonant_low_pass(decay(4_500.0, 450.0, 0.2), 2.0).decayed()
}

fn bell() -> Wave {
    mix([(0.0, 1.0, chime(2.0, A4)), (0.0, 0.4, fm(1.2, A4, 3.5, decay(2.0, 0.1, 0.6)).decayed())]).reverb(1.2, 0.3)
}

fn choir(seconds: f64) -> Wave {
    let singers = [(-1.0, 4.5), (0.0, 5.5), (0.5, 5.0), (1.5, 6.0)];
    let voices = mix(singers
        .map(|(off, vibrato)| (0.0, 1.0, saw(seconds, random_lfo(lfo(A3 + off, vibrato, 0.009), vibrato, 0.005)))));
    mix([(0.0, 1.0, voices.clone().formant_filter([640.0, 1_080.0, 2_650.0], 1.0)), (0.0, 0.5, voices.low_pass(300.0))])
}

fn lead(seconds: f64) -> Wave {
    let pitch = |hertz: f64| lfo(hertz, 6.0, 0.006);
    let reeds =
        mix([(0.0, 1.0, pulse(seconds, pitch(A4), lfo(0.35, 1.0, 0.3))), (0.0, 0.5, saw(seconds, pitch(A4 + 2.0)))]);
    reeds.resonant_low_pass(2_800.0, 1.3)
}
