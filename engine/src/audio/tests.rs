//! Listens to the mixer's output: pitch, panning, clicks, voice stealing, limiting and music.

use std::f32::consts::{FRAC_1_SQRT_2, TAU};

use super::block::BLOCK_FRAMES;
use super::voice_pool::VOICE_LIMIT;
use super::*;
use crate::asset::Sound;

const RATE: u32 = 48_000;

/// One second at half scale.
fn tone(hertz: u32) -> Sound {
    Sound::from_samples(22_050, (0..22_050).map(|at| 0.5 * libm::sinf(TAU * (at * hertz % 22_050) as f32 / 22_050.0)))
}

fn constant() -> Sound {
    Sound::from_samples(22_050, [0.5; 100])
}

fn left() -> Playback {
    Playback::default().pan(-1.0)
}

fn mix_frames(mixer: &mut Mixer, frames: u32) -> [Vec<f32>; 2] {
    let mut samples = vec![f32::NAN; frames as usize * 2];
    mixer.fill(&mut samples);
    assert!(samples.iter().all(|sample| sample.abs() < 1.0));
    [0, 1].map(|channel| samples.iter().skip(channel).step_by(2).copied().collect())
}

fn mix_one_sound(sound: &Sound, playback: Playback) -> [Vec<f32>; 2] {
    let mut mixer = Mixer::new(RATE);
    mixer.play(sound, playback);
    mix_frames(&mut mixer, RATE / 4)
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn largest_step(samples: &[f32]) -> f32 {
    samples.windows(2).fold(0.0, |step, pair| (pair[1] - pair[0]).abs().max(step))
}

fn cycles(samples: &[f32]) -> usize {
    samples.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count()
}

/// A bar lasts a second, and a step 3,000 frames.
fn score(sound: &Sound, settings: &str, notes: &str) -> Score {
    let text = format!("tempo 240\necho 2 0.5\ninstrument i s {settings}\nphrase p {notes}\nsection s 1\ni p\nplay s");
    Score::parse(text.as_bytes(), |_| Ok(sound.clone())).unwrap()
}

fn mixer_playing(score: &Score) -> Mixer {
    let mut mixer = Mixer::new(RATE);
    mixer.set_music(Some(score));
    // The limiter delays the output by a block.
    mix_frames(&mut mixer, BLOCK_FRAMES as u32);
    mixer
}

#[test]
fn a_sound_keeps_its_pitch_and_length_at_any_output_rate() {
    for rate in [8_000, 22_050, 44_100, 192_000] {
        let mut mixer = Mixer::new(rate);
        let voice = mixer.play(&tone(440), left());
        let [samples, _] = mix_frames(&mut mixer, rate + 3 * BLOCK_FRAMES as u32);
        assert_eq!(cycles(&samples), 440, "at {rate}");
        assert!(!mixer.adjust(voice, left()));
    }
}

#[test]
fn resampling_follows_the_true_wave_through_a_loop_point() {
    let mut mixer = Mixer::new(RATE);
    mixer.play_looped(&tone(500), left().speed(2.0));
    let [samples, _] = mix_frames(&mut mixer, RATE);
    for (at, sample) in samples[BLOCK_FRAMES..].iter().enumerate().skip(1_000) {
        assert!((sample - 0.5 * libm::sinf(TAU * (at % 48) as f32 / 48.0)).abs() < 1e-4, "at {at}");
    }
}

#[test]
fn panning_moves_a_sound_and_keeps_its_power() {
    let half = 0.25 * FRAC_1_SQRT_2;
    for (pan, expected) in [(-1.0, [0.25, 0.0]), (0.0, [half, half]), (1.0, [0.0, 0.25])] {
        let channels = mix_one_sound(&tone(100), Playback::default().gain(0.5).pan(pan));
        assert!((0..2).all(|channel| (peak(&channels[channel]) - expected[channel]).abs() < 1e-3), "at {pan}");
    }
}

#[test]
fn muffling_cuts_the_treble_and_keeps_the_bass() {
    let muffled = |hertz| peak(&mix_one_sound(&tone(hertz), left().muffle(1.0))[0][1_000..]);
    assert!(muffled(80) > 0.47);
    assert!(muffled(4_000) < 0.01);
}

#[test]
fn no_change_to_a_playing_voice_clicks() {
    let changes: [fn(&mut Mixer, VoiceId); 6] = [
        |mixer, voice| assert!(mixer.adjust(voice, left().gain(0.0))),
        |mixer, voice| assert!(mixer.adjust(voice, left().pan(1.0))),
        |mixer, voice| assert!(mixer.adjust(voice, left())),
        |mixer, voice| mixer.stop(voice),
        |mixer, _| mixer.stop_all(),
        |mixer, _| mixer.set_volumes(0.0, 1.0),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut mixer = Mixer::new(RATE);
        let voice = mixer.play_looped(&tone(50), left().muffle(1.0));
        let [mut samples, _] = mix_frames(&mut mixer, 1_100);
        change(&mut mixer, voice);
        samples.extend(&mix_frames(&mut mixer, 9_000)[0]);
        assert!(largest_step(&samples) < 0.005, "change {index}");
        assert_eq!(peak(&samples[8_000..]) > 0.01, index == 2, "change {index}");
    }
}

#[test]
fn the_quietest_voice_fades_to_make_room() {
    let mut mixer = Mixer::new(RATE);
    let sound = constant();
    let loud: Vec<_> = (1..VOICE_LIMIT).map(|_| mixer.play_looped(&sound, left().pan(1.0).gain(0.02))).collect();
    let quiet = mixer.play_looped(&sound, left().gain(0.01));
    let [mut samples, _] = mix_frames(&mut mixer, 1_000);
    let quieter = mixer.play_looped(&sound, left().gain(0.005));
    assert!(!mixer.adjust(quieter, left()));
    assert!(mixer.adjust(quiet, left().gain(0.01)));

    let newcomer = mixer.play_looped(&sound, left().pan(1.0).gain(0.02));
    samples.extend(&mix_frames(&mut mixer, 1_000)[0]);
    assert!(samples[999] > 0.004);
    assert!(samples[1_999] == 0.0);
    assert!(largest_step(&samples) < 1e-4);
    assert!(!mixer.adjust(quiet, left()));
    assert!(loud.into_iter().chain([newcomer]).all(|id| mixer.adjust(id, left())));
}

#[test]
fn the_limiter_prevents_clipping_and_then_releases() {
    let mut mixer = Mixer::new(RATE);
    let sound = tone(100);
    for _ in 0..500 {
        mixer.play(&sound, left().gain(4.0));
    }
    let [samples, _] = mix_frames(&mut mixer, RATE + 1_000);
    let fight = &samples[4_800..43_200];
    let rms = (fight.iter().map(|sample| sample * sample).sum::<f32>() / fight.len() as f32).sqrt();
    assert!(peak(fight) > 0.9, "it should still be a sine");
    assert!((rms / peak(fight) - FRAC_1_SQRT_2).abs() < 0.02, "it should still be a sine");
    mixer.play_looped(&sound, left());
    let [after, _] = mix_frames(&mut mixer, 2 * RATE);
    assert!(peak(&after[..2_000]) < 0.25);
    assert!((peak(&after[92_000..]) - 0.5).abs() < 0.01);
}

#[test]
fn non_finite_settings_do_not_corrupt_the_mix() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let mut mixer = Mixer::new(RATE);
        mixer.play_looped(&Sound::from_samples(768_000, [1.0]), left().gain(bad).pan(bad).muffle(bad).speed(bad));
        mixer.set_volumes(bad, bad);
        mix_frames(&mut mixer, 1_000);
        mixer.stop_all();
        mixer.set_volumes(1.0, 1.0);
        mixer.play_looped(&constant(), left());
        assert!((mix_frames(&mut mixer, RATE)[0][47_000] - 0.5).abs() < 0.01);
    }
}

#[test]
fn the_densest_score_stays_in_range_at_either_end_of_the_rates() {
    let head = "tempo 400\nbar 1\necho 1 0.9\ninstrument i s gain=2 echo=1 release=10 loop\nphrase p x+x+x+x!";
    let text = format!("{head}\nsection s 1\n{}play s", "i p-48\ni p+48\n".repeat(32));
    let score = Score::parse(text.as_bytes(), |_| Ok(Sound::from_samples(768_000, [1.0, 1.0, -1.0]))).unwrap();
    for rate in [0, u32::MAX] {
        let mut mixer = Mixer::new(rate);
        mixer.set_music(Some(&score));
        assert!(peak(&mix_frames(&mut mixer, 2_000)[0]) > 0.1, "at {rate}");
    }
}

#[test]
fn the_size_of_the_buffers_changes_no_sample() {
    let render = |size| {
        let mut mixer = mixer_playing(&score(&tone(300), "echo=1", "c4 g4"));
        let mut samples = vec![0.0; 20_000];
        mixer.play(&tone(440), left().gain(4.0));
        for buffer in samples.chunks_mut(size) {
            mixer.fill(buffer);
        }
        samples
    };
    assert!(render(1) == render(20_000));
    assert!(render(333) == render(20_000));
}

#[test]
fn notes_start_on_their_frame_in_every_repeat() {
    let [samples, _] = mix_frames(&mut mixer_playing(&score(&constant(), "", ". x .:2 x .:11")), 2 * RATE);
    let starts: Vec<_> = (1..samples.len()).filter(|&at| samples[at - 1] == 0.0 && samples[at] != 0.0).collect();
    assert_eq!(starts, [3_000, 12_000, 51_000, 60_000]);
}

#[test]
fn a_note_is_pitched_from_the_root_and_follows_its_envelope() {
    let score = score(&tone(220), "root=a3 loop pan=-1 attack=0.2 release=0.1", "a4:8 .:8");
    let [samples, _] = mix_frames(&mut mixer_playing(&score), RATE);
    assert_eq!(cycles(&samples[..24_050]), 220);
    for (at, level) in [(4_800, 0.25), (20_000, 0.5), (26_400, 0.25), (29_000, 0.0)] {
        assert!((peak(&samples[at - 55..at + 55]) - level).abs() < 0.01, "at {at}");
    }
}

#[test]
fn the_echo_alternates_between_the_channels() {
    let channels = mix_frames(&mut mixer_playing(&score(&constant(), "pan=1 echo=1", "x .:15")), RATE);
    for (at, expected) in [(100, [0.0, 0.5]), (6_100, [0.25, 0.0]), (12_100, [0.0, 0.125])] {
        assert!((0..2).all(|channel| (channels[channel][at] - expected[channel]).abs() < 1e-3), "at {at}");
    }
}

#[test]
fn one_piece_fades_out_before_the_next_begins() {
    let mut mixer = mixer_playing(&score(&constant(), "loop pan=-1", "x:16"));
    let [mut first, _] = mix_frames(&mut mixer, 1_000);
    mixer.set_music(Some(&score(&constant(), "loop pan=1", "x:16")));
    let [rest, second] = mix_frames(&mut mixer, RATE / 2);
    assert!(rest.iter().zip(&second).all(|(old, new)| old * new == 0.0));
    assert!(second[23_000] == 0.5);
    first.extend(rest);
    assert!(first[999] == 0.5);
    assert!(largest_step(&first) < 0.002);
    mixer.set_music(None);
    assert_eq!(peak(&mix_frames(&mut mixer, RATE / 2)[1][20_000..]), 0.0);
}

#[test]
fn music_and_effects_have_their_own_volumes() {
    let mut mixer = mixer_playing(&score(&constant(), "loop pan=1", "x:16"));
    mixer.play_looped(&constant(), left());
    mixer.set_volumes(0.5, 0.25);
    let [effects, music] = mix_frames(&mut mixer, RATE / 4);
    assert!((effects[11_000] - 0.25).abs() < 1e-3);
    assert!((music[11_000] - 0.125).abs() < 1e-3);
}
