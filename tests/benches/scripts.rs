//! World ticks with 200 items, with and without a script that runs on each in every tick.

use std::sync::Arc;

use divan::Bencher;
use glam::DVec3;
use halfspace_sim::protocol::Cheat;
use halfspace_sim::{RuleText, Rules, Scenario, Settings, World};
use halfspace_tests::maps::Map;

const ITEMS: u32 = 200;
/// Reads two properties, does some arithmetic, and keeps a count.
const SCRIPT: &str = "
    fn on_spawn(me) { me.count = 0; }
    fn on_tick(me) {
        if me.position.distance(vec(0, 0, 0)) > 100 && me.exists { me.count += 1; }
    }";

fn main() {
    divan::main();
}

/// A tick with its hash and its Snapshot, as a recorded game has.
#[divan::bench(args = [false, true], sample_count = 5, sample_size = 600)]
fn tick_with_scripts(bencher: Bencher, has_script: bool) {
    let map = Map::new().room([-64.0, -64.0, 0.0], [1024.0, 1024.0, 128.0]);
    let level = map.entity("info_player_start", &[("origin", "0 0 24")], Vec::new()).compile();
    let files = [("count.toml", "[item.shells]\nscript = 'count'"), ("count.rhai", SCRIPT)];
    let texts =
        files.into_iter().filter(|_| has_script).map(|(file, text)| RuleText { file: file.into(), text: text.into() });
    let rules = Rules::built_in().with_texts(texts).expect("the script is sound");
    let scenario = Scenario::new(&level, Arc::new(rules), Settings::default());
    let mut world = World::new(&scenario);
    let id = world.join(&scenario, None);
    for index in 0..ITEMS {
        let at = DVec3::new(f64::from(index % 20) * 40.0 + 100.0, f64::from(index / 20) * 40.0 + 100.0, 16.0);
        world.cheat(&scenario, id, &Cheat::Spawn("item_shells".into(), at)).expect("there is room");
    }
    bencher.bench_local(|| {
        assert!(world.tick(&scenario, &[]).is_empty(), "a script has failed");
        (world.hash(), world.snapshot(&scenario))
    });
}
