//! Demo size, verification and seeking, on ten minutes of the bot. `HALFSPACE_LEVEL` picks the level; the default is
//! the campaign's first.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_bot::Bot;
use halfspace_engine::math::Random;
use halfspace_replay::demo::{Compare, Demo, DemoPlayer, LoadedBundle, Recorder, Recording};
use halfspace_sim::protocol::{Cheat, TICKS_PER_SECOND};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings, Step};

const MINUTES: u32 = 10;
const TICKS: u32 = MINUTES * 60 * TICKS_PER_SECOND;
/// A bot that is stuck starts again after this, so that idling does not flatter the figures.
const MAX_VISIT_TICKS: u32 = TICKS / 3;

static BUNDLE: LazyLock<LoadedBundle> =
    LazyLock::new(|| LoadedBundle { level: halfspace_tests::levels::benchmark_level(), rules: Rules::built_in() });
static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| record(TICKS));

fn main() {
    let whole = BYTES.len() as f64 / 1000.0;
    let start = record(1).len() as f64 / 1000.0;
    println!("The demo starts at {start:.0} KB, and grows by {:.0} KB a minute.", (whole - start) / f64::from(MINUTES));
    divan::main();
}

fn record(mut ticks: u32) -> Vec<u8> {
    let mut recorder = Recorder::in_memory(Recording::default());
    while ticks > 0 {
        let settings = Settings { seed: ticks.into(), ..Settings::default() };
        let mut game = RunningGame::alone("level", Scenario::new(&BUNDLE.level, BUNDLE.rules.clone(), settings), None);
        let mut bot = Bot::new(game.scenario(), game.player(), settings.seed);
        let mut step = Step::Cheat(game.player(), Cheat::God(true));
        recorder.begin(&game).unwrap();
        while ticks > 0 && game.tick().0 < MAX_VISIT_TICKS && !game.snapshot().finished {
            let events = game.apply(&step).unwrap();
            recorder.add(&step, &game, &events).unwrap();
            ticks -= u32::from(matches!(step, Step::Tick(_)));
            step = Step::Tick(vec![bot.command(game.scenario(), &game.snapshot(), &events)]);
        }
    }
    recorder.into_sink().unwrap()
}

fn demo_player() -> DemoPlayer {
    DemoPlayer::new(Demo::from_bytes(&BYTES).unwrap()).unwrap()
}

/// From the file's bytes, on one core, with the level already compiled.
#[divan::bench(sample_count = 5, sample_size = 1)]
fn verify_ten_minutes() -> u64 {
    Demo::from_bytes(&BYTES).unwrap().verify(std::slice::from_ref(&BUNDLE)).unwrap().hash()
}

/// The same, with `--compare=play`.
#[divan::bench(sample_count = 5, sample_size = 1)]
fn verify_the_play_of_ten_minutes() -> u64 {
    let demo = Demo::from_bytes(&BYTES).unwrap();
    demo.verify_by(Compare::Play, std::slice::from_ref(&BUNDLE), &mut |_| {}).unwrap().hash()
}

/// Random seeks. The slowest sample is the figure that counts.
#[divan::bench(sample_count = 1000, sample_size = 1)]
fn seek(bencher: Bencher) {
    let mut demo_player = demo_player();
    let mut random = Random::new(1);
    bencher.bench_local(|| demo_player.seek(random.below(demo_player.last() + 1)).unwrap().snapshot.tick);
}

/// Includes verifying every checksum.
#[divan::bench(sample_count = 20, sample_size = 1)]
fn open_and_seek_to_the_end() -> usize {
    demo_player().seek(usize::MAX).unwrap().number
}
