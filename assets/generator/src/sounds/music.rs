//! Plays the scores in `assets/data/music` through the engine's mixer, as the game does, for sheets and tests.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::Path;

use halfspace_engine::asset::Sound;
use halfspace_engine::audio::{Mixer, Score};

use super::synth::{SAMPLE_RATE, Wave, frames};
use crate::output::DATA_FOLDER;

/// Each piece and its name, in order. A mistake in a score is a mistake in the source, so it panics with its place.
pub(super) fn scores() -> Vec<(String, Score)> {
    let folder = Path::new(DATA_FOLDER).join("music");
    let load = |name: &str| {
        let file = fs::read(folder.join(format!("instruments/{name}.wav"))).map_err(|cause| cause.to_string())?;
        Sound::decode(&file).map_err(|cause| cause.to_string())
    };
    let mut paths: Vec<_> =
        fs::read_dir(&folder).expect("the music folder").flatten().map(|file| file.path()).collect();
    paths.sort();
    let read = |path: &Path| {
        let name = path.file_name()?.to_str()?.strip_suffix(".score")?;
        let score = Score::parse(&fs::read(path).expect("a readable score"), load);
        Some((name.to_owned(), score.unwrap_or_else(|error| panic!("{}: {error}", path.display()))))
    };
    paths.iter().filter_map(|path| read(path)).collect()
}

/// Renders a score to interleaved stereo samples.
pub(super) fn render(score: &Score, seconds: f64) -> Vec<f64> {
    let mut mixer = Mixer::new(SAMPLE_RATE as u32);
    let mut samples = vec![0.0; 2 * frames(seconds)];
    mixer.set_music(Some(score));
    mixer.fill(&mut samples);
    samples.into_iter().map(f64::from).collect()
}

pub(super) fn mono(stereo: &[f64]) -> Wave {
    Wave(stereo.chunks(2).map(|sides| (sides[0] + sides[1]) / 2.0).collect())
}
