#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::collections::BTreeSet;
use std::sync::LazyLock;

use halfspace_engine::asset::Sound;

use super::mastering::{CEILING, Mastered, QUANTISATION_STEP, loudness, wav};
use super::synth::{SAMPLE_RATE, Wave, frames, noise, sine};
use super::{music, recipes};
use crate::output::DATA_FOLDER;

/// Every sound as the game gets it: written to a file and decoded again.
static SOUNDS: LazyLock<Vec<Mastered>> = LazyLock::new(|| {
    let reread = |folder: &str, sound: Mastered| {
        let decoded = Sound::decode(&wav(1, &sound.wave.0)).unwrap();
        assert_eq!(decoded.rate(), 22_050);
        let wave = Wave(decoded.samples().iter().map(|&sample| sample.into()).collect());
        Mastered { name: format!("{folder}/{}", sound.name), wave, ..sound }
    };
    let folders = recipes::all().into_iter();
    folders.flat_map(|(folder, sounds)| sounds.into_iter().map(move |sound| reread(folder, sound))).collect()
});

/// Lists every sound for which `is_faulty` holds.
fn assert_none(is_faulty: impl Fn(&Mastered) -> bool) {
    let faulty: Vec<_> = SOUNDS.iter().filter(|sound| is_faulty(sound)).map(|sound| &sound.name).collect();
    assert!(faulty.is_empty(), "{faulty:?}");
}

/// Whether the wave's second difference is larger at the loop point than anywhere in the 20 ms on either side, by a
/// margin that chance does not reach.
fn clicks_at_the_seam(wave: &Wave) -> bool {
    let near = frames(0.02);
    let joined = [&wave.0[wave.0.len() - near..], &wave.0[..near]].concat();
    let bends: Vec<_> = joined.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect();
    let sharpest = |bends: &[f64]| Wave(bends.to_vec()).peak();
    sharpest(&bends[near - 2..near]) > 1.5 * sharpest(&bends[..near - 2]).max(sharpest(&bends[near..]))
}

#[test]
fn nothing_clips() {
    assert_none(|sound| sound.wave.peak() > CEILING + QUANTISATION_STEP);
}

#[test]
fn every_sound_is_as_loud_as_its_recipe_asks() {
    assert_none(|sound| (loudness(&sound.wave) - sound.decibels).abs() > 0.5);
}

#[test]
fn no_sound_has_a_dc_offset() {
    assert_none(|sound| (sound.wave.0.iter().sum::<f64>() / sound.wave.0.len() as f64).abs() > 0.002);
}

#[test]
fn one_shots_start_at_zero_and_fade_to_it() {
    assert_none(|Mastered { wave, looped, .. }| {
        let last_moment = Wave(wave.0[wave.0.len() - frames(0.001)..].to_vec());
        !looped && (wave.0[0] != 0.0 || last_moment.peak() > 0.001)
    });
}

#[test]
fn no_sound_starts_with_silence() {
    assert_none(|sound| sound.wave.clone().resized(0.025).energy() == 0.0);
}

#[test]
fn every_committed_sound_has_a_recipe() {
    let folders: BTreeSet<_> = SOUNDS.iter().filter_map(|sound| Some(sound.name.rsplit_once('/')?.0)).collect();
    for folder in folders {
        for file in std::fs::read_dir(format!("{DATA_FOLDER}/{folder}")).unwrap() {
            let path = format!("{folder}/{}", file.unwrap().file_name().display());
            assert!(SOUNDS.iter().any(|sound| path == format!("{}.wav", sound.name)), "{path} has no recipe");
        }
    }
}

#[test]
fn loops_close_without_a_click() {
    assert!(clicks_at_the_seam(&sine(1.0, 100.3)));
    assert!(!clicks_at_the_seam(&sine(1.0, 100.0)));
    assert_none(|sound| sound.looped && clicks_at_the_seam(&sound.wave));
}

#[test]
fn a_crossfade_keeps_the_level_of_both_tone_and_noise() {
    for wave in [Wave::crossfade_loop(1.0, |seconds| sine(seconds, 440.0)), Wave::crossfade_loop(1.0, noise)] {
        for tenth in wave.0.chunks(frames(0.1)) {
            assert!((Wave(tenth.to_vec()).energy() * 10.0 / wave.energy() - 1.0).abs() < 0.1);
        }
    }
}

#[test]
fn names_are_unique_and_say_which_effects_loop() {
    assert_eq!(SOUNDS.iter().map(|sound| &sound.name).collect::<BTreeSet<_>>().len(), SOUNDS.len());
    assert_none(|sound| sound.name.starts_with("sounds/") && sound.looped != sound.name.ends_with("_loop"));
}

#[test]
fn the_scores_play_through_their_repeat_without_clipping_or_a_gap() {
    let scores = music::scores();
    assert_eq!(scores.len(), 3);
    for (name, score) in scores {
        let stereo = music::render(&score, f64::from(score.seconds()) + 2.0);
        let quietest = music::mono(&stereo)
            .0
            .chunks_exact(frames(1.0))
            .map(|second| Wave(second.to_vec()).energy())
            .fold(f64::MAX, f64::min);
        assert!(quietest / SAMPLE_RATE > 1e-4, "{name} falls below -40 dB");
        // The mixer's limiter would hide clipping, but does nothing this far down.
        assert!(Wave(stereo).peak() < CEILING, "{name} is too loud");
    }
}
