//! The sounds, and the instruments of the music. `kit` is the synthesiser, `recipes` says what to make with it, and
//! `master` brings each result to its loudness.

mod kit;
mod master;
mod music;
mod recipes;
mod spectrogram;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::Files;
use crate::textures::{png, sheet};
use master::{Take, loudness, wav};

/// How many pixels wide a second of sound, and of music, is drawn.
const SOUND_SCALE: f64 = 200.0;
const MUSIC_SCALE: f64 = 7.5;

pub(crate) fn files() -> Files {
    encode(&recipes::all())
}

pub(crate) fn example_files() -> Files {
    encode(&recipes::example())
}

fn encode(folders: &[(&str, Vec<Take>)]) -> Files {
    let file = |folder: &str, take: &Take| (format!("{folder}/{}.wav", take.name), wav(1, &take.wave.0));
    folders.iter().flat_map(|(folder, takes)| takes.iter().map(|take| file(folder, take))).collect()
}

/// Spectrograms of each folder and of the music, and each piece as a WAV file to listen to.
pub(crate) fn sheets() -> Files {
    let sheet = |(folder, takes): (&str, _)| spectrograms(&folder.replace('/', "-"), takes, SOUND_SCALE);
    let mut files: Files = recipes::all().into_par_iter().map(sheet).collect();
    let mut pieces = Vec::new();
    for (name, score) in music::scores() {
        let stereo = music::perform(&score, score.seconds().into());
        files.push((format!("music-{name}.wav"), wav(2, &stereo)));
        let wave = music::mono(&stereo);
        pieces.push(Take { name, decibels: loudness(&wave), wave, looped: false });
    }
    files.push(spectrograms("music", pieces, MUSIC_SCALE));
    files
}

/// A loop is drawn from its middle, so that a seam would show.
fn spectrograms(name: &str, takes: Vec<Take>, scale: f64) -> (String, Vec<u8>) {
    let labels: Vec<_> = takes.iter().map(|take| format!("{} {:.0}", take.name, take.decibels)).collect();
    let pictures = labels.iter().zip(takes).map(|(label, Take { mut wave, looped, .. })| {
        let start = if looped { wave.0.len() / 2 } else { 0 };
        wave.0.rotate_left(start);
        (label.as_str(), spectrogram::draw(&wave, scale))
    });
    png(name, &sheet::arrange(&pictures.collect::<Vec<_>>()))
}
