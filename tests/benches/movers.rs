//! World ticks among 100 turning movers, and in the same room with the same players and no movers.

use std::sync::LazyLock;

use divan::Bencher;
use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{Mode, Rules, Scenario, Settings, World};
use halfspace_tests::movement_soak::RandomPlayer;
use halfspace_tests::turning_movers::turning_room;

const TICKS: u32 = 1200;
const PLAYERS: u32 = 4;

/// One in six of its 100 movers carries another.
static LEVEL: LazyLock<PlayableLevel> = LazyLock::new(|| turning_room(10, 0).compile());

fn main() {
    divan::main();
}

/// A tick with its hash and its Snapshot, as a recorded game has. The players run about among the movers.
#[divan::bench(args = [false, true], sample_count = 5, sample_size = TICKS)]
fn tick_with_movers(bencher: Bencher, entities: bool) {
    let scenario =
        Scenario::new(&LEVEL, Rules::built_in(), Settings { entities, mode: Mode::Coop, ..Settings::default() });
    let mut world = World::new(&scenario);
    let mut players: Vec<RandomPlayer> = (0..PLAYERS).map(|seed| RandomPlayer::new(seed.into())).collect();
    for index in 1..=PLAYERS {
        let id = world.join(&scenario, None);
        let corner = DVec3::splat(512.0 * f64::from(index)).with_z(250.0);
        world.cheat(&scenario, id, &Cheat::Place(corner)).expect("there is room under the ceiling");
    }
    bencher.bench_local(|| {
        let commands: Vec<_> = players.iter_mut().map(RandomPlayer::command).collect();
        world.tick(&scenario, &commands);
        (world.hash(), world.snapshot(&scenario))
    });
}
