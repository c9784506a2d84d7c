//! Menu sounds: relays and the small loudspeaker of a control desk. Pitch rises to confirm and falls to refuse.

use super::items::{D5, peal};
use super::loudness::{ACTION, BACKGROUND, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("move", BACKGROUND, relay(1_700.0, &[7.0])),
        Mastered::one_shot("select", DETAIL + 1.0, relay(800.0, &[0.0, 12.0])),
        Mastered::one_shot("back", DETAIL, relay(620.0, &[0.0, -5.0])),
        Mastered::one_shot("refuse", DETAIL, relay(420.0, &[-17.0, -18.0, -18.0])),
        Mastered::one_shot("adjust", BACKGROUND - 2.0, clack(2_000.0)),
        Mastered::one_shot("tally", BACKGROUND, mix([(0.0, 1.0, clack(1_350.0)), (0.0, 0.5, chime(0.08, D5 * 3.0))])),
        Mastered::one_shot("stamp", ACTION + 2.0, stamp()),
        Mastered::one_shot(
            "save",
            DETAIL,
            mix([(0.0, 0.5, servo(0.16, 380.0, 520.0)), (0.12, 1.0, peal(0.08, &[7.0, 12.0], 0.3))]),
        ),
    ]
}

fn relay(hertz: f64, semitones: &[f64]) -> Wave {
    let tune = sequence(0.06, semitones, |&semitones| beep(0.065, transpose(D5, semitones)));
    mix([(0.0, 1.0, clack(hertz)), (0.005, 0.5, tune)]).reverb(0.25, 0.15)
}

fn stamp() -> Wave {
    mix([(0.0, 1.0, thump(0.22, 190.0, 60.0)), (0.0, 0.9, clang(0.5, D5 / 2.0))]).drive(2.0).reverb(0.6, 0.25)
}
