//! A player's tick, on the compiled level that `HALFSPACE_LEVEL` names or else the built-in one.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_engine::level::Level;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{Rules, Scenario, Settings, World};
use halfspace_tests::soak::{Masher, starts};

/// The player is put at the next start after this many ticks, so that it visits the whole level.
const VISIT_TICKS: usize = 600;

static LEVEL: LazyLock<Level> = LazyLock::new(halfspace_tests::levels::to_measure);

fn main() {
    divan::main();
}

/// A whole tick of a World with one player who mashes the keys. With `entities` that includes every mover,
/// trigger and item. A sample spans many visits, so the median is no kinder than the mean.
#[divan::bench(args = [false, true], sample_count = 20, sample_size = 30_000)]
fn tick_with_entities(bencher: Bencher, entities: bool) {
    let scenario = Scenario::new(&LEVEL, Rules::built_in(), Settings { entities, ..Settings::default() });
    let (mut world, mut masher, starts) = (World::new(&scenario), Masher::new(1), starts(&LEVEL));
    let (player, mut tick) = (world.join(&scenario, None), 0);
    bencher.bench_local(|| {
        if tick % VISIT_TICKS == 0 {
            world.leave(player);
            world.join(&scenario, None);
            world.cheat(&scenario, player, &Cheat::Place(starts[tick / VISIT_TICKS % starts.len()])).ok();
        }
        tick += 1;
        world.tick(&scenario, &[masher.command()])
    });
}
