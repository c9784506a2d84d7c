//! The monster soak: `cargo run --profile bench -p halfspace-tests --example monster_soak -- LEVEL...`.
//!
//! Each `.map` or `.level` is played for two minutes. A machine in a wall or outside the level exits with 1.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use halfspace_tests::levels;
use halfspace_tests::monster_soak::{Report, soak_monsters};

const TICKS: u32 = 7200;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let Report { machines, moved, destroyed, stuck, faults } =
            soak_monsters(&levels::open(Path::new(&path))?, TICKS);
        println!("{path}: {machines} machines, {moved} moved, {destroyed} destroyed, {} faults", faults.len());
        for machine in stuck {
            println!("  machine {} of kind {} was stuck at {:.0}", machine.id.0, machine.kind.0, machine.position);
        }
        for (machine, tick) in faults {
            println!("  machine {} is in a wall at {} at tick {tick}", machine.id.0, machine.position);
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
