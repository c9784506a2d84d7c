//! Going into, through and out of water, and what slag does to anything that touches it.

use super::loudness::{ACTION, BACKGROUND, DETAIL};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("enter", ACTION + 2.0, enter()),
        Mastered::one_shot(
            "leave",
            DETAIL,
            mix([(0.0, 1.0, splash(0.45, 800.0).faded(0.06, 0.0)), (0.2, 0.3, bubbles(0.4, 7, 1_500.0))]),
        ),
        Mastered::one_shot("wade_1", BACKGROUND + 2.0, wade(0.3, 700.0)),
        Mastered::one_shot("wade_2", BACKGROUND + 2.0, wade(0.34, 850.0)),
        Mastered::one_shot(
            "swim",
            BACKGROUND,
            mix([(0.0, 1.0, whoosh(0.55, 450.0)), (0.1, 0.5, bubbles(0.4, 12, 420.0))]),
        ),
        Mastered::one_shot("splash", DETAIL, mix([(0.0, 1.0, splash(0.26, 1_400.0)), (0.015, 0.7, bubble(620.0))])),
        Mastered::one_shot("sizzle", ACTION, sizzle()),
    ]
}

/// The slap of the surface, the cavity closing, and the air coming back up.
fn enter() -> Wave {
    let layers = mix([
        (0.0, 0.7, snap(0.06, 1_600.0)),
        (0.0, 0.7, thump(0.2, 170.0, 65.0)),
        (0.0, 1.0, splash(0.8, 850.0)),
        (0.09, 0.6, bubble(170.0)),
        (0.15, 0.35, bubbles(0.55, 20, 340.0).faded(0.0, 0.4)),
    ]);
    layers.reverb(0.5, 0.2)
}

fn wade(seconds: f64, hertz: f64) -> Wave {
    mix([(0.0, 1.0, splash(seconds, hertz)), (0.0, 0.5, whoosh(seconds * 0.7, hertz * 0.6))])
}

fn sizzle() -> Wave {
    let frying = crackle(0.7, decay(3_000.0, 200.0, 0.7)).high_pass(2_500.0).faded(0.0, 0.6);
    mix([
        (0.0, 0.8, bubble(130.0)),
        (0.0, 0.8, steam(0.7, 4_600.0)),
        (0.0, 1.0, frying),
        (0.05, 0.4, bubbles(0.4, 6, 210.0)),
    ])
}
