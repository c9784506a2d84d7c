//! Pickup sounds. Supplies sound like the objects; major pickups chime, all on D, so that several in a row are in tune.

use super::loudness::{ACTION, ALERT, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) const D5: f64 = 587.33;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("health", ACTION, health(&[0.0, 7.0], 0.3)),
        Mastered::one_shot("health_large", ALERT, health(&[-12.0, -5.0, 0.0, 4.0, 7.0], 0.55)),
        Mastered::one_shot("armour", ACTION + 2.0, armour()),
        Mastered::one_shot("ammo", ACTION, ammo()),
        Mastered::one_shot("weapon", ALERT, weapon()),
        Mastered::one_shot("key", ALERT, key()),
        Mastered::one_shot("power", ALERT + 1.0, power()),
        Mastered::one_shot("power_shot", ALERT, power_chord(0.4, decay(3_500.0, 400.0, 0.3)).decayed().drive(2.0)),
        Mastered::one_shot("power_ending", ACTION, power_ending()),
        Mastered::one_shot("respawn", DETAIL, respawn()),
    ]
}

/// Chimes at these semitones from D.
pub(super) fn peal(gap: f64, semitones: &[f64], ring: f64) -> Wave {
    sequence(gap, semitones, |&semitones| chime(ring, transpose(D5, semitones)))
}

fn health(semitones: &[f64], ring: f64) -> Wave {
    mix([(0.0, 0.5, clack(1_600.0)), (0.0, 0.3, steam(0.2, 5_200.0)), (0.03, 1.0, peal(0.07, semitones, ring))])
        .reverb(0.5, 0.25)
}

fn armour() -> Wave {
    let layers = mix([
        (0.0, 0.6, clang(0.2, 520.0)),
        (0.02, 0.3, servo(0.14, 240.0, 420.0)),
        (0.14, 1.0, clang(0.45, D5 / 2.0)),
        (0.14, 0.8, thump(0.14, 200.0, 80.0)),
    ]);
    layers.drive(1.5).reverb(0.4, 0.2)
}

fn ammo() -> Wave {
    mix([(0.0, 0.8, clack(700.0)), (0.01, 0.5, clatter(0.1, 5, 1_700.0)), (0.11, 1.0, clack(1_050.0))]).drive(2.0)
}

fn weapon() -> Wave {
    let layers = mix([
        (0.0, 0.8, clack(900.0)),
        (0.02, 0.4, whoosh(0.14, 2_400.0)),
        (0.15, 1.0, clack(520.0)),
        (0.15, 0.8, thump(0.2, 180.0, 73.0)),
        (0.15, 0.5, power_chord(0.6, decay(2_600.0, 500.0, 0.5)).decayed()),
    ]);
    layers.drive(2.2).reverb(0.5, 0.2)
}

fn key() -> Wave {
    mix([(0.0, 0.5, clatter(0.12, 4, 2_300.0)), (0.04, 1.0, peal(0.09, &[7.0, 12.0, 19.0], 0.75))]).reverb(0.8, 0.3)
}

fn power_chord(seconds: f64, brightness: impl Curve) -> Wave {
    let strings =
        [-36.0, -24.0, -17.0, -12.0].map(|semitones| (0.0, 1.0, supersaw(seconds, transpose(D5, semitones), 0.8)));
    mix(strings).drive(2.0).resonant_low_pass(brightness, 3.0)
}

fn power() -> Wave {
    let surge = power_chord(1.1, glide([(0.0, 200.0), (0.35, 4_500.0), (1.1, 700.0)])).faded(0.05, 0.7);
    mix([
        (0.0, 0.8, thump(0.4, 160.0, 50.0)),
        (0.0, 1.0, surge),
        (0.2, 0.5, peal(0.06, &[0.0, 7.0, 12.0, 14.0, 19.0], 0.5)),
    ])
    .reverb(0.7, 0.3)
}

fn power_ending() -> Wave {
    sequence(0.2, [0.0, -2.0, -5.0], |semitones| fm(0.3, transpose(D5, semitones), 0.5, decay(3.0, 0.5, 0.2)).decayed())
        .reverb(0.4, 0.25)
}

fn respawn() -> Wave {
    mix([
        (0.0, 0.6, chime(0.3, D5 * 1.5).reversed().faded(0.0, 0.01)),
        (0.0, 0.3, whoosh(0.4, 3_000.0)),
        (0.28, 1.0, chime(0.35, D5)),
    ])
}
