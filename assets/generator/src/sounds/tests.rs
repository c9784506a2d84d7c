use std::collections::BTreeSet;
use std::sync::LazyLock;

use halfspace_engine::asset::Sound;

use super::kit::{RATE, Wave, frames, noise, sine};
use super::master::{CEILING, STEP, Take, loudness, wav};
use super::{music, recipes};
use crate::DATA_FOLDER;

/// Every sound as the game gets it: written to a file and decoded again.
static TAKES: LazyLock<Vec<Take>> = LazyLock::new(|| {
    let reread = |folder: &str, take: Take| {
        let sound = Sound::decode(&wav(1, &take.wave.0)).unwrap();
        assert_eq!(sound.rate(), 22_050);
        let wave = Wave(sound.samples().iter().map(|&sample| sample.into()).collect());
        Take { name: format!("{folder}/{}", take.name), wave, ..take }
    };
    let folders = recipes::all().into_iter();
    folders.flat_map(|(folder, takes)| takes.into_iter().map(move |take| reread(folder, take))).collect()
});

/// Lists every sound for which `is_faulty` holds.
fn assert_none(is_faulty: impl Fn(&Take) -> bool) {
    let faulty: Vec<_> = TAKES.iter().filter(|take| is_faulty(take)).map(|take| &take.name).collect();
    assert!(faulty.is_empty(), "{faulty:?}");
}

/// A click is a kink: whether the wave bends more sharply where its ends meet than anywhere in the 20 ms either side,
/// by a margin that chance does not reach.
fn clicks_at_the_seam(wave: &Wave) -> bool {
    let near = frames(0.02);
    let joined = [&wave.0[wave.0.len() - near..], &wave.0[..near]].concat();
    let bends: Vec<_> = joined.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect();
    let sharpest = |bends: &[f64]| Wave(bends.to_vec()).peak();
    sharpest(&bends[near - 2..near]) > 1.5 * sharpest(&bends[..near - 2]).max(sharpest(&bends[near..]))
}

#[test]
fn nothing_clips() {
    assert_none(|take| take.wave.peak() > CEILING + STEP);
}

#[test]
fn every_sound_is_as_loud_as_its_recipe_asks() {
    assert_none(|take| (loudness(&take.wave) - take.decibels).abs() > 0.5);
}

#[test]
fn no_sound_is_off_centre() {
    assert_none(|take| (take.wave.0.iter().sum::<f64>() / take.wave.0.len() as f64).abs() > 0.002);
}

#[test]
fn single_sounds_start_at_zero_and_fade_to_it() {
    assert_none(|Take { wave, looped, .. }| {
        let last_moment = Wave(wave.0[wave.0.len() - frames(0.001)..].to_vec());
        !looped && (wave.0[0] != 0.0 || last_moment.peak() > 0.001)
    });
}

#[test]
fn no_sound_is_late() {
    assert_none(|take| take.wave.clone().lasting(0.025).energy() == 0.0);
}

#[test]
fn every_committed_sound_has_a_recipe() {
    let folders: BTreeSet<_> = TAKES.iter().filter_map(|take| Some(take.name.rsplit_once('/')?.0)).collect();
    for folder in folders {
        for file in std::fs::read_dir(format!("{DATA_FOLDER}/{folder}")).unwrap() {
            let path = format!("{folder}/{}", file.unwrap().file_name().display());
            assert!(TAKES.iter().any(|take| path == format!("{}.wav", take.name)), "{path} has no recipe");
        }
    }
}

#[test]
fn loops_close_without_a_click() {
    assert!(clicks_at_the_seam(&sine(1.0, 100.3)) && !clicks_at_the_seam(&sine(1.0, 100.0)));
    assert_none(|take| take.looped && clicks_at_the_seam(&take.wave));
}

#[test]
fn a_splice_keeps_the_level_of_both_tone_and_noise() {
    for wave in [Wave::looped(1.0, |seconds| sine(seconds, 440.0)), Wave::looped(1.0, noise)] {
        for tenth in wave.0.chunks(frames(0.1)) {
            assert!((Wave(tenth.to_vec()).energy() * 10.0 / wave.energy() - 1.0).abs() < 0.1);
        }
    }
}

#[test]
fn names_are_unique_and_say_which_effects_loop() {
    assert_eq!(TAKES.iter().map(|take| &take.name).collect::<BTreeSet<_>>().len(), TAKES.len());
    assert_none(|take| take.name.starts_with("sounds/") && take.looped != take.name.ends_with("_loop"));
}

#[test]
fn the_scores_play_through_their_repeat_without_clipping_or_a_gap() {
    let scores = music::scores();
    assert_eq!(scores.len(), 3);
    for (name, score) in scores {
        let stereo = music::perform(&score, f64::from(score.seconds()) + 2.0);
        let quietest = music::mono(&stereo)
            .0
            .chunks_exact(frames(1.0))
            .map(|second| Wave(second.to_vec()).energy())
            .fold(f64::MAX, f64::min);
        assert!(quietest / RATE > 1e-4, "{name} falls below -40 dB");
        // The mixer's limiter would hide clipping, but does nothing this far down.
        assert!(Wave(stereo).peak() < CEILING, "{name} is too loud");
    }
}
