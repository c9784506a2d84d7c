//! Things picked up. Supplies sound like what they are; prizes ring, all on D, so that a run of them is in tune.

use super::{ACTION, ALERT, DETAIL, Take};
use crate::sounds::kit::*;

pub(super) const D5: f64 = 587.33;

pub(super) fn all() -> Vec<Take> {
    vec![
        Take::once("health", ACTION, health(&[0.0, 7.0], 0.3)),
        Take::once("health_large", ALERT, health(&[-12.0, -5.0, 0.0, 4.0, 7.0], 0.55)),
        Take::once("armour", ACTION + 2.0, armour()),
        Take::once("ammo", ACTION, ammo()),
        Take::once("weapon", ALERT, weapon()),
        Take::once("key", ALERT, key()),
        Take::once("power", ALERT + 1.0, power()),
        Take::once("power_shot", ALERT, power_chord(0.4, fall(3_500.0, 400.0, 0.3)).dying().drive(2.0)),
        Take::once("power_ending", ACTION, power_ending()),
        Take::once("respawn", DETAIL, respawn()),
    ]
}

/// Chimes at these semitones from D.
pub(super) fn peal(gap: f64, semitones: &[f64], ring: f64) -> Wave {
    sequence(gap, semitones, |&semitones| chime(ring, note(D5, semitones)))
}

fn health(semitones: &[f64], ring: f64) -> Wave {
    mix([(0.0, 0.5, clack(1_600.0)), (0.0, 0.3, steam(0.2, 5_200.0)), (0.03, 1.0, peal(0.07, semitones, ring))])
        .hall(0.5, 0.25)
}

fn armour() -> Wave {
    let layers = mix([
        (0.0, 0.6, clang(0.2, 520.0)),
        (0.02, 0.3, servo(0.14, 240.0, 420.0)),
        (0.14, 1.0, clang(0.45, D5 / 2.0)),
        (0.14, 0.8, thump(0.14, 200.0, 80.0)),
    ]);
    layers.drive(1.5).hall(0.4, 0.2)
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
        (0.15, 0.5, power_chord(0.6, fall(2_600.0, 500.0, 0.5)).dying()),
    ]);
    layers.drive(2.2).hall(0.5, 0.2)
}

fn key() -> Wave {
    mix([(0.0, 0.5, clatter(0.12, 4, 2_300.0)), (0.04, 1.0, peal(0.09, &[7.0, 12.0, 19.0], 0.75))]).hall(0.8, 0.3)
}

fn power_chord(seconds: f64, brightness: impl Curve) -> Wave {
    let strings = [-36.0, -24.0, -17.0, -12.0].map(|semitones| (0.0, 1.0, ensemble(seconds, note(D5, semitones), 0.8)));
    mix(strings).drive(2.0).resonant(brightness, 3.0)
}

fn power() -> Wave {
    let surge = power_chord(1.1, glide([(0.0, 200.0), (0.35, 4_500.0), (1.1, 700.0)])).faded(0.05, 0.7);
    mix([
        (0.0, 0.8, thump(0.4, 160.0, 50.0)),
        (0.0, 1.0, surge),
        (0.2, 0.5, peal(0.06, &[0.0, 7.0, 12.0, 14.0, 19.0], 0.5)),
    ])
    .hall(0.7, 0.3)
}

fn power_ending() -> Wave {
    sequence(0.2, [0.0, -2.0, -5.0], |semitones| fm(0.3, note(D5, semitones), 0.5, fall(3.0, 0.5, 0.2)).dying())
        .hall(0.4, 0.25)
}

fn respawn() -> Wave {
    mix([
        (0.0, 0.6, chime(0.3, D5 * 1.5).reversed().faded(0.0, 0.01)),
        (0.0, 0.3, whoosh(0.4, 3_000.0)),
        (0.28, 1.0, chime(0.35, D5)),
    ])
}
