//! Impacts, explosions and breakage.

use super::loudness::{ACTION, ALERT, BLAST, DETAIL, GUN};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

pub(super) fn all() -> Vec<Mastered> {
    vec![
        Mastered::one_shot("wall_1", DETAIL, wall(0.2, 2_100.0)),
        Mastered::one_shot("wall_2", DETAIL, wall(0.24, 1_500.0)),
        Mastered::one_shot("ricochet", DETAIL, ricochet()),
        Mastered::one_shot("metal_1", ACTION, metal(920.0)),
        Mastered::one_shot("metal_2", ACTION, metal(1_240.0)),
        Mastered::one_shot("scorch", DETAIL, mix([(0.0, 1.0, sparks(0.25)), (0.0, 0.5, steam(0.3, 5_000.0))])),
        Mastered::one_shot("explosion_1", BLAST, explosion(1.4, 1.0)),
        Mastered::one_shot("explosion_2", BLAST, explosion(1.5, 1.2)),
        Mastered::one_shot("break_apart", GUN, break_apart()),
        Mastered::one_shot("debris_1", DETAIL, clatter(0.16, 2, 700.0)),
        Mastered::one_shot("debris_2", DETAIL, clatter(0.24, 3, 1_050.0)),
        Mastered::one_shot("crush", ALERT, crush()),
    ]
}

fn wall(seconds: f64, hertz: f64) -> Wave {
    mix([
        (0.0, 1.0, snap(seconds / 5.0, hertz)),
        (0.0, 0.7, thump(0.06, hertz / 5.0, 140.0)),
        (0.01, 0.35, grit(seconds, hertz)),
    ])
    .drive(2.0)
}

/// A tumbling slug warbles as it leaves.
fn ricochet() -> Wave {
    let pitch = lfo(decay(4_300.0, 1_500.0, 0.45), 68.0, 0.04);
    let whine = mix([(0.0, 0.6, sine(0.45, pitch)), (0.0, 1.0, noise(0.45).band_pass(pitch, 14.0))]);
    mix([(0.0, 1.0, wall(0.12, 3_000.0)), (0.008, 0.5, whine.decayed().faded(0.015, 0.0))]).reverb(0.4, 0.25)
}

/// Bright and ringing, unlike a hit on a wall, so that the player hears that a shot did damage.
fn metal(hertz: f64) -> Wave {
    mix([(0.0, 1.0, clang(0.26, hertz)), (0.0, 0.7, thump(0.07, 420.0, 150.0)), (0.01, 0.2, sparks(0.12))]).drive(2.0)
}

fn explosion(seconds: f64, depth: f64) -> Wave {
    mix([(0.0, 1.0, blast(seconds, depth)), (0.3, 0.1, grit(seconds * 0.7, 2_200.0))]).reverb(1.3, 0.3)
}

fn break_apart() -> Wave {
    mix([(0.0, 1.0, blast(0.45, 0.6)), (0.0, 0.6, clang(0.5, 230.0)), (0.1, 0.55, clatter(0.7, 11, 520.0))])
        .reverb(0.6, 0.2)
}

fn crush() -> Wave {
    let buckling = crackle(0.35, 260.0).comb(decay(420.0, 190.0, 0.3), 0.92).low_pass(3_500.0).faded(0.0, 0.25);
    mix([(0.0, 1.0, thump(0.25, 150.0, 55.0)), (0.0, 0.6, clang(0.35, 190.0)), (0.0, 0.9, buckling)]).drive(3.0)
}
