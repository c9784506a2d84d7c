//! The fuzzers' seeds must reach the renderer and the sim, and what the fuzzers once found must stay mended.

use std::path::Path;
use std::{fs, panic};

use halfspace_tests::fuzz::{TARGETS, Target};
use halfspace_tools::folder_entries;

#[test]
fn every_seed_is_accepted_and_noise_is_not() {
    for Target { name, run, seeds } in TARGETS {
        let seeds = seeds();
        assert!(!seeds.is_empty() && run(b"noise").is_none(), "{name}");
        for (number, seed) in seeds.iter().enumerate() {
            assert!(run(seed).is_some(), "seed {number} of {name} is refused");
        }
    }
}

#[test]
fn no_finding_panics() {
    let targets = folder_entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/findings"));
    assert!(!targets.is_empty());
    for (target, folder) in targets {
        for (_, path) in folder_entries(&folder) {
            let input = fs::read(&path).unwrap();
            assert!(panic::catch_unwind(|| (Target::named(&target).run)(&input)).is_ok(), "{}", path.display());
        }
    }
}
