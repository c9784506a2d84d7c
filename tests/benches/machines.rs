//! World ticks with 100 or 1,000 machines of every kind, either chasing one player or asleep.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_engine::level::PlayableLevel;
use halfspace_tests::stress_fight::{StressFight, pillared_hall};

/// Twenty seconds: they come from all over the hall, crowd round the player, and fight.
const TICKS: u32 = 1200;

static LEVEL: LazyLock<PlayableLevel> = LazyLock::new(|| pillared_hall().compile());

fn main() {
    divan::main();
}

/// Each sample is a whole fight, so the median cannot hide its slow ticks.
#[divan::bench(args = [100, 1000], sample_count = 5, sample_size = TICKS)]
fn tick_awake(bencher: Bencher, machines: usize) {
    let mut fight = StressFight::new(&LEVEL, machines, true);
    let start = fight.world.clone();
    bencher.bench_local(|| {
        if fight.world.now().0 == TICKS {
            fight.world = start.clone();
        }
        fight.tick()
    });
}

#[divan::bench(args = [100, 1000], sample_count = 5, sample_size = TICKS)]
fn tick_asleep(bencher: Bencher, machines: usize) {
    let mut fight = StressFight::new(&LEVEL, machines, false);
    bencher.bench_local(|| fight.tick());
}
