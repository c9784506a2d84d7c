//! A player's tick, on the compiled level that `HALFSPACE_LEVEL` names or else the built-in one.

use std::sync::LazyLock;

use divan::Bencher;
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{Rules, Scenario, Settings, World};
use halfspace_tests::movement_soak::{RandomPlayer, starts};

/// The player is put at the next start after this many ticks, so that it visits the whole level.
const VISIT_TICKS: usize = 600;

static LEVEL: LazyLock<PlayableLevel> = LazyLock::new(halfspace_tests::levels::benchmark_level);

fn main() {
    divan::main();
}

/// A World tick with one player on random input. With `entities` it includes every mover, trigger and item. A sample
/// spans many visits, so the median cannot hide the slow places.
#[divan::bench(args = [false, true], sample_count = 20, sample_size = 30_000)]
fn tick_with_entities(bencher: Bencher, entities: bool) {
    let scenario = Scenario::new(&LEVEL, Rules::built_in(), Settings { entities, ..Settings::default() });
    let mut world = World::new(&scenario);
    let mut random_player = RandomPlayer::new(1);
    let starts = starts(&LEVEL);
    let player = world.join(&scenario, None);
    let mut tick = 0;
    bencher.bench_local(|| {
        if tick % VISIT_TICKS == 0 {
            world.leave(player);
            world.join(&scenario, None);
            world.cheat(&scenario, player, &Cheat::Place(starts[tick / VISIT_TICKS % starts.len()])).ok();
        }
        tick += 1;
        world.tick(&scenario, &[random_player.command()])
    });
}
