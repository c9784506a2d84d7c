//! Ten minutes of the bot on the level that `HALFSPACE_LEVEL` names, or else the first: its size, verifying, seeking.
//!
//! To run at 500 times real time, `verify_ten_minutes` must take under 1.2 s.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_bot::Bot;
use halfspace_engine::math::Random;
use halfspace_replay::demo::{Demo, Ground, Projector, Recorder, Recording};
use halfspace_sim::protocol::{Cheat, TICKS_PER_SECOND};
use halfspace_sim::{Rules, Scenario, Settings};
use halfspace_sim::{RunningGame, Step};

const MINUTES: u32 = 10;
const TICKS: u32 = MINUTES * 60 * TICKS_PER_SECOND;
/// A bot that is stuck starts again after this, so that idling does not flatter the figures.
const MAX_VISIT_TICKS: u32 = TICKS / 3;

static GROUND: LazyLock<Ground> =
    LazyLock::new(|| Ground { level: halfspace_tests::levels::to_measure(), rules: Rules::built_in() });
static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| record(TICKS));

fn main() {
    let (whole, start) = (BYTES.len() as f64 / 1000.0, record(1).len() as f64 / 1000.0);
    println!("The demo starts at {start:.0} KB, and grows by {:.0} KB a minute.", (whole - start) / f64::from(MINUTES));
    divan::main();
}

fn record(mut ticks: u32) -> Vec<u8> {
    let mut recorder = Recorder::in_memory(Recording::default());
    while ticks > 0 {
        let settings = Settings { seed: ticks.into(), ..Settings::default() };
        let mut run = RunningGame::alone("level", Scenario::new(&GROUND.level, GROUND.rules.clone(), settings), None);
        let (mut bot, mut step) =
            (Bot::new(run.scenario(), run.player(), settings.seed), Step::Cheat(run.player(), Cheat::God(true)));
        recorder.begin(&run).unwrap();
        while ticks > 0 && run.tick().0 < MAX_VISIT_TICKS && !run.snapshot().finished {
            let events = run.take(&step).unwrap();
            recorder.add(&step, &run, &events).unwrap();
            ticks -= u32::from(matches!(step, Step::Tick(_)));
            step = Step::Tick(vec![bot.command(run.scenario(), &run.snapshot(), &events)]);
        }
    }
    recorder.into_sink().unwrap()
}

fn projector() -> Projector {
    Projector::new(Demo::from_bytes(&BYTES).unwrap()).unwrap()
}

/// From the file's bytes, on one core, with the level already compiled.
#[divan::bench(sample_count = 5, sample_size = 1)]
fn verify_ten_minutes() -> u64 {
    Demo::from_bytes(&BYTES).unwrap().verify(std::slice::from_ref(&GROUND)).unwrap().hash()
}

/// From anywhere to anywhere. The slowest sample is the figure that counts.
#[divan::bench(sample_count = 1000, sample_size = 1)]
fn seek(bencher: Bencher) {
    let (mut projector, mut random) = (projector(), Random::new(1));
    bencher.bench_local(|| projector.seek(random.below(projector.last() + 1)).unwrap().snapshot.tick);
}

/// With every checksum checked on the way.
#[divan::bench(sample_count = 20, sample_size = 1)]
fn open_and_seek_to_the_end() -> usize {
    projector().seek(usize::MAX).unwrap().number
}
