//! Whole ticks of a World in which 100 or 1,000 machines of every kind are after one player, and of one in which they
//! all doze.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_engine::level::Level;
use halfspace_tests::siege::{Siege, pillared_hall};

/// Twenty seconds: they come from all over the hall, crowd round the player, and fight.
const TICKS: u32 = 1200;

static LEVEL: LazyLock<Level> = LazyLock::new(|| pillared_hall().compile());

fn main() {
    divan::main();
}

/// Each sample is a whole fight, so the median is no kinder than the mean.
#[divan::bench(args = [100, 1000], sample_count = 5, sample_size = TICKS)]
fn tick_awake(bencher: Bencher, machines: usize) {
    let mut siege = Siege::new(&LEVEL, machines, true);
    let start = siege.world.clone();
    bencher.bench_local(|| {
        if siege.world.now().0 == TICKS {
            siege.world = start.clone();
        }
        siege.tick()
    });
}

#[divan::bench(args = [100, 1000], sample_count = 5, sample_size = TICKS)]
fn tick_dozing(bencher: Bencher, machines: usize) {
    let mut siege = Siege::new(&LEVEL, machines, false);
    bencher.bench_local(|| siege.tick());
}
