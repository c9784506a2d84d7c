//! The time to mix one second of a fight: the busiest music, and from no voices to all of them.

use divan::Bencher;
use halfspace_engine::asset::Sound;
use halfspace_engine::audio::{Mixer, Playback, Score};

const RATE: u32 = 48_000;

fn main() {
    divan::main();
}

fn built_in(path: &str) -> Sound {
    Sound::decode(halfspace_assets::file(&format!("{path}.wav")).unwrap()).unwrap()
}

#[divan::bench(args = [0, 8, 48], sample_count = 100, sample_size = 1)]
fn one_second(bencher: Bencher, voices: usize) {
    let text = halfspace_assets::file("music/overseer.score").unwrap();
    let score = Score::parse(text, |name| Ok(built_in(&format!("music/instruments/{name}")))).unwrap();
    let mut mixer = Mixer::new(RATE);
    let explosion = built_in("sounds/impacts/explosion_1");
    mixer.set_music(Some(&score));
    for _ in 0..voices {
        mixer.play_looped(&explosion, Playback::default().muffle(0.5));
    }
    let mut second = vec![0.0; 2 * RATE as usize];
    bencher.bench_local(|| mixer.fill(divan::black_box(&mut second)));
}
