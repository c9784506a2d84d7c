//! The fuzzers' seeds must be accepted, or the fuzzers would never reach the renderer and the sim.

use halfspace_tests::fuzz::{TARGETS, Target};

#[test]
fn every_seed_is_accepted_and_noise_is_not() {
    for Target { name, run, seeds } in TARGETS {
        let seeds = seeds();
        assert!(!seeds.is_empty(), "{name}");
        assert!(run(b"noise").is_none(), "{name}");
        for (number, seed) in seeds.iter().enumerate() {
            assert!(run(seed).is_some(), "seed {number} of {name} is refused");
        }
    }
}
