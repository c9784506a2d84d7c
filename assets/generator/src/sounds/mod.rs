//! Sound effects, and the music's instrument samples. `synth` is the synthesiser, `recipes` defines each sound, and
//! `mastering` normalises its loudness.

mod mastering;
mod music;
mod recipes;
mod spectrogram;
mod synth;
#[cfg(test)]
mod tests;

use mastering::{Mastered, loudness, wav};
use rayon::prelude::*;

use crate::contact_sheet;
use crate::output::Files;
use crate::png::png_file;

/// Spectrogram scales for sounds and for music, in pixels a second.
const SOUND_SCALE: f64 = 200.0;
const MUSIC_SCALE: f64 = 7.5;

pub(crate) fn files() -> Files {
    encode(&recipes::all())
}

pub(crate) fn example_files() -> Files {
    encode(&recipes::example())
}

fn encode(folders: &[(&str, Vec<Mastered>)]) -> Files {
    let file = |folder: &str, sound: &Mastered| (format!("{folder}/{}.wav", sound.name), wav(1, &sound.wave.0));
    folders.iter().flat_map(|(folder, sounds)| sounds.iter().map(|sound| file(folder, sound))).collect()
}

/// Spectrograms of each folder and of the music, and each piece as a WAV file to listen to.
pub(crate) fn sheets() -> Files {
    let sheet = |(folder, sounds): (&str, _)| spectrograms(&folder.replace('/', "-"), sounds, SOUND_SCALE);
    let mut files: Files = recipes::all().into_par_iter().map(sheet).collect();
    let mut pieces = Vec::new();
    for (name, score) in music::scores() {
        let stereo = music::render(&score, score.seconds().into());
        files.push((format!("music-{name}.wav"), wav(2, &stereo)));
        let wave = music::mono(&stereo);
        pieces.push(Mastered { name, decibels: loudness(&wave), wave, looped: false });
    }
    files.push(spectrograms("music", pieces, MUSIC_SCALE));
    files
}

/// A loop is drawn from its middle, so that a seam would show.
fn spectrograms(name: &str, sounds: Vec<Mastered>, scale: f64) -> (String, Vec<u8>) {
    let labels: Vec<_> = sounds.iter().map(|sound| format!("{} {:.0}", sound.name, sound.decibels)).collect();
    let pictures = labels.iter().zip(sounds).map(|(label, Mastered { mut wave, looped, .. })| {
        let start = if looped { wave.0.len() / 2 } else { 0 };
        wave.0.rotate_left(start);
        (label.as_str(), spectrogram::draw(&wave, scale))
    });
    png_file(name, &contact_sheet::arrange(&pictures.collect::<Vec<_>>()))
}
