//! The player: boots, gear, and a voice behind a respirator.

use super::loudness::{ACTION, ALERT, BACKGROUND, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

// The formants of a man's vowels.
const UH: [f64; 3] = [600.0, 1_150.0, 2_450.0];
const AH: [f64; 3] = [760.0, 1_250.0, 2_600.0];
const OO: [f64; 3] = [400.0, 850.0, 2_300.0];

pub(super) fn all() -> Vec<Mastered> {
    let steps = [0.0, 0.6, 0.3, 1.0].into_iter().zip(1..).flat_map(|(variant, number)| {
        [
            Mastered::one_shot(format!("step_{number}"), BACKGROUND, step(variant)),
            Mastered::one_shot(format!("step_metal_{number}"), BACKGROUND, step_on_metal(variant)),
        ]
    });
    let others = [
        Mastered::one_shot("jump", DETAIL, jump()),
        Mastered::one_shot("land", DETAIL + 1.0, land()),
        Mastered::one_shot("land_hard", ALERT, land_hard()),
        Mastered::one_shot("hurt_1", ALERT, hurt(0.22, 150.0, UH)),
        Mastered::one_shot("hurt_2", ALERT, hurt(0.3, 175.0, AH)),
        Mastered::one_shot("hurt_3", ALERT, hurt(0.26, 135.0, OO)),
        Mastered::one_shot(
            "burn",
            ALERT,
            mix([(0.0, 0.7, steam(0.5, 4_400.0)), (0.0, 0.5, sparks(0.4)), (0.04, 1.0, grunt(0.36, 205.0, AH))]),
        ),
        Mastered::one_shot(
            "drown",
            ACTION,
            mix([(0.0, 0.7, grunt(0.35, 140.0, OO).low_pass(600.0)), (0.0, 1.0, bubbles(0.5, 24, 380.0))]),
        ),
        Mastered::one_shot(
            "gasp",
            DETAIL,
            noise(0.5).formant_filter(AH, decay(0.8, 1.25, 0.4)).comb(640.0, 0.4).faded(0.2, 0.15),
        ),
        Mastered::one_shot("die", ALERT + 1.0, die()),
    ];
    steps.chain(others).collect()
}

/// A footstep: the heel, then the sole. `variant` runs from 0 to 1.
fn step(variant: f64) -> Wave {
    let layers = mix([
        (0.0, 0.7, thump(0.07, 190.0 - 40.0 * variant, 85.0)),
        (0.0, 1.0, snap(0.05 + 0.01 * variant, 750.0 + 250.0 * variant)),
        (0.035 + 0.015 * variant, 0.4, snap(0.08 - 0.01 * variant, 1_700.0)),
        (0.02, 0.14, grit(0.12 + 0.02 * variant, 3_200.0)),
    ]);
    layers.reverb(0.25, 0.15)
}

fn step_on_metal(variant: f64) -> Wave {
    mix([
        (0.0, 1.0, step(variant)),
        (0.0, 0.6, clang(0.26, 250.0 + 70.0 * variant)),
        (0.045, 0.2, clang(0.12, 900.0 + 200.0 * variant)),
    ])
}

/// Strain makes a voice rough: its pitch shakes, and breath leaks through.
fn grunt(seconds: f64, hertz: f64, vowel: [f64; 3]) -> Wave {
    let pitch = random_lfo(glide([(0.0, hertz * 0.85), (seconds * 0.2, hertz), (seconds, hertz * 0.6)]), 130.0, 0.07);
    let cords = saw(seconds, pitch).gain(random_lfo(1.0, 85.0, 0.45));
    let mouth = glide([(0.0, 0.8), (seconds * 0.2, 1.05), (seconds, 0.8)]);
    let voice = mix([(0.0, 1.0, cords), (0.0, 0.35, noise(seconds))]).formant_filter(vowel, mouth);
    voice.faded(0.015, seconds * 0.7).drive(2.2).low_pass(3_400.0)
}

fn jump() -> Wave {
    mix([(0.0, 0.6, snap(0.07, 1_300.0)), (0.0, 0.35, whoosh(0.2, 900.0)), (0.01, 1.0, grunt(0.14, 125.0, UH))])
}

fn land() -> Wave {
    mix([
        (0.0, 1.0, thump(0.15, 160.0, 58.0)),
        (0.0, 0.7, step(0.2)),
        (0.03, 0.6, step(0.8)),
        (0.05, 0.15, clatter(0.08, 2, 1_500.0)),
    ])
}

fn land_hard() -> Wave {
    let layers = mix([
        (0.0, 1.0, thump(0.3, 150.0, 45.0)),
        (0.0, 0.8, land()),
        (0.01, 0.6, grit(0.12, 1_300.0)),
        (0.04, 0.7, grunt(0.28, 125.0, OO)),
    ]);
    layers.drive(2.0)
}

fn hurt(seconds: f64, hertz: f64, vowel: [f64; 3]) -> Wave {
    mix([
        (0.0, 0.8, thump(0.12, 200.0, 70.0)),
        (0.0, 0.6, snap(0.05, 1_400.0)),
        (0.02, 1.0, grunt(seconds, hertz, vowel)),
    ])
}

fn die() -> Wave {
    let layers = mix([
        (0.0, 1.0, hurt(0.8, 185.0, AH)),
        (0.62, 0.8, land()),
        (0.7, 0.3, clatter(0.25, 3, 760.0)),
        (0.75, 0.1, steam(0.55, 1_700.0)),
    ]);
    layers.reverb(0.8, 0.25)
}
