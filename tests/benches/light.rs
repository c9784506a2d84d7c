//! Light baking: a fast compile, direct light at full quality, and bounced light. `HALFSPACE_LEVEL` picks the level.

use std::ops::ControlFlow;

use divan::Bencher;
use halfspace_tests::levels;
use halfspace_tools::{Loaded, Options, compile};

fn main() {
    divan::main();
}

#[divan::bench(args = ["fast", "direct", "bounced"], sample_count = 5)]
fn bake(bencher: Bencher, kind: &str) {
    let loaded = Loaded::from_source("measured.map", levels::benchmark_level().source().clone()).unwrap();
    let mut options = Options::default();
    options.fast = kind == "fast";
    options.bounces = (kind == "direct").then_some(0);
    bencher.bench_local(|| compile(&loaded, &options, &|_| ControlFlow::Continue(())).unwrap());
}
